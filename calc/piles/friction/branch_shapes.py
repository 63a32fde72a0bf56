"""The branches, plates and steps of a branch-and-plate pile, as a case gives them."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from railground.calc.model import Model
from railground.calc.piles.friction.base import Depth, Diameter, Size
from railground.calc.piles.friction.branch_tables import standard_size
from railground.calc.piles.outline import Part
from railground.calc.text import InputError, text

Slope = Annotated[float, Field(ge=0, lt=90)]
Pressure = Annotated[float, Field(ge=0, le=100)]  # MPa


class Step(Model):
    """Below this depth the shaft has this diameter."""

    depth: Depth
    diameter: Diameter


class Expansion(Model):
    """A size that is not given comes from appendix A."""

    shape: Literal["branch", "plate"]
    depth: Depth
    diameter: Diameter | None = None
    height: Size | None = None
    arms: Literal[2, 4, 6, 8] | None = None
    arm_length: Size | None = None
    arm_width: Size | None = None
    upper_angle: Slope | None = None  # Of a branch's faces to the horizontal.
    lower_angle: Slope | None = None
    turn: Annotated[float, Field(ge=-360, le=360)] | None = None  # Of a branch's first arm, in plan.
    # The least that the design asks of the first squeeze and of the cavity's wall; else those of appendix B.
    pressure: Pressure | None = None
    hardness: Pressure | None = None

    @model_validator(mode="after")
    def _fits_its_shape(self) -> Self:
        if self.shape == "branch" and self.arms is None:
            raise InputError(text("friction.input.arms"))
        of_branch = ("arms", "arm_length", "arm_width", "upper_angle", "lower_angle", "turn")
        if self.shape == "plate" and (keys := tuple(key for key in of_branch if getattr(self, key) is not None)):
            raise InputError(text("friction.input.plate_arms", keys=keys))
        return self

    def part(self, shaft: float) -> Part:
        size = standard_size(shaft)
        if self.arms is None:
            return Part("plate", self.depth, self.height or size.height, self.diameter or shaft + 2 * size.ring, shaft)
        diameter = shaft + 2 * self.arm_length if self.arm_length else self.diameter or shaft + 2 * size.arm_length
        width = self.arm_width or size.arm_width
        return Part("branch", self.depth, self.height or size.height, diameter, shaft, self.arms, width)

    @staticmethod
    def of(part: Part) -> "Expansion":
        arms = {"arms": part.arms, "arm_width": part.arm_width} if part.arms else {}
        sizes = {"shape": part.shape, "depth": part.depth, "diameter": part.diameter, "height": part.height}
        return _BLANK.model_copy(update=sizes | arms)  # Quicker than making one.


_BLANK = Expansion(shape="plate", depth=1)
