"""Boreholes as their files give them, before anything is classified. Every reader adds to the same Records."""

import math
from dataclasses import dataclass, field

from railground.calc.record import record
from railground.calc.text import Text, at, text
from railground.geometry.classify.kind import fold, tidy

DEEPEST = 3000.0  # m. A greater depth is a slip of the keyboard or another unit.
MOST_LISTED = 12
SAME_PLACE = 0.05  # m
HALF_DRIVE = 0.15  # m, from the foot of a standard penetration test to the middle of its counted length.
MOST_STRATA = 2000  # In one hole.


@record
class Row:
    top: float
    base: float
    description: str
    place: Text
    top_known: bool = True  # False below a row whose base could not be read.


@record
class TestResult:
    depth: float
    key: str  # The property that it measures, in that property's unit.
    value: float
    test: str  # The kind of test.
    place: Text


@record
class Station:
    chainage: str
    offset: float  # Positive to the right.
    place: Text


@dataclass
class Record:
    id: str
    position: tuple[float, float] | None = None
    station: Station | None = None  # Where no coordinates are given.
    level: float | None = None
    depth: float | None = None  # As stated, beside its log.
    rows: list[Row] = field(default_factory=list)
    details: list[Row] = field(default_factory=list)  # Remarks on part of a stratum.
    water: list[float] = field(default_factory=list)
    results: list[TestResult] = field(default_factory=list)
    inclined: bool = False
    damaged: bool = False


def line_of(file: object, line: int) -> Text:
    return text("place.line", file=str(file), line=line)


def is_depth(value: float | None) -> bool:
    return value is not None and 0 <= value <= DEEPEST


def hole_key(name: str) -> str:
    """The form in which the names of holes are compared."""
    return fold(name).replace(" ", "")


class Records:
    def __init__(self) -> None:
        self.holes: dict[str, Record] = {}
        self.headed_holes = False  # A table's heading says that its points are holes.
        self._notes: list[Text] = []
        self._groups: dict[str, list[Text | str]] = {}

    def hole(self, name: str) -> Record:
        """The hole of this name, whatever its case and width; a new one if there is none."""
        return self.holes.setdefault(hole_key(name), Record(tidy(name)))

    def locate(self, hole: Record, position: tuple[float, float], place: Text) -> None:
        """A table often has X as the northing where the drawing has it as the easting."""
        if hole.position is None:
            hole.position = position
        elif min(math.dist(hole.position, position), math.dist(hole.position, position[::-1])) > SAME_PLACE:
            hole.damaged = True
            self.fault("boreholes.two_positions", hole, place)

    def add_blows(self, hole: Record, depth: float, blows: float, place: Text) -> None:
        """Blows are counted. Only a count scaled up from a test stopped at 50 has a fraction."""
        if blows < 50 and blows % 1:
            self.fault("boreholes.odd_blows", hole, place)
        else:
            hole.results.append(TestResult(depth, "blow_count", blows, "spt", place))

    def warn(self, *warnings: Text) -> None:
        self._notes += warnings

    def group(self, key: str, item: Text | str) -> None:
        """Add to the one warning that lists everything with this fault."""
        self._groups.setdefault(key, []).append(item)

    def fault(self, key: str, hole: Record, place: Text) -> None:
        self.group(key, text("boreholes.hole_at", hole=hole.id, place=place))

    def unreadable(self, hole: Record, place: Text, value: str) -> None:
        """A row of the log is lost."""
        hole.damaged = True
        self.group("boreholes.unreadable", at(place, text("boreholes.hole_value", hole=hole.id, value=value[:40])))

    def ignored(self, hole: Record, place: Text, value: str) -> None:
        """A coordinate, level or water reading is lost."""
        self.group("boreholes.ignored", at(place, text("boreholes.hole_value", hole=hole.id, value=value[:40])))

    @property
    def warnings(self) -> list[Text]:
        grouped = []
        for key, repeated in self._groups.items():
            items = list(dict.fromkeys(repeated))
            count = len(items)
            if count > MOST_LISTED:
                items[MOST_LISTED - 1 :] = [text("word.more", count=count - MOST_LISTED + 1)]
            grouped.append(text(key, count=count, items=tuple(items)))
        return self._notes + grouped
