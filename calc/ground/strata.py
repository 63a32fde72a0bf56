"""Soils, rocks and their properties."""

from typing import Literal

from railground.calc.ground.properties.compression import Compression
from railground.calc.ground.properties.resistance import Resistance
from railground.calc.ground.properties.rock import Rock
from railground.calc.ground.properties.state import State
from railground.calc.ground.properties.strength import Strength
from railground.calc.model import Length
from railground.calc.text import Text, text

Soil = Literal[
    "soft_clay",
    "peat",
    "clay",
    "silt",
    "loess",
    "silty_sand",
    "fine_sand",
    "medium_sand",
    "coarse_sand",
    "gravelly_sand",
    "sand",
    "gravel",
    "fill",
    "rock",
    "cave",
    "unknown",
]

SOFT = frozenset({"soft_clay", "peat"})
CLAYEY = SOFT | {"clay"}
GRANULAR = frozenset({"silty_sand", "fine_sand", "medium_sand", "coarse_sand", "gravelly_sand", "sand", "gravel"})


class Properties(Rock, Resistance, State, Compression, Strength):
    """What tests and experience say of a material. Any may be missing; a check that needs one says so."""


class Material(Properties):
    internal = ("typical", "tested")

    name: str
    soil: Soil
    soluble: bool | None = None
    typical: tuple[str, ...] = ()  # The properties that are typical values, not the site's own.
    tested: tuple[tuple[str, Text], ...] = ()  # Those that are taken from test results, each with its source.

    def __hash__(self) -> int:
        """By a few fields: pydantic's own reads every one, each time that a section or a log is looked up."""
        return hash((self.name, self.unit_weight, self.cohesion, self.modulus, self.bearing, self.rock_strength))

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Material) and self.name == other.name and super().__eq__(other))

    @property
    def rigid(self) -> bool:
        """Whether it is rock that neither compresses nor slips like a soil, as completely weathered rock does."""
        return self.soil == "rock" and self.weathering != "complete"

    def lacks(self, *properties: str) -> list[Text]:
        return [
            text("lacking.property", stratum=self.name, property=text(f"property.{name}"), key=name)
            for name in properties
            if getattr(self, name) is None
        ]

    def assumes(self, *properties: str) -> list[Text]:
        if not self.typical and not self.tested:
            return []
        typical = tuple(text(f"property.{name}") for name in properties if name in self.typical)
        sources = [source for name, source in self.tested if name in properties]
        return [text("assumed.typical", stratum=self.name, properties=typical), *sources] if typical else sources


class Stratum(Material):
    thickness: Length
    span: Length | None = None  # Of a cave.
