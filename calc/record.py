"""Immutable values that a run makes by the million, and results kept for the objects last asked about."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import wraps
from operator import attrgetter
from typing import Any, TypeVar, cast, dataclass_transform

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])
_KEPT = 256


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(cls: type[T]) -> type[T]:
    """A dataclass of two fields or more, which only the type checker keeps from being changed.

    One that is frozen at run time takes several times as long to make, and to send to a worker.
    """
    made: Any = dataclass(slots=True, unsafe_hash=True)(cls)
    values = attrgetter(*made.__slots__)
    made.__reduce__ = lambda self: (made, values(self))
    return cast(type[T], made)


def remembered(function: F) -> F:
    """A cache for a function whose first argument is immutable but slow to hash: that is known by its identity."""
    kept: dict[Hashable, tuple[object, object]] = {}

    @wraps(function)
    def call(first: object, *rest: Hashable) -> object:
        if (found := kept.get(key := (id(first), rest) if rest else id(first))) is None:
            if len(kept) >= _KEPT:
                kept.clear()
            found = kept[key] = first, function(first, *rest)  # While `first` is held, nothing else can have its id.
        return found[1]

    return cast(F, call)
