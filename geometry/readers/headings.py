"""The headings of a table: in either language, on one row or several, with their symbols and units."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from railground.geometry.classify.kind import fold
from railground.geometry.readers.cells import Cells, is_blank, number

LENGTH = {"m": 1.0, "米": 1.0, "mbgl": 1.0, "mod": 1.0, "maod": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048}
LENGTH |= {"厘米": 0.01, "毫米": 0.001}
MOST_TITLE_ROWS, MOST_HEADING_ROWS, MOST_COLUMNS = 30, 4, 500

_BRACKETED = re.compile(r"(.*?)[(\[【]([^()\[\]]*)[)\]】]")
_SYMBOL = re.compile(r"(?<=[\u4e00-\u9fff])[a-zα-ω][a-z0-9α-ω.\-~]{0,8}$")
_CAPTION = re.compile(r"(?:(?:工程|项目|工点)(?:名称|编号)?|project(?: name)?) ?:")
_ANY_UNIT = re.compile(r"[kcdm]?m|[kmg]?pa|[km]n|deg|[°%度米]|[厘毫]米|ft|in|yd|[pkt]s[fi]|kips?|[\w×*.\-^]+/[\w^]+")


@dataclass(frozen=True)
class Column:
    """What a column may be headed, and the factor from each unit that it may be in."""

    headings: str  # Separated by spaces.
    units: Mapping[str, float] = field(default_factory=dict)
    not_under: str = ""  # A pattern for the headings above it that would make it something else.
    ratio: bool = False  # Whether a number m may be written 1:m.

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(self.headings.split())


@dataclass(frozen=True)
class Heading:
    written: str
    key: str | None = None
    unit: str = ""
    loose: bool = False  # Known only by its last row, under a heading that is not understood.
    foreign: bool = False  # Like a known column, but under a heading that makes it another.


@dataclass(frozen=True)
class Header:
    start: int  # Its rows, as indices into those of the sheet.
    stop: int
    headings: list[Heading]

    @property
    def known(self) -> int:
        return len({heading.key for heading in self.headings if heading.key})


@lru_cache(maxsize=4096)
def spelling(heading: str) -> str:
    """The form in which headings are listed and compared."""
    return re.sub(r"[_.\- ]", "", fold(heading))


def _unit(written: str) -> str:
    """GBK has no ² or ³, so Excel saves each as ? in a CSV."""
    written = re.sub(r"(?<=m)\?$", "3", written.replace("m?/", "m2/"))
    return re.sub(r"[\^·]|^[×x*]|^单位:?", "", written).replace("−", "-")


@lru_cache(maxsize=4096)
def _readings(heading: str) -> tuple[tuple[str, str], ...]:
    """Each way to part a heading into a name and a unit, the plainest first."""
    words = fold(heading[:200]).rstrip(":*")
    readings = [(words, "")]
    if found := _BRACKETED.fullmatch(words):
        readings.append((found[1], found[2]))
    if (found := re.fullmatch(r"(.+?)[/,](.+)", words)) and "(" not in found[1]:
        readings.append((found[1], found[2].strip("()")))
    if (found := re.fullmatch(r"(.+)[_ ](\S+)|(.*[\u4e00-\u9fff])([^\u4e00-\u9fff]+)", words)) and (
        (unit := found[2] or found[4]) in LENGTH or _ANY_UNIT.fullmatch(unit)
    ):
        # Before the symbol is tried, or 层厚cm would be a thickness in metres whose symbol is cm.
        readings.insert(0, (found[1] or found[3], unit))
    bare = [(spelling(name), _unit(unit.replace(" ", ""))) for name, unit in readings]
    return tuple(bare + [(_SYMBOL.sub("", name), unit) for name, unit in bare])


def identify(heading: str, columns: Mapping[str, Column]) -> tuple[str, str] | None:
    """The column that a heading names, and its unit. A symbol may follow a Chinese heading: 黏聚力c(kPa)."""
    if whole := next((key for key, column in columns.items() if spelling(heading[:200]) in column.names), None):
        return whole, ""
    pairs = ((key, unit) for name, unit in _readings(heading) for key, c in columns.items() if name in c.names)
    return next(pairs, None)


def _is_unit(cell: str, columns: Mapping[str, Column]) -> bool:
    words = fold(cell).replace(" ", "")
    if (found := _BRACKETED.fullmatch(words)) and not found[1]:
        return True
    return bool(_ANY_UNIT.fullmatch(words)) or any(_unit(words) in column.units for column in columns.values())


def _parted(cell: str) -> tuple[str, str]:
    found = _BRACKETED.fullmatch(words := fold(cell[:200]))
    return (found[1], _unit(found[2].replace(" ", ""))) if found else (words, "")


def _stacked(parts: list[str], columns: Mapping[str, Column]) -> Heading:
    """The heading of a column from its cells, the highest first: a group, a name, a symbol and a unit."""
    written, unit = " ".join(parts), ""
    if len(parts) > 1 and _is_unit(parts[-1], columns) and not identify(parts[-1], columns):
        parts, unit = parts[:-1], _unit(fold(parts[-1]).replace(" ", "").strip("()[]【】"))
    if len(parts) > 1:
        (upper, shared), (lower, own) = _parted(parts[-2]), _parted(parts[-1])
        for name in (upper + lower, lower + upper):
            if found := identify(name, columns):
                return _under(parts[:-2], Heading(written, found[0], unit or own or shared or found[1]), columns)
        above = identify(parts[-2], columns)
        if above and columns[above[0]].units and re.fullmatch(r"[a-zα-ω][\w.\-~']{0,8}", lower):
            return _under(parts[:-2], Heading(written, above[0], unit or own or above[1]), columns)
    if not parts or not (found := identify(parts[-1], columns)):
        return Heading(written)
    return _under(parts[:-1], Heading(written, found[0], unit or found[1]), columns)


def _under(groups: list[str], heading: Heading, columns: Mapping[str, Column]) -> Heading:
    if not groups or heading.key is None:
        return heading
    column, shared = columns[heading.key], _parted(groups[-1])[1]
    unit = heading.unit or (shared if shared in column.units or _ANY_UNIT.fullmatch(shared) else "")
    foreign = bool(column.not_under and re.search(column.not_under, fold(" ".join(groups))))
    return Heading(heading.written, heading.key, unit, loose=True, foreign=foreign)


def _headings(rows: list[list[str]], columns: Mapping[str, Column]) -> list[Heading]:
    """A group stands over the first of its columns, and the cells beside it are empty."""
    width = min(max(map(len, rows)), MOST_COLUMNS)
    grid = [[cell if len(rows) == 1 or not is_blank(cell) else "" for cell in row[:width]] for row in rows]
    grid = [row + [""] * (width - len(row)) for row in grid]
    for level, row in enumerate(grid[:-1]):
        for index in range(1, width):
            below = [lower[index] for lower in grid[level + 1 :] if lower[index]]
            grouped = any(lower[index - 1] not in ("", row[index - 1]) for lower in grid[level + 1 :])
            same_group = all(upper[index] == upper[index - 1] for upper in grid[:level])
            if not row[index] and below and grouped and same_group and not _is_unit(below[0], columns):
                row[index] = row[index - 1]
    return [_stacked(list(dict.fromkeys(filter(None, parts))), columns) for parts in zip(*grid, strict=True)]


def _may_stack(row: list[str]) -> bool:
    return all(number(cell) is None and not _CAPTION.match(fold(cell[:20])) for cell in row[:MOST_COLUMNS])


def find_header(cells: Cells, columns: Mapping[str, Column]) -> Header:
    """The rows that name the most columns. Of those that name as many, the most rows; then the first."""
    rows = [row for _, row in cells[: MOST_TITLE_ROWS + MOST_HEADING_ROWS]]
    wordy = [_may_stack(row) for row in rows]
    best = Header(0, min(1, len(rows)), [Heading(cell) for cell in rows[0]] if rows else [])
    for start, row in enumerate(rows[: MOST_TITLE_ROWS + 1]):
        for stop in range(start + 1, min(start + MOST_HEADING_ROWS, len(rows)) + 1):
            if stop > start + 1 and not (all(wordy[start:stop]) and any(row[1:])):  # A title stands alone.
                break
            header = Header(start, stop, _headings(rows[start:stop], columns))
            if header.known and (header.known, stop - start) > (best.known, best.stop - best.start):
                best = header
    return best
