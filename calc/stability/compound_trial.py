"""One trial of the search for compound slips: from a row of numbers to its shape and its safety factor, compiled.

A slip is given by its entry and exit along the surface, its tightness (see `compound`) and its family: the floor that
it follows, and whether its toe is short. Here the `floors` of a space are its `families`.
"""

from math import inf, isnan, nan
from typing import NamedTuple

import numpy as np

from railground.calc.ground.profile import Array
from railground.calc.stability.compiling import compiled, inlined
from railground.calc.stability.compound import along_arc, along_floor
from railground.calc.stability.mesh import Mesh
from railground.calc.stability.thrust import cut_blocks, thrust_factor
from railground.calc.stability.trial import CLEAR, NONE, Space, on_surface, place_circle
from railground.calc.stability.wandering import ENTRY, EXIT, FACTOR, FAMILY, SHAPE, bound

_LEVEL, _SLOPE, _BED, _SHORT_TOE, TWIN = range(5)  # Of a family. Its twin has the other toe.
# Chords in each arc. With fewer than 8 the bends would lose thrust, and among piles 8 can be far out.
COARSE, FINE = 8, 24


class Room(NamedTuple):
    """What the last trial leaves behind."""

    circle: Array
    path: Array
    slices: Array
    cuts: Array


def families(floors: Array) -> Array:
    found: list[tuple[float, ...]] = []
    for floor in floors.tolist():
        floor, n = (*floor, NONE)[:3], len(found)
        found += [(*floor, 0, n)] if isnan(floor[_LEVEL]) else [(*floor, 0, n + 1), (*floor, 1, n)]
    return np.array(found, dtype=float)


@compiled
def _draw(space: Space, slip: Array, exit_: float, chords: int, path: Array) -> int:
    """The slip along its floor, to this exit. Gives the count of its corners, or 0 if it is too short to be drawn."""
    family, tightness = space.floors[int(slip[FAMILY])], min(max(slip[SHAPE], 0.0), 1.0)
    (xa, ya), (xb, yb) = on_surface(space.surface, slip[ENTRY]), on_surface(space.surface, exit_)
    floor, short_toe = (family[_LEVEL] + CLEAR, family[_SLOPE]), family[_SHORT_TOE] > 0
    count = along_floor(space.surface, floor, (xa, ya, xb, yb), tightness, short_toe, chords, path)
    return count if count and path[2 * count - 2] - path[0] >= space.shortest else 0


@inlined
def _lengthen(space: Space, slip: Array, chords: int, path: Array) -> int:
    """Move the exit of a slip that is too short to the nearest at which it can be drawn, and draw it."""
    short = slip[EXIT]
    enough = min(short + max(short - slip[ENTRY], space.shortest), space.exits[-1])
    if _draw(space, slip, enough, 1, path) == 0:
        return 0
    for _ in range(12):
        middle = (short + enough) / 2
        if _draw(space, slip, middle, 1, path):
            enough = middle
        else:
            short = middle
    slip[EXIT] = enough
    return _draw(space, slip, enough, chords, path)


@compiled
def try_slip(mesh: Mesh, space: Space, slip: Array, chords: int, room: Room) -> int:
    """Bring a slip within bounds and give it its F_s. Gives the count of its slices."""
    bound(space, slip)
    slip[FACTOR] = inf
    family, path = space.floors[int(slip[FAMILY])], room.path
    arc = isnan(family[_LEVEL])
    if arc:
        count = along_arc(room.circle, 2 * chords, path) if place_circle(space, NONE, NONE, slip, room.circle) else 0
    else:
        count = _draw(space, slip, slip[EXIT], chords, path)
        if count == 0:
            count = _lengthen(space, slip, chords, path)
    if count == 0 or path[2 * count - 2] - path[0] < space.shortest:
        return 0
    count = cut_blocks(mesh, path[: 2 * count], int(family[_BED]), arc, room.slices, room.cuts)
    slip[FACTOR] = thrust_factor(room.slices, count, False)
    return count


@compiled
def into_ground(space: Space, slip: Array, fall: float, path: Array) -> float:
    """The x at which a slip goes from the fill down into the ground. NaN if it does not, or cannot be drawn."""
    for i in range(2, 2 * _draw(space, slip, slip[EXIT], FINE, path), 2):
        before, after = path[i - 1] - fall * path[i - 2], path[i + 1] - fall * path[i]
        if before > 0 >= after:
            return float(path[i - 2] + (path[i] - path[i - 2]) * before / (before - after))
    return nan


@compiled
def pin(space: Space, slip: Array, place: float, fall: float, path: Array) -> None:
    """Move a slip's entry until it goes into the ground at this x, if it can. By the secant method."""
    step, before = 0.0, 0.0
    for _ in range(8):
        off = place - into_ground(space, slip, fall, path)
        if not abs(off) > 1e-6 or off == before:
            break
        step, before = off * (step / (before - off) if step else 1.0), off
        slip[ENTRY] += step
