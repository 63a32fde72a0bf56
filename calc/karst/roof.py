"""Whether the roofs of the caves in a hole stand (21.2.4)."""

from itertools import takewhile

from railground.calc.check import SEVERITY, Result, Status, Working
from railground.calc.formula import formula, tan
from railground.calc.ground.profile import Layer
from railground.calc.ground.strata import Stratum
from railground.calc.karst.settings import Karst
from railground.calc.karst.sounding import Sounding
from railground.calc.readings import Reading
from railground.calc.record import record
from railground.calc.text import text


@formula("21.2.4", "H", "m", "H_0 K")
def choking_height(cave_height: float, bulking: float) -> float:
    """How much roof must fall before its rubble fills the cave."""
    return cave_height / (bulking - 1)


@formula("21.2.4", "H", "m", "l")
def intact_roof(span: float) -> float:
    return span / 2


@formula("21.2.4", "H_0", "m", "h_c H_b K h_b")
def with_cave_below(height: float, below: float, bulking: float, between: float) -> float:
    """A cave is higher by what its fallen floor leaves unfilled of the cave beneath."""
    return height + below - (bulking - 1) * between


@formula("21.2.4", "L", "m", "H_rock φ H_soil")
def clearance(rock: float, friction_angle: float, soil: float) -> float:
    """How far from a cave its collapse reaches the surface."""
    return rock / tan((45 + friction_angle / 2) / 1.25) + soil


@record
class Roof:
    hole: Sounding
    cave: Layer
    rock: tuple[Layer, ...]
    needed: float
    span: float | None
    work: Working
    height: float  # H_0
    floor: float  # The depth of the cave's floor, or of the lowest cave that it falls into.
    open_ended: bool = False  # Whether the hole stopped in that cave, so that the roof may need more than `needed`.

    @property
    def thickness(self) -> float:
        return sum(layer.thickness for layer in self.rock)

    @property
    def stands(self) -> bool:
        return self.thickness >= self.needed - 1e-9

    def reach(self, work: Working) -> float:
        """How far its collapse spreads at the surface."""
        work.readings.append(Reading.CAVE_CLEARANCE)
        friction = min((layer.material.friction_angle or 0.0 for layer in self.rock), default=0.0)
        return work.apply(clearance, self.thickness, friction, self.cave.top - self.thickness)


def _sound(layer: Layer) -> bool:
    return layer.material.soil == "rock" and layer.material.weathering != "complete"


def roofs(hole: Sounding, karst: Karst) -> list[Roof]:
    """The roofs that decide. One that falls into the cave above it is judged with that cave."""
    found: list[Roof] = []
    for cave in reversed(hole.caves):
        work = Working(readings=[Reading.CAVE_ROOF])
        rock = tuple(takewhile(_sound, reversed([layer for layer in hole.layers if layer.top < cave.top])))
        height, floor, below = cave.thickness, cave.base, found[-1] if found else None
        if below and not below.stands and below.cave.top - below.thickness < cave.base + 1e-6:
            work, floor = found.pop().work, below.floor
            height = work.apply(with_cave_below, height, below.height, karst.bulking, below.thickness)
        needed = work.apply(choking_height, height, karst.bulking)
        open_ended = floor == hole.layers[-1].base
        span = (cave.material.span if isinstance(cave.material, Stratum) else None) or karst.cave_span
        if span is None:
            work.assumed.append(text("karst.assumed.span"))
        elif rock and all(layer.material.integrity in ("intact", "fairly_intact") for layer in rock):
            bridging = work.apply(intact_roof, span)
            open_ended &= sum(layer.thickness for layer in rock) < bridging - 1e-9
            needed = min(needed, bridging)
        found.append(Roof(hole, cave, rock, needed, span, work, height, floor, open_ended))
    return found


def _verdict(roof: Roof) -> Result:
    work, cave = roof.work.then(), roof.cave
    where = text("karst.cave", hole=roof.hole.name, top=cave.top, base=cave.base)
    status: Status = "pass"
    reason = text("karst.reason.roof_stands", cave=where, roof=roof.thickness, needed=roof.needed)
    if roof.stands and roof.open_ended:
        work.lacking.append(text("grouting.lacking.floor", hole=roof.hole.name))
    if not roof.stands:
        status = "fail"
        reason = text("karst.reason.roof_thin", cave=where, roof=roof.thickness, needed=roof.needed)
    if not roof.stands and roof.hole.gap > 0:
        reach = roof.reach(work)
        if roof.span is not None and roof.hole.gap - roof.span > reach:
            status, reason = "pass", text("karst.reason.clear", cave=where, gap=roof.hole.gap, reach=reach)
        elif roof.span is None and roof.hole.gap > reach:
            status, reason = "unchecked", text("karst.reason.may_reach", cave=where, gap=roof.hole.gap)
    work.steps.append(text("karst.working.greatest_span", span=2 * roof.thickness))
    check = work.check("karst.roof", "21.2.4", status, reason, value=roof.thickness, limit=roof.needed, unit="m")
    return Result({"karst.roof_thickness": roof.thickness, "karst.greatest_span": 2 * roof.thickness}, [check])


def check_roofs(all_roofs: list[Roof]) -> Result:
    """The worst of them; of equals, the nearest and then the thinnest for its need."""
    ranked = sorted(all_roofs, key=lambda roof: (roof.hole.gap, roof.thickness / roof.needed))
    verdicts = []
    for verdict in map(_verdict, ranked):
        if verdict.status == "fail":
            return verdict
        verdicts.append(verdict)
    return max(verdicts, key=lambda result: SEVERITY.index(result.status), default=Result())
