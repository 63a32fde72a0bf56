"""Where a pile of any type may end in karst."""

from collections.abc import Iterator, Sequence

from railground.calc.check import Check, Result, Working
from railground.calc.piles.base import Pile, PileSite
from railground.calc.piles.socket.column import Column, Under, governing, karst_column
from railground.calc.piles.socket.guide import clause
from railground.calc.piles.socket.investigation import borrowed, check_investigation, depth_to_drill, unproven
from railground.calc.piles.socket.roof import Bearing, check_roof, check_roof_rock
from railground.calc.text import text

_ID, _CLAUSE = "karst.tip", clause("5.2.5")


def check_seat(column: Column, tip: float, *, socketed: bool) -> Check:
    """What the tip stands on."""
    work, band = column.working(), column.band_at(tip)
    if band is None:
        work.lacking.append(text("socket.lacking.tip", tip=tip, known=column.depth))
        return work.unchecked(_ID, _CLAUSE)
    if band.kind == "unlogged":
        work.lacking.append(text("socket.lacking.unlogged", top=band.top, base=band.base))
        return work.unchecked(_ID, _CLAUSE)
    if band.kind == "cave":
        return work.check(_ID, _CLAUSE, "fail", text("socket.reason.in_cave", tip=tip, cave=band.label))
    material = column.layers[column.index(tip)].material
    work.assumed += material.assumes("rock_strength") if socketed else []
    if socketed and band.kind != "rock":
        return work.check(_ID, clause("5.4.2"), "fail", text("socket.reason.not_rock", tip=tip, stratum=material.name))
    if socketed and material.rock_strength is None:  # Rock that gave a core to test is at worst moderately weathered.
        work.lacking += material.lacks("weathering")
    return work.check(_ID, _CLAUSE, "pass", text("socket.reason.seated", tip=tip, stratum=material.name))


def roof_values(beneath: Sequence[Under]) -> dict[str, float]:
    under = governing(beneath) or next((under for under in beneath if under.band.kind == "cave"), None)
    return {"karst.roof_thickness": under.roof} if under else {}


def _on_tip(column: Column, tip: float, length: float, tip_share: float | None, into: Result) -> Iterator[Check]:
    """Lazily, so that a search can stop at the first that spoils a level. Values and warnings go `into`."""
    yield check_seat(column, tip, socketed=False)
    if (band := column.band_at(tip)) and band.kind in ("rock", "weak"):
        beneath = column.under(tip, on_rock=band.kind == "rock")
        doubtful = [text("socket.lacking.share")] if tip_share is None and band.kind == "rock" else []
        yield check_roof(column, tip, beneath, Bearing(length, tip_share, doubtful), into.warnings)
        yield from check_roof_rock(column, tip, governing(beneath), grouted=False)
        into.values = roof_values(beneath)


def check_tip_in_karst(pile: Pile, site: PileSite, *, tip_share: float | None = None) -> Result:
    """The guide's rules on the tip, the roof and the investigation, for a pile of any type that has a length.

    Outside karst there are none, except that a tip below what was drilled is unchecked. `tip_share` is the part of
    the pile's resistance that its tip gives, where that is known.
    """
    assert pile.length is not None
    column, tip = karst_column(site, pile.diameter), pile.head_depth + pile.length
    if not column.in_karst:
        return Result(checks=[] if column.band_at(tip) else [check_seat(column, tip, socketed=False)])
    result = Result()
    result.checks = unproven(list(_on_tip(column, tip, pile.length, tip_share, result)), borrowed(pile, column))
    return result + check_investigation(pile, column, tip, end_bearing=False)


def may_end_in_karst(pile: Pile, column: Column, length: float) -> bool:
    """Whether those rules fail nothing at this length and leave no doubt of the tip, were the log the pile's own."""
    tip = pile.head_depth + length
    if not column.in_karst:
        return column.band_at(tip) is not None
    for check in _on_tip(column, tip, length, None, Result()):
        if check.status == "fail" or (check.status == "unchecked" and check.id in (_ID, "karst.tip_roof")):
            return False
    return depth_to_drill(column, tip, Working(), end_bearing=False) <= column.depth * (1 + 1e-9)
