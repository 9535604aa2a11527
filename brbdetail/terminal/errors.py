"""The words for bad input, which the command and the app share."""

import os
from pathlib import Path

from brbdetail.errors import InputError, OptionError


def as_on_the_command_line(error: InputError, folder: Path | None = None) -> str:
    """The message that the command gives when it is run in `folder`."""
    if isinstance(error, OptionError):
        return f"--{error.keyword.replace('_', '-')}: {error.problem}"
    return str(error).replace(f"{folder}{os.sep}", "") if folder else str(error)
