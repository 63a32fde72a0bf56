"""The shape of a pile, for its checks, its concrete and its drawing. Depths are below the ground."""

from collections.abc import Mapping
from itertools import count, takewhile
from math import pi
from typing import Literal, NamedTuple

from railground.calc.piles.base import Pile
from railground.calc.record import record

Shape = Literal["bulb", "branch", "plate"]


class Segment(NamedTuple):
    """A length of shaft."""

    top: float
    base: float
    diameter: float

    @property
    def area(self) -> float:
        return pi * self.diameter**2 / 4


class Part(NamedTuple):
    """A bulb, branch or plate. It is widest at mid-height, and bears at its underside, `depth`."""

    shape: Shape
    depth: float
    height: float
    diameter: float  # Across the tips of a branch's arms.
    shaft: float  # The diameter of the shaft there.
    arms: int = 0
    arm_width: float = 0.0

    @property
    def top(self) -> float:
        return self.depth - self.height

    @property
    def reach(self) -> float:
        """Beyond the shaft: the length of an arm or the width of a ring."""
        return (self.diameter - self.shaft) / 2

    @property
    def area(self) -> float:
        """In plan, less the shaft. Arms cannot cover more than the ring that they lie in."""
        ring = pi * (self.diameter**2 - self.shaft**2) / 4
        return min(self.arms * self.reach * self.arm_width, ring) if self.arms else ring

    @property
    def volume(self) -> float:
        """Outside the shaft, of a triangle in section."""
        if self.arms:
            return self.area * self.height / 2
        return pi * self.reach * self.height * (self.shaft / 2 + self.reach / 3)


@record
class Outline:
    segments: tuple[Segment, ...]
    parts: tuple[Part, ...] = ()

    @property
    def tip(self) -> float:
        return self.segments[-1].base

    @property
    def volume(self) -> float:
        """Of concrete, m³."""
        return sum(s.area * (s.base - s.top) for s in self.segments) + sum(part.volume for part in self.parts)


def outline(pile: Pile, length: float | None = None) -> Outline:
    """Of a pile of any type, at its own length unless another is given."""
    length = length or pile.length
    assert length is not None
    tip = pile.head_depth + length
    shaped = getattr(pile, "shape_to", None)
    return shaped(tip) if shaped else Outline((Segment(pile.head_depth, tip, pile.diameter),))


_SIZES = ("depth", "height", "diameter", "arms", "arm_width")


def proposed_values(parts: tuple[Part, ...]) -> dict[str, float]:
    """Proposed expansions as values, numbered from the top. Only a branch has arms."""
    sizes = ((number, name, getattr(part, name)) for number, part in enumerate(parts, 1) for name in _SIZES)
    return {f"pile.proposed_expansion_{number}_{name}": float(size) for number, name, size in sizes if size}


def proposed_outline(pile: Pile, values: Mapping[str, float]) -> Outline | None:
    """The shape that `pile.propose` gave in these values, if it found one."""
    if "pile.proposed_length" not in values:
        return None
    segments = outline(pile, values["pile.proposed_length"]).segments
    parts = []
    for key in takewhile(lambda key: f"{key}_depth" in values, (f"pile.proposed_expansion_{n}" for n in count(1))):
        depth, height, diameter, arms, width = (values.get(f"{key}_{name}", 0.0) for name in _SIZES)
        shape: Shape = "branch" if arms else "bulb" if pile.type == "rotary_bulb" else "plate"
        shaft = next(segment.diameter for segment in segments if depth <= segment.base)
        parts.append(Part(shape, depth, height, diameter, shaft, int(arms), width))
    return Outline(segments, tuple(parts))
