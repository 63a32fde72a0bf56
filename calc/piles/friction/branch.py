"""type = "branch_plate": a bored pile with squeezed branches and plates (T/GDHS 002-2020)."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from math import inf
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from railground.calc.check import Result, Status, Working
from railground.calc.piles.base import PileSite
from railground.calc.piles.friction import branch_detailing
from railground.calc.piles.friction.base import Capacity, ExpandedPile, Gains
from railground.calc.piles.friction.branch_capacity import Equations
from railground.calc.piles.friction.branch_record import BranchRecord, check_branch_record
from railground.calc.piles.friction.branch_shapes import Expansion, Step
from railground.calc.piles.friction.branch_tables import suitability
from railground.calc.piles.friction.column import Column
from railground.calc.piles.friction.readings import BRANCH, FrictionReading
from railground.calc.piles.friction.rules import Rule
from railground.calc.piles.friction.soils import lacks_state, may_liquefy
from railground.calc.piles.friction_factors import FrictionFactors
from railground.calc.piles.outline import Outline, Part, Segment
from railground.calc.record import remembered
from railground.calc.text import InputError, text

_PLACING = f"{BRANCH} 5.2.3"
# Table 2: the least spacing of branches in arm lengths, by their number of arms.
_BRANCH_SPACING = {2: 3.0, 4: 4.0, 6: 4.0, 8: 4.5}
_VERY_HARD = 60  # Blows. Table 1 then wants an expansion near the top of the stratum.
_STANDARD = (Expansion(shape="branch", depth=1, arms=6), Expansion(shape="plate", depth=1))


class BranchPlate(ExpandedPile):
    type: Literal["branch_plate"]
    expansions: Annotated[tuple[Expansion, ...], Field(max_length=30)] = ()
    steps: Annotated[tuple[Step, ...], Field(max_length=2)] = ()
    machine: Literal["ordinary", "boosted"] | None = None
    as_built: BranchRecord | None = None

    clauses: ClassVar[dict[str, str]] = {
        "capacity": f"{BRANCH} 5.3.1",
        "uplift": f"{BRANCH} 5.3.2",
        "ground": f"{BRANCH} 5.1.2, 5.2.3",
        "root": _PLACING,
        "tip": _PLACING,
        "hole": f"{BRANCH} 4.2.2",
    }
    shallow_hole: ClassVar[Status] = "fail"
    drilled_below_tip: ClassVar[float] = 5.0

    @model_validator(mode="after")
    def _steps_in_order(self) -> Self:
        depths = (self.head_depth, *(step.depth for step in self.steps), self.head_depth + (self.length or inf))
        widths = (self.diameter, *(step.diameter for step in self.steps))
        if any(a >= b for a, b in pairwise(depths)) or any(a <= b for a, b in pairwise(widths)):
            raise InputError(text("friction.input.steps"))
        for expansion, part in self.designed():
            if expansion.diameter and abs(expansion.diameter - part.diameter) > 0.15:
                raise InputError(text("friction.input.arm_length", depth=part.depth))
        return self

    def segments_to(self, tip: float) -> tuple[Segment, ...]:
        if not self.steps:
            return super().segments_to(tip)
        tops = [(self.head_depth, self.diameter), *((s.depth, s.diameter) for s in self.steps if s.depth < tip)]
        bases = [*(top for top, _ in tops[1:]), tip]
        return tuple(Segment(top, base, diameter) for (top, diameter), base in zip(tops, bases, strict=True))

    def shaft_at(self, depth: float) -> float:
        return self.segments_to(depth)[-1].diameter

    @remembered
    def designed(self) -> Sequence[tuple[Expansion, Part]]:
        """From the top."""
        ordered = sorted(self.expansions, key=lambda expansion: expansion.depth)
        return [(expansion, expansion.part(self.shaft_at(expansion.depth))) for expansion in ordered]

    @remembered
    def parts(self) -> tuple[Part, ...]:
        return tuple(part for _, part in self.designed())

    def gripping(self, tip: float) -> Sequence[Segment]:
        """No friction acts over 2d above a step."""
        *upper, lowest = self.segments_to(tip)
        return [*(segment._replace(base=segment.base - 2 * segment.diameter) for segment in upper), lowest]

    def equations(self, column: Column, factors: FrictionFactors) -> Equations:
        return Equations(self, column, factors)

    def tip_resistance(self, column: Column, tip: float, factors: FrictionFactors, work: Working) -> float:
        return self.equations(column, factors).tip_resistance(tip, work)

    def capacity(self, shape: Outline, column: Column, factors: FrictionFactors) -> Capacity:
        return self.equations(column, factors).capacity(shape)

    def gains(self, parts: Sequence[Part], column: Column, factors: FrictionFactors, work: Working) -> Gains:
        return self.equations(column, factors).gains(parts, work)

    @remembered
    def patterns(self, shaft: float) -> list[Part]:
        """The largest branch and plate that it has on this shaft; else a six-armed branch and a plate of appendix A.

        Those that the piles' spacing has no room for are left out.
        """
        own = sorted((part for part in self.parts() if part.shaft == shaft), key=lambda part: part.area)
        chosen = {part.shape: part for part in (*(expansion.part(shaft) for expansion in _STANDARD), *own)}
        return [part for part in chosen.values() if 1.5 * part.diameter <= (self.spacing or inf) + 1e-9]

    def with_parts(self, length: float, parts: Sequence[Part]) -> Self:
        return self.model_copy(update={"length": length, "expansions": tuple(map(Expansion.of, parts))})

    def suits(self, part: Part, column: Column, factors: FrictionFactors, work: Working) -> Status:
        soil = column.at(part.depth)
        work.lacking += lacks_state(soil) + may_liquefy(soil, part.depth, column.submerged(part.depth))
        status = suitability(soil)[part.shape == "plate"]
        buried = (soil.blow_count or 0) >= _VERY_HARD and part.depth - column.stratum(part.depth).top > 2 * part.height
        return "advisory" if status == "pass" and (buried or soil.collapsible) else status

    def placing_rules(self, part: Part, column: Column, factors: FrictionFactors, *, lowest: bool) -> Iterator[Rule]:
        depth, stratum, weak = part.depth, column.stratum(part.depth), column.weak_below(part.depth)
        hard = stratum.material.soil == "gravel" or stratum.material.rigid
        least = part.height * (0.5 if hard else 1.0)
        yield Rule("pile.expansion_embedment", _PLACING, depth - stratum.top, least, None, depth)
        least = part.reach * (3 if part.arms else 4)
        yield Rule("pile.expansion_stratum", _PLACING, stratum.thickness, least, None, depth)
        if weak is not None:
            least, readings = part.reach * (9 if lowest else 3), (FrictionReading.PILE_WEAK_STRATUM,)
            yield Rule("pile.expansion_clearance", _PLACING, weak - depth, least, None, depth, readings=readings)

    def spacing_class(self, part: Part, column: Column) -> Hashable:
        return part.arms, part.reach, part.height

    def spacing_rule(self, upper: Part, lower: Part, column: Column) -> Rule:
        branches = [part for part in (upper, lower) if part.arms]
        if len(branches) == 2:
            least = max(_BRANCH_SPACING[part.arms] * part.reach for part in branches)
        else:
            least = 6 * branches[0].reach if branches else 8 * max(upper.reach, lower.reach)
        return Rule("pile.expansion_spacing", _PLACING, lower.depth - upper.depth, least, None, lower.depth, "fail")

    def tip_rules(self, column: Column, tip: float, height: float) -> Iterator[Rule]:
        if height:
            yield Rule("pile.tip_thickness", _PLACING, column.stratum(tip).base - tip, 2 * height)

    def own_checks(self, shape: Outline, column: Column, site: PileSite) -> Result:
        return branch_detailing.check_detailing(self, shape, column, site)

    def check_record(self, column: Column, site: PileSite) -> Result:
        return check_branch_record(self, self.as_built, column, site) if self.as_built else Result()
