"""Spreads work over the cores, and counts it as it is done.

The processes are loky's. Unlike those of `multiprocessing`, they never run the user's script again, so it
needs no `__main__` guard.
"""

import atexit
import gc
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")
Jobs = Sequence[tuple[Any, ...]]
CountListener = Callable[[int, int], None]
"""Is told how many jobs are done, and of how many."""

MOST_PROCESSES = 8
_MOST_LOTS = 200
"""Jobs go out in lots of neighbours, which often share work. Small lots let all processes end at once."""

_LISTENER: ContextVar[CountListener | None] = ContextVar("listener", default=None)
_POOL: ContextVar["_Pool | None"] = ContextVar("pool", default=None)


def run_all(
    function: Callable[..., T], jobs: Jobs, jobs_a_process: int, meanwhile: Callable[[], None] | None = None
) -> list[T]:
    """`function(*job)` for each job, in order. `function` must be importable, and safe to run twice.

    Other processes work from the first job, and this one from the last, after it has done `meanwhile`. A
    process is started only for every `jobs_a_process` jobs. An error in a job is raised here, once the others
    have stopped. If they cannot start, or one is killed, this process does what is left.
    """
    size = 1 + len(jobs) // _MOST_LOTS
    lots = [jobs[start : start + size] for start in range(0, len(jobs), size)]
    kept = meanwhile is None  # With nothing else to do, this process starts on the last lot at once.
    done: dict[int, list[T]] = {}
    with (
        shared_processes() as pool,
        pool.queue(function, lots[: len(lots) - kept], len(jobs) // jobs_a_process - kept) as queued,
    ):
        if meanwhile:
            meanwhile()
        report_count(0, len(jobs))
        for index in reversed(range(len(lots))):
            taken = index < len(queued) and not queued[index].cancel()
            done[index] = (queued[index].result() if taken else []) or _run_lot(function, lots[index])
            ahead = (lot.result() for lot in queued[:index] if lot.done())
            report_count(sum(map(len, (*ahead, *done.values()))), len(jobs))
    return [result for index in range(len(lots)) for result in done[index]]


@contextmanager
def shared_processes() -> Iterator["_Pool"]:
    """Inside, every `run_all` uses the same processes. They stop at its end, or at any error."""
    outer = _POOL.get()
    pool = outer or _Pool()
    token = _POOL.set(pool)
    try:
        yield pool
    except BaseException:
        pool.stop(at_once=True)  # or they would write on while the caller clears up
        raise
    finally:
        _POOL.reset(token)
        if outer is None:
            pool.stop()


@contextmanager
def counting(listener: CountListener) -> Iterator[None]:
    """Inside, `listener` hears every count."""
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)


def report_count(done: int, total: int) -> None:
    if listener := _LISTENER.get():
        listener(done, total)


def tune_own_process() -> None:
    """For the command and its children. A library call must not do this to its caller's process."""
    # A run makes millions of small objects, and Python's usual rate of collecting them wastes much of it.
    gc.set_threshold(200_000, 1000, 100)
    sys.setswitchinterval(0.001)  # or the other processes wait on the threads that pass their work
    atexit.register(gc.freeze)  # the last collection would walk a whole model for nothing
    # Our matrices are tiny, and numpy's idle threads would spin on the cores that other processes need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


class _Pool:
    """A loky executor that starts when there is enough work for it, and grows when there is more."""

    def __init__(self) -> None:
        self._executor: Any = None
        self._size = 0
        self._lifeline: tuple[Any, ...] = ()

    @contextmanager
    def queue(
        self, function: Callable[..., T], lots: Sequence[Jobs], processes: int
    ) -> Iterator[list[Future[list[T]]]]:
        """Each lot's results, or none if it could not be run. Those not begun may be cancelled."""
        with suppress(OSError, NotImplementedError):  # the system has no room for them
            if processes > self._size:
                self._grow(min(processes, _cores() - 1, MOST_PROCESSES - 1))
        if not (executor := self._executor) or not lots:
            yield []
            return

        def hand_over(packed: bytes) -> list[T]:
            try:
                future: Future[list[T]] = executor.submit(_run_packed, packed)
            except (OSError, RuntimeError):  # there is no room for a process, or they have all stopped
                return []
            return [] if isinstance(future.exception(), BrokenExecutor) else future.result()

        threads = ThreadPoolExecutor(2 * self._size)  # so that each process has its next lot at hand
        try:  # Packed now, as this process may go on to fill the caches of the same objects.
            yield [threads.submit(hand_over, pickle.dumps((function, lot))) for lot in lots]
        finally:
            threads.shutdown(wait=False, cancel_futures=True)

    def stop(self, at_once: bool = False) -> None:
        if self._executor:
            self._executor.shutdown(kill_workers=at_once)
        for end in self._lifeline:
            end.close()
        self._executor, self._size, self._lifeline = None, 0, ()

    def _grow(self, size: int) -> None:
        # Inside a frozen or embedding program, sys.executable is not an interpreter.
        if size > self._size and os.path.basename(sys.executable or "").lower().startswith("python"):
            from multiprocessing import Pipe

            from loky import ProcessPoolExecutor

            self.stop()
            self._lifeline = Pipe(duplex=False)
            self._executor = ProcessPoolExecutor(size, initializer=_start_child, initargs=self._lifeline[:1])
            self._size = size


def _cores() -> int:
    from loky import cpu_count

    return int(cpu_count())


def _run_lot(function: Callable[..., T], jobs: Jobs) -> list[T]:
    return [function(*job) for job in jobs]


def _run_packed(packed: bytes) -> list[Any]:
    return _run_lot(*pickle.loads(packed))


def _start_child(lifeline: Any) -> None:
    """`lifeline` is a pipe that closes if the parent is killed. The child must not outlive it."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C for all
    tune_own_process()
    threading.Thread(target=watch, daemon=True).start()
