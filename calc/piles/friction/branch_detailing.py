"""Sizes, steps, spacing and the machine of a branch-and-plate pile (T/GDHS 002-2020 5.2, 6.2.3, 6.5.3)."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import atan, ceil, degrees
from typing import TYPE_CHECKING

from railground.calc.check import Check, Result, Status, Working, worst
from railground.calc.formula import formula
from railground.calc.piles.base import PileSite
from railground.calc.piles.friction.branch_shapes import Expansion
from railground.calc.piles.friction.branch_tables import squeezing, standard_size
from railground.calc.piles.friction.column import Column
from railground.calc.piles.friction.loads import excess_weight
from railground.calc.piles.friction.readings import BRANCH
from railground.calc.piles.friction.rules import Rule, close, not_given
from railground.calc.piles.friction.soils import assumed_state, is_weak
from railground.calc.piles.friction.sway import elastic_pile
from railground.calc.piles.lateral import LONG_PILE
from railground.calc.piles.outline import Outline, Part
from railground.calc.text import text

if TYPE_CHECKING:
    from railground.calc.piles.friction.branch import BranchPlate

_SIZES, _SHAFT, _MACHINE = f"{BRANCH} 5.2.1", f"{BRANCH} 5.2.2", f"{BRANCH} 6.2.3, B.1"
_HARD = 25  # Blows, above which the commentary to 6.2.3 advises the boosted machine.


@formula(f"{BRANCH} 6.5.3 (8)", "n", "", "b D")
def least_squeezes(arm_width: float, diameter: float) -> float:
    return ceil(180 / (2 * degrees(atan(arm_width / diameter))))


def _size_rules(expansion: Expansion, part: Part, column: Column) -> Iterator[Rule]:
    depth, size = part.depth, standard_size(part.shaft)
    yield Rule("pile.expansion_reach", _SIZES, part.reach, 0.3, 1.0, depth)
    reach = min(abs(part.reach - one) for one in (size.ring, size.arm_length if part.arms else size.ring))
    departures = (
        part.shaft - size.shaft,
        reach,
        part.height - size.height,
        part.arms and part.arm_width - size.arm_width,
    )
    yield Rule("pile.standard_size", f"{_SIZES}, A.1", round(max(map(abs, departures)), 4), None, 0.0, depth)
    if part.arms:
        yield Rule("pile.arm_width", _SIZES, part.arm_width, max(0.35, 0.5 * part.reach), None, depth)
    if (upper := expansion.upper_angle) is not None:
        least, most = (60, 70) if is_weak(column.at(depth)) else (55, None)
        yield Rule("pile.expansion_angle", _SIZES, upper, least, most, depth, unit="°")
        if expansion.lower_angle is not None:
            yield Rule("pile.expansion_angle", _SIZES, upper + expansion.lower_angle, 85, None, depth, "fail", "°")


def _stagger_rules(designed: Sequence[tuple[Expansion, Part]]) -> Iterator[Rule]:
    """Table 2: a branch's arms lie halfway between those of a like branch above it."""
    for (upper, _), (lower, _) in pairwise(designed):
        if upper.arms and upper.arms == lower.arms and upper.turn is not None and lower.turn is not None:
            pitch = 360 / upper.arms
            apart = (lower.turn - upper.turn) % pitch
            yield Rule(
                "pile.branch_stagger",
                f"{BRANCH} 5.2.3",
                min(apart, pitch - apart),
                pitch / 2,
                None,
                lower.depth,
                unit="°",
            )


def _steps(pile: "BranchPlate", shape: Outline, site: PileSite, start: Working) -> list[Check]:
    """5.2.2 c). The moment has died out at the depth 4/α."""
    if len(shape.segments) == 1:
        return []
    ratios = [Rule("pile.step_ratio", _SHAFT, b.area / a.area, 0.5, unit="") for a, b in pairwise(shape.segments)]
    work = start.then()
    elastic = elastic_pile(pile, Outline((shape.segments[0]._replace(base=shape.tip),)), site, work)
    if elastic is None:
        return [*close(ratios, start), work.unchecked("pile.step_depth", _SHAFT, unit="m")]
    least = pile.embedded_from + LONG_PILE / elastic.alpha
    depth = work.compare("pile.step_depth", _SHAFT, shape.segments[0].base, least=least, unit="m", otherwise="advisory")
    return [*close(ratios, start), depth]


def _ordinary_machine(part: Part, column: Column) -> Status:
    soil = column.at(part.depth)
    row = squeezing(soil)
    if row is None:
        return "pass" if is_weak(soil) else "unchecked"
    return "advisory" if row.ordinary == "pass" and (soil.blow_count or 0) > _HARD else row.ordinary


def is_boosted(pile: "BranchPlate", column: Column) -> bool:
    """The machine that is given; else the boosted one wherever the ordinary is not known to do."""
    if pile.machine:
        return pile.machine == "boosted"
    return any(_ordinary_machine(part, column) != "pass" for part in pile.parts())


def design_pressures(expansion: Expansion, column: Column, *, boosted: bool) -> tuple[float | None, float | None]:
    """The least first pressure and hardness, MPa (5.4.1)."""
    row = squeezing(column.at(expansion.depth))
    return (
        expansion.pressure or (row.pressure[boosted] if row else None),
        expansion.hardness or (row.hardness[boosted] if row else None),
    )


def _machine(pile: "BranchPlate", column: Column, start: Working) -> Result:
    work, boosted = start.then(), is_boosted(pile, column)
    values = {"pile.machine_opening": 1.1 * max(part.diameter for part in pile.parts())}
    statuses = []
    for number, (expansion, part) in enumerate(pile.designed(), 1):
        found = dict(zip(("pressure", "hardness"), design_pressures(expansion, column, boosted=boosted), strict=True))
        if not part.arms:
            found["squeezes"] = work.apply(least_squeezes, standard_size(part.shaft).arm_width, part.diameter)
        values |= {f"pile.expansion_{number}_{name}": float(value) for name, value in found.items() if value}
        work.assumed += assumed_state(column.at(part.depth))
        statuses.append(_ordinary_machine(part, column))
        if statuses[-1] == "unchecked":
            work.lacking.append(text("friction.lacking.appendix_b", stratum=column.at(part.depth).name))
    status = worst(statuses)
    if status == "pass":
        reason = text("friction.reason.any_machine")
    else:
        reason = text("friction.reason.boosted_must" if status == "fail" else "friction.reason.boosted_should")
    return Result(values, [work.check("pile.machine", _MACHINE, "pass" if boosted else status, reason)])


def _cross_check(pile: "BranchPlate", shape: Outline, column: Column, site: PileSite) -> Result:
    """The commentary's second formula. It binds no one, so a shortfall is a warning."""
    work = Working()
    capacity = pile.equations(column, site.factors).cross_check(shape, work) if shape.tip < column.depth else None
    if capacity is None:
        return Result()
    if pile.load is not None and (demand := pile.load + excess_weight(shape, column, pile.scour_depth)) > capacity:
        work.warnings.append(text("friction.warning.by_ultimate", capacity=capacity, demand=demand))
    return Result({"pile.compression_by_ultimate": capacity}, warnings=work.warnings)


def check_detailing(pile: "BranchPlate", shape: Outline, column: Column, site: PileSite) -> Result:
    start, designed = pile.start(column), pile.designed()
    rules = [rule for expansion, part in designed for rule in _size_rules(expansion, part, column)]
    rules += _stagger_rules(designed)
    if pile.spacing is not None:
        least = max(2.5 * pile.diameter, 1.5 * max((part.diameter for part in shape.parts), default=0))
        rules.append(Rule("pile.friction_spacing", f"{BRANCH} 5.2.4", pile.spacing, least, otherwise="fail"))
    if pile.cage_length is not None:  # 5.2.2 b): the bars end 0.5 m or more below an expansion, or above it.
        end = pile.head_depth + pile.cage_length
        rules += [Rule("pile.cage", _SHAFT, end - p.depth, 0.5, None, p.depth) for p in shape.parts if end > p.top]
    if shape.parts and any(layer.material.soluble for layer in column.ground.layers):
        plates = sum(part.shape == "plate" for part in shape.parts)
        rules.append(Rule("pile.karst_plate", f"{BRANCH} 5.2.3", plates, 1, unit=""))
    checks = close(rules, start) + _steps(pile, shape, site, start)
    if any(part.arms and None in (expansion.upper_angle, expansion.lower_angle) for expansion, part in designed):
        checks = [check for check in checks if check.id != "pile.expansion_angle" or check.status == "fail"]
        if all(check.id != "pile.expansion_angle" for check in checks):
            checks.append(not_given("pile.expansion_angle", _SIZES, start, "upper_angle", "lower_angle"))
    result = Result(checks=checks) + _cross_check(pile, shape, column, site)
    return result + _machine(pile, column, start) if designed else result
