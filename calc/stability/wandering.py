"""What the searches by wandering share: slips that go downhill by moves of all sizes, compiled.

A simplex stalls where F_s jumps, is flat, or is least on the verge of what can be drawn. Wandering does not. It goes in
rounds that keep ever fewer distinct slips for ever longer. The moves look random, and are the same in every search.
"""

import random
from functools import cache
from math import inf, log
from typing import NamedTuple

import numpy as np

from railground.calc.ground.profile import Array
from railground.calc.stability.compiling import inlined
from railground.calc.stability.trial import Space

# Fields of a slip. Its ends are distances along the surface; its shape, from 0 to 1, is a sag or a tightness.
ENTRY, EXIT, SHAPE, FAMILY, FACTOR, FIELDS = range(6)
_SMALLNESS, TO_TWIN, PINNED = 3, 4, 5  # Fields of a move, after its way in entry, exit and shape.


class Round(NamedTuple):
    """Which slips go on, and how they move. Distances are shares of a slip's length."""

    keep: int
    kin: int  # The most of one family.
    within: float  # Times the least F_s so far.
    apart: float  # Two of a family that are closer count as one.
    moves: int
    largest: float
    smallest: float
    chords: int = 0  # In each arc of a compound slip.


@inlined
def round_of(row: Array) -> Round:
    return Round(int(row[0]), int(row[1]), row[2], row[3], int(row[4]), row[5], row[6], int(row[7]))


@inlined
def _alike(one: Array, other: Array, apart: float) -> bool:
    near = apart * (one[EXIT] - one[ENTRY])
    beside = abs(one[ENTRY] - other[ENTRY]) < near and abs(one[EXIT] - other[EXIT]) < 2 * near
    return bool(beside or abs(one[FACTOR] - other[FACTOR]) < 1e-4 * one[FACTOR])


@inlined
def choose(slips: Array, plan: Round) -> int:
    """Bring the best distinct slips to the front, in order. Gives their count."""
    for n in range(min(plan.keep, len(slips))):
        best, kin = n, 0
        for j in range(n, len(slips)):
            best = j if slips[j, FACTOR] < slips[best, FACTOR] else best
        if slips[best, FACTOR] == inf or (n > 0 and slips[best, FACTOR] > plan.within * slips[0, FACTOR]):
            return n
        for i in range(FIELDS):
            slips[n, i], slips[best, i] = slips[best, i], slips[n, i]
        for j in range(len(slips)):
            if slips[j, FAMILY] == slips[n, FAMILY]:
                kin += j <= n
                if j > n and (kin >= plan.kin or _alike(slips[n], slips[j], plan.apart)):
                    slips[j, FACTOR] = inf
    return min(plan.keep, len(slips))


@inlined
def keep_if_lower(tried: Array, slip: Array) -> bool:
    lower = bool(tried[FACTOR] < slip[FACTOR])
    for i in range(FIELDS if lower else 0):
        slip[i] = tried[i]
    return lower


@inlined
def stride(plan: Round, move: Array) -> float:
    return float(plan.largest * (plan.smallest / plan.largest) ** move[_SMALLNESS])


@inlined
def step(space: Space, slip: Array, move: Array, size: float, tried: Array) -> None:
    length = max(slip[EXIT] - slip[ENTRY], space.shortest)
    for i in range(3):
        tried[i] = slip[i] + size * move[i] * (4.0 if i == SHAPE else length)
    tried[FAMILY] = slip[FAMILY]


@inlined
def bound(space: Space, slip: Array) -> None:
    slip[ENTRY] = min(max(slip[ENTRY], 0.0), space.exits[-1])
    slip[EXIT] = min(max(slip[EXIT], space.exits[0]), space.exits[-1])
    slip[SHAPE] = min(max(slip[SHAPE], 0.0), 1.0)


@cache
def moves() -> Array:
    """The same in every version of Python. Some take the shape to a limit."""
    draw, made = random.Random(0).random, list[tuple[float, ...]]()
    while len(made) < 4000:
        way = [log(1 / draw() - 1) / 1.8 if draw() < 0.65 else 0.0 for _ in range(3)]  # Logistic: near to normal.
        way[SHAPE] *= 1e6 if draw() < 0.23 else 1
        made += [(*way, draw(), draw() < 0.1, draw() < 0.5 and any(way[EXIT:]))] if any(way) else []
    return np.array(made, dtype=float)


@cache
def _spread(count: int) -> Array:
    """Points that fill a unit cube evenly, by Roberts's sequence."""
    return np.linspace(1.0, count, count) * 1.2207440846 ** -np.arange(1.0, 4.0)[:, None] % 1


def scattered(space: Space, count: int) -> Array:
    """Slips between the nodes of the grid, as dense as those are. A third are at a limit of their shape."""
    slips, (entries, exits, shapes) = np.zeros((count, FIELDS)), _spread(count)
    slips[:, ENTRY] = np.interp(entries * (len(space.entries) - 1), np.arange(len(space.entries)), space.entries)
    slips[:, EXIT] = np.interp(exits * (len(space.exits) - 1), np.arange(len(space.exits)), space.exits)
    slips[:, SHAPE] = 1.5 * shapes - 0.15
    return slips
