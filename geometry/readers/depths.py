"""Logs that give each stratum's base or thickness: the tops follow from the order of the rows."""

from itertools import pairwise

from railground.calc.record import record
from railground.calc.text import Text
from railground.geometry.readers.records import Record, Records, Row, is_depth

ROUNDING = 0.051  # m, between a thickness and the depths that it repeats.


@record
class Entry:
    description: str
    place: Text
    written: str  # The depths as they were typed, for a warning.
    top: float | None = None
    base: float | None = None
    thickness: float | None = None


def _in_order(entries: list[Entry], hole: Record, records: Records) -> list[Entry]:
    """A base above the one before is a sorted sheet or a mistyped depth, and only its author can tell which."""
    bases = [entry.base for entry in entries if entry.base is not None and entry.top is None]
    if len(bases) < len(entries) or bases == sorted(bases):
        return entries
    if not all(entry.thickness for entry in entries):
        hole.damaged = True
        place = next(b.place for a, b in pairwise(entries) if (b.base or 0) < (a.base or 0))
        records.fault("boreholes.out_of_order", hole, place)
    return sorted(entries, key=lambda entry: entry.base or 0)


def add_log(entries: list[Entry], hole: Record, records: Records) -> None:
    """A second log of the same depths is a left-over copy: harmless only if it says the same."""
    rows, earlier = _rows(entries, hole, records), {(row.top, row.base, row.description) for row in hole.rows}
    if new := [row for row in rows if (row.top, row.base, row.description) not in earlier]:
        if earlier:
            hole.damaged = True
            records.fault("boreholes.two_logs", hole, new[0].place)
        hole.rows += new


def _rows(entries: list[Entry], hole: Record, records: Records) -> list[Row]:
    rows, depth, known = [], 0.0, True
    for entry in _in_order(entries, hole, records):
        top, base, thickness = entry.top, entry.base, entry.thickness
        if top is None and not known and base is not None and thickness is not None:
            top = round(base - thickness, 6)
        known = known or top is not None
        top = depth if top is None else top
        if base is None and thickness is not None and known:
            base = round(top + thickness, 6)
        if base is None or not is_depth(top) or not is_depth(base):
            records.unreadable(hole, entry.place, entry.written)
            known = False
            continue
        if known and thickness is not None and abs(base - top - thickness) > ROUNDING:
            hole.damaged = True
            records.fault("boreholes.thickness_differs", hole, entry.place)
        rows.append(Row(top, base, entry.description, entry.place, known))
        depth, known = max(depth, base), True
    return rows
