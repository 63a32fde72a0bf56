"""The search for the critical circle, compiled. It needs no starting circle.

The safety factor is smooth in the three numbers that give a slip (see `trial`), except along a few edges, and that is
where minima hide from a plain search:

- where the circle touches the top of a stronger layer, the base or the level of the pile tips;
- where it passes just clear of a pile's head or tip, and that pile's support drops out.

So each such edge is searched as a family of its own. Every family is sampled on a grid, and the best distinct samples
are refined by the simplex method. `circle_wandering` then looks for what that has missed.
"""

from math import inf

import numpy as np

from railground.calc.ground.profile import Array
from railground.calc.stability.circle import workspace
from railground.calc.stability.circle_wandering import second_opinions
from railground.calc.stability.compiling import compiled, inlined, kernel
from railground.calc.stability.mesh import Mesh
from railground.calc.stability.trial import NONE, Room, Space, trial

# Fields of a sample: its F_s, its family, its point (entry, exit, sag), and then a step in each of those three.
_FACTOR, _FLOOR, _PIN, _POINT, _STEPS, _FIELDS = 0, 1, 2, 3, 6, 9
_SAGS = np.array([0.12, 0.3, 0.5, 0.74, 1.0])
_HILLSIDE_SAGS = np.array([0.015, *_SAGS])  # There the whole fill may slide, almost on a plane.
_BESIDE = 3  # How many more starts are made beside the best.
_ROUGH, _FINE = 2e-3, 1e-4  # How closely the corners of a simplex must agree: for every sample, and for the best.


@compiled
def _refine(
    mesh: Mesh,
    space: Space,
    bishop: bool,
    samples: Array,
    n: int,
    scale: float,
    tolerance: float,
    room: Room,
    simplex: Array,
) -> None:
    """Nelder and Mead's simplex over the family's free coordinates. Moves sample `n` to the best found.

    It gives up on a hollow whose bottom is plainly above the first sample, and drops one that holds that sample.
    """
    sample, leader = samples[n], samples[0]
    floor, pin, size = int(sample[_FLOOR]), int(sample[_PIN]), 0
    rival, kin = leader[_FACTOR] if n else inf, n > 0 and leader[_FLOOR] == floor and leader[_PIN] == pin
    values, tried, centre = simplex[4], simplex[5], simplex[6]
    for axis in range(-1, 3):
        if (axis == 0 and pin != NONE) or (axis == 2 and floor != NONE):
            continue
        for i in range(3):
            simplex[size, i] = sample[_POINT + i] + (scale * sample[_STEPS + i] if i == axis else 0.0)
        known = axis < 0 and sample[_FACTOR] < inf
        values[size] = sample[_FACTOR] if known else trial(mesh, space, bishop, floor, pin, simplex[size], room)[1]
        size += 1
    best = 0
    for _ in range(150):
        best, last, spread, apart = 0, 0, 0.0, 0.0
        for j in range(size):
            best = j if values[j] < values[best] else best
            last = j if values[j] >= values[last] else last
        second, span = values[best], values[last] - values[best]
        for i in range(3):
            total = 0.0
            for j in range(size):
                if j != last:
                    second = values[j] if values[j] > second else second
                    total += simplex[j, i]
            centre[i] = total / (size - 1)
            spread = max(spread, abs((simplex[last, i] - simplex[best, i]) / (scale * sample[_STEPS + i])))
            apart = max(apart, abs((leader[_POINT + i] - simplex[best, i]) / sample[_STEPS + i]))
        if kin and apart < 0.05 and values[best] >= rival:
            values[best] = inf
        if spread < 1e-3 or (spread < 0.2 and span < tolerance * values[best]) or values[best] == inf:
            break
        if spread < 0.5 and values[best] - 3 * span > 1.02 * rival:
            break
        # Reflect; then expand if that is the best yet, or contract if it is no gain.
        move, chosen, lowest = 1.0, 0.0, values[last]
        for _ in range(2):
            for i in range(3):
                tried[i] = centre[i] + move * (centre[i] - simplex[last, i])
            value = trial(mesh, space, bishop, floor, pin, tried, room)[1]
            if value < lowest:
                chosen, lowest = move, value
            if values[best] <= value < second:
                break
            move = 2.0 if value < values[best] else 0.5 if chosen else -0.5
        if chosen:
            for i in range(3):
                simplex[last, i] = centre[i] + chosen * (centre[i] - simplex[last, i])
            values[last] = lowest
            continue
        for j in range(size):
            if j != best:
                for i in range(3):
                    simplex[j, i] = (simplex[j, i] + simplex[best, i]) / 2
                values[j] = trial(mesh, space, bishop, floor, pin, simplex[j], room)[1]
    sample[_FACTOR] = values[best]
    for i in range(3):
        sample[_POINT + i] = simplex[best, i]


@compiled
def _rank(samples: Array, at: int) -> None:
    """Move one sample up to its place among those before it, which are in order."""
    while at > 0 and samples[at, _FACTOR] < samples[at - 1, _FACTOR]:
        for i in range(_FIELDS):
            samples[at, i], samples[at - 1, i] = samples[at - 1, i], samples[at, i]
        at -= 1


@inlined
def _keep_minima(space: Space, sags: Array, floor: int, pin: int, grid: Array, samples: Array) -> None:
    """Put the local minima of one family's grid among the best samples so far."""
    rows, columns, last = len(space.entries) if pin == NONE else 1, len(space.exits), len(samples) - 1
    for i in range(rows):
        for j in range(columns):
            for k in range(len(sags)):
                value = grid[i, j, k]
                if (
                    value >= samples[last, _FACTOR]
                    or (i > 0 and grid[i - 1, j, k] < value)
                    or (j > 0 and grid[i, j - 1, k] < value)
                    or (k > 0 and grid[i, j, k - 1] < value)
                    or (i + 1 < rows and grid[i + 1, j, k] < value)
                    or (j + 1 < columns and grid[i, j + 1, k] < value)
                    or (k + 1 < len(sags) and grid[i, j, k + 1] < value)
                ):
                    continue
                new, entry, exit_ = samples[last], space.entries[i], space.exits[j]
                new[_FACTOR], new[_FLOOR], new[_PIN] = value, floor, pin
                new[_POINT], new[_POINT + 1], new[_POINT + 2] = entry, exit_, sags[k]
                new[_STEPS] = (space.entries[i - 1 if i else 1] - entry) / 2
                new[_STEPS + 1] = (space.exits[j + 1 if j + 1 < columns else j - 1] - exit_) / 2
                new[_STEPS + 2] = -0.1
                _rank(samples, last)


@inlined
def _start_beside(best: Array, number: int, sample: Array) -> None:
    """The edge of a load or a layer can part two minima that are closer than the grid, so look beside the best."""
    for i in range(_FIELDS):
        sample[i] = best[i]
    shift = (0.1 if number else -0.1) * (best[_POINT + 1] - best[_POINT])
    sample[_FACTOR], sample[_POINT], sample[_STEPS] = inf, best[_POINT] + shift, shift / 4
    sample[_POINT + 2] = 1.0 if number == 2 else best[_POINT + 2]


@kernel
def _search(
    mesh: Mesh, space: Space, bishop: bool, sample: bool, grid: Array, samples: Array, room: Room, simplex: Array
) -> None:
    """Sample if asked, and refine. Leaves the best samples in order, and the circle of the first in `room`.

    A second sheet of `samples` gets the Swedish minima of the same grids, for a later call.
    """
    sags = _HILLSIDE_SAGS if mesh.support.fall else _SAGS
    point, best = simplex[5], samples[0]
    for pin in range(NONE, len(space.pins) if sample else NONE):
        for floor in range(NONE, len(space.floors)):
            levels = sags[: len(sags) if floor == NONE else 1]
            for i in range(len(space.entries) if pin == NONE else 1):
                for j in range(len(space.exits)):
                    for k in range(len(levels)):
                        point[0], point[1], point[2] = space.entries[i], space.exits[j], levels[k]
                        grid[1, i, j, k], grid[0, i, j, k] = trial(mesh, space, bishop, floor, pin, point, room)
            for sheet in range(len(samples)):
                _keep_minima(space, levels, floor, pin, grid[sheet], samples[sheet, : space.starts])
    if best[0, _FACTOR] == inf:
        return
    for n in range(len(best)):
        if n >= space.starts:
            if n == space.starts + 2 and best[0, _FLOOR] != NONE:
                break
            _start_beside(best[0], n - space.starts, best[n])
        elif best[n, _FACTOR] == inf:
            continue
        _refine(mesh, space, bishop, best, n, 1.0, _ROUGH, room, simplex)
        _rank(best, n)
    for n in range(1 + space.starts // 5):
        # A simplex can stall on a kink such as the toe. Starting afresh, turned about, frees it.
        for scale in (-0.5, 0.15):
            if best[n, _FACTOR] <= 1.1 * best[0, _FACTOR]:
                _refine(mesh, space, bishop, best, n, scale, _FINE, room, simplex)
        _rank(best, n)
    trial(mesh, space, bishop, int(best[0, _FLOOR]), int(best[0, _PIN]), best[0, _POINT:], room)


def _blank(mesh: Mesh, space: Space, sheets: int) -> tuple[Array, Array, Room, Array]:
    """The grid, samples, room and simplex of a search."""
    grid = np.empty((2, len(space.entries), len(space.exits), len(_HILLSIDE_SAGS)))
    room = Room(np.zeros(5), *workspace(mesh))
    return grid, np.full((sheets, space.starts + _BESIDE, _FIELDS), inf), room, np.empty((7, 4))


def _afresh(mesh: Mesh, space: Space, bishop: bool) -> tuple[float, Array]:
    """A whole search of a finer grid: its least F_s, and that circle."""
    grid, samples, room, simplex = _blank(mesh, space, 1)
    _search(mesh, space, bishop, True, grid, samples, room, simplex)
    return float(samples[0, 0, _FACTOR]), room.slip


def _around(space: Space, circle: Array) -> Space:
    """A finer grid about a circle, with the pins and floors that are near it."""
    (x, y, radius, entry, exit_), (xs, _, along) = circle.tolist(), space.surface.T
    near = 0.1 * (exit_ - entry)

    def nodes(end: float, least: float) -> Array:
        low, high = np.interp((end - 2 * near, end + 2 * near), xs, along).tolist()
        return np.linspace(max(low, least), high, 9)

    pin_x, pin_y = space.pins.T
    pins = space.pins[(abs(np.hypot(pin_x - x, pin_y - y) - radius) < near) & (pin_x < exit_)]
    floors = space.floors[abs(y - radius - space.floors @ (1, x)) < near]
    entries, exits = nodes(entry, 0.0), nodes(exit_, space.exits[0])
    return space._replace(entries=entries, exits=exits, pins=pins, floors=floors, starts=12)


def critical_circles(mesh: Mesh, space: Space, *, swedish: bool = True) -> list[tuple[float, Array]]:
    """The least F_s and its circle (x, y, radius, entry x, exit x) by the Swedish method, if asked, and by Bishop's.

    F_s is infinite if nothing can slide.
    """
    found: list[tuple[float, Array]] = []
    grid, samples, room, simplex = _blank(mesh, space, 1 + swedish)
    for sheet in range(len(samples)):
        if space.starts:
            _search(mesh, space, sheet == 0, sheet == 0, grid, samples[sheet:], room, simplex)
        factor, circle = float(samples[sheet, 0, _FACTOR]), room.slip.copy()
        if (len(space.pins) or mesh.support.fall) and factor < inf:  # F_s then has many hollows side by side.
            again, there = _afresh(mesh, _around(space, circle), sheet == 0)
            if again < factor:
                factor, circle = again, there
        found.insert(0, (factor, circle))
    return second_opinions(mesh, space, found) if space.starts else found
