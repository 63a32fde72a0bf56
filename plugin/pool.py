"""Worker processes that never outlive their parent, however it ends."""

import gc
import multiprocessing
import os
import pickle
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, suppress
from itertools import islice
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from joblib.externals.loky import ProcessPoolExecutor

from railground.calc.text import InputError, text

R = TypeVar("R")
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def _follow(lifeline: Connection) -> None:
    """Nothing is ever sent: the read ends when the parent's end closes."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _deaf() -> Iterator[None]:
    """Ctrl-C reaches the whole process group. A worker that starts meanwhile ignores it, and is stopped by us."""
    if threading.current_thread() is not threading.main_thread() or signal.getsignal(signal.SIGINT) is None:
        yield
        return
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _call(function: Callable[..., None], pickled: bytes) -> None:
    gc.disable()  # All that is being made is in use.
    arguments = pickle.loads(pickled)
    gc.enable()
    function(*arguments)


@contextmanager
def _noticing_death() -> Iterator[None]:
    try:
        yield
    except BrokenExecutor:
        raise InputError(text("workers.killed")) from None


class Pool:
    """Workers are spawned afresh on every system, and do not import the caller's script."""

    def __init__(self, jobs: int) -> None:
        self.jobs = jobs
        self._lifeline = multiprocessing.Pipe(duplex=False)
        self._executor = ProcessPoolExecutor(jobs, initializer=_follow, initargs=self._lifeline[:1], env=_ONE_THREAD)
        with _deaf():
            self._executor.submit(int)

    def prepare(self, function: Callable[..., object]) -> None:
        """The workers import what the function needs, while this process gets its arguments ready."""
        with suppress(BrokenExecutor):  # The first real call will say so.
            for _ in range(self.jobs):
                self._executor.submit(callable, function)

    def each(self, function: Callable[..., R], calls: Iterable[tuple[Any, ...]]) -> Iterator[R]:
        """The results in order. Only a few calls are held ready at a time, and the first few start at once."""
        submitted = (self._executor.submit(function, *arguments) for arguments in calls)
        with _noticing_death():
            waiting = deque(islice(submitted, 4 * self.jobs))

        def results() -> Iterator[R]:
            with _noticing_death():
                while waiting:
                    waiting.extend(islice(submitted, 1))
                    yield waiting.popleft().result()

        return results()

    @contextmanager
    def meanwhile(self, function: Callable[..., None], *arguments: object) -> Iterator[None]:
        """A worker makes the call while the block runs, and the block's end waits for it."""
        with _noticing_death():
            self.prepare(function)
            # Left to the pool, the arguments would be pickled in a thread, while the block may be changing them.
            call = self._executor.submit(_call, function, pickle.dumps(arguments))
            yield
            call.result()

    def close(self) -> None:
        """The workers end with the lifeline, busy or not. Asked to kill them itself, loky trips over its queue."""
        self._lifeline[1].close()
        self._executor.shutdown()
        self._lifeline[0].close()
