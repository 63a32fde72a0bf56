"""A slip that has been found, and what drawings need of it."""

from bisect import insort
from dataclasses import dataclass
from functools import cached_property
from math import hypot

import numpy as np

from railground.calc.ground.profile import Array
from railground.calc.stability import circle as c
from railground.calc.stability import mesh as m
from railground.calc.stability.compound_search import critical_compound
from railground.calc.stability.search import critical_circles
from railground.calc.stability.thrust import LEVEL
from railground.calc.stability.trial import Space

CIRCULAR, THRUST = ("swedish", "bishop"), "thrust"
_CORNERS = 12  # The most that the values give of a polyline.


@dataclass(frozen=True)
class Slip:
    method: str
    factor: float
    shape: Array  # A circle's (x, y, radius, entry x, exit x), or a compound slip's slices.
    mesh: m.Mesh
    side: int  # -1 if the mesh is a mirror image.
    given: bool = False  # Whether it is a polyline that the user drew.

    @cached_property
    def path(self) -> Array:
        """[corner, (x, y)] of a compound slip, in the mesh."""
        path, last = np.empty((len(self.shape) + 1, 2)), self.shape[-1].tolist()
        path[:-1, 0], path[:-1, 1] = self.shape[:, c.X], self.shape[:, LEVEL]
        path[-1] = last[c.X] + last[c.LENGTH] * last[c.COS], last[LEVEL] - last[c.LENGTH] * last[c.SIN]
        return path

    @property
    def ends(self) -> tuple[float, float]:
        """The x at which it enters the ground, and at which it comes out."""
        return (self.path[0, 0], self.path[-1, 0]) if self.method == THRUST else (self.shape[3], self.shape[4])

    @property
    def reaches_edge(self) -> bool:
        entry, exit_ = self.ends
        return bool(min(entry - self.mesh.strips[0, m.LEFT], self.mesh.strips[-1, m.RIGHT] - exit_) < 0.01)

    def touches(self, level: float, slope: float) -> bool:
        """Whether the slip comes down to a plane, given as the section is drawn."""
        slope *= self.side
        if self.method == THRUST:
            return bool((self.path @ (-slope, 1)).min() - level < 0.01)
        x, y, radius = self.shape[:3]
        return bool((y - level - slope * x) / hypot(1, slope) - radius < 0.01)

    def values(self, id: str) -> dict[str, float]:
        """The side that it slides to and its ends; then a circle's centre and radius, or a polyline's corners."""
        values = {"side": self.side, "entry": self.side * self.ends[0], "exit": self.side * self.ends[1]}
        if self.method == THRUST:
            for number, (x, y) in enumerate(_thinned(self.path), 1):
                values |= {f"x{number}": self.side * x, f"y{number}": y}
        else:
            values |= {"x": self.side * self.shape[0], "y": self.shape[1], "radius": self.shape[2]}
        return {f"{id}.{name}": float(value) for name, value in values.items()}


def _thinned(path: Array) -> list[list[float]]:
    """The ends, and then one by one the corner that lies farthest from the line through those already kept."""
    kept, xs, ys = [0, len(path) - 1], path[:, 0].copy(), path[:, 1].copy()
    while len(kept) < _CORNERS:
        off = abs(np.interp(xs, xs.take(kept), ys.take(kept)) - ys)
        if off[farthest := int(off.argmax())] < 0.005:
            break
        insort(kept, farthest)
    return list(path.take(kept, axis=0).tolist())


def circles(mesh: m.Mesh, space: Space, side: int) -> list[Slip]:
    """The critical circle by each method."""
    found = zip(CIRCULAR, critical_circles(mesh, space), strict=True)
    return [Slip(method, factor, circle, mesh, side) for method, (factor, circle) in found]


def compound(mesh: m.Mesh, space: Space, side: int) -> Slip:
    return Slip(THRUST, *critical_compound(mesh, space), mesh, side)
