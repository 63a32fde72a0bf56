"""A second search for the critical circle, by `wandering`, compiled. It finds hollows that the grid steps over."""

from math import hypot, inf, sqrt

import numpy as np

from railground.calc.ground.profile import Array
from railground.calc.stability import wandering as w
from railground.calc.stability.circle import workspace
from railground.calc.stability.compiling import compiled, inlined, kernel
from railground.calc.stability.mesh import Mesh
from railground.calc.stability.trial import CLEAR, NONE, Room, Space, last_crossing, trial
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
def _distance_at(surface: Array, x: float) -> float:
    i = 1
    while i + 1 < len(surface) and surface[i, 0] < x:
        i += 1
    share = (x - surface[i - 1, 0]) / (surface[i, 0] - surface[i - 1, 0])
    return float(surface[i - 1, 2] + share * (surface[i, 2] - surface[i - 1, 2]))


@kernel
def _search(
    mesh: Mesh,
    space: Space,
    bishop: bool,
    uprights: Array,
    slips: Array,
    rounds: Array,
    moves: Array,
    tried: Array,
    room: Room,
) -> None:
    """The first of the `slips` are made from the `uprights`. Leaves the best first, and its circle in `room`."""
    for n in range(len(slips)):
        if n < len(uprights):
            entry, x, y, radius = uprights[n, 0], uprights[n, 1], uprights[n, 2], uprights[n, 3]
            exit_ = _distance_at(space.surface, last_crossing(space.surface, x + radius, y, radius, inf))
            slips[n, ENTRY], slips[n, EXIT], slips[n, SHAPE], slips[n, FACTOR] = entry, exit_, 1.0, inf
            if not (radius > 0 and exit_ < inf):
                continue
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


def _as_slip(space: Space, circle: Array) -> tuple[float, float, float]:
    """Its entry, exit and sag."""
    (_, _, radius, xa, xb), (xs, ys, along) = circle.tolist(), space.surface.T
    (ya, yb), (entry, exit_) = np.interp((xa, xb), xs, ys).tolist(), np.interp((xa, xb), xs, along).tolist()
    half = hypot(xb - xa, yb - ya) / 2
    quarter = half / (radius + sqrt(max(radius * radius - half * half, 0.0)))
    return entry, exit_, quarter * (2 * half + abs(yb - ya)) / (xb - xa)


def _uprights(space: Space) -> Array:
    """The entry, entry x, entry y and radius of circles that go in vertically, and touch a floor, pass a pin, or both.

    The Swedish method is often least in such a corner, which is too sharp to be hit by chance.
    """
    (xs, ys, along), (level, slope), (pin_x, pin_y) = space.surface.T, space.floors.T, space.pins.T[..., None]

    def touching(x: Array) -> Array:
        radii: Array = (np.interp(x, xs, ys) - level - slope * x) / (np.hypot(1, slope) + slope) - 2 * CLEAR
        return radii

    nodes = np.interp(space.entries, along, xs)
    x = np.interp(np.arange(0, len(nodes), 1 / 3), np.arange(len(nodes)), nodes)[:, None].repeat(len(level), axis=1)
    x, radii = x.ravel(), touching(x).ravel()
    if len(pin_x):
        both = pin_x.repeat(len(level), axis=1)
        for _ in range(3):
            radius, drop = touching(both), np.interp(both, xs, ys) - pin_y
            both = pin_x - np.maximum(radius - np.sqrt(np.maximum(radius**2 - drop**2, 0)) + 1e-4, 0.01)
        passing = pin_x - np.maximum(np.interp(pin_x, xs, ys) - pin_y, 0.01) * np.geomspace(0.06, 1.5, 24)
        passing = np.hstack([both, passing])
        through = ((pin_x - passing) ** 2 + (pin_y - np.interp(passing, xs, ys)) ** 2) / (2 * (pin_x - passing))
        x, radii = np.append(x, passing), np.append(radii, through)
    return np.column_stack([np.interp(x, xs, along), x, np.interp(x, xs, ys), radii])


def second_opinions(mesh: Mesh, space: Space, firsts: list[Found]) -> list[Found]:
    """For the circle of each method, Bishop's last: the lower of it and the best that is found afresh."""
    rugged = len(mesh.piles) or mesh.support.fall or space.floors[:, 1].any()
    scattered, rounds = w.scattered(space, _RUGGED_SAMPLES if rugged else _PLAIN_SAMPLES), _RUGGED if rugged else _PLAIN
    scattered[: len(scattered) // 2, FAMILY] = np.arange(len(scattered) // 2) % (len(space.floors) + 1)
    uprights, found = _uprights(space), []
    samples, plan = np.vstack([np.zeros((len(uprights), FIELDS)), scattered]), np.array(rounds, dtype=float)
    for n, (factor, circle) in enumerate(firsts, 1):
        if factor < inf:
            samples[-n, :FAMILY] = _as_slip(space, circle)
    for n, first in enumerate(firsts, 1):
        slips, room = samples.copy(), Room(np.zeros(5), *workspace(mesh))
        _search(mesh, space, n == len(firsts), uprights, slips, plan, w.moves(), np.empty(FIELDS), room)
        found.append((float(slips[0, FACTOR]), room.slip) if slips[0, FACTOR] < first[0] else first)
    return found
