"""One trial circle of a search: from three numbers to its shape and its safety factor, compiled.

A circle is given by where it enters the surface, where it leaves, and how far it sags between. It may instead be held
tangent to a `floor`, or pass through a `pin`.
"""

from math import inf, sqrt
from typing import NamedTuple

import numpy as np

from railground.calc.ground.profile import Array
from railground.calc.stability.circle import safety_factors
from railground.calc.stability.compiling import compiled, inlined
from railground.calc.stability.mesh import Mesh

NONE = -1  # In place of a floor or a pin.
CLEAR = 1e-5  # How far above its floor a circle stays, m.


class Space(NamedTuple):
    """Where to look. Entries and exits are distances along the surface, in order."""

    surface: Array  # [vertex, (x, y, distance along the surface)]
    entries: Array
    exits: Array
    # [floor, (level at x = 0, slope)]. For compound slips a third column may name a layer whose top they follow
    # rather than cut; the level may then be NaN, for a circle that is cut short by that layer alone.
    floors: Array
    pins: Array  # [pin, (x, y)]
    shortest: float  # The least chord, m: on a cohesionless face F_s is the same however small the slip.
    starts: int  # How many sampled circles to refine; 0 if nothing can slide.


class Room(NamedTuple):
    """What the last trial leaves behind."""

    slip: Array  # A circle's (x, y, radius, entry x, exit x).
    slices: Array
    cuts: Array


def surface_of(xs: Array, levels: Array) -> Array:
    surface = np.zeros((len(xs), 3))
    surface[:, 0], surface[:, 1] = xs, levels
    surface[1:, 2] = np.hypot(xs[1:] - xs[:-1], levels[1:] - levels[:-1]).cumsum()
    return surface


@inlined
def between_vertices(surface: Array, column: int, value: float) -> tuple[float, float, float]:
    """The x, y and distance of the point of the surface that has this value in a column: its x, or its distance."""
    i = 1
    while i + 1 < len(surface) and surface[i, column] < value:
        i += 1
    share = (value - surface[i - 1, column]) / (surface[i, column] - surface[i - 1, column])
    x, y, along = surface[i - 1, 0], surface[i - 1, 1], surface[i - 1, 2]
    return x + share * (surface[i, 0] - x), y + share * (surface[i, 1] - y), along + share * (surface[i, 2] - along)


@inlined
def on_surface(surface: Array, distance: float) -> tuple[float, float]:
    x, y, _ = between_vertices(surface, 2, distance)
    return x, y


@compiled
def last_crossing(surface: Array, xc: float, yc: float, radius: float, before: float) -> float:
    """The greatest x below `before` at which the circle's lower half meets the surface; infinity if none."""
    for i in range(len(surface) - 1, 0, -1):
        x0, x1 = surface[i - 1, 0], surface[i, 0]
        slope = (surface[i, 1] - surface[i - 1, 1]) / (x1 - x0)
        rise = surface[i, 1] + slope * (xc - x1) - yc
        reach = radius * radius * (1 + slope * slope) - rise * rise
        if x0 < before and reach > 0:
            for sign in (1.0, -1.0):
                x: float = xc + (sign * sqrt(reach) - slope * rise) / (1 + slope * slope)
                if x0 - 1e-9 <= x <= x1 + 1e-9 and x < before and rise + slope * (x - xc) <= 1e-9:
                    return x
    return inf


@compiled
def _upright(space: Space, floor: int, xa: float, ya: float, slip: Array) -> None:
    """The circle that enters the surface vertically and touches a floor: the limit of overhang."""
    slope = space.floors[floor, 1]
    radius = (ya - space.floors[floor, 0] - slope * xa) / (sqrt(1 + slope * slope) + slope) - CLEAR
    slip[0], slip[1], slip[2], slip[3] = xa + radius, ya, radius, xa
    slip[4] = last_crossing(space.surface, slip[0], ya, radius, inf)


@inlined
def place_circle(space: Space, floor: int, pin: int, point: Array, slip: Array) -> bool:
    """Turn `point` = (entry, exit, sag) into a slip. A pin stands in for the entry, and a floor for the sag."""
    xb, yb = on_surface(space.surface, min(max(point[1], space.exits[0]), space.exits[-1]))
    if pin == NONE:
        xa, ya = on_surface(space.surface, min(max(point[0], space.entries[0]), space.entries[-1]))
    else:
        xa, ya = space.pins[pin, 0], space.pins[pin, 1]
    half = sqrt((xb - xa) * (xb - xa) + (yb - ya) * (yb - ya)) / 2
    if xb <= xa or 2 * half < space.shortest:
        return False
    normal_x, normal_y = (ya - yb) / (2 * half), (xb - xa) / (2 * half)
    middle_x, middle_y = (xa + xb) / 2, (ya + yb) / 2
    if floor == NONE:
        # The sag is the tangent of a quarter of the arc, as a share of the most that it can be without overhang.
        t = min(max(point[2], 0.005), 1.0) * (xb - xa) / (2 * half + abs(yb - ya))
        lift = half * (1 - t * t) / (2 * t)
    else:
        slope = space.floors[floor, 1]
        scale = sqrt(1 + slope * slope)
        gap = (middle_y - space.floors[floor, 0] - slope * middle_x) / scale - CLEAR
        tilt = (normal_y - slope * normal_x) / scale
        spare = gap * gap - half * half * (1 - tilt * tilt)
        if gap <= 0 or spare < 0 or tilt <= 0:
            return False
        lift = (half * half - gap * gap) / (gap * tilt + sqrt(spare))
    slip[0], slip[1], slip[2] = middle_x + lift * normal_x, middle_y + lift * normal_y, sqrt(half * half + lift * lift)
    if floor != NONE and pin == NONE and yb <= ya and slip[1] < ya:
        # A minimum often lies on the verge of overhang, so a circle just past it is brought back, not refused.
        _upright(space, floor, xa, ya, slip)
        return bool(0 <= slip[4] - xb < half / 2)
    slip[3] = xa if pin == NONE else last_crossing(space.surface, slip[0], slip[1], slip[2], xa)
    slip[4] = xb
    return bool(slip[3] < xb and slip[1] >= max(ya, yb) - 1e-9)


@compiled
def trial(
    mesh: Mesh, space: Space, bishop: bool, floor: int, pin: int, point: Array, room: Room
) -> tuple[float, float]:
    """The two `safety_factors` of the circle at `point`."""
    if not place_circle(space, floor, pin, point, room.slip):
        return inf, inf
    return safety_factors(mesh, room.slip, bishop, room.slices, room.cuts)
