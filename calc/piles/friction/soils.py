"""The state of a soil, in the terms that the pile standards' tables use."""

from bisect import bisect_left

from railground.calc.check import Working
from railground.calc.ground.properties.resistance import Compactness
from railground.calc.ground.strata import CLAYEY, GRANULAR, SOFT, Material
from railground.calc.record import remembered
from railground.calc.text import Text, text

SANDS = GRANULAR - {"gravel"}
FINE = CLAYEY | {"silt", "loess"}
_COMPACTNESS: tuple[Compactness, ...] = ("loose", "slightly_dense", "medium_dense", "dense")
# Q/CR table 5.1.2-4: k_1 and k_2 when slightly or medium dense, then when dense.
_WIDTH_AND_DEPTH = {
    "silty_sand": ((1, 2), (1.2, 2.5)),
    "fine_sand": ((1.5, 3), (2, 4)),
    "medium_sand": ((2, 4), (3, 5.5)),
    "coarse_sand": ((3, 5), (4, 6)),
    "gravel": ((3, 5), (4, 6)),
    "cobbles": ((3, 6), (4, 10)),
}


def table_name(soil: Material) -> str:
    """Its name in the tables. A sand of unknown grain counts as the finest."""
    if soil.soil == "gravel" and soil.cobbles:
        return "cobbles"
    return "silty_sand" if soil.soil == "sand" else soil.soil


def compactness(soil: Material) -> Compactness | None:
    """As it is given; else a sand's by its blow count and a silt's by its void ratio."""
    if soil.compactness:
        return soil.compactness
    if soil.soil in SANDS and soil.blow_count is not None:
        return _COMPACTNESS[bisect_left((10, 15, 30), soil.blow_count)]
    if soil.soil == "silt" and soil.void_ratio is not None:
        return _COMPACTNESS[3 - bisect_left((0.75, 0.9), soil.void_ratio)]
    return None


def assumed_state(soil: Material) -> list[Text]:
    """Where the figures came from by which the tables and the rules on placing class it."""
    return soil.assumes("liquidity_index", "void_ratio", "blow_count", "rock_strength") if soil.tested else []


def lacks_state(soil: Material) -> list[Text]:
    """What must be known of it before an expansion may bear on it."""
    if soil.soil == "clay":
        return [] if soil.residual else soil.lacks("liquidity_index")
    if soil.soil == "silt" or soil.soil in GRANULAR:
        return [] if compactness(soil) else soil.lacks("compactness")
    if soil.soil == "loess":
        return soil.lacks("collapsible")
    if soil.soil == "rock":
        return soil.lacks("weathering")
    return [text("lacking.soil", stratum=soil.name)] if soil.soil == "unknown" else []


def permeable(soil: Material) -> bool | None:
    if soil.permeable is not None:
        return soil.permeable
    return True if soil.soil in GRANULAR else False if soil.soil in CLAYEY else None


def buoyant(soil: Material, submerged: bool, work: Working) -> bool:
    """Whether γ_2 is buoyant over this bearing stratum. In doubt it is, which gives less."""
    known = permeable(soil)
    if known is None and submerged:
        work.assumed.append(text("friction.assumed.permeable", stratum=soil.name))
    return submerged and known is not False


def is_weak(soil: Material) -> bool:
    """Mud, peat, flowing clay, loose sand, liquefiable soil or a cave."""
    return (
        soil.soil in SOFT
        or soil.soil == "cave"
        or (soil.soil == "clay" and (soil.liquidity_index or 0) > 1)
        or (soil.soil in SANDS and compactness(soil) == "loose")
        or soil.liquefaction not in (None, "none")
    )


def tabled_factors(soil: Material) -> tuple[float, float]:
    """k_1 and k_2. Soil of unknown state takes the least of its kind, and what the table omits takes none."""
    if row := _WIDTH_AND_DEPTH.get(table_name(soil).replace("gravelly", "coarse")):
        state = compactness(soil)
        width, depth = row[state == "dense"]
        return (width / 2, depth / 2) if state in (None, "loose") else (width, depth)
    if soil.soil == "clay":
        stiff = soil.liquidity_index is not None and soil.liquidity_index < 0.5 and not soil.residual
        return 0.0, 2.5 if stiff else 1.5
    return 0.0, 1.5 if soil.soil in ("silt", "loess") or soil.weathering == "complete" else 0.0


@remembered
def _tabled_depth_factor(soil: Material) -> tuple[float, tuple[Text, ...]]:
    factor = float(tabled_factors(soil)[1])
    return factor, (text("friction.assumed.depth_factor", stratum=soil.name, value=factor), *assumed_state(soil))


def depth_factor(soil: Material, work: Working) -> float:
    if soil.depth_factor is not None:
        return need(soil, "depth_factor", work)
    factor, notes = _tabled_depth_factor(soil)
    work.assumed += notes
    return factor


def need(soil: Material, name: str, work: Working) -> float:
    """A property. Where it is missing the working lacks it, and 0 stands in."""
    value: float | None = getattr(soil, name)
    if value is None:
        work.lacking += soil.lacks(name)
    elif soil.typical or soil.tested:
        work.assumed += soil.assumes(name)
    return value or 0.0


def may_liquefy(soil: Material, depth: float, submerged: bool) -> list[Text]:
    """Saturated sand and silt in the top 20 m must be said not to liquefy."""
    prone = submerged and depth < 20 and (soil.soil in SANDS or soil.soil == "silt")
    return soil.lacks("liquefaction") if prone else []
