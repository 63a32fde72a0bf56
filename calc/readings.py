"""Places where a standard is lost, misprinted or silent, and how far our reading of each can be trusted.

A check lists the readings that it rests on. Their wording is in the message catalogue, under `reading.<name>`.
"""

from enum import Enum, unique
from typing import Literal

Basis = Literal["printed", "reconstructed", "secondary", "unconfirmed"]


class AnyReading(Enum):
    """Each subject lists its own in a subclass. The value is the clause and the basis."""

    __hash__ = object.__hash__  # Enum's own is Python code, and every check puts its readings in a set.

    @property
    def basis(self) -> Basis:
        basis: Basis = self.value[1]
        return basis


@unique
class Reading(AnyReading):
    WATER_IN_SLIPS = ("3.2.7", "unconfirmed")
    PROVEN_DEPTH = ("3.1.2", "unconfirmed")
    TRAFFIC_LOAD = ("3.2.6", "unconfirmed")
    RIGID_PILES = ("3.2.10", "reconstructed")
    COMPRESSION_DEPTH = ("3.4.1", "unconfirmed")
    COMPRESSIBILITY = ("3.4.6", "unconfirmed")
    SETTLEMENT_LIMIT = ("3.4.7", "secondary")
    SETTLEMENT_LIMIT_RECALLED = ("3.4.7", "unconfirmed")
    BEARING_RATIO = ("D.0.2", "unconfirmed")
    GEOGRID_SAG = ("19.2.11", "reconstructed")
    KARST_SCORE = ("21.2.2", "unconfirmed")
    KARST_DEVELOPMENT = ("GB 50007 6.6.2", "unconfirmed")
    CAVE_ROOF = ("21.2.4", "unconfirmed")
    CAVE_CLEARANCE = ("21.2.4", "secondary")
