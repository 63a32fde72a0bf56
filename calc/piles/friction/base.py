"""What bored, rotary bulb and branch-and-plate piles have in common."""

from abc import abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import pairwise
from typing import Annotated, ClassVar, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from railground.calc.check import Result, Status, Table, Working
from railground.calc.ground.profile import Array, Layer
from railground.calc.ground.strata import Material
from railground.calc.model import NonNegative
from railground.calc.piles.base import Pile, PileSite
from railground.calc.piles.friction.column import Column
from railground.calc.piles.friction.rules import Rule
from railground.calc.piles.friction.soils import assumed_state
from railground.calc.piles.friction_factors import FrictionFactors, LoadCase
from railground.calc.piles.outline import Outline, Part, Segment
from railground.calc.record import record
from railground.calc.text import InputError, Text, text

Depth = Annotated[float, Field(gt=0, le=300)]
Diameter = Annotated[float, Field(ge=0.2, le=8)]
Size = Annotated[float, Field(ge=0.05, le=5)]
# For a tip at some depth: what each expansion would add to the allowable compression, and to the allowable uplift.
# Tips that give the same figures give the same object.
Gains = Callable[[float], tuple[Array, Array]]


class Friction(NamedTuple):
    """A length of shaft in one soil, with its ultimate resistance in kPa; None where that is not known."""

    layer: Layer
    diameter: float
    resistance: float | None


@record
class Capacity:
    """Allowable loads under main loads, kN. One whose working lacks something means nothing."""

    compression: float
    work: Working
    uplift: float
    uplift_work: Working
    tip: float  # The tip's part of the compression.


class FrictionPile(Pile):
    load_case: LoadCase = "main"
    design_load: NonNegative | None = None  # Factored, for the strength of the shaft.
    scour_depth: Annotated[float, Field(ge=0, le=100)] = 0.0  # The local scour line, below the ground.
    drilling: Literal["slurry", "dry", "dug"] = "slurry"
    fixed_head: bool = False  # Against rotation, under a shear.
    cage_length: Depth | None = None  # Of the main bars, from the head.
    sediment_limit: Annotated[float, Field(ge=0, le=2000)] | None = None  # The most that the design allows, mm.
    most_expansions: Annotated[int, Field(ge=0, le=12)] = 5  # In a proposal.

    # The clauses on capacity, uplift, the ground at an expansion, the stratum at the tip and the depth of the hole.
    clauses: ClassVar[dict[str, str]]
    # What a hole that ends too near the tip makes of the check.
    shallow_hole: ClassVar[Status] = "unchecked"
    # How many diameters below the tip the hole must go, unless the project says otherwise.
    drilled_below_tip: ClassVar[float] = 3.0

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        shape = self.shape_to(self.head_depth + (self.length or 200))
        parts = shape.parts
        problems = [text("friction.input.scoured", scour=self.scour_depth)] * (self.scour_depth >= shape.tip)
        if getattr(self, "as_built", None) and self.length is None:
            problems.append(text("friction.input.as_built"))
        for part in parts:
            if part.reach <= 0:
                problems.append(text("friction.input.narrow", depth=part.depth, shaft=part.shaft))
            elif not any(s.top <= part.top + 1e-9 and part.depth <= s.base + 1e-9 for s in shape.segments):
                problems.append(text("friction.input.off_shaft", top=part.top, depth=part.depth))
        problems += [
            text("friction.input.overlap", upper=upper.depth, lower=lower.depth)
            for upper, lower in pairwise(parts)
            if lower.top < upper.depth - 1e-9
        ]
        if problems:
            raise InputError(*problems)
        return self

    def check(self, site: PileSite) -> Result:
        from railground.calc.piles.friction.checks import check_pile  # Both of these import this class.

        return check_pile(self, site)

    def propose(self, site: PileSite, least_tip: float = 0.0) -> Result:
        """`least_tip` is the depth that its group needs."""
        from railground.calc.piles.friction.proposal import propose_pile

        return propose_pile(self, site, least_tip)

    @property
    def embedded_from(self) -> float:
        return max(self.head_depth, self.scour_depth)

    def segments_to(self, tip: float) -> tuple[Segment, ...]:
        return (Segment(self.head_depth, tip, self.diameter),)

    def parts(self) -> tuple[Part, ...]:
        """Its expansions, from the top."""
        return ()

    def shape_to(self, tip: float) -> Outline:
        return Outline(self.segments_to(tip), self.parts())

    def start(self, column: Column) -> Working:
        """What every check of this pile rests on."""
        return Working(assumed=list(column.ground.assumed))

    def gripping(self, tip: float) -> Sequence[Segment]:
        """The lengths of shaft on which friction acts."""
        return self.segments_to(tip)

    def tabled_side(self, soil: Material, work: Working) -> tuple[float, float] | None:
        """The range that the standard gives for a soil's shaft resistance."""
        return None

    def side_resistance(self, soil: Material, work: Working) -> float | None:
        """The site's own value; else the low end of the table; else twice a typical allowable one."""
        if soil.soil == "cave":
            return 0.0
        tabled = self.tabled_side(soil, work)
        if soil.ultimate_side is not None:
            work.assumed += soil.assumes("ultimate_side")
            return soil.ultimate_side
        if soil.allowable_side is not None and not (tabled and "allowable_side" in soil.typical):
            work.assumed += [text("friction.assumed.doubled", stratum=soil.name), *soil.assumes("allowable_side")]
            return 2 * soil.allowable_side
        if tabled:
            work.assumed += [text("friction.assumed.side", stratum=soil.name, value=tabled[0]), *assumed_state(soil)]
            return tabled[0]
        work.lacking += soil.lacks("ultimate_side")
        return None

    def frictions(self, column: Column, tip: float, work: Working) -> list[Friction]:
        return [
            Friction(layer, segment.diameter, self.side_resistance(layer.material, work))
            for segment in self.gripping(tip)
            for layer in column.ground.between(max(segment.top, self.scour_depth), segment.base)
        ]

    def efficiency(self, count: int) -> float:
        """What is counted of the expansions' resistance, by their number."""
        return 1.0

    @abstractmethod
    def tip_resistance(self, column: Column, tip: float, factors: FrictionFactors, work: Working) -> float:
        """Allowable, kN."""

    @abstractmethod
    def capacity(self, shape: Outline, column: Column, factors: FrictionFactors) -> Capacity: ...

    @abstractmethod
    def own_checks(self, shape: Outline, column: Column, site: PileSite) -> Result:
        """The rules of its standard on sizes, spacing and detailing."""

    @abstractmethod
    def check_record(self, column: Column, site: PileSite) -> Result:
        """The as-built record, if there is one."""

    def tip_rules(self, column: Column, tip: float, height: float) -> Iterator[Rule]:
        """Of its standard, on the ground beneath the tip. `height` is that of the tallest expansion, or 0."""
        yield from ()


class ExpandedPile(FrictionPile):
    """The hooks through which expansions are checked and placed."""

    @abstractmethod
    def suits(self, part: Part, column: Column, factors: FrictionFactors, work: Working) -> Status:
        """Whether it may bear on the soil there: "pass", "advisory" or "fail"."""

    @abstractmethod
    def placing_rules(self, part: Part, column: Column, factors: FrictionFactors, *, lowest: bool) -> Iterator[Rule]:
        """On one expansion, whatever the others and the length are."""

    @abstractmethod
    def spacing_rule(self, upper: Part, lower: Part, column: Column) -> Rule: ...

    @abstractmethod
    def spacing_class(self, part: Part, column: Column) -> Hashable:
        """Expansions of one class need the same spacing from any other."""

    @abstractmethod
    def patterns(self, shaft: float) -> list[Part]:
        """The expansions that a proposal may put on a shaft of this diameter, at any depth."""

    @abstractmethod
    def gains(self, parts: Sequence[Part], column: Column, factors: FrictionFactors, work: Working) -> Gains:
        """NaN for an expansion whose soil is not known well enough."""

    @abstractmethod
    def with_parts(self, length: float, parts: Sequence[Part]) -> Self:
        """A new design like this one."""


def shaft_table(rows: Sequence[Sequence[str | float | Text]], symbol: str) -> Table:
    columns = (text("working.stratum"), "z_1 (m)", "z_2 (m)", "d (m)", "l_i (m)", f"{symbol} (kPa)", "kN")
    return Table(text("working.shaft"), columns, rows)
