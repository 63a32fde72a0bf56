"""The search for the critical compound slip (3.2.8), compiled. It needs no starting slip.

F_s jumps at each pile, is flat where an end is held to an outcrop, and is often least for the shortest slip that can be
drawn. A simplex stalls on all three. So every family (see `compound_trial`) is sampled, and the best distinct slips
then wander downhill by moves of all sizes, in rounds that keep ever fewer of them for ever longer.
"""

import random
from functools import cache
from math import inf, isnan, log
from typing import NamedTuple

import numpy as np

from railground.calc.ground.profile import Array
from railground.calc.stability import compound_trial as t
from railground.calc.stability.circle import workspace
from railground.calc.stability.compiling import inlined, kernel
from railground.calc.stability.compound_trial import COARSE, ENTRY, EXIT, FACTOR, FAMILY, FIELDS, FINE, TIGHTNESS, Room
from railground.calc.stability.mesh import PILE_X, Mesh
from railground.calc.stability.trial import Space

_SMALLNESS, _TO_TWIN, _PINNED = 3, 4, 5  # Fields of a move, after its way in entry, exit and tightness.
_SHIFTED = 8  # When no more slips than this are left, each is tried past every pile.


class _Round(NamedTuple):
    """Which slips go on, and how they move. Distances are shares of a slip's length."""

    keep: int
    kin: int  # The most of one family.
    within: float  # Times the least F_s so far.
    apart: float  # Two of a family that are closer count as one.
    chords: int
    moves: int
    largest: float
    smallest: float


# Samples of each family beside its grid, and the rounds: for level ground without piles, and for any other.
_PLAIN_SAMPLES, _RUGGED_SAMPLES = 30, 200
_PLAIN = (
    _Round(30, 4, 1.7, 0.15, COARSE, 40, 0.3, 0.02),
    _Round(10, 3, 1.1, 0.03, FINE, 50, 0.3, 0.01),
    _Round(3, 2, 1.03, 0.02, FINE, 150, 0.3, 0.003),
    _Round(1, 1, 1.0, 0.0, FINE, 80, 0.02, 0.0002),
)
_RUGGED = (
    _Round(80, 12, 1.8, 0.06, FINE, 40, 0.3, 0.005),
    _Round(24, 8, 1.25, 0.03, FINE, 120, 0.3, 0.003),
    _Round(8, 4, 1.07, 0.01, FINE, 250, 0.3, 0.002),
    _Round(2, 2, 1.04, 0.005, FINE, 400, 0.3, 0.001),
    _Round(1, 1, 1.0, 0.0, FINE, 300, 0.05, 0.0002),
)


@inlined
def _alike(one: Array, other: Array, apart: float) -> bool:
    near = apart * (one[EXIT] - one[ENTRY])
    beside = abs(one[ENTRY] - other[ENTRY]) < near and abs(one[EXIT] - other[EXIT]) < 2 * near
    return bool(beside or abs(one[FACTOR] - other[FACTOR]) < 1e-4 * one[FACTOR])


@inlined
def _choose(slips: Array, plan: _Round) -> int:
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
def _keep_if_lower(tried: Array, slip: Array) -> bool:
    lower = bool(tried[FACTOR] < slip[FACTOR])
    for i in range(FIELDS if lower else 0):
        slip[i] = tried[i]
    return lower


@inlined
def _past_each_pile(mesh: Mesh, space: Space, slip: Array, tried: Array, room: Room) -> None:
    """Shift a slip to just clear of each pile's head: a few centimetres on, it may cut the tip of another."""
    entry, exit_, tightness, fall = slip[ENTRY], slip[EXIT], slip[TIGHTNESS], mesh.support.fall
    now = t.into_ground(space, slip, fall, room.path)
    for n in range(0 if isnan(now) else 4 * len(mesh.piles)):
        # By turns it keeps its exit, takes that along, enters upright, and is then cut short too.
        place, way = mesh.piles[n // 4, PILE_X] + 1e-4, n % 4
        tried[ENTRY], tried[EXIT] = entry + place - now, exit_ + (max(place - now, 0.0) if way else 0.0)
        tried[TIGHTNESS], tried[FAMILY] = 1.0 if way > 1 else tightness, slip[FAMILY]
        t.pin(space, tried, place, fall, room.path)
        tried[EXIT] -= 0.3 * (tried[EXIT] - tried[ENTRY]) if way == 3 else 0.0
        t.try_slip(mesh, space, tried, FINE, room)
        _keep_if_lower(tried, slip)


@inlined
def _wander(mesh: Mesh, space: Space, slip: Array, plan: _Round, moves: Array, tried: Array, room: Room) -> None:
    """Make each move that lowers F_s, and go on the same way, ever faster, while that lowers it too."""
    for move in moves:
        size, twin = plan.largest * (plan.smallest / plan.largest) ** move[_SMALLNESS], move[_TO_TWIN] > 0
        while True:
            length = max(slip[EXIT] - slip[ENTRY], space.shortest)
            for i in range(3):
                tried[i] = slip[i] + size * move[i] * (4.0 if i == TIGHTNESS else length)
            tried[FAMILY] = space.floors[int(slip[FAMILY]), t.TWIN] if twin else slip[FAMILY]
            if move[_PINNED] > 0 and len(mesh.piles) > 0:  # So it can slide along the jump at a pile's head.
                tried[ENTRY], fall = slip[ENTRY], mesh.support.fall
                t.pin(space, tried, t.into_ground(space, slip, fall, room.path), fall, room.path)
            t.try_slip(mesh, space, tried, plan.chords, room)
            if not _keep_if_lower(tried, slip):
                break
            size, twin = 2 * size, False


@kernel
def _search(mesh: Mesh, space: Space, slips: Array, rounds: Array, moves: Array, tried: Array, room: Room) -> int:
    """Leaves the critical slip first, and its slices in `room`. Gives their count."""
    for n in range(len(slips)):
        t.try_slip(mesh, space, slips[n], COARSE, room)
    count, start = len(slips), 0
    for r in rounds:
        plan = _Round(int(r[0]), int(r[1]), r[2], r[3], int(r[4]), int(r[5]), r[6], r[7])
        count = _choose(slips[:count], plan)
        for n in range(count):
            start = start if start + plan.moves <= len(moves) else 0
            t.try_slip(mesh, space, slips[n], plan.chords, room)
            if count <= _SHIFTED:
                _past_each_pile(mesh, space, slips[n], tried, room)
            _wander(mesh, space, slips[n], plan, moves[start : start + plan.moves], tried, room)
            start += plan.moves
    return t.try_slip(mesh, space, slips[0], FINE, room) if count else 0


@cache
def _moves() -> Array:
    """The same in every search, and in every version of Python. Some take the tightness to a limit."""
    draw, moves = random.Random(0).random, list[tuple[float, ...]]()
    while len(moves) < 4000:
        way = [log(1 / draw() - 1) / 1.8 if draw() < 0.65 else 0.0 for _ in range(3)]  # Logistic: near to normal.
        way[TIGHTNESS] *= 1e6 if draw() < 0.23 else 1
        moves += [(*way, draw(), draw() < 0.1, draw() < 0.5 and any(way[EXIT:]))] if any(way) else []
    return np.array(moves, dtype=float)


def _samples(space: Space, scattered: int) -> Array:
    """In each family: the grid, and more spread evenly between its nodes, of which some are at a limit of tightness."""
    grid = np.stack(np.meshgrid(space.entries, space.exits, (0.12, 0.5, 1.0)), axis=-1).reshape(-1, 3)
    shares = np.arange(1, scattered + 1) * 1.2207440846 ** -np.arange(1.0, 4.0)[:, None] % 1  # Roberts's sequence.
    between = [
        np.interp(share, np.linspace(0, 1, len(nodes)), nodes)
        for share, nodes in zip(shares, (space.entries, space.exits, np.array([-0.15, 1.35])), strict=True)
    ]
    points = np.vstack([grid, np.transpose(between)])
    points = points[points[:, ENTRY] < points[:, EXIT]]
    slips = np.empty((len(space.floors), len(points), FIELDS))
    slips[..., :FAMILY], slips[..., FAMILY] = points, np.arange(len(space.floors))[:, None]
    return slips.reshape(-1, FIELDS)


def critical_compound(mesh: Mesh, space: Space) -> tuple[float, Array]:
    """The least F_s of the slips that follow the floors, by the unbalanced thrust method, and that slip's slices."""
    room = Room(np.empty(5), np.empty(4 * FINE + 4), *workspace(mesh))
    if not len(space.floors) or not space.starts:
        return inf, room.slices[:0]
    rugged = len(mesh.piles) or mesh.support.fall or space.floors[:, 1:].any()  # A floor slopes, or follows a bed.
    space = space._replace(floors=t.families(space.floors))
    slips, rounds = _samples(space, _RUGGED_SAMPLES if rugged else _PLAIN_SAMPLES), _RUGGED if rugged else _PLAIN
    count = _search(mesh, space, slips, np.array(rounds, dtype=float), _moves(), np.empty(FIELDS), room)
    return float(slips[0, FACTOR]), room.slices[:count].copy()
