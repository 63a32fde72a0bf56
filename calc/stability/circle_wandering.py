"""A second search for the critical circle, by `wandering`, compiled. It finds hollows that the grid steps over."""

from math import inf, isnan, sqrt

import numpy as np

from railground.calc.ground.profile import Array
from railground.calc.stability import wandering as w
from railground.calc.stability.circle import workspace
from railground.calc.stability.compiling import compiled, inlined, kernel
from railground.calc.stability.corners import through_three_pins, uprights
from railground.calc.stability.mesh import Mesh
from railground.calc.stability.trial import NONE, Room, Space, between_vertices, last_crossing, trial
from railground.calc.stability.wandering import ENTRY, EXIT, FACTOR, FAMILY, FIELDS, SHAPE, Round

Found = tuple[float, Array]  # F_s, and its circle.
# Scattered samples, and the rounds: for level ground without piles, and for any other.
_PLAIN_SAMPLES, _RUGGED_SAMPLES = 200, 800
_PLAIN = Round(8, 3, 1.3, 0.1, 30, 0.3, 0.02), Round(2, 2, 1.03, 0.03, 80, 0.3, 0.003)
_RUGGED = (
    Round(26, 18, 1.6, 0.06, 30, 0.3, 0.005),
    Round(6, 6, 1.15, 0.03, 120, 0.3, 0.003),
    Round(2, 2, 1.04, 0.01, 300, 0.2, 0.001),
)


@compiled
def _try(mesh: Mesh, space: Space, bishop: bool, slip: Array, room: Room) -> None:
    """A circle of family 0 is free. One of any other touches a floor."""
    w.bound(space, slip)
    slip[FACTOR] = trial(mesh, space, bishop, int(slip[FAMILY]) - 1, NONE, slip, room)[1]


@inlined
def _as_slip(surface: Array, circle: Array, slip: Array) -> bool:
    """Give `slip` the entry, exit and sag of a circle, if that has them."""
    x, y, radius = circle[0], circle[1], circle[2]
    xb = last_crossing(surface, x, y, radius, inf) if isnan(circle[4]) else circle[4]
    xa = last_crossing(surface, x, y, radius, xb - 1e-6) if isnan(circle[3]) else circle[3]
    if not (radius > 0 and xa < xb < inf):
        return False
    (_, ya, slip[ENTRY]), (_, yb, slip[EXIT]) = between_vertices(surface, 0, xa), between_vertices(surface, 0, xb)
    drop = abs(ya - yb)
    half = sqrt((xb - xa) ** 2 + drop * drop) / 2
    slip[SHAPE] = half / (radius + sqrt(max(radius * radius - half * half, 0.0))) * (2 * half + drop) / (xb - xa)
    return True


@kernel
def _search(
    mesh: Mesh,
    space: Space,
    bishop: bool,
    circles: Array,
    slips: Array,
    rounds: Array,
    moves: Array,
    tried: Array,
    room: Room,
) -> None:
    """The first of the `slips` are made from the `circles`. Leaves the best first, and its circle in `room`."""
    for n in range(len(slips)):
        slips[n, FACTOR] = inf
        if n >= len(circles) or _as_slip(space.surface, circles[n], slips[n]):
            _try(mesh, space, bishop, slips[n], room)
    count, made = len(slips), 0
    for i in range(len(rounds)):
        plan = w.round_of(rounds[i])
        count = w.choose(slips[:count], plan)
        for n in range(count * plan.moves):
            slip, move, made = slips[n // plan.moves], moves[made % len(moves)], made + 1
            size, lower = w.stride(plan, move), True
            while lower:
                w.step(space, slip, move, size, tried)
                _try(mesh, space, bishop, tried, room)
                size, lower = 2 * size, w.keep_if_lower(tried, slip)
    w.choose(slips[:count], Round(1, 1, 1.0, 0.0, 0, 0.0, 0.0, 0))
    _try(mesh, space, bishop, slips[0], room)


def second_opinions(mesh: Mesh, space: Space, firsts: list[Found]) -> list[Found]:
    """For the circle of each method, Bishop's last: the lower of it and the best that is found afresh."""
    rugged = len(mesh.piles) or mesh.support.fall or space.floors[:, 1].any()
    scattered, rounds = w.scattered(space, _RUGGED_SAMPLES if rugged else _PLAIN_SAMPLES), _RUGGED if rugged else _PLAIN
    scattered[: len(scattered) // 2, FAMILY] = np.arange(len(scattered) // 2) % (len(space.floors) + 1)
    leads, plan = [circle for factor, circle in firsts if factor < inf], np.array(rounds, dtype=float)
    known, found = np.vstack([*leads, uprights(space)]), []
    for n, first in enumerate(firsts, 1):
        circles = np.vstack([known, through_three_pins(space, first[1])]) if len(space.pins) else known
        slips, room = np.vstack([np.zeros((len(circles), FIELDS)), scattered]), Room(np.zeros(5), *workspace(mesh))
        _search(mesh, space, n == len(firsts), circles, slips, plan, w.moves(), np.empty(FIELDS), room)
        found.append((float(slips[0, FACTOR]), room.slip) if slips[0, FACTOR] < first[0] else first)
    return found
