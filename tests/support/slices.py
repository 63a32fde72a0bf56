"""Second opinions on the slip code: the textbook method of slices, and a search by brute force."""

import math
from itertools import product

import numpy as np

from railground.calc.stability.circle import safety_factors, workspace
from railground.calc.stability.compiling import compiled, inlined, kernel
from railground.calc.stability.compound import along_floor
from railground.calc.stability.thrust import cut_blocks, thrust_factor


def textbook_factors(circle, ends, column, held=0.0, count=3000):
    """The Swedish and Bishop factors from equal slices. `held` is a resisting moment.

    `column(x, y)` gives, for a point on the slip: the vertical stress, the part of it that mobilises friction, the
    pore pressure, c and φ.
    """
    xc, yc, radius = circle
    width, slices = (ends[1] - ends[0]) / count, []
    for i in range(count):
        x = ends[0] + (i + 0.5) * width
        alpha = math.asin((xc - x) / radius)
        stress, gripping, pore, c, phi = column(x, yc - radius * math.cos(alpha))
        slices.append((math.sin(alpha), math.cos(alpha), stress, gripping, pore, c, math.tan(math.radians(phi))))
    driving = sum(stress * width * sin for sin, _, stress, *_ in slices)
    swedish = sum((c / cos + max(w * cos - u / cos, 0) * tan) * width for _, cos, _, w, u, c, tan in slices)
    swedish = bishop = (swedish + held / radius) / driving
    for _ in range(40):
        terms = ((c + (w - u) * tan) * width / (cos + sin * tan / bishop) for sin, cos, _, w, u, c, tan in slices)
        bishop = (sum(terms) + held / radius) / driving
    return swedish, bishop


@compiled
def _level(surface, x):
    i = 0
    while i + 2 < len(surface) and surface[i + 1, 0] < x:
        i += 1
    return surface[i, 1] + (surface[i + 1, 1] - surface[i, 1]) * (x - surface[i, 0]) / (
        surface[i + 1, 0] - surface[i, 0]
    )


@inlined
def _through(mesh, space, bishop, first_exit, slices, cuts, slip, xa, xb, bottom):
    """F_s of the circle from xa to xb on the surface, whose arc sags `bottom` below the middle of its chord."""
    xs, ya, yb = space.surface[:, 0], _level(space.surface, xa), _level(space.surface, xb)
    chord = math.hypot(xb - xa, yb - ya)
    if not (xs[0] <= xa < xb <= xs[-1]) or xb < first_exit or chord < space.shortest or bottom < 0.004 * chord:
        return np.inf
    radius = (chord * chord / 4 + bottom * bottom) / (2 * bottom)
    lift = (radius - bottom) / chord
    slip[0], slip[1] = (xa + xb) / 2 + lift * (ya - yb), (ya + yb) / 2 + lift * (xb - xa)
    slip[2], slip[3], slip[4] = radius, xa, xb
    return safety_factors(mesh, slip, bishop, slices, cuts)[1] if slip[1] >= max(ya, yb) else np.inf


@kernel
def _fill_in(mesh, space, bishop, first_exit, slices, cuts, slip, points, found):
    for i in range(len(points)):
        xa, xb, bottom = points[i, 0], points[i, 1], points[i, 2]
        found[i] = _through(mesh, space, bishop, first_exit, slices, cuts, slip, xa, xb, bottom)


def _factors(mesh, space, bishop, slices, cuts, points):
    found, first_exit = np.empty(len(points)), np.interp(space.exits[0], space.surface[:, 2], space.surface[:, 0])
    _fill_in(mesh, space, bishop, first_exit, slices, cuts, np.empty(5), np.ascontiguousarray(points), found)
    return found


def exhaustive(mesh, space, bishop, circles=40_000):
    """The least F_s of very many random circles, of which the best of every size are then bred by differences."""
    rng, room = np.random.default_rng(0), workspace(mesh)
    xs, ys = space.surface[:, 0], space.surface[:, 1]
    face = xs[:-1][np.diff(ys) < 0].min(), xs[1:][np.diff(ys) < 0].max()
    chords = np.exp(rng.uniform(np.log(np.ptp(ys) / 10), np.log(np.ptp(xs)), circles))
    starts = rng.uniform(*face, circles) - chords * rng.random(circles)
    points = np.column_stack([starts, starts + chords, chords * rng.uniform(0.005, 0.5, circles)])
    found = _factors(mesh, space, bishop, *room, points)
    herds = np.array([part[np.argsort(found[part])[:20]] for part in np.array_split(np.argsort(chords), 10)])
    points, found = points[herds], found[herds]
    rows = np.arange(len(herds))[:, None]
    for _ in range(120):
        a, b = (points[rows, rng.integers(20, size=found.shape)] for _ in range(2))
        best, step = points[rows, found.argmin(axis=1)[:, None]], rng.uniform(0.2, 1, (*found.shape, 1))
        tried = points + step * (a - b + (best - points) * (rng.random(step.shape) < 0.3))
        values = _factors(mesh, space, bishop, *room, tried.reshape(-1, 3)).reshape(found.shape)
        better = values < found
        points[better], found[better] = tried[better], values[better]
    return float(found.min())


@kernel
def _close_in(mesh, space, floor, short_toe, moves, low, high, centre, point, path, slices, cuts):
    """The least F_s of compound slips along one floor, each of which is a move away from the best so far."""
    best = np.inf
    for move in moves:
        for i in range(3):
            point[i] = min(max(centre[i] + move[i], low[i]), high[i])
        ends = point[0], _level(space.surface, point[0]), point[1], _level(space.surface, point[1])
        count = along_floor(space.surface, (floor[0] + 1e-5, floor[1]), ends, point[2], short_toe, 24, path)
        if count and point[1] - point[0] >= space.shortest:
            found = thrust_factor(slices, cut_blocks(mesh, path[: 2 * count], -1, False, slices, cuts), False)
            if found < best:
                best, centre[0], centre[1], centre[2] = found, point[0], point[1], point[2]
    return best


def exhaustive_compound(mesh, space, slips=2000):
    """The least F_s of four runs of random compound slips along each floor, drawn ever closer to the best so far."""
    rng, (xs, _, along), least = np.random.default_rng(0), space.surface.T, math.inf
    bounds = np.array([xs[0], np.interp(space.exits[0], along, xs), 0]), np.array([xs[-1], xs[-1], 1])
    for floor, short_toe, reach in product(space.floors, (False, True), (40, 20, 20, 5)):
        moves = np.geomspace(1, 0.005, slips)[:, None] * rng.normal(size=(slips, 3)) * (reach, reach, 1)
        room = np.array([0.0, mesh.support.toe, 0.5]), np.zeros(3), np.zeros(200), *workspace(mesh)
        least = min(least, _close_in(mesh, space, floor, short_toe, moves, *bounds, *room))
    return least
