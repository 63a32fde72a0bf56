"""The thickness of rock between a tip and the cave beneath it (5.2.5)."""

from collections.abc import Iterator, Sequence
from dataclasses import field

from railground.calc.check import SEVERITY, Check, Status, Working
from railground.calc.formula import formula
from railground.calc.piles.socket.column import (
    CAVE_REACH,
    SPREAD,
    Column,
    Under,
    critical_offset,
    critical_span,
    governing,
    is_broken,
)
from railground.calc.piles.socket.guide import EPS, GuideReading, chosen, clause
from railground.calc.record import record
from railground.calc.text import Text, text

_ID = "karst.tip_roof"
_SHORT = 30.0
_NEAR_CRITICAL = 3.5  # "About 3d" (5.2.5(5)), in diameters.


@record
class Bearing:
    """How a pile bears on a roof."""

    length: float
    tip_share: float | None = None  # Of its resistance. With something `doubtful`, the most that it can be.
    doubtful: Sequence[Text] = field(default_factory=tuple)
    grouted: bool = False


@formula(clause("5.2.5"), "h_min", "m", "n d h_0")
def least_roof(diameters: float, diameter: float, least: float) -> float:
    return max(diameters * diameter, least)


def _held_to(work: Working, column: Column, under: Under, item: str, diameters: float, least: float) -> Check:
    """The roof must be more than so many diameters, and no less than so many metres."""
    needed, roof = work.apply(least_roof, diameters, column.diameter, least), under.roof
    enough = roof > diameters * column.diameter + EPS and roof >= least - EPS
    key = "socket.reason.roof" if enough else "socket.reason.thin_roof"
    reason = text(key, cave=under.band.label, roof=roof, diameters=diameters, least=least, needed=needed)
    return work.check(_ID, clause(item), "pass" if enough else "fail", reason, value=roof, limit=needed, unit="m")


def _large(work: Working, column: Column, under: Under, bearing: Bearing) -> Check:
    share, roof = bearing.tip_share, under.roof
    usual = _held_to(work.then(), column, under, "5.2.5(2)", 2.5, 4.0)
    if share is not None:
        work.readings.append(GuideReading.SOCKET_SHARE)
        work.steps.append(text("socket.working.share", share=100 * share))
    if usual.status == "fail" and share is not None and share < 0.5:
        if bearing.grouted:
            return _held_to(work, column, under, "5.2.5(4)", 1.0, 2.0)
        work.steps.append(text("socket.working.grouting_allows"))
    elif bearing.length < _SHORT and (share is None or share >= 0.8) and (share or bearing.doubtful):
        diameters = work.factor("end_bearing_roof", column.factors.end_bearing_roof, default=5.0, within=(3, 5))
        if roof < diameters * column.diameter - EPS and bearing.doubtful:
            work.lacking += bearing.doubtful
        elif usual.status != "fail" or diameters * column.diameter > max(2.5 * column.diameter, 4.0):
            needed = work.apply(least_roof, diameters, column.diameter, 4.0)
            enough = roof >= needed - EPS and usual.status != "fail"
            key = "socket.reason.end_roof" if enough else "socket.reason.thin_end_roof"
            reason = text(key, cave=under.band.label, roof=roof, needed=needed)
            status: Status = "pass" if enough else "fail"
            return work.check(_ID, clause("5.2.5(4)"), status, reason, value=roof, limit=needed, unit="m")
    return _held_to(work, column, under, "5.2.5(2)", 2.5, 4.0)


def _over(work: Working, column: Column, tip: float, under: Under, bearing: Bearing) -> Check:
    band, factors, size = under.band, column.factors, column.diameter
    if under.exempt == "far":
        reason = text("socket.reason.far", cave=band.label, drop=band.top - tip, limit=column.influence)
        return work.check(_ID, clause("5.4.2"), "pass", reason, value=under.roof, unit="m")
    if band.kind == "unlogged":
        work.lacking.append(text("socket.lacking.unlogged", top=band.top, base=band.base))
        return work.unchecked(_ID, clause("5.2.5(3)"))
    if band.hole:
        work.readings.append(GuideReading.SOCKET_NEARBY_CAVE)
        if band.span is None:
            chosen(work, "cave_reach", factors.cave_reach, default=CAVE_REACH)
    if band.span is None:
        work.assumed.append(text("socket.assumed.large" if band.kind == "cave" else "socket.assumed.weak_band"))
        return _large(work, column, under, bearing)
    if band.offset and band.hole is None:
        work.readings.append(GuideReading.SOCKET_CRITICAL_OFFSET)
        spread = chosen(work, "spread_angle", factors.spread_angle, default=SPREAD[1])
        shape = chosen(work, "cave_shape", factors.cave_shape, default=1.0)
        limit = work.apply(critical_offset, size, max(band.top - tip, 0.0), spread, shape, band.span)
        if under.exempt == "aside":
            reason = text("socket.reason.aside", cave=band.label, offset=band.offset, limit=limit)
            return work.check(_ID, clause("5.2.5(7)"), "pass", reason, value=band.offset, limit=limit, unit="m")
    work.readings.append(GuideReading.SOCKET_CRITICAL_SPAN)
    spread = chosen(work, "spread_angle", factors.spread_angle, default=SPREAD[0])
    work.apply(critical_span, size, under.roof, spread)
    if under.exempt == "small":
        work.steps.append(text("socket.working.small", span=band.span, height=band.height))
    if column.is_small(band, under.roof):
        return _held_to(work, column, under, "5.2.5(6)", 1.0, 2.0)
    return _large(work, column, under, bearing)


def check_roof(column: Column, tip: float, beneath: Sequence[Under], bearing: Bearing, warnings: list[Text]) -> Check:
    """The worst verdict on what lies beneath; of equals, that on the cave which counts."""
    base = column.working()
    if any(column.site.level is None or hole.level is None for hole in column.close):
        base.assumed.append(text("socket.assumed.level"))
    own = (column.site.hole,) if column.site.damaged else ()
    if damaged := own + tuple(hole.name for hole in column.close if hole.damaged):
        base.lacking.append(text("socket.lacking.damaged", holes=damaged))
    proven, needed = column.depth - tip, least_roof(2.5, column.diameter, 4.0)
    if proven < needed - EPS and not governing(beneath):
        base.lacking.append(text("socket.lacking.below", known=column.depth, needed=tip + needed))
    # Rock that was neither tested nor graded may be rotten. That at the tip is judged with the tip.
    for rock in column.rocks(tip, tip + needed)[1:]:
        base.lacking += rock.lacks("weathering") if rock.rock_strength is None else []
        base.assumed += rock.assumes("rock_strength")
    if not beneath:
        reason = text("socket.reason.no_cave", proven=proven)
        return base.check(_ID, clause("5.2.5(2)"), "pass", reason, value=proven, limit=needed, unit="m")
    checks = []
    for under in sorted(beneath, key=lambda under: under.exempt is not None):
        work = base.then()
        checks.append(_over(work, column, tip, under, bearing))
        warnings += work.warnings
    return max(checks, key=lambda check: SEVERITY.index(check.status))


def check_roof_rock(column: Column, tip: float, under: Under | None, *, grouted: bool) -> Iterator[Check]:
    """What more a roof of broken rock needs (5.2.5(1), (4) and (5))."""
    size = column.diameter
    if under is None or not EPS < under.roof < least_roof(5, size, 5.0) - EPS:
        return
    rocks, work = column.rocks(tip, under.band.top), column.working()
    needed = work.apply(least_roof, 5, size, 5.0)
    broken = any(map(is_broken, rocks))
    if not broken:
        work.lacking += [lack for rock in rocks for lack in rock.lacks("integrity")]
    key, item = "socket.reason.whole_roof", "5.2.5(4)"
    if broken:
        key, item = (
            ("socket.reason.go_through", "5.2.5(1)") if under.roof < 3 * size else ("socket.reason.broken", item)
        )
    reason = text(key, roof=under.roof, needed=needed)
    status: Status = "advisory" if broken else "pass"
    limit = needed if broken else None
    yield work.check("karst.roof_rock", clause(item), status, reason, value=under.roof, limit=limit, unit="m")
    if broken and under.roof <= _NEAR_CRITICAL * size + EPS:
        reason = text("socket.reason.grouted" if grouted else "socket.reason.grout_roof")
        yield Working().check("karst.roof_grouting", clause("5.2.5(5)"), "pass" if grouted else "fail", reason)
