"""The base of the block that a group of friction piles and its soil make up."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations
from math import atan2, cos, dist, hypot, sin, sqrt

import numpy as np

from railground.calc.ground.profile import Array
from railground.calc.piles.cap import Point

_SQUARE = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)])


@dataclass(frozen=True)
class Footprint:
    area: float
    centre: Array
    corners: Array  # From the centre.
    inertia: Array  # ∫ r·rᵀ dA about the centre.

    @cached_property
    def sides(self) -> tuple[float, float]:
        """The width and length of the rectangle of the same area and proportions."""
        (xx, xy), (_, yy) = self.inertia.tolist()
        most = (xx + yy) / 2 + hypot((xx - yy) / 2, xy)  # The greater principal moment.
        width = sqrt(self.area * sqrt(xx * yy - xy * xy) / most)
        return width, self.area / width

    def bending_stress(self, moment: Array) -> float:
        """M/W at the corner that is pressed hardest."""
        return float((self.corners @ np.linalg.solve(self.inertia, moment)).max())

    def stress_share(self, below: Array) -> Array:
        """α: Boussinesq's stress under the middle, as a share of the pressure on the base."""
        a, b = (side / 2 for side in self.sides)
        z = np.maximum(below, 1e-9)
        r = np.sqrt(a * a + b * b + z * z)
        corner = np.arctan2(a * b, z * r) + a * b * z / r * (1 / (a * a + z * z) + 1 / (b * b + z * z))
        return np.asarray(2 * corner / np.pi)


@lru_cache(maxsize=16)
def _outlines(points: tuple[Point, ...]) -> list[tuple[Array, Array]]:
    """For each way that it may be turned: the pile at each of its corners, and where a unit margin takes it."""
    from scipy.spatial import ConvexHull  # Slow to import, and few cases need it.

    angles, found = {0.0}, []
    if len(points) > 1:
        a, b = min(combinations(points, 2), key=lambda pair: dist(*pair))
        angles.add(round(atan2(b[1] - a[1], b[0] - a[0]) % (np.pi / 2), 9))
    for angle in sorted(angles):
        square = _SQUARE @ np.array([(cos(angle), sin(angle)), (-sin(angle), cos(angle))])
        piles, corners = np.divmod(ConvexHull((np.array(points)[:, None] + square).reshape(-1, 2)).vertices, 4)
        found.append((np.array(points)[piles], square[corners]))
    return found


def _polygon(start: Array) -> Footprint:
    end = np.concatenate((start[1:], start[:1]))
    twice = start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]
    area = float(twice.sum() / 2)
    centre = twice @ (start + end) / (6 * area)
    inertia = sum((twice * ends.T) @ ends for ends in (start, end, start + end)) / 24
    return Footprint(area, centre, start - centre, inertia - area * np.outer(centre, centre))


def footprint(points: Sequence[Point], margin: float) -> Footprint:
    """The piles' outline, pushed out by a margin. Round a grid it is a rectangle, however the grid is turned."""
    outlines = _outlines(tuple(points))
    return min((_polygon(piles + margin * outward) for piles, outward in outlines), key=lambda base: base.area)
