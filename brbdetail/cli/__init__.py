"""The commands: nothing but arguments, progress and exit status."""

from typing import Any

import click

from brbdetail.cli import app, design, diff, frame, inspect, project, validate
from brbdetail.cli.startup import keep_every_letter, tune
from brbdetail.errors import InputError
from brbdetail.terminal.errors import as_on_the_command_line
from brbdetail.version import __version__

_INTERRUPTED = 130
"""The exit status that a shell gives to Ctrl-C."""


class _BadInput(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    def main(self, *args: Any, **kwargs: Any) -> Any:
        keep_every_letter()
        tune()
        # On Windows, click would take Tower[1].ifc for a pattern, and open Tower1.ifc.
        return super().main(*args, **{"windows_expand_args": False, **kwargs})

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise _BadInput(as_on_the_command_line(error)) from None
        except KeyboardInterrupt:
            click.echo("\nInterrupted.", err=True)
            raise SystemExit(_INTERRUPTED) from None
        except MemoryError:
            raise _BadInput("the machine ran out of memory. Nothing was written.") from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="brbdetail")
def main() -> None:
    """Design buckling-restrained braces and their gussets from an IFC model.

    The exit status is 0 when every brace passes, 1 when some fail, are skipped or none is found, 2 for
    bad input, and 130 after Ctrl-C. With `design --strict`, it is 1 also when the package is on hold.
    """


for _module in (design, app, inspect, frame, project, validate, diff):
    main.add_command(_module.command)
