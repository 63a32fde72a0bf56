"""What a description is taken to be, in either language."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from railground.calc.ground.properties.rock import Filling, Integrity, Weathering
from railground.calc.ground.strata import Soil
from railground.calc.ground.typical import Consistency

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Kind:
    name: str  # Short, and the same wherever the same ground is described.
    soil: Soil
    principal: str = ""  # The name without its state: 灰岩 of 中风化灰岩.
    soluble: bool | None = None  # Of a cave: whether its name alone says that it is karst, or that it is not.
    consistency: Consistency = "ordinary"
    integrity: Integrity | None = None
    weathering: Weathering | None = None
    holds_soluble: bool = False  # Blocks, beds or the residue of soluble rock, so that a void in it is karst.
    filling: Filling | None = None  # Of a cave.


@lru_cache(4096)
def tidy(words: str) -> str:
    """Half-width characters and single spaces."""
    return " ".join(unicodedata.normalize("NFKC", words).split())


@lru_cache(4096)
def fold(words: str) -> str:
    """The form in which two names are compared. 粘 and 黏 are both in use for clay."""
    return re.sub(r"(?<![a-z]) | (?![a-z])", "", tidy(words).casefold()).replace("粘", "黏").rstrip(".。")


def first_stated(states: Mapping[str, T], words: str) -> tuple[str, T] | tuple[str, None]:
    """The words and meaning of the first pattern found. Tables run from worst to best, so a range gives its worst."""
    for pattern, meaning in states.items():
        if found := re.search(pattern, words):
            return found[0], meaning
    return "", None


def alternatives(terms: Mapping[str, object]) -> str:
    """A pattern for any of the terms, the longest first."""
    return "|".join(sorted(terms, key=len, reverse=True))
