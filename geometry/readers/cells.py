"""What one cell of a table holds, and the rows of a sheet before any has a meaning."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from railground.calc.text import Text, text
from railground.geometry.classify.kind import fold, tidy

Cells = list[tuple[int, list[str]]]  # Each row that holds something, with its line in the file.

_BLANK = frozenset({"", "-", "--", "—", "——", "–", "/", "\\", "n/a", "na", "null", "none", "无"})
_NUMBER = re.compile(r"[+-]?(?:\d{1,15}(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,3})?", re.ASCII)
_POWER = re.compile(r" ?[×x*] ?10(?:\^|(?=-))")  # 1.2×10⁻³ is 1.2×10-3 once it is tidied.
_LARGEST = 1e100
_TOTALS = frozenset({"合计", "总计", "小计", "total", "totals", "subtotal"})
_NOTE = re.compile(r"(?:注|备注|附注|说明|制表人?|编制|复核|审核|校核|notes?|source)\d? ?:|#(?: |$)")


@dataclass(frozen=True)
class Sheet:
    """A sheet of a workbook, or the whole of a text file."""

    path: Path
    name: str  # Empty for a text file.
    rows: Cells
    # The line and column of each cell that repeats the one above it, because the two are merged.
    copies: frozenset[tuple[int, int]] = field(default_factory=frozenset)
    hidden: bool = False

    @property
    def place(self) -> Text | str:
        return text("place.sheet", file=str(self.path), sheet=self.name) if self.name else str(self.path)

    def line(self, line: int) -> Text:
        if self.name:
            return text("place.row", sheet=self.place, row=line)
        return text("place.line", file=str(self.path), line=line)


def written(value: object) -> str:
    """As the sheet shows it at full precision: hole 12 is not 12.0, and 0.1 + 0.2 is 0.3."""
    return f"{value:.15g}" if isinstance(value, float) else "" if value is None else str(value).strip()


@lru_cache(4096)
def is_blank(cell: str) -> bool:
    return tidy(cell).casefold() in _BLANK


@lru_cache(4096)
def number(cell: str) -> float | None:
    """A plain number, with or without its metres."""
    words = tidy(cell).casefold().replace("−", "-").removeprefix("'").removesuffix("m").removesuffix("米").strip()
    words = _POWER.sub("e", words) if "10" in words else words
    return float(words) if _NUMBER.fullmatch(words) and abs(float(words)) < _LARGEST else None


def is_note(row: list[str]) -> bool:
    """Whether a row is a total or a footnote."""
    filled = list(filter(None, row))
    if not _TOTALS.isdisjoint(fold(cell) for cell in filled[:3] if len(cell) < 12):
        return True
    return bool(filled and _NOTE.match(tidy(filled[0]).casefold())) and all(number(cell) is None for cell in filled)
