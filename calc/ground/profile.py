"""Level ground under a section: its strata from the surface down, and its water."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from railground.calc.ground.strata import Material, Stratum
from railground.calc.model import WATER_WEIGHT
from railground.calc.record import record
from railground.calc.text import Text

Array = NDArray[np.float64]

# Less rock than this at the foot of a hole may be a boulder, m.
PROVEN_ROCK = 0.5
# Rock this thick carries what is above it, whatever soil lies below, m.
MASSIVE_ROCK = 5.0
# No soil is heavier, kN/m³.
HEAVIEST = 25.0


@record
class Layer:
    """A material between two depths."""

    material: Material
    top: float
    base: float

    @property
    def thickness(self) -> float:
        return self.base - self.top


def stack(strata: tuple[Stratum, ...]) -> tuple[Layer, ...]:
    bases = accumulate(stratum.thickness for stratum in strata)
    return tuple(Layer(s, base - s.thickness, base) for s, base in zip(strata, bases, strict=True))


def rockhead(layers: tuple[Layer, ...], *, rigid: bool = False) -> float | None:
    """The depth of bedrock, if it was proved. A thin band of rock with soil beneath it is not bedrock.

    With `rigid`, completely weathered rock counts as soil.
    """
    top, drilled = None, 0.0
    for layer in layers:
        if layer.material.rigid if rigid else layer.material.soil == "rock":
            top = layer.top if top is None else top
            drilled += layer.thickness
            if drilled >= MASSIVE_ROCK:
                break
        elif layer.material.soil != "cave":
            top, drilled = None, 0.0
    return top if drilled >= PROVEN_ROCK - 1e-9 else None


@dataclass(frozen=True)
class Ground:
    layers: tuple[Layer, ...]
    water_depth: float | None = None  # None is dry.
    drained_base: bool = False
    assumed: tuple[Text, ...] = ()  # What every check on this ground takes for granted.

    @property
    def depth(self) -> float:
        """How deep the ground is known."""
        return self.layers[-1].base if self.layers else 0.0

    @cached_property
    def rockhead(self) -> float | None:
        return rockhead(self.layers)

    @cached_property
    def rigid_base(self) -> float | None:
        """The depth of the rock on which slips and compression end."""
        return rockhead(self.layers, rigid=True)

    def between(self, top: float, base: float, *cuts: float | None) -> Iterator[Layer]:
        """The layers within two depths, each split at any of `cuts` that falls inside it."""
        ordered = sorted(cut for cut in cuts if cut is not None) if cuts else ()
        for layer in self.layers:
            if layer.base <= top or layer.top >= base:
                continue
            upper, lower = layer.top if layer.top > top else top, layer.base if layer.base < base else base
            for cut in ordered:
                if cut < lower and cut - upper > 1e-9:
                    yield Layer(layer.material, upper, cut)
                    upper = cut
            if lower - upper > 1e-9:
                yield Layer(layer.material, upper, lower)

    def at(self, depth: float) -> Material | None:
        """What lies just below a depth."""
        return next((layer.material for layer in self.layers if layer.base > depth + 1e-9), None)

    def submerged(self, layer: Layer) -> bool:
        return self.water_depth is not None and layer.top >= self.water_depth - 1e-9

    def effective_stress(self, depths: Array) -> Array:
        """Effective self-weight stress, kPa. With a weight unknown, it is the most that it can be."""
        levels, stresses = [0.0], [0.0]
        for layer in self.between(0, self.depth, self.water_depth):
            weight = (layer.material.unit_weight or HEAVIEST) - (WATER_WEIGHT if self.submerged(layer) else 0.0)
            levels.append(layer.base)
            stresses.append(stresses[-1] + max(weight, 0.0) * layer.thickness)
        return np.asarray(np.interp(depths, levels, stresses))
