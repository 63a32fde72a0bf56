"""Running many independent calculations, with the same results on any number of workers."""

import gc
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import starmap
from time import perf_counter
from typing import Any, TypeVar

from joblib import cpu_count

from railground.calc.text import Text
from railground.plugin.pool import Pool
from railground.plugin.session import Session

T = TypeVar("T")
R = TypeVar("R")
_BATCH = 50
_WORTH_IT = 6.0  # A worker takes seconds to start, so less work than this is done in this process, s.


@contextmanager
def seldom_collecting() -> Iterator[None]:
    """A run makes millions of small objects and few cycles. Python would spend a tenth of it looking for them."""
    before = gc.get_threshold()
    gc.set_threshold(200_000)
    try:
        yield
    finally:
        gc.set_threshold(*before)


@seldom_collecting()
def _batch(function: Callable[[T], R], tasks: Sequence[T]) -> list[R]:
    return [function(task) for task in tasks]


def _jobs(session: Session) -> int:
    return int(min(session.jobs or 8, cpu_count()))


def _pool(session: Session) -> Pool:
    session.pool = session.pool or Pool(_jobs(session))
    return session.pool


def start_workers(function: Callable[..., object], session: Session) -> None:
    """Ahead of work that is known to be long."""
    if has_workers(session):
        _pool(session).prepare(function)


def in_workers(function: Callable[..., R], calls: Iterable[tuple[Any, ...]], session: Session) -> Iterator[R]:
    """The result of each call, in order."""
    if not has_workers(session):
        return starmap(function, calls)
    return _pool(session).each(function, calls)


def has_workers(session: Session) -> bool:
    return _jobs(session) > 1


@contextmanager
def meanwhile(function: Callable[..., None], *arguments: object) -> Iterator[None]:
    """A worker of its own makes the call while the block runs. However the block ends, the worker is then gone."""
    with closing(Pool(1)) as pool, pool.meanwhile(function, *arguments):
        yield


def begin(
    function: Callable[[T], R], tasks: Sequence[T], session: Session, doing: Text, size: int, done: int = 0
) -> Callable[[], list[R]]:
    """Hand the tasks after those `done` to the workers, which start at once. Gives a call that waits for them."""
    batches = in_workers(_batch, ((function, tasks[i : i + size]) for i in range(done, len(tasks), size)), session)

    def finish() -> list[R]:
        results: list[R] = []
        session.report(doing, done, len(tasks))
        for batch in batches:
            results += batch
            session.report(doing, done + len(results), len(tasks))
        return results

    return finish


def mapped(
    function: Callable[[T], R], tasks: Sequence[T], session: Session, doing: Text, size: int | None = None
) -> list[R]:
    """The first batches run here, so that the workers find the compiled code in its cache."""
    results: list[R] = []
    size, took = size or _BATCH, 0.0
    session.report(doing, 0, len(tasks))
    while len(results) < len(tasks):
        if has_workers(session) and len(results) > size and took * (len(tasks) - len(results)) / size > _WORTH_IT:
            return results + begin(function, tasks, session, doing, size, len(results))()
        began = perf_counter()
        results += _batch(function, tasks[len(results) : len(results) + size])
        took = perf_counter() - began
        session.report(doing, len(results), len(tasks))
    return results
