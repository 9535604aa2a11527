"""Runs one function in a child process, and hears its progress."""

import multiprocessing
import os
import signal
import threading
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

from brbdetail.errors import InputError
from brbdetail.parallel import counting, tune_own_process
from brbdetail.terminal.errors import as_on_the_command_line

_DIED = "The work stopped without a message, which may mean that memory ran out. Nothing was changed."


class ChildTask:
    """`function(progress, *arguments)`, run in `folder` so that messages name files as the user does."""

    def __init__(self, folder: Path, function: Callable[..., Any], *arguments: Any) -> None:
        self.stage, self.count = "Starting", (0, 0)
        self.result: Any = None
        self.error = ""
        self._started = time.monotonic()
        context = multiprocessing.get_context("spawn")
        self._pipe, sender = context.Pipe(duplex=False)
        self._process = context.Process(target=_work, args=(sender, folder, function, arguments))
        self._process.start()
        sender.close()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def has_ended(self) -> bool:
        """Takes in what the child has said, without waiting."""
        try:
            while self._pipe.poll():
                kind, content = self._pipe.recv()
                setattr(self, kind, content)
                if kind == "stage":
                    self.count = (0, 0)
        except (EOFError, OSError):
            self.error = self.error or (_DIED if self.result is None else "")
        return bool(self.error) or self.result is not None

    def stop(self) -> None:
        """The output folder stays whole through a kill, and the child's own workers go with it."""
        self._process.kill()
        self._process.join()
        self._pipe.close()


def _work(pipe: Any, folder: Path, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    threading.Thread(target=_end_with_parent, daemon=True).start()
    tune_own_process()
    try:
        os.chdir(folder)
        with counting(lambda done, total: pipe.send(("count", (done, total)))):
            result = function(lambda stage: pipe.send(("stage", stage)), *arguments)
        pipe.send(("result", result))
    except InputError as error:
        pipe.send(("error", as_on_the_command_line(error)))
    except Exception as error:
        traceback.print_exc()
        pipe.send(("error", f"brbdetail met a fault of its own: {error!r}. The terminal has the details."))


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
