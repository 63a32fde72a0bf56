"""The karst zone of a place on the line, and its checks, from the holes within reach."""

from collections.abc import Sequence
from dataclasses import field

from railground.calc.check import Check, Result, Status, Working
from railground.calc.karst.collapse import BARE, score, zone_of
from railground.calc.karst.development import development
from railground.calc.karst.roof import Roof, check_roofs, roofs
from railground.calc.karst.settings import Development, Karst, Zone
from railground.calc.karst.sounding import Sounding
from railground.calc.readings import Reading
from railground.calc.record import record
from railground.calc.text import Text, text

_ID, _CLAUSE = "karst.collapse", "21.2.2"
_RISING: tuple[Zone, ...] = ("none", "low", "unknown", "moderate", "high")
_STATUS: dict[Zone, Status] = {"none": "pass", "low": "pass", "unknown": "unchecked"}


@record
class _Finding:
    zone: Zone
    reason: Text
    work: Working = field(default_factory=Working)
    total: float | None = None
    factors: dict[str, float] = field(default_factory=dict)


def _over_hole(hole: Sounding, over: list[Roof], grade: Development, karst: Karst, work: Working) -> _Finding:
    thin = any(not roof.stands for roof in over)
    work.readings += [Reading.CAVE_ROOF] if hole.caves else []
    if hole.cover <= BARE:
        key = "karst.reason.bare_thin" if thin else "karst.reason.bare_sound"
        return _Finding("high" if thin else "low", text(key, hole=hole.name), work)
    factors = score(hole, grade, karst, work)
    total = sum(factors.values())
    zone = zone_of(total, karst, thin_roof=thin)
    terms = " + ".join(f"{points:g}" for points in factors.values())
    key = "karst.reason.score" if zone == zone_of(total, karst, thin_roof=False) else "karst.reason.raised"
    reason = text(key, zone=text(f"zone.{zone}"), hole=hole.name, total=total, terms=terms)
    return _Finding(zone, reason, work, total, factors)


def _outside_karst(holes: Sequence[Sounding], karst: Karst) -> _Finding:
    """No hole within reach is in soluble rock."""
    if doubtful := tuple(hole.name for hole in holes if hole.soluble_drilled):
        return _Finding("unknown", text("karst.reason.trace", holes=doubtful))
    if karst.soluble_rock is False:
        return _Finding("none", text("karst.reason.declared"), Working(assumed=[text("karst.reason.declared")]))
    if karst.soluble_rock:
        return _Finding("unknown", text("karst.reason.mapped"))
    if proving := tuple(hole.name for hole in holes if hole.proves_none):
        return _Finding("none", text("karst.reason.none", holes=proving))
    return _Finding("unknown", text("karst.reason.no_rock" if holes else "karst.reason.no_holes"))


def _void_checks(holes: Sequence[Sounding]) -> list[Check]:
    voids = tuple(text("karst.cave", hole=h.name, top=void.top, base=void.base) for h in holes for void in h.voids)
    return [Working().check("void", "21.1.1", "unchecked", text("karst.reason.void", voids=voids))] if voids else []


def check_karst(holes: Sequence[Sounding], karst: Karst) -> tuple[Zone, Result]:
    """The worst hole decides. `holes` are in their order along the line."""
    soluble = [hole for hole in holes if hole.in_karst]
    result, roofed = Result(), [(hole, roofs(hole, karst)) for hole in soluble]
    if soluble:
        work = Working()
        grade, result.values = development(soluble, work)
        if karst.development:
            work = Working(assumed=[text("karst.assumed.development")])
        findings = [_over_hole(*pair, karst.development or grade, karst, work.then()) for pair in roofed]
        if stopped := [h.name for h, over in roofed if any(roof.stands and roof.open_ended for roof in over)]:
            findings.append(_Finding("unknown", text("karst.reason.open_cave", holes=tuple(stopped))))
        if karst.soluble_rock is False:
            result.warnings.append(text("karst.warning.declared", holes=tuple(hole.name for hole in soluble)))
    else:
        findings = [_outside_karst(holes, karst)]
    if damaged := tuple(hole.name for hole in holes if hole.damaged):
        findings.append(_Finding("unknown", text("karst.reason.damaged", holes=damaged)))
    if karst.collapse:
        recorded = Working(readings=[Reading.KARST_SCORE])
        total = float(karst.scores.collapse)
        findings.insert(0, _Finding("high", text("karst.reason.recorded"), recorded, total))
    found = max(findings, key=lambda finding: (_RISING.index(finding.zone), finding.total or 0))
    limit = None
    if found.total is not None:
        limit = float(karst.scores.low)
        result.values |= {"karst.score": found.total} | {f"karst.score.{k}": v for k, v in found.factors.items()}
    status = _STATUS.get(found.zone, "fail")
    result.checks.append(found.work.check(_ID, _CLAUSE, status, found.reason, value=found.total, limit=limit))
    result += check_roofs([roof for _, over in roofed for roof in over])
    result.checks += _void_checks(holes)
    return found.zone, result
