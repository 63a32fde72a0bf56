"""A borehole as the rest of Railground sees it, whatever file it came from."""

from dataclasses import dataclass, field

from railground.calc.ground.profile import Layer
from railground.calc.ground.strata import Soil
from railground.calc.record import record
from railground.calc.text import Text

Interval = tuple[float, float]  # Top and base, m below the collar.


@record
class Logged:
    """One row of a log as it was written, with what it was taken to be."""

    top: float
    base: float
    description: str
    soil: Soil


@dataclass(frozen=True)
class Borehole:
    id: str
    position: tuple[float, float] | None  # Easting and northing.
    level: float | None = None  # Of the collar.
    logged: tuple[Logged, ...] = ()  # Every row, faulty ones too.
    # The ground from depth 0 down without gap or overlap. A cave or void is a layer of soil "cave", and what was not
    # logged or not understood is one of soil "unknown". Empty if the hole says nothing of the ground beneath it.
    layers: tuple[Layer, ...] = ()
    caves: tuple[Interval, ...] = ()  # In or against soluble rock, open or filled.
    voids: tuple[Interval, ...] = ()  # Elsewhere: mine workings and the like.
    water: tuple[float, ...] = ()  # Every reading of the depth to water.
    damaged: bool = False  # Part of its log could not be read, so the ground here may be worse than it seems.


@dataclass
class Investigation:
    """All the holes of a project."""

    holes: list[Borehole] = field(default_factory=list)
    unclassified: dict[str, int] = field(default_factory=dict)  # Each description not understood, with its count.
    warnings: list[Text] = field(default_factory=list)
