"""The shortest friction pile that passes, beside a straight one; or how much deeper to drill."""

from dataclasses import replace
from functools import cache

from railground.calc.check import Result, Working, worst
from railground.calc.ground.profile import Ground
from railground.calc.piles.base import Pile, PileSite, finding
from railground.calc.piles.friction.base import ExpandedPile, FrictionPile
from railground.calc.piles.friction.checks import check_design, check_lateral
from railground.calc.piles.friction.column import Column, column_of
from railground.calc.piles.friction.placing import PROVEN
from railground.calc.piles.friction.search import Level, Levels, designs
from railground.calc.piles.outline import Outline, Part, proposed_outline, proposed_values
from railground.calc.piles.socket.column import Column as KarstColumn
from railground.calc.piles.socket.tip import may_end_in_karst
from railground.calc.text import Text, at, text

_ID = "pile.proposal"
# To say how much deeper to drill, the last stratum is taken to go on this far, m.
_HOPED = 60.0
# A longer pile may cure these.
_BY_LENGTH = ("pile.capacity", "pile.uplift", "pile.lateral", "karst.tip_roof")
# These follow from a proposal, and are no part of it.
_DETAILS = ("pile.cage", "pile.cap_edge", "pile.expansion_angle")


def continued(ground: Ground) -> Ground:
    """With its last stratum going on."""
    last = ground.layers[-1]
    if last.material.soil in ("cave", "unknown"):
        return ground
    return replace(ground, layers=(*ground.layers[:-1], replace(last, base=last.base + _HOPED)))


def _redesigned(pile: FrictionPile, length: float, parts: tuple[Part, ...]) -> FrictionPile:
    return (
        pile.with_parts(length, parts) if isinstance(pile, ExpandedPile) else pile.model_copy(update={"length": length})
    )


def as_proposed(pile: Pile, proposal: Result) -> Pile | None:
    """A pile of any type, with the length and the expansions that were found for it."""
    if (shape := proposed_outline(pile, proposal.values)) is None:
        return None
    length = proposal.values["pile.proposed_length"]
    if isinstance(pile, FrictionPile):
        return _redesigned(pile.model_copy(update={"cage_length": None}), length, shape.parts)
    return pile.model_copy(update={"length": length})


def _describe(length: float, parts: tuple[Part, ...]) -> Text:
    if not parts:
        return text("friction.design.straight", length=length)
    listed = tuple(
        text("friction.design.part", shape=text(f"friction.shape.{p.shape}"), depth=p.depth, diameter=p.diameter)
        for p in parts
    )
    return text("friction.design.expanded", length=length, parts=listed)


def _proposed(design: FrictionPile, there: Result, straight: Level | None, column: Column, work: Working) -> Result:
    assert design.length is not None
    parts, concrete = design.parts(), there.values["pile.concrete"]
    values = {
        "pile.proposed_length": design.length,
        "pile.proposed_concrete": concrete,
        "pile.proposed_compression": there.values["pile.compression"],
    } | proposed_values(parts)
    reasons = [_describe(design.length, parts)]
    if isinstance(design, ExpandedPile) and straight:
        plain = Outline(design.segments_to(straight.tip))
        values |= {"pile.straight_length": straight.length, "pile.straight_concrete": plain.volume}
        saving = 100 * (1 - concrete / plain.volume)
        reasons.append(text("friction.design.compared", length=straight.length, plain=plain.volume, saving=saving))
        if straight.tip + PROVEN * plain.segments[-1].diameter > column.depth:
            work.assumed.append(text("friction.assumed.straight_unproven", known=column.depth))
    capacity = there.checks[0]
    work.steps += capacity.working
    work.assumed += capacity.assumed
    work.readings += capacity.readings
    # No hole at the pile is a want of data here, not a fault of the design.
    left = [check for check in there.checks if check.status != "pass" and check.id not in _DETAILS]
    status = worst(["pass", *("advisory" if check.status == "advisory" else "unchecked" for check in left)])
    reason = text("friction.reason.all", reasons=(*reasons, *map(finding, left)))
    check = work.check(_ID, design.clauses["capacity"], status, reason, value=design.length, unit="m")
    # A warning on the input is the given pile's too; this one has the proposal's own numbers.
    own = "friction.warning.by_ultimate"
    return Result(values, [check], [at(text("check.pile_proposal"), w) if w.key == own else w for w in there.warnings])


def propose_pile(pile: FrictionPile, site: PileSite, least_tip: float = 0.0) -> Result:
    """The search runs on ground whose last stratum goes on, and what it finds is then checked on the true ground."""
    column, clause = column_of(site.ground), pile.clauses["capacity"]
    work = pile.start(column)
    if pile.load is None and not pile.uplift:
        work.lacking.append(text("friction.lacking.key", keys=("load",)))
    if not site.ground.layers:
        work.lacking.append(text("friction.lacking.support"))
    if work.lacking:
        return Result(checks=[work.unchecked(_ID, clause, unit="m")])
    pile = pile.model_copy(update={"cage_length": None, "load": pile.load or 0.0})
    hoped = replace(site, ground=continued(site.ground), hole_distance=0.0)
    levels = Levels(pile, Column(hoped.ground), site.factors, least_tip)
    karst = KarstColumn(hoped, pile.diameter)
    may_end = cache(lambda length: may_end_in_karst(pile, karst, length))
    for level, parts in designs(levels):
        if not may_end(level.length):
            continue
        design = _redesigned(pile, level.length, parts)
        there = check_design(design, site, column)
        if short := there.values.get("pile.drill_deeper"):
            hope = _describe(level.length, parts)
            reason = text("friction.reason.drill_on", known=column.depth, short=short, design=hope)
            return Result({"pile.drill_deeper": short}, [work.check(_ID, clause, "unchecked", reason)])
        failed = [check for check in there.checks if check.status == "fail" and check.id != "karst.own_hole"]
        if not failed and "pile.compression" in there.values:
            if lacking := tuple(dict.fromkeys(levels.work.lacking)):
                work.assumed.append(text("friction.assumed.passed_over", what=lacking))
            straight = next((level for level in levels.straight() if may_end(level.length)), None)
            return _proposed(design, there, straight, column, work)
        longest = Outline(pile.segments_to(levels.column.depth))
        sways = (
            any(check.id == "pile.lateral" for check in failed) and check_lateral(pile, longest, hoped).status == "fail"
        )
        if incurable := [c for c in failed if c.id not in _BY_LENGTH or (sways and c.id == "pile.lateral")]:
            reason = text("friction.reason.no_length", findings=tuple(map(finding, incurable)))
            return Result(checks=[work.check(_ID, clause, "fail", reason)])
    work.lacking += levels.work.lacking + levels.unknown
    return Result(checks=[work.check(_ID, clause, "unchecked", text("friction.reason.no_level", known=column.depth))])
