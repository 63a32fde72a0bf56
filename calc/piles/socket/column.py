"""The ground at one pile as the guide sees it: sound rock, and what interrupts it."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, groupby
from math import inf
from typing import Literal, NamedTuple

from railground.calc.check import Working
from railground.calc.formula import formula, tan
from railground.calc.ground.profile import Layer
from railground.calc.ground.properties.rock import Filling
from railground.calc.ground.strata import Material, Stratum
from railground.calc.karst.sounding import Sounding
from railground.calc.piles.base import PileSite
from railground.calc.piles.socket.guide import EPS, clause
from railground.calc.record import record, remembered
from railground.calc.text import Text, text

Kind = Literal["rock", "cave", "weak", "unlogged"]
Exemption = Literal["small", "aside", "far"]

LEAST_STRENGTH = 2.0  # Weaker rock is a soil to a pile, MPa (5.4.2).
LEAST_SOCKET = 0.5
LOW_CAVE = 5.0  # Under this height a cave may be small (5.2.5(6)).
CAVE_REACH = 3.0
# The stress spreads at an angle between these. The narrower is safe for a span, the wider for an offset.
SPREAD = (30.0, 45.0)


@formula(clause("5.2.5(6)"), "l_cr", "m", "d h θ")
def critical_span(diameter: float, roof: float, spread: float) -> float:
    return diameter + 2 * roof * tan(spread)


@formula(clause("5.2.5(7)"), "e_cr", "m", "d h θ γ l")
def critical_offset(diameter: float, roof: float, spread: float, shape: float, span: float) -> float:
    return diameter / 2 + roof * tan(spread) + shape * span / 2


def kind_of(material: Material) -> Kind:
    """Strongly and completely weathered rock count as soil (5.4.2)."""
    if material.soil == "rock":
        rotten = material.weathering in ("strong", "complete")
        return "weak" if rotten or (material.rock_strength or LEAST_STRENGTH) < LEAST_STRENGTH else "rock"
    return "cave" if material.soil == "cave" else "unlogged" if material.soil == "unknown" else "weak"


def is_broken(material: Material) -> bool:
    return material.integrity in ("fairly_broken", "broken", "very_broken")


@record
class Band:
    """Touching layers of one kind. Depths are below the ground at the pile."""

    kind: Kind
    top: float
    base: float
    name: str
    span: float | None = None
    offset: float | None = None
    filling: Filling | None = None
    hole: Sounding | None = None  # The neighbour that met it.

    @property
    def height(self) -> float:
        return self.base - self.top

    @property
    def label(self) -> Text:
        if self.hole is None:
            return text("socket.band", name=self.name, top=self.top, base=self.base)
        where = {"hole": self.hole.name, "gap": self.hole.gap}
        return text("socket.band_nearby", name=self.name, top=self.top, base=self.base, **where)


class Under(NamedTuple):
    """A cave or a weak band beneath a tip."""

    band: Band
    roof: float  # The sound rock between them.
    exempt: Exemption | None


def bands(layers: Sequence[Layer], greatest_span: float | None = None) -> Iterator[Band]:
    for kind, touching in groupby(layers, key=lambda layer: kind_of(layer.material)):
        run = list(touching)
        top, base, first = run[0].top, run[-1].base, run[0].material
        if kind != "cave":
            yield Band(kind, top, base, first.name)
            continue
        # The parts of one cave are as wide, as near and as empty as the worst of them.
        parts = [layer.material for layer in run]
        stated = [part.span if isinstance(part, Stratum) else None for part in parts]
        spans = [span or greatest_span or 0.0 for span in stated]
        offset = min(part.offset or 0.0 for part in parts) if all(stated) else 0.0
        filling = first.filling if len({part.filling for part in parts}) == 1 else "partial"
        yield Band(kind, top, base, first.name, max(spans) if all(spans) else None, offset or None, filling)


@remembered
def _caves(layers: tuple[Layer, ...], greatest_span: float | None) -> list[Band]:
    """A hole is the neighbour of many piles."""
    return [band for band in bands(layers, greatest_span) if band.kind == "cave"]


class Column:
    """What does not change with a pile's length, so that many tips can be tried quickly."""

    def __init__(self, site: PileSite, diameter: float) -> None:
        self.site, self.diameter, self.factors = site, diameter, site.factors
        self.layers, self.depth = site.ground.layers, site.ground.depth
        self.bands = list(bands(self.layers, site.karst.cave_span))
        self.caves = [band for band in self.bands if band.kind == "cave"]
        self.influence = max(8 * diameter, 5.0)  # Table 5.4.2-2, and the thickest roof of 5.2.5.
        given = self.factors.spread_angle
        self.spread = SPREAD if given is None else (given, given)
        self.reach = CAVE_REACH if self.factors.cave_reach is None else self.factors.cave_reach
        self._layer_bases = [layer.base for layer in self.layers]
        self._band_bases = [band.base for band in self.bands]
        self._rock = [0.0, *accumulate(band.height * (band.kind == "rock") for band in self.bands)]

    def working(self) -> Working:
        return Working(assumed=list(self.site.ground.assumed))

    def index(self, depth: float) -> int:
        """Of the layer just below a depth."""
        return bisect_right(self._layer_bases, depth + EPS)

    def band_at(self, depth: float) -> Band | None:
        index = bisect_right(self._band_bases, depth + EPS)
        return self.bands[index] if index < len(self.bands) else None

    def rock_above(self, depth: float) -> float:
        """Metres of sound rock. The last band is taken to go on, for a neighbour's cave may lie deeper."""
        index = min(bisect_right(self._band_bases, depth), len(self.bands) - 1)
        band = self.bands[index]
        return self._rock[index] + (depth - band.top if band.kind == "rock" else 0.0)

    def rocks(self, top: float, base: float) -> list[Material]:
        """The sound rocks between two depths."""
        layers = self.layers[self.index(top) : self.index(base - 2 * EPS) + 1]
        return [layer.material for layer in layers if kind_of(layer.material) == "rock"]

    def shift(self, hole: Sounding) -> float:
        """What turns a depth in a neighbour into one at the pile."""
        return 0.0 if self.site.level is None or hole.level is None else self.site.level - hole.level

    @cached_property
    def in_karst(self) -> bool:
        """Rock counts as soluble until its log or the project says that it is not."""
        declared = self.site.karst.soluble_rock
        logs = (self.layers, *(hole.layers for hole in self.site.neighbours))
        return bool(declared or self.caves) or any(
            material.soluble or (material.soluble is None and declared is None)
            for log in logs
            for layer in log
            if (material := layer.material).soil in ("rock", "cave")
        )

    @cached_property
    def close(self) -> list[Sounding]:
        """The neighbours whose caves could lie in the rock that a tip stresses."""
        cone = self.diameter / 2 + self.influence * tan(self.spread[1])
        return [hole for hole in self.site.neighbours if hole.gap <= cone + (self.site.karst.cave_span or self.reach)]

    @cached_property
    def _hazards(self) -> list[Band]:
        found = [band for band in self.bands if band.kind != "rock"]
        for hole in self.close:
            shift = self.shift(hole)
            for cave in _caves(hole.layers, self.site.karst.cave_span):
                top, base = cave.top + shift, cave.base + shift
                found.append(Band("cave", top, base, cave.name, cave.span, cave.offset, cave.filling, hole))
        return sorted(found, key=lambda band: band.top)

    def _exemption(self, band: Band, roof: float, drop: float) -> Exemption | None:
        if drop >= self.influence - EPS:
            return "far"
        if band.span is None:
            return None
        if band.offset and band.hole is None:
            shape = self.factors.cave_shape or 1.0
            if band.offset > critical_offset(self.diameter, drop, self.spread[1], shape, band.span):
                return "aside"
        return "small" if self.is_small(band, roof) and roof > self.diameter + EPS and roof >= 2 - EPS else None

    def is_small(self, band: Band, roof: float) -> bool:
        """By its size. It is exempt only under a roof of over 1d, and 2 m (5.2.5(6))."""
        return band.height < LOW_CAVE - EPS and (band.span or inf) < critical_span(self.diameter, roof, self.spread[0])

    def under(self, tip: float, *, on_rock: bool = True) -> list[Under]:
        """What lies beneath a tip, downwards as far as the first thing that is not exempt.

        Soil under the rock that bears a tip is as bad as a cave: it may be the filling of one.
        """
        found, above, widening = [], self.rock_above(tip), tan(self.spread[1])
        for band in self._hazards:
            if band.base + (LEAST_SOCKET if band.hole else 0.0) <= tip + EPS or (band.kind == "weak" and not on_rock):
                continue
            drop = max(band.top - tip, 0.0)
            if band.hole and (
                drop >= self.influence
                or band.hole.gap - (band.span or self.reach) > self.diameter / 2 + drop * widening
            ):
                continue
            roof = self.rock_above(tip + drop) - above
            found.append(Under(band, roof, exempt := self._exemption(band, roof, drop)))
            if exempt == "far" or (exempt is None and band.kind != "unlogged"):
                break
        return found


@remembered
def karst_column(site: PileSite, diameter: float) -> Column:
    return Column(site, diameter)


def governing(beneath: Sequence[Under]) -> Under | None:
    """The cave or weak band that reduces the pile's capacity."""
    last = beneath[-1] if beneath else None
    return last if last and last.exempt is None and last.band.kind != "unlogged" else None
