"""The ground at a place on the line, built from the holes within reach."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import hypot
from operator import attrgetter

import numpy as np
from scipy.spatial import KDTree

from railground.calc.ground.profile import Ground, Layer, rockhead
from railground.calc.ground.strata import Material
from railground.calc.record import record, remembered
from railground.calc.text import Text, text
from railground.geometry.alignment import Alignment
from railground.geometry.borehole import Borehole

Column = tuple[tuple[Material, float], ...]  # Materials with their thickness, from the top down.

_FORMATION = 15.0  # A hole this near the centreline is under the works, whichever side it is on, m.
_ABREAST = 2.0  # Holes this close in chainage are in one cross-section, m.
_OWN = 1.0  # A cave is put in the ground of a place this near its hole, m.


@record
class Nearby:
    """A hole as seen from a place."""

    hole: Borehole
    along: float  # Positive up the chainage.
    offset: float  # From the centreline.
    distance: float  # From the place, in plan.
    weight: float = 0.0  # Its share in the strata there.

    @property
    def remoteness(self) -> float:
        outside = abs(self.offset) - _FORMATION
        return hypot(self.along, outside) if outside > 0 else abs(self.along)

    def weighing(self, weight: float) -> "Nearby":
        return Nearby(self.hole, self.along, self.offset, self.distance, weight)


def _likeness(a: Material, b: Material) -> int:
    return 0 if a.soil != b.soil else 3 if a == b else 2 if a.name == b.name else 1


@lru_cache(maxsize=4096)
def _matched(a: tuple[Material, ...], b: tuple[Material, ...]) -> list[tuple[int | None, int | None]]:
    """Both sequences merged in order, pairing as much as is alike."""
    score = np.zeros((len(a) + 1, len(b) + 1), dtype=int).tolist()
    for i in reversed(range(len(a))):
        for j in reversed(range(len(b))):
            score[i][j] = max(score[i + 1][j], score[i][j + 1], score[i + 1][j + 1] + _likeness(a[i], b[j]))
    pairs: list[tuple[int | None, int | None]] = []
    i = j = 0
    while i < len(a) or j < len(b):
        both = i < len(a) and j < len(b)
        if both and (like := _likeness(a[i], b[j])) and score[i][j] == score[i + 1][j + 1] + like:
            pairs.append((i, j))
        else:
            pairs.append((i, None) if j == len(b) or (both and score[i][j] == score[i + 1][j]) else (None, j))
        i, j = i + (pairs[-1][0] is not None), j + (pairs[-1][1] is not None)
    return pairs


def _blend(a: Column, b: Column, share: float) -> Column:
    """`share` of the way from a to b. What one lacks pinches out. Like strata that differ each keep their share."""
    blended: list[tuple[Material, float]] = []
    for i, j in _matched(tuple(m for m, _ in a), tuple(m for m, _ in b)):
        blended += [(a[i][0], a[i][1] * (1 - share))] if i is not None else []
        blended += [(b[j][0], b[j][1] * share)] if j is not None else []
    return _merged(blended)


def _merged(column: Sequence[tuple[Material, float]]) -> Column:
    merged: list[tuple[Material, float]] = []
    for material, thickness in column:
        if merged and merged[-1][0] == material:
            merged[-1] = (material, merged[-1][1] + thickness)
        elif thickness > 1e-9:
            merged.append((material, thickness))
    return tuple(merged)


@remembered
def _without_caves(layers: tuple[Layer, ...]) -> tuple[Layer, ...]:
    """Each cave closed by what it lies in. One at the top of the rock is closed by the soil above."""
    closed: list[Layer] = []
    for layer in layers:
        if layer.material.soil != "cave":
            closed.append(Layer(layer.material, closed[-1].base if closed else 0.0, layer.base))
        elif closed:
            closed[-1] = replace(closed[-1], base=layer.base)
    return tuple(closed)


@remembered
def _split(layers: tuple[Layer, ...]) -> tuple[Column, Column]:
    """The overburden and the bedrock."""
    head = rockhead(layers)
    above = [(la.material, la.thickness) for la in layers if head is None or la.top < head - 1e-9]
    return _merged(above), _merged([(la.material, la.thickness) for la in layers[len(above) :]])


def _completed(own: Nearby, logged: Sequence[Nearby], assumed: list[Text]) -> tuple[Layer, ...]:
    """A hole that stops in soil, carried on down by its deeper neighbours, the nearest first."""
    layers = _without_caves(own.hole.layers)
    if rockhead(layers) is not None:
        return layers
    others = (other for other in logged if other.hole is not own.hole)
    for other in sorted(others, key=lambda other: hypot(other.along - own.along, other.offset - own.offset)):
        if rockhead(layers) is not None:
            break
        depth = layers[-1].base if layers else 0.0
        deeper = [la for la in _without_caves(other.hole.layers) if la.base > depth + 0.01]
        # Rock that a neighbour met above this depth says only that the rockhead falls away: not how far.
        if deeper and not (deeper[0].material.soil == "rock" and deeper[0].top < depth - 1.0):
            layers += tuple(replace(layer, top=max(layer.top, depth)) for layer in deeper)
            assumed.append(text("ground.completed", hole=own.hole.id, depth=depth, other=other.hole.id))
    return layers


def _weighted(nearby: Sequence[Nearby]) -> list[Nearby]:
    """The nearest hole each way with any abreast of it, weighted inversely by distance: linear between two."""
    chosen: list[Nearby] = []
    for side in ([n for n in nearby if n.along <= 0], [n for n in nearby if n.along > 0]):
        if side:
            best = min(side, key=lambda n: n.remoteness)
            abreast = [
                n for n in side if abs(n.along - best.along) < _ABREAST and n.remoteness < best.remoteness + _ABREAST
            ]
            chosen += [n.weighing(1 / max(n.remoteness, 1e-3) / len(abreast)) for n in abreast]
    total = sum(n.weight for n in chosen)
    kept = [n for n in chosen if n.weight > 0.005 * total]
    total = sum(n.weight for n in kept)
    return [n.weighing(n.weight / total) for n in kept]


def _stacked(column: Column) -> tuple[Layer, ...]:
    """To the millimetre, so that sections on the same ground are equal."""
    bases = np.cumsum([thickness for _, thickness in column]).round(3).tolist()
    layers = zip(column, [0.0, *bases], bases, strict=False)
    return tuple(Layer(material, top, base) for (material, _), top, base in layers if base > top)


def _strata(chosen: Sequence[Nearby], logged: Sequence[Nearby], assumed: list[Text]) -> tuple[Layer, ...]:
    columns = [_split(_completed(n, logged, assumed)) for n in chosen]
    (soil, rock), weight = columns[0], chosen[0].weight
    for (other_soil, other_rock), n in zip(columns[1:], chosen[1:], strict=True):
        weight += n.weight
        soil = _blend(soil, other_soil, n.weight / weight)
        # Rock is counted on only between holes that all reached it.
        rock = _blend(rock, other_rock, n.weight / weight) if rock and other_rock else ()
    return _stacked(soil + rock)


def _water(chosen: Sequence[Nearby], nearby: Sequence[Nearby], assumed: list[Text]) -> float:
    """The highest reading of each hole, interpolated."""
    read = chosen if chosen and all(n.hole.water for n in chosen) else _weighted([n for n in nearby if n.hole.water])
    if not read:
        assumed.append(text("ground.water_unknown"))
    return round(sum(n.weight * max(min(n.hole.water), 0.0) for n in read), 3)


class GroundModel:
    def __init__(self, alignment: Alignment, holes: Sequence[Borehole], reach: float) -> None:
        self.alignment, self.reach = alignment, reach
        self.holes = [hole for hole in holes if hole.position]
        self.points = np.array([hole.position for hole in self.holes], dtype=float).reshape(-1, 2)
        self.distances, self.offsets = alignment.locate(self.points)
        self._tree = KDTree(self.points)

    def nearby(self, distance: float, offset: float = 0.0) -> list[Nearby]:
        """The holes within reach of a place, in their order along the line."""
        point, heading = self.alignment.point(distance, offset), float(self.alignment.heading(distance))
        near = np.array(self._tree.query_ball_point(point, self.reach + 1e-6, return_sorted=True), dtype=int)
        local = (self.points[near] - point) @ np.array([1, 1j]) * np.exp(-1j * heading)
        places, gaps = np.array((self.distances[near] - distance, self.offsets[near] - offset)), abs(local)
        looped = abs(np.hypot(*places) - gaps) > 0.2 * gaps  # The line comes back near itself.
        alongs, asides = np.where(looped, (local.real, -local.imag), places).round(6).tolist()
        found = map(Nearby, [self.holes[i] for i in near.tolist()], alongs, asides, gaps.tolist())
        return sorted(found, key=attrgetter("along"))

    def at(self, distance: float, offset: float = 0.0) -> tuple[Ground, list[Nearby]]:
        """The ground, and every hole within reach with its share in it."""
        nearby = self.nearby(distance, offset)
        logged = [n for n in nearby if n.hole.layers]
        if not logged:
            return Ground(()), nearby
        chosen = _weighted(logged)
        assumed: list[Text] = []
        own = min(logged, key=lambda n: n.distance)
        if own.distance <= _OWN and any(layer.material.soil == "cave" for layer in own.hole.layers):
            chosen, layers = [own.weighing(1.0)], own.hole.layers
        else:
            layers = _strata(chosen, logged, assumed)
        water = _water(chosen, nearby, assumed)
        shares = {id(n.hole): n.weight for n in chosen}
        ground = Ground(layers, water, assumed=tuple(dict.fromkeys(assumed)))
        return ground, [n.weighing(shares[id(n.hole)]) if id(n.hole) in shares else n for n in nearby]
