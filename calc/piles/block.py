"""A group of friction piles as one deep footing: its bearing, the strata beneath it and its settlement."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from railground.calc.check import Check, Result, Table, Working
from railground.calc.formula import formula, tan
from railground.calc.ground.profile import Array
from railground.calc.ground.strata import SOFT
from railground.calc.piles.base import Pile, PileSite
from railground.calc.piles.cap import CapLoad, Point
from railground.calc.piles.footprint import Footprint, footprint
from railground.calc.piles.friction.column import Column, column_of
from railground.calc.piles.friction.loads import excess_weight, load_increase
from railground.calc.piles.friction.readings import ROTARY, FrictionReading
from railground.calc.piles.friction.soils import buoyant, depth_factor, is_weak, need, tabled_factors
from railground.calc.piles.friction.sway import concrete_modulus, embedded_from, scour_line
from railground.calc.piles.lateral import RAILWAY_CODE
from railground.calc.piles.outline import Outline, outline
from railground.calc.record import record, remembered
from railground.calc.text import text

_BLOCK, _SETTLEMENT = f"{ROTARY} 3.0.7", f"{ROTARY} 5.3.1"
# Compression is summed until the added stress is this share of the effective self-weight.
_STRESS_RATIO = 0.1
# The mean modulus in MPa, and m_s.
_EXPERIENCE = ((2.5, 4, 7, 15, 20), (1.4, 1.3, 1.0, 0.4, 0.2))
_SOFT_EXPERIENCE = 1.3
_LIMIT = 20.0  # mm, as for ballastless track.
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)


@formula(RAILWAY_CODE, "s", "m", "d l φ̄")
def spread(diameter: float, length: float, angle: float) -> float:
    """From the axis of an outer pile to the edge of the block."""
    return diameter / 2 + length * tan(angle / 4)


@formula(RAILWAY_CODE, "σ_max", "kPa", "N ΔG A γ h M/W")
def base_stress(force: float, piles: float, area: float, weight: float, depth: float, bending: float) -> float:
    return (force + piles) / area + weight * depth + bending


@formula(RAILWAY_CODE, "[σ]", "kPa", "K σ_0 k_1 γ_1 b k_2 γ_2 h")
def allowable_stress(
    increase: float, bearing: float, k1: float, below: float, width: float, k2: float, above: float, depth: float
) -> float:
    return increase * (bearing + k1 * below * (min(max(width, 2), 10) - 2) + k2 * above * (max(depth, 3) - 3))


@formula(RAILWAY_CODE, "σ_z", "kPa", "γ h+z α σ_h−γh")
def stress_beneath(weight: float, depth: float, share: float, added: float) -> float:
    return weight * depth + share * added


@formula(RAILWAY_CODE, "S_e", "mm", "N l E_c A")
def shortening(force: float, length: float, modulus: float, area: float) -> float:
    return force * length / (modulus * area)


@formula(RAILWAY_CODE, "S", "mm", "m_s ΣS_i S_e")
def total_settlement(factor: float, ground: float, piles: float) -> float:
    return factor * ground + piles


@record
class _Block:
    pile: Pile  # The one that ends highest.
    site: PileSite
    column: Column
    base: Footprint
    tip: float
    excess: float  # The piles' weight over that of the soil which they replace.
    section: float  # Of all the piles at their thinnest.
    load: CapLoad

    def allowed(self, depth: float, work: Working) -> tuple[float, float]:
        """[σ] at a depth, and the γ_2 that goes with it."""
        soil, top = self.column.at(depth), scour_line(self.pile)
        light = buoyant(soil, self.column.submerged(depth), work)
        above = self.column.mean_weight(top, depth, work, buoyant=light)
        k1, tabled = tabled_factors(soil)
        below = self.column.mean_weight(depth, depth + 0.01, work, buoyant=light) if k1 else 0.0
        # Ground that the table omits still bears the weight that it has always borne.
        k2 = depth_factor(soil, work) if tabled or soil.depth_factor is not None else 1.0
        increase = load_increase(self.pile.type, self.load.load_case, self.site.factors, work)
        bearing, width = need(soil, "bearing", work), self.base.sides[0]
        return work.apply(allowable_stress, increase, bearing, k1, below, width, k2, above, depth - top), above

    def added(self, force: float, depths: Array) -> Array:
        return max(force + self.excess, 0.0) / self.base.area * self.base.stress_share(depths - self.tip)

    def stressed_depth(self, force: float, work: Working) -> float:
        """Where the added stress fades or rock is met, taking in any soft soil that is known below."""
        ground = self.site.ground
        depths = np.linspace(self.tip, ground.depth, 201)
        own = ground.effective_stress(np.append(depths, scour_line(self.pile)))
        margin = _STRESS_RATIO * (own[:-1] - own[-1]) - self.added(force, depths)  # It grows with depth.
        end, faded = float(np.interp(0, margin, depths)), margin[-1] >= 0
        self.column.mean_weight(0, min(end, ground.rigid_base or end), work, buoyant=True)
        caves = [cave for cave in self.column.caves if cave.base > self.tip and cave.top < end]
        work.lacking += [text("friction.lacking.cave_under_group", depth=cave.top) for cave in caves]
        if not faded and ground.rigid_base is None:
            work.lacking.append(text("lacking.compressible_depth", known=ground.depth, ratio=_STRESS_RATIO))
        end = max([end, *(layer.base for layer in ground.layers if layer.material.soil in SOFT)])
        return end if ground.rigid_base is None else min(end, max(ground.rigid_base, self.tip))


def _bearing(block: _Block, work: Working) -> Result:
    load = block.load
    limit, weight = block.allowed(block.tip, work)
    if work.lacking:
        return Result(checks=[work.unchecked("group.block", _BLOCK, unit="kPa")])
    bending = block.base.bending_stress(np.array([load.moment_y, load.moment_x]) - load.force * block.base.centre)
    depth = block.tip - scour_line(block.pile)
    stress = work.apply(base_stress, load.force, block.excess, block.base.area, weight, depth, bending)
    values = {"group.block_area": block.base.area, "group.block_stress": stress, "group.block_allowable": limit}
    return Result(values, [work.compare("group.block", _BLOCK, stress, most=limit, unit="kPa")])


def _weak_layers(block: _Block, start: Working) -> list[Check]:
    """The worst of the strata within the stressed depth that are weaker than the one at the tips."""
    unknown = Working()
    end = block.stressed_depth(block.load.force, unknown)
    unknown.assumed += block.column.assumed_below(block.tip)
    bearing = block.column.at(block.tip).bearing or np.inf
    added = max(block.load.force + block.excess, 0.0) / block.base.area
    found = []
    for layer in list(block.site.ground.between(block.tip, end))[1:]:
        soil = layer.material
        if soil.soil == "cave" or not (is_weak(soil) or (soil.bearing or 0) < bearing):
            continue
        work = Working(steps=[text("friction.working.weak_layer", stratum=soil.name, depth=layer.top)])
        limit, weight = block.allowed(layer.top, work)
        unknown.lacking += work.lacking
        if not work.lacking:
            share = float(block.base.stress_share(np.array(layer.top - block.tip)))
            stress = work.apply(stress_beneath, weight, layer.top - scour_line(block.pile), share, added)
            found.append((stress, limit, work))
    if not found:
        return [start.then(unknown).unchecked("group.weak_layer", _BLOCK, unit="kPa")] if unknown.lacking else []
    stress, limit, work = max(found, key=lambda one: one[0] / one[1])
    return [start.then(work, unknown).compare("group.weak_layer", _BLOCK, stress, most=limit, unit="kPa")]


def _settlement(block: _Block, work: Working) -> Result:
    factors, load = block.site.factors, block.load
    force = load.force if load.permanent is None else load.permanent
    limit = factors.group_settlement_limit or _LIMIT
    work.readings.append(FrictionReading.GROUP_SETTLEMENT)
    rows: list[tuple[str | float, ...]] = []
    stress_area, compressed, soft = 0.0, 0.0, False
    for layer in block.site.ground.between(block.tip, block.stressed_depth(force, work)):
        soil = layer.material
        if soil.soil != "cave" and not soil.rigid and (modulus := need(soil, "modulus", work)):
            stress = float(block.added(force, layer.top + layer.thickness * (_POINTS + 1) / 2) @ _WEIGHTS / 2)
            rows.append((soil.name, layer.top, layer.base, stress, modulus, stress * layer.thickness / modulus))
            stress_area += stress * layer.thickness
            compressed += stress * layer.thickness / modulus
            soft |= soil.soil in SOFT
    if work.lacking and not rows:
        return Result(checks=[work.unchecked("group.settlement", _SETTLEMENT, limit=limit, unit="mm")])
    columns = (text("working.stratum"), "z_1 (m)", "z_2 (m)", "Δp (kPa)", "E_s (MPa)", "S_i (mm)")
    work.steps.append(Table(text("friction.working.layers"), columns, rows))
    tabled = float(np.interp(stress_area / compressed, *_EXPERIENCE)) if compressed else 1.0
    factor = factors.group_settlement or max(tabled, _SOFT_EXPERIENCE * soft)
    length, modulus = block.tip - block.pile.head_depth, concrete_modulus(block.pile, work)
    piles = work.apply(shortening, max(force, 0.0), length, modulus, block.section)
    total = work.apply(total_settlement, factor, compressed, piles)
    values = {} if work.lacking else {"group.settlement": total}
    return Result(values, [work.compare("group.settlement", _SETTLEMENT, total, most=limit, unit="mm")])


@remembered
def _outline(pile: Pile) -> Outline:
    """A group is checked on the ground of one hole after another."""
    return outline(pile)


def check_block(
    piles: Sequence[Pile], points: Sequence[Point], site: PileSite, load: CapLoad, *, settles: bool = True
) -> Result:
    """The block ends at the highest tip."""
    pile = min(piles, key=lambda pile: pile.head_depth + (pile.length or 0))
    shape, shapes = _outline(pile), Counter(map(_outline, piles))
    ground, top, tip = site.ground, embedded_from(pile), shape.tip
    work = Working(assumed=list(ground.assumed), readings=[FrictionReading.ROTARY_DRAFT, FrictionReading.GROUP_BLOCK])
    if tip >= ground.depth:
        work.lacking.append(text("friction.lacking.tip", tip=tip, known=ground.depth))
    elif tip <= top:
        work.lacking.append(text("friction.lacking.support"))
    layers = [layer for layer in ground.between(top, tip) if layer.material.soil != "cave"]
    # Rock of unknown angle spreads nothing.
    angles = [need(layer.material, "friction_angle", Working() if layer.material.rigid else work) for layer in layers]
    work.assumed += [note for layer in layers for note in layer.material.assumes("friction_angle")]
    if work.lacking:
        settlement = [work.unchecked("group.settlement", _SETTLEMENT)] * settles
        return Result(checks=[work.unchecked("group.block", _BLOCK), *settlement])
    angle = sum(angle * layer.thickness for angle, layer in zip(angles, layers, strict=True)) / (tip - top)
    base = footprint(points, work.apply(spread, shape.segments[-1].diameter, tip - top, angle))
    work.steps.append(text("friction.working.block", width=base.sides[0], length=base.sides[1], depth=tip))
    column = column_of(ground)
    excess = sum(count * excess_weight(one, column, scour_line(pile)) for one, count in shapes.items())
    block = _Block(pile, site, column, base, tip, excess, sum(one.segments[-1].area for one in shapes.elements()), load)
    bearing = work.then()
    result = _bearing(block, bearing) + Result(checks=_weak_layers(block, work), warnings=bearing.warnings)
    return result + _settlement(block, work.then()) if settles else result
