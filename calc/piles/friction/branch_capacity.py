"""Equations 1 to 7 of T/GDHS 002-2020."""

from collections.abc import Sequence
from itertools import groupby
from math import inf, nan, pi
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from railground.calc.check import Table, Working
from railground.calc.formula import formula
from railground.calc.ground.profile import Array
from railground.calc.ground.strata import Material
from railground.calc.piles.friction.base import Capacity, FrictionPile, Gains, shaft_table
from railground.calc.piles.friction.branch_tables import squeezing
from railground.calc.piles.friction.column import Column
from railground.calc.piles.friction.readings import BRANCH, FrictionReading
from railground.calc.piles.friction.soils import (
    assumed_state,
    buoyant,
    depth_factor,
    is_weak,
    need,
    permeable,
    table_name,
)
from railground.calc.piles.friction_factors import FrictionFactors
from railground.calc.piles.outline import Outline, Part
from railground.calc.record import record, remembered
from railground.calc.text import text

_CLAUSE = f"{BRANCH} 5.3.1"
# The most that q_r may be, kPa.
_GREATEST = {"silty_sand": 1000, "fine_sand": 1150, "gravel": 2750, "cobbles": 2750}
_GREATEST |= dict.fromkeys(("medium_sand", "coarse_sand", "gravelly_sand"), 1450)
# λ at l/d of 20 and of 25, in impermeable soil and in permeable.
_CORRECTION = ((0.65, 0.72), (0.70, 0.85))
# Shaft resistance is lost over this many times the height of an expansion.
_LOST = 1.5


@formula(f"{_CLAUSE} (2), (3)", "q_r", "kPa", "m_0 λ f_a k_2 γ_2 h")
def end_pressure(clean_base: float, correction: float, bearing: float, k2: float, weight: float, depth: float) -> float:
    return clean_base * correction * (bearing + k2 * weight * (min(max(depth, 3), 40) - 3))


@formula(f"{_CLAUSE} (1)", "A_p·q_r", "kN", "d q_r")
def tip_force(diameter: float, pressure: float) -> float:
    return pi * diameter**2 / 4 * pressure


@formula(f"{_CLAUSE} (1)", "R_a", "kN", "u·Σq_ik·l_i ΣA_pj·q_rj A_p·q_r")
def characteristic_compression(shaft: float, expansions: float, tip: float) -> float:
    return shaft / 2 + expansions + tip


@formula(f"{_CLAUSE} (6)", "R_a", "kN", "u·Σq_ik·l_i η Σq_ik·S_iz ΣA_pj·q_rj A_p·q_r")
def with_branch_sides(shaft: float, share: float, sides: float, expansions: float, tip: float) -> float:
    return (shaft + share * sides) / 2 + expansions + tip


@formula(f"{_CLAUSE} (4), (5)", "R/K", "kN", "u·Σq_ik·l_i ΣA_pj·q_pkj A_p·q_pk K")
def by_ultimate(shaft: float, expansions: float, tip: float, safety: float) -> float:
    return (shaft + expansions + tip) / safety


@formula(f"{BRANCH} 5.3.2 (7)", "R_t", "kN", "u·Σq_ik·l_i ΣA_pj·q_rj")
def characteristic_uplift(shaft: float, expansions: float) -> float:
    return 0.3 * shaft + 0.8 * expansions


class _Ground(NamedTuple):
    """What equations 2 and 3 need at one depth."""

    terms: tuple[float, float, float, float]  # f_a, k_2, γ_2 and h
    permeable: bool
    least: float
    most: float


@remembered
def _limits(soil: Material) -> tuple[bool, float, float]:
    """Whether it is permeable, the least q_rj from 5 m to 20 m deep, and the most that q_r may be."""
    row = squeezing(soil)
    return bool(permeable(soil)), row.shallow / 2 if row else 0, _GREATEST.get(table_name(soil), inf)


@record
class Equations:
    pile: FrictionPile
    column: Column
    factors: FrictionFactors

    def _ground(self, depth: float, work: Working, *, expansion: bool) -> _Ground:
        soil, top = self.column.at(depth), self.pile.scour_depth
        if soil.soil == "cave":
            return _Ground((0, 0, 0, 0), False, 0, 0)
        k2, below = depth_factor(soil, work), depth - top
        if soil.depth_factor is None:
            work.readings.append(FrictionReading.HIGHWAY_DEPTH_FACTOR)
        light = buoyant(soil, self.column.submerged(depth), work)
        weight = self.column.mean_weight(top, depth, work, buoyant=light) if k2 else 0.0
        open_soil, least, most = _limits(soil)
        least = least if expansion and 5 < below < 20 else 0
        work.assumed += assumed_state(soil) if least else ()
        terms = need(soil, "bearing", work), 2.5 if k2 > 2.5 and expansion and below >= 20 else k2, weight, below
        return _Ground(terms, open_soil, least, most)

    def _corrections(self, tip: float) -> tuple[float, ...]:
        """λ in impermeable soil and in permeable."""
        if (given := self.factors.length_correction) is not None:
            return given, given
        share = ((tip - self.pile.embedded_from) / self.pile.diameter - 20) / 5
        share = 0 if share < 0 else 1 if share > 1 else share
        (tight_short, tight_long), (open_short, open_long) = _CORRECTION
        return tight_short + share * (tight_long - tight_short), open_short + share * (open_long - open_short)

    def _clean_base(self, work: Working) -> float:
        if self.factors.clean_base is None and self.pile.sediment_limit is not None:
            ratio = self.pile.sediment_limit / 1000 / self.pile.segments_to(inf)[-1].diameter
            work.readings.append(FrictionReading.HIGHWAY_FACTORS)
            return min(max(1 - 1.5 * (ratio - 0.1), 0.7), 1.0)
        return work.factor("clean_base", self.factors.clean_base, default=0.7, within=(0.7, 1.0))

    def pressure(self, depth: float, tip: float, work: Working, *, expansion: bool) -> float:
        """q_rj or q_r, within its limits."""
        ground = self._ground(depth, work, expansion=expansion)
        given, correction = self.factors.length_correction, self._corrections(tip)[ground.permeable]
        work.factor("length_correction", given, default=round(correction, 4), within=(0.65, 0.85))
        pressure = work.apply(end_pressure, self._clean_base(work), correction, *ground.terms)
        limited = min(max(pressure, ground.least), ground.most)
        if given is None or limited < pressure:
            work.readings.append(FrictionReading.HIGHWAY_FACTORS)
        if limited != pressure:
            key = "friction.working.raised" if limited > pressure else "friction.working.capped"
            work.steps.append(text(key, depth=float(depth), value=float(limited)))
        return limited

    def tip_resistance(self, tip: float, work: Working) -> float:
        diameter = self.pile.segments_to(tip)[-1].diameter
        return work.apply(tip_force, diameter, self.pressure(tip, tip, work, expansion=False))

    def _holds_down(self, part: Part) -> bool:
        """5.3.2: the soil over it is its own bearing stratum, or one that is no weaker."""
        soil, above = self.column.at(part.depth), self.column.at(part.top - 1e-6)
        own = self.column.stratum(part.depth).top <= part.top + 1e-9
        return not is_weak(soil) if own else not is_weak(above) and (above.bearing or 0) >= (soil.bearing or 0)

    def _side(self, part: Part) -> float:
        """q_ik of the stratum that an expansion takes shaft from."""
        return self.pile.side_resistance(self.column.at(part.depth), Working()) or 0.0

    def _shaft(self, shape: Outline, parts: Sequence[Part], work: Working) -> float:
        """u·Σq_ik·l_i. What a stratum is too thin to give up to an expansion is taken from those above it."""
        rows, owed, waiting = [], 0.0, list(parts)
        for layer, diameter, resistance in reversed(self.pile.frictions(self.column, shape.tip, work)):
            while waiting and waiting[-1].depth >= layer.top - 1e-9:
                owed += _LOST * waiting.pop().height
            length = max(layer.thickness - owed, 0.0)
            owed -= layer.thickness - length
            if resistance is not None:
                force = pi * diameter * length * resistance
                rows.append((layer.material.name, layer.top, layer.base, diameter, length, resistance, force))
        work.steps.append(shaft_table(rows[::-1], "q_ik"))
        return sum(row[-1] for row in rows)

    def _buried(self, shape: Outline) -> list[Part]:
        return [part for part in shape.parts if part.top >= self.pile.scour_depth - 1e-9 and part.depth <= shape.tip]

    def capacity(self, shape: Outline, shares: dict[float, float] | None = None) -> Capacity:
        """`shares` holds, by depth, what is counted of expansions that the site record found wanting."""
        uplift, parts = self.pile.start(self.column), self._buried(shape)
        shaft = self._shaft(shape, parts, uplift)
        rows, held = [], 0.0
        for part in parts:
            q = self.pressure(part.depth, shape.tip, uplift, expansion=True) * (shares or {}).get(part.depth, 1.0)
            rows.append((text(f"friction.shape.{part.shape}"), part.depth, part.area, q, q * part.area))
            if self._holds_down(part):
                held += q * part.area
        if rows:
            columns = (text("friction.working.expansion"), "z (m)", "A_pj (m²)", "q_rj (kPa)", "kN")
            uplift.steps.append(Table(text("friction.working.expansions"), columns, rows))
        work = uplift.then()
        bearing, tip = sum(row[-1] for row in rows), self.tip_resistance(shape.tip, work)
        if self.factors.branch_side is None:
            compression = work.apply(characteristic_compression, shaft, bearing, tip)
        else:
            share = work.factor("branch_side", self.factors.branch_side, default=0.6, within=(0.6, 0.7))
            sides = sum(self._side(part) * part.arms * part.reach * part.height for part in parts)
            compression = work.apply(with_branch_sides, shaft, share, sides, bearing, tip)
        uplift.steps += [text("friction.working.no_hold", depth=p.depth) for p in parts if not self._holds_down(p)]
        return Capacity(compression, work, uplift.apply(characteristic_uplift, shaft, held), uplift, tip)

    def cross_check(self, shape: Outline, work: Working) -> float | None:
        """Equations 4 and 5 of the commentary, where q_pk is known for every stratum that bears."""
        parts, forces = self._buried(shape), []
        for depth, area in [*((part.depth, part.area) for part in parts), (shape.tip, shape.segments[-1].area)]:
            soil, below = self.column.at(depth), depth - self.pile.scour_depth
            row = squeezing(soil) if below > 5 else None
            tabled = None if row is None else row.deep if below > 20 else row.shallow
            if (resistance := tabled if soil.ultimate_tip is None else soil.ultimate_tip) is None:
                return None
            forces.append(area * resistance)
        shaft = self._shaft(shape, parts, work)
        safety = work.factor("ultimate_safety", self.factors.ultimate_safety, default=2.5, within=(2, 2.5))
        return None if work.lacking else work.apply(by_ultimate, shaft, sum(forces[:-1]), forces[-1], safety)

    def gains(self, parts: Sequence[Part], work: Working) -> Gains:
        """Equations 1 and 7 for many expansions at once, each less the shaft resistance that it costs."""
        rows, clean_base, unheeded = [], self._clean_base(work), Working()
        share, pulled = self.factors.branch_side, bool(self.pile.uplift)
        for depth, alike in groupby(parts, key=attrgetter("depth")):
            lacking = len(work.lacking)
            ground = self._ground(depth, work, expansion=True)
            pressure = end_pressure.function(clean_base, 1.0, *ground.terms) if len(work.lacking) == lacking else nan
            side, limits = self.pile.side_resistance(self.column.at(depth), unheeded) or 0.0, ground[1:]
            for part in alike:
                sides = share * side * part.arms * part.reach * part.height if share else 0.0
                lost = pi * part.shaft * _LOST * part.height * side
                rows.append((pressure, *limits, part.area, pulled and self._holds_down(part), lost, sides))
        pressures, open_soil, least, most, areas, holds, losses, flanks = np.array(rows).reshape(-1, 8).T
        found: dict[tuple[float, ...], tuple[Array, Array]] = {}

        def at_length(tip: float) -> tuple[Array, Array]:
            if (pair := self._corrections(tip)) not in found:
                forces = areas * np.minimum(np.maximum(pressures * np.where(open_soil, pair[1], pair[0]), least), most)
                found[pair] = forces + (flanks - losses) / 2, 0.8 * forces * holds - 0.3 * losses
            return found[pair]

        return at_length
