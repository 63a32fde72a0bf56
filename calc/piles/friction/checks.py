"""Every check of a friction pile as it is given."""

from dataclasses import replace

from railground.calc.check import Check, Result, Working
from railground.calc.formula import formula
from railground.calc.ground.strata import SOFT
from railground.calc.piles.base import PileSite
from railground.calc.piles.friction.base import Capacity, ExpandedPile, FrictionPile
from railground.calc.piles.friction.column import Column, column_of
from railground.calc.piles.friction.loads import excess_weight, load_increase
from railground.calc.piles.friction.placing import PROVEN, check_placing, tip_rules
from railground.calc.piles.friction.readings import BRANCH, ROTARY, FrictionReading
from railground.calc.piles.friction.rules import Rule, close
from railground.calc.piles.friction.strength import check_shaft
from railground.calc.piles.friction.sway import check_sway, elastic_pile
from railground.calc.piles.friction_factors import FrictionFactors
from railground.calc.piles.outline import Outline
from railground.calc.piles.socket import check_tip_in_karst, guide
from railground.calc.piles.socket.column import karst_column
from railground.calc.piles.socket.works import plan_caves
from railground.calc.text import text

# A hole farther than this from a pile was not drilled at its pier, m.
_AT_THE_PIER = 15.0
_IN_KARST = 2.5  # The least spacing of friction piles by the karst guide, in diameters.


@formula(f"{ROTARY} 5.1.3; {BRANCH} 5.3.1", "N", "kN", "P ΔG")
def demand(load: float, excess: float) -> float:
    """ΔG is the pile's weight less that of the soil which it replaces."""
    return load + excess


@formula(f"{ROTARY} 5.1.4", "K·[P]", "kN", "K [P]")
def raised(increase: float, capacity: float) -> float:
    return increase * capacity


def check_compression(
    id: str, pile: FrictionPile, shape: Outline, capacity: Capacity, column: Column, factors: FrictionFactors
) -> Check:
    """The working of `capacity` goes on here. Without all of its terms it neither passes nor fails."""
    work, clause = capacity.work, pile.clauses["capacity"]
    if shape.tip >= column.depth:
        work.lacking[:] = [text("friction.lacking.tip", tip=shape.tip, known=column.depth)]
    if work.lacking:
        return work.unchecked(id, clause, unit="kN")
    for layer in column.ground.between(pile.embedded_from, shape.tip):
        if layer.material.soil in SOFT or layer.material.collapsible or layer.material.soil == "fill":
            work.assumed.append(text("friction.assumed.no_downdrag"))
        if layer.material.liquefaction not in (None, "none"):
            work.assumed.append(text("friction.assumed.no_earthquake"))
    increase = load_increase(pile.type, pile.load_case, factors, work)
    limit = capacity.compression if increase == 1 else work.apply(raised, increase, capacity.compression)
    if pile.load is None:
        lacking = Working(lacking=[text("friction.lacking.key", keys=("load",))])
        return work.then(lacking).unchecked(id, clause, limit=limit, unit="kN")
    for layer in column.ground.between(pile.embedded_from, shape.tip):
        work.assumed += layer.material.assumes("unit_weight")
    force = work.apply(demand, pile.load, excess_weight(shape, column, pile.scour_depth))
    return work.compare(id, clause, force, most=limit, unit="kN")


def _axial(pile: FrictionPile, shape: Outline, capacity: Capacity, column: Column, factors: FrictionFactors) -> Result:
    check = check_compression("pile.capacity", pile, shape, capacity, column, factors)
    result = Result({}, [check], list(dict.fromkeys(capacity.work.warnings)))
    ratios = [check.value / check.limit] if check.value is not None and check.limit else []
    if not capacity.work.lacking:
        result.values["pile.compression"] = capacity.compression
    work, clause = capacity.uplift_work, pile.clauses["uplift"]
    if shape.tip > column.depth:
        work.lacking[:] = capacity.work.lacking
    if not work.lacking:
        result.values["pile.uplift"] = capacity.uplift
    if pile.uplift and work.lacking:
        result.checks.append(work.unchecked("pile.uplift", clause, unit="kN"))
    elif pile.uplift:
        result.checks.append(work.compare("pile.uplift", clause, pile.uplift, most=capacity.uplift, unit="kN"))
        ratios += [pile.uplift / capacity.uplift] if capacity.uplift else []
    if ratios and not capacity.work.lacking:
        result.values["pile.utilisation"] = max(ratios)
    return result


def check_lateral(pile: FrictionPile, shape: Outline, site: PileSite) -> Result:
    """A moment is taken to act with the shear. A fixed head takes whatever moment holds it upright."""
    if not pile.shear and not pile.moment:
        return Result()
    work, shear, moment = Working(assumed=list(site.ground.assumed)), pile.shear or 0.0, pile.moment or 0.0
    elastic = elastic_pile(pile, shape, site, work)
    if elastic and pile.fixed_head and not moment:
        moment = -shear * elastic.head.coupling / elastic.head.sway
    return check_sway("pile", elastic.respond(shear, moment) if elastic else None, site, work)


def _hole(pile: FrictionPile, shape: Outline, site: PileSite) -> Result:
    clause, known = pile.clauses["hole"], site.ground.depth
    work = Working(readings=[FrictionReading.PILE_PROVEN_DEPTH])
    diameters = work.factor(
        "drilled_below_tip", site.factors.drilled_below_tip, default=pile.drilled_below_tip, within=(PROVEN, 5)
    )
    needed = shape.tip + diameters * shape.segments[-1].diameter
    check = work.compare("pile.hole_depth", clause, known, least=needed, unit="m", otherwise=pile.shallow_hole)
    result = Result(checks=[check])
    if check.status != "pass":
        reason = text("friction.reason.drill", known=known, needed=needed)
        result = Result({"pile.drill_deeper": needed - known}, [replace(check, reason=reason)])
    result.warnings = work.warnings
    if site.hole_distance > _AT_THE_PIER:
        reason = text("friction.reason.far_hole", hole=site.hole, distance=site.hole_distance)
        result.checks.append(
            work.check("pile.hole_distance", clause, "advisory", reason, value=site.hole_distance, unit="m")
        )
    return result


def check_tip(pile: FrictionPile, shape: Outline, capacity: Capacity, site: PileSite) -> Result:
    """The rules of karst, and the depth of the hole."""
    known = not capacity.work.lacking and capacity.compression > 0
    karst = check_tip_in_karst(pile, site, tip_share=capacity.tip / capacity.compression if known else None)
    hole = _hole(pile, shape, site)
    result = karst + hole
    if "pile.drill_deeper" in result.values:
        result.values["pile.drill_deeper"] = max(one.values.get("pile.drill_deeper", 0.0) for one in (karst, hole))
    return result


def check_design(pile: FrictionPile, site: PileSite, column: Column) -> Result:
    assert pile.length is not None
    shape, factors = pile.shape_to(pile.head_depth + pile.length), site.factors
    capacity = pile.capacity(shape, column, factors)
    result = _axial(pile, shape, capacity, column, factors)
    result.values |= {"pile.tip_depth": shape.tip, "pile.concrete": shape.volume}
    result.checks.append(shaft := check_shaft(pile, shape, column, factors))
    if "pile.utilisation" in result.values and shaft.value is not None and shaft.limit:
        result.values["pile.utilisation"] = max(result.values["pile.utilisation"], shaft.value / shaft.limit)
    if factors.working_condition is not None:
        warned = Working(warnings=result.warnings)
        warned.factor("working_condition", factors.working_condition, default=0.8, within=(0.8, 0.9))
    result += check_tip(pile, shape, capacity, site)
    if shape.tip < column.depth:
        height = max((part.height for part in shape.parts), default=0.0)
        start = pile.start(column)
        start.assumed += column.assumed_below(shape.tip)
        result.checks += close(tip_rules(pile, column, shape.tip, height), start)
    if pile.spacing and pile.spacing < _IN_KARST * pile.diameter and karst_column(site, pile.diameter).in_karst:
        rule = Rule("socket.spacing", guide.clause("5.3"), pile.spacing, _IN_KARST * pile.diameter, otherwise="fail")
        result.checks += close([rule], Working())
    if isinstance(pile, ExpandedPile) and shape.parts:
        result.checks += check_placing(pile, shape, column, factors)
    return result + pile.own_checks(shape, column, site) + check_lateral(pile, shape, site)


def check_pile(pile: FrictionPile, site: PileSite) -> Result:
    if not site.ground.layers:
        work = Working(lacking=[text("friction.lacking.support")])
        return Result(checks=[work.unchecked("pile.capacity", pile.clauses["capacity"], unit="kN")])
    column = column_of(site.ground)
    result = check_design(pile, site, column) + pile.check_record(column, site)
    if column.caves:
        result += plan_caves(pile, karst_column(site, pile.diameter), result.values["pile.tip_depth"])
    if isinstance(pile, ExpandedPile) and not pile.parts():
        result.warnings.append(text("friction.warning.no_expansions"))
    return result
