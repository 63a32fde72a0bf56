"""Table 1 and appendices A and B of T/GDHS 002-2020."""

from bisect import bisect_left
from functools import lru_cache
from typing import NamedTuple

from railground.calc.check import Status
from railground.calc.ground.strata import GRANULAR, SOFT, Material
from railground.calc.piles.friction.soils import SANDS, compactness, is_weak
from railground.calc.record import remembered


class StandardSize(NamedTuple):
    """A row of table A.1, m. An arm is 5 cm longer than the ring is wide."""

    shaft: float  # Below any step: where the expansions are.
    ring: float
    height: float
    arm_width: float

    @property
    def arm_length(self) -> float:
        return round(self.ring + 0.05, 3)


_SIZES = (
    StandardSize(0.85, 0.675, 1.35, 0.35),
    StandardSize(0.9, 0.7, 1.4, 0.4),
    StandardSize(1.0, 0.7, 1.4, 0.5),
    *(StandardSize(shaft, 0.65, 1.3, 0.5) for shaft in (1.1, 1.2, 1.3)),
    *(StandardSize(shaft, 0.65, 1.3, 0.55) for shaft in (1.5, 1.6, 1.8)),
    *(StandardSize(shaft, 0.6, 1.2, 0.55) for shaft in (2.1, 2.2)),
)


@lru_cache(maxsize=64)
def standard_size(shaft: float) -> StandardSize:
    """The row of the nearest diameter."""
    return min(_SIZES, key=lambda size: round(abs(size.shaft - shaft), 6))


class Squeezing(NamedTuple):
    """The low ends of a row of table B.1. Pairs are for the ordinary machine, then the boosted one, MPa."""

    shallow: float  # q_pk down to 20 m, kPa
    deep: float
    pressure: tuple[float | None, float]
    hardness: tuple[float | None, float]
    ordinary: Status  # Whether the ordinary machine may be used.


_CLAY = (
    Squeezing(192, 288, (4, 3), (4, 3), "pass"),
    Squeezing(288, 484, (5, 4), (5, 4), "pass"),
    Squeezing(484, 700, (9, 6), (8, 5), "pass"),
    Squeezing(700, 960, (12, 8), (11, 7), "advisory"),
)
_SILT = (
    Squeezing(192, 288, (6, 4), (6, 4), "pass"),
    Squeezing(484, 600, (8, 6), (7, 5), "pass"),
    Squeezing(580, 960, (12, 8), (11, 7), "advisory"),
)
_SAND = (
    Squeezing(480, 720, (15, 8), (15, 8), "pass"),
    Squeezing(960, 1100, (20, 12), (19, 11), "pass"),
    Squeezing(1160, 1980, (25, 16), (24, 15), "advisory"),
)
_GRAVEL = (Squeezing(633, 633, (20, 12), (19, 11), "advisory"), Squeezing(2060, 2060, (None, 16), (None, 15), "fail"))
_WEATHERED = (
    Squeezing(484, 484, (10, 6), (10, 6), "pass"),
    Squeezing(700, 700, (12, 8), (12, 8), "pass"),
    Squeezing(960, 960, (None, 10), (None, 9), "fail"),
)
_DENSE_GRAVEL = Squeezing(2560, 2560, (None, 22), (None, 21), "fail")


def _by_blows(rows: tuple[Squeezing, ...], blows: float | None, above: tuple[float, ...]) -> Squeezing | None:
    index = -1 if blows is None else bisect_left(above, blows) - 1
    return rows[index] if index >= 0 else None


def squeezing(soil: Material) -> Squeezing | None:
    """Where rows overlap in blow count, the weaker is taken. A gravel's blow count is read as N_63.5."""
    blows, state = soil.blow_count, compactness(soil)
    if soil.weathering == "strong":
        return _by_blows(_WEATHERED[1:], blows, (30, 50))
    if soil.residual or soil.weathering == "complete":
        return _by_blows(_WEATHERED[:2], blows, (15, 30))
    if soil.soil == "clay":
        if (index := soil.liquidity_index) is None:
            return _by_blows(_CLAY, blows, (3, 10, 20, 30))
        return _CLAY[3 - bisect_left((0.25, 0.5, 0.75), index)] if index <= 1 else None
    if soil.soil == "silt":
        if (voids := soil.void_ratio) is None:
            return _by_blows(_SILT, blows, (5, 12, 35))
        return _SILT[2 - bisect_left((0.85, 0.95), voids)] if voids <= 1.05 else None
    if soil.soil in SANDS:
        if blows is not None:
            return _by_blows(_SAND, blows, (10, 25, 30))
        return None if state in (None, "loose") else _SAND[2 * (state == "dense")]
    if soil.soil == "gravel":
        if blows is not None:
            return _by_blows((*_GRAVEL, _DENSE_GRAVEL), blows, (5, 20, 50))
        return None if state in (None, "loose") else _GRAVEL[state == "dense"]
    return None


@remembered
def suitability(soil: Material) -> tuple[Status, Status]:
    """Table 1, for a branch and for a plate. What is not known of the soil is taken in its favour."""
    if soil.soil == "cave" or (soil.soil == "rock" and soil.weathering in ("fresh", "slight", "moderate")):
        return "fail", "fail"  # 5.1.2: no cavity can be squeezed.
    if is_weak(soil):
        firm_mud = soil.soil in SOFT - {"peat"} and (soil.blow_count or 0) >= 4
        return "pass" if firm_mud or soil.liquefaction == "slight" else "advisory", "fail"
    if soil.residual or soil.weathering == "complete":
        return "pass", "advisory"
    if soil.soil == "clay":
        return "pass", "advisory" if (soil.liquidity_index or 0) > 0.25 else "pass"
    if soil.soil == "silt":
        return "pass", "pass" if compactness(soil) in (None, "dense") else "advisory"
    very_soft_rock = soil.soil == "rock" and (soil.rock_strength or 0) <= 5
    if very_soft_rock or soil.soil == "unknown" or (soil.soil in GRANULAR and compactness(soil) != "loose"):
        return "pass", "pass"
    return "advisory", "advisory"
