"""type = "rotary_bulb": a bored pile with bulbs (Q/CR, a draft for comment)."""

from collections.abc import Hashable, Iterator, Sequence
from math import atan, degrees, nan
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field

from railground.calc.check import Result, Status, Table, Working
from railground.calc.formula import tan
from railground.calc.ground.strata import GRANULAR, Material
from railground.calc.model import Model
from railground.calc.piles.base import PileSite
from railground.calc.piles.friction.base import Depth, Diameter, ExpandedPile, Gains, Size
from railground.calc.piles.friction.bored import Bored, warn_outside
from railground.calc.piles.friction.column import Column
from railground.calc.piles.friction.loads import load_increase
from railground.calc.piles.friction.readings import ROTARY, FrictionReading
from railground.calc.piles.friction.rotary_tables import bulb_range
from railground.calc.piles.friction.rules import Rule, close, not_given
from railground.calc.piles.friction.soils import FINE, assumed_state, compactness, is_weak, lacks_state, may_liquefy
from railground.calc.piles.friction.strength import BULB, bulb_rules
from railground.calc.piles.friction_factors import FrictionFactors
from railground.calc.piles.outline import Outline, Part
from railground.calc.record import remembered
from railground.calc.text import text

_ANGLE = 70.0  # 3.0.9
_CLIMATE_DEPTH = 5.0
_SOFTER_ROCK = 30.0  # 较软岩 is no stronger, MPa.
# The table gives no q_b above this depth, so none is proposed there.
_SHALLOWEST = 5.0


class Bulb(Model):
    shape: Literal["bulb"] = "bulb"
    depth: Depth
    diameter: Diameter
    height: Size | None = None  # That of two cones at the pile's `bulb_angle` if not given.


def _preferred(soil: Material) -> bool:
    """3.0.3, with the gravels of table 5.1.2-2. What is not known of the soil is taken in its favour."""
    if soil.soil == "rock":
        softer = soil.weathering == "moderate" and (soil.rock_strength or np.inf) <= _SOFTER_ROCK
        return softer or soil.weathering in (None, "complete", "strong")
    if soil.soil == "clay":
        return (soil.liquidity_index or 0) <= 0.75
    return soil.soil in GRANULAR | {"silt", "unknown"} and compactness(soil) != "loose"


class RotaryBulb(Bored, ExpandedPile):
    type: Literal["rotary_bulb"]
    expansions: Annotated[tuple[Bulb, ...], Field(max_length=30)] = ()
    bulb_angle: Annotated[float, Field(ge=20, le=150)] = _ANGLE  # θ, between the upper and lower faces.
    bulb_diameter: Diameter | None = None  # For a proposal.

    def _part(self, depth: float, diameter: float, height: float | None = None) -> Part:
        height = height or (diameter - self.diameter) * tan(self.bulb_angle / 2)
        return Part("bulb", depth, height, diameter, self.diameter)

    @remembered
    def parts(self) -> tuple[Part, ...]:
        return tuple(sorted(self._part(bulb.depth, bulb.diameter, bulb.height) for bulb in self.expansions))

    def patterns(self, shaft: float) -> list[Part]:
        """The size that is asked for; else that of its own bulbs; else 2d, or what the piles' spacing leaves."""
        if self.bulb_diameter is None and self.expansions:
            return [max(self.parts(), key=lambda part: part.diameter)]
        diameter = self.bulb_diameter or round(min(2 * shaft, (self.spacing or np.inf) / 1.5) // 0.0499999 * 0.05, 2)
        return [self._part(0.0, diameter)] if diameter > shaft else []

    def with_parts(self, length: float, parts: Sequence[Part]) -> Self:
        bulbs = tuple(Bulb.model_construct(depth=p.depth, diameter=p.diameter, height=p.height) for p in parts)
        return self.model_copy(update={"length": length, "expansions": bulbs})

    def efficiency(self, count: int) -> float:
        return 1.0 if count < 3 else 0.93

    def _resistance(self, part: Part, column: Column, work: Working) -> float | None:
        """q_b. A bulb that the river may lay bare, or that is in a cave, bears nothing."""
        soil = column.at(part.depth)
        if soil.soil == "cave" or part.top < self.scour_depth:
            return 0.0
        tabled = bulb_range(soil, part.depth - self.scour_depth)
        if soil.ultimate_tip is not None:
            warn_outside(soil, "ultimate_tip", tabled, work)
            work.assumed += soil.assumes("ultimate_tip")
            return soil.ultimate_tip
        if tabled:
            work.assumed += [text("friction.assumed.bulb", stratum=soil.name, value=tabled[0]), *assumed_state(soil)]
            return float(tabled[0])
        work.lacking += soil.lacks("ultimate_tip")
        return None

    def bulb_resistance(self, shape: Outline, column: Column, work: Working) -> float:
        rows = []
        for part in shape.parts:
            if part.depth <= shape.tip and (q := self._resistance(part, column, work)) is not None:
                rows.append((column.at(part.depth).name, part.depth, part.diameter, part.area, q, q * part.area))
        if rows:
            columns = (text("working.stratum"), "z (m)", "D (m)", "A_b (m²)", "q_b (kPa)", "kN")
            work.steps.append(Table(text("friction.working.bulbs"), columns, rows))
        return sum(row[-1] for row in rows)

    def gains(self, parts: Sequence[Part], column: Column, factors: FrictionFactors, work: Working) -> Gains:
        deep = [part.depth - self.scour_depth >= _SHALLOWEST for part in parts]
        found = [self._resistance(part, column, work) if ok else None for part, ok in zip(parts, deep, strict=True)]
        pushes = np.array([nan if q is None else q * part.area / 2 for part, q in zip(parts, found, strict=True)])
        gains = pushes, np.zeros(len(parts))
        return lambda tip: gains

    def suits(self, part: Part, column: Column, factors: FrictionFactors, work: Working) -> Status:
        soil = column.at(part.depth)
        dense_clay = soil.soil == "clay" and (soil.void_ratio or 1) < 1  # Flowing, but too dense to be mud.
        swelling = soil.expansive and part.top < (factors.climate_depth or _CLIMATE_DEPTH)
        if soil.expansive and factors.climate_depth is None:
            work.assumed.append(text("assumed.factor", key="climate_depth", value=_CLIMATE_DEPTH))
        if (is_weak(soil) and not dense_clay) or soil.collapsible or swelling:
            return "fail"
        work.lacking += lacks_state(soil) + may_liquefy(soil, part.depth, column.submerged(part.depth))
        return "pass" if _preferred(soil) else "advisory"

    def placing_rules(self, part: Part, column: Column, factors: FrictionFactors, *, lowest: bool) -> Iterator[Rule]:
        depth, stratum, weak = part.depth, column.stratum(part.depth), column.weak_below(part.depth)
        yield Rule("pile.expansion_embedment", f"{ROTARY} 3.0.6", depth - stratum.top, 0.5 * part.height, None, depth)
        readings = () if weak is None else (FrictionReading.PILE_WEAK_STRATUM,)
        least = self.diameter * (4 if weak is not None and weak < stratum.base + self.diameter else 3)
        clause = f"{ROTARY} 3.0.5"
        yield Rule("pile.expansion_stratum", clause, stratum.thickness, least, None, depth, readings=readings)
        if weak is not None:
            yield Rule(
                "pile.expansion_clearance", clause, weak - depth, 3 * self.diameter, None, depth, readings=readings
            )
        work = Working()
        if self.concrete and (resistance := self._resistance(part, column, work)) is not None:
            increase = load_increase(self.type, self.load_case, factors, work)
            size = Part(part.shape, 0.0, *part[2:])
            for rule in bulb_rules(size, resistance, increase, self.concrete, factors.load_factor):
                yield rule._replace(depth=depth)

    def spacing_class(self, part: Part, column: Column) -> Hashable:
        return column.at(part.depth).soil in FINE

    def spacing_rule(self, upper: Part, lower: Part, column: Column) -> Rule:
        """3.0.8, by the stricter of the two strata. Gravel and rock count as sand."""
        times = 2.0 if self.spacing_class(upper, column) and self.spacing_class(lower, column) else 2.5
        least = times * max(upper.diameter, lower.diameter)
        return Rule("pile.expansion_spacing", f"{ROTARY} 3.0.8", lower.depth - upper.depth, least, None, lower.depth)

    def own_checks(self, shape: Outline, column: Column, site: PileSite) -> Result:
        start = self.start(column)
        rules = [Rule("pile.friction_diameter", f"{ROTARY} 4.0.1", self.diameter, 0.8), *self.cap_rules(shape)]
        unchecked = []
        if self.edge_distance is None and self.spacing is not None:
            unchecked.append(
                not_given("pile.cap_edge", f"{ROTARY} 4.0.2", start, "edge_distance", limit=self.least_edge)
            )
        if not shape.parts:
            return Result(checks=close(rules, start) + unchecked)
        # A bulb that is lower than its angle would make it has a sharper one.
        angle = min(self.bulb_angle, *(round(2 * degrees(atan(p.height / 2 / p.reach))) for p in shape.parts))
        sharp = angle if angle < round(self.bulb_angle) else self.bulb_angle
        rules.append(Rule("pile.expansion_angle", f"{ROTARY} 3.0.9", sharp, _ANGLE, _ANGLE, unit="°"))
        bars = shape.parts[-1].depth + 0.5 - self.head_depth
        if self.cage_length is None:
            least = max(bars, 2 / 3 * (shape.tip - self.head_depth))
            unchecked.append(not_given("pile.cage", f"{ROTARY} 4.0.3", start, "cage_length", limit=least))
        else:
            rules.append(Rule("pile.cage", f"{ROTARY} 4.0.3", self.cage_length, bars, otherwise="fail"))
        if self.concrete is None:
            unchecked += [not_given(id, BULB, start, "concrete") for id in ("pile.bulb_shear", "pile.bulb_punching")]
        return Result(checks=close(rules, start) + unchecked)
