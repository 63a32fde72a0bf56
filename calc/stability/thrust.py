"""The safety factor of a slip of straight lengths, by the unbalanced thrust method (3.2.9), compiled."""

from math import inf, sqrt

from railground.calc.ground.profile import Array
from railground.calc.model import WATER_WEIGHT
from railground.calc.stability import circle as c
from railground.calc.stability import mesh as m
from railground.calc.stability.compiling import compiled, inlined
from railground.calc.stability.mesh import Mesh
from railground.calc.stability.pile_moment import head_restraint, pile_thrusts

# A slice has a circle's first ten fields, with X at its left edge, and then these: the horizontal force Q of an
# earthquake and of free water, the pull P of geogrid and piles along the slip, and the slip's level at X.
PUSH, HELD, LEVEL = 10, 11, 12
_STRAIGHT = 1e-7  # The sine of the least angle that counts as a bend.
_SLIVER = 1e-4  # The most that a steep slip falls across a slice too thin to keep, m.
_CURVE = 0.966  # cos 15°: no bend between the chords of an arc is sharper.


@inlined
def _weigh(mesh: Mesh, k: int, j: int, ends: tuple[float, float, float, float], slices: Array, i: int) -> None:
    """Make slice `i`, whose base runs between two points in layer `j` of strip `k`."""
    strips, cells, (xa, ya, xb, yb) = mesh.strips, mesh.cells, ends
    width, run, y = xb - xa, (xa + xb) / 2 - strips[k, m.LEFT], (ya + yb) / 2
    length = sqrt(width * width + (ya - yb) ** 2)
    depth = cells[k, j, m.TOP] + cells[k, j, m.TOP_SLOPE] * run - y
    stress = cells[k, j, m.STRESS] + cells[k, j, m.STRESS_SLOPE] * run + cells[k, j, m.WEIGHT] * depth
    water = strips[k, m.WATER] + strips[k, m.WATER_SLOPE] * run
    flood = max(water - cells[k, 0, m.TOP] - cells[k, 0, m.TOP_SLOPE] * run, 0.0)
    push = WATER_WEIGHT * flood * cells[k, 0, m.TOP_SLOPE]
    if mesh.seismic > 0:
        push += mesh.seismic * m.soil_above(cells, k, run, y)[0]
    slices[i, c.X], slices[i, LEVEL], slices[i, c.LENGTH] = xa, ya, length
    slices[i, c.SIN], slices[i, c.COS] = (ya - yb) / length, width / length
    slices[i, c.WEIGHT], slices[i, PUSH], slices[i, HELD] = stress * width, push * width, 0.0
    slices[i, c.FILL_WEIGHT] = (strips[k, m.FILL] + strips[k, m.FILL_SLOPE] * run) * width
    slices[i, c.PORE_FORCE] = WATER_WEIGHT * max(water - y, 0.0) * cells[k, j, m.PORE] * length
    slices[i, c.COHESION], slices[i, c.FRICTION] = cells[k, j, m.COHESION], cells[k, j, m.FRICTION]
    slices[i, c.FILL_FRICTION] = cells[k, j, m.FILL_FRICTION]


@compiled
def cut_blocks(mesh: Mesh, path: Array, bed: int, must_follow: bool, slices: Array, cuts: Array) -> int:
    """Slice a path at its corners and at every boundary. Gives the count, or 0 if it leaves the ground.

    Where the path would cut layer `bed` or one below it, the slip follows the top of that layer instead.
    """
    strips, cells = mesh.strips, mesh.cells
    layers, count, k, followed = cells.shape[1], 0, 0, False
    for p in range(0, len(path) - 2, 2):
        left, stop = path[p], path[p + 2]
        while stop - left > 1e-9:
            while k + 1 < len(strips) and strips[k, m.RIGHT] <= left + 1e-9:
                k += 1
            x0, rise = strips[k, m.LEFT], (path[p + 3] - path[p + 1]) / (stop - path[p])
            right = min(stop, strips[k, m.RIGHT]) if k + 1 < len(strips) else stop
            start = path[p + 1] + rise * (x0 - path[p])  # The path's level at the strip's left edge.
            cuts[0], found = left, 1
            for j in range(-1, layers):
                gap = (cells[k, j, m.TOP] if j >= 0 else strips[k, m.WATER]) - start
                closing = rise - (cells[k, j, m.TOP_SLOPE] if j >= 0 else strips[k, m.WATER_SLOPE])
                before, after = gap - closing * (left - x0), gap - closing * (right - x0)
                if before * after < 0:
                    found = m.add_cut(cuts, found, max(x0 + gap / closing, left))
                elif j >= 0 and before < 0 and after < 0:
                    break
            cuts[found] = right
            for i in range(found):
                xa, xb, level, slope = cuts[i], cuts[i + 1], start, rise
                if xb - xa < 1e-6:
                    continue
                run = (xa + xb) / 2 - x0
                j = m.layer_at(cells, k, run, level + slope * run)
                if 0 <= bed <= j:
                    level, slope, followed = cells[k, bed, m.TOP], cells[k, bed, m.TOP_SLOPE], True
                    j = m.layer_at(cells, k, run, level + slope * run + 1e-6)
                if j < 0 or j == layers - 1 or count == len(slices):
                    return 0
                _weigh(mesh, k, j, (xa, level + slope * (xa - x0), xb, level + slope * (xb - x0)), slices, count)
                count += 1
            left = right
    if count and (mesh.support.tension > 0 or len(mesh.piles)):
        hold(mesh, slices[:count], slices[:0])
    return count if followed or not must_follow else 0


@inlined
def _below_ground(slices: Array, j: int, x: float, fall: float) -> tuple[int, float]:
    """The slice at x, which is `j` or later, and how far below the ground the slip is there; 0 outside it."""
    while j + 1 < len(slices) and slices[j + 1, c.X] <= x:
        j += 1
    run = (x - slices[j, c.X]) / slices[j, c.COS]
    return j, max(fall * x - slices[j, LEVEL] + run * slices[j, c.SIN], 0.0) if 0 <= run <= slices[j, c.LENGTH] else 0.0


@inlined
def _pull_geogrid(support: m.Support, slices: Array) -> tuple[float, float]:
    """Give the slice that cuts the geogrid its pull. Gives how far from the toe that is, and the pull; else 0 and 0."""
    for j in range(1, len(slices)):
        x, going_down = slices[j, c.X], slices[j, c.SIN] > -support.fall * slices[j, c.COS]
        if going_down and support.heel < x < support.toe and -_SLIVER < slices[j, LEVEL] - support.fall * x < 1e-6:
            slices[j, HELD] = support.tension * slices[j, c.COS]
            return support.toe - x, slices[j, HELD]
    return 0.0, 0.0


@inlined
def _pull_piles(mesh: Mesh, slices: Array, crossing: float, record: Array) -> float:
    """Add to each slice the pull of the piles that it cuts. Gives the part of it that is from F_x and ΔT."""
    support, piles, sideways = mesh.support, mesh.piles, 0.0
    key, key_depth, j = 0, 0.0, 0
    for i in range(len(piles)):
        j, depth = _below_ground(slices, j, piles[i, m.PILE_X], support.fall)
        # Along a level run several are cut equally deep. The outermost is then the key, which gives the least hold.
        if m.positive(key_depth - 1e-6) < depth < piles[i, m.PILE_LENGTH]:
            key, key_depth = i, depth
    j = 0
    for i in range(len(piles)):
        x, load = piles[i, m.PILE_X], piles[i, m.PILE_LOAD]
        j, depth = _below_ground(slices, j, x, support.fall)
        if len(record):
            record[i, 0], record[i, 1] = x, depth
        if 0 < depth < piles[i, m.PILE_LENGTH]:
            held, sin, cos = head_restraint(piles, i, support, crossing), slices[j, c.SIN], slices[j, c.COS]
            thrusts = pile_thrusts(piles, mesh.earth, support.thrust_height, i, depth, key, key_depth, held)
            slices[j, HELD] += (load * sin + (min(thrusts) - held) * cos) / piles[i, m.ROW_SPACING]
            sideways += (min(thrusts) - held) * cos / piles[i, m.ROW_SPACING]
            if len(record):
                for field, value in enumerate((x, depth, load, sin, held, cos, *thrusts)):
                    record[i, field] = value
    return sideways


@compiled
def hold(mesh: Mesh, slices: Array, record: Array) -> None:
    """Give each slice the pull of the geogrid and piles that its base cuts (3.2.7-6, commentary 3.2.10-1).

    ΔT is a share of the geogrid's own pull. A steep slip gets little of that pull, yet loses ΔT in full at each pile
    along its level run. If geogrid and piles would then push the slip along, the geogrid is left out.

    If `record` has rows, each pile's terms go into its own, with α's sine and cosine in place of l_N and l_F.
    """
    for attempt in range(2):
        for j in range(len(slices)):
            slices[j, HELD] = 0.0
        crossing, pull = _pull_geogrid(mesh.support, slices) if attempt == 0 else (0.0, 0.0)
        if pull + _pull_piles(mesh, slices, crossing, record) >= 0:
            break


@inlined
def residual_thrust(slices: Array, count: int, mobilised: float, given: bool, record: Array) -> tuple[float, float]:
    """The last slice's E (3.2.9-1) when 1/F_s is `mobilised`, and its rate of change with that.

    A `given` slip hands on no tension at a bend, so that its lower part may slide alone; a search tries that part as
    a slip of its own. The slight bends of a searched slip stand for a curve, where cos Δ of 3.2.9-2 tends to 1: chords
    would lose thrust at each bend and flatter a deep slip. Any rows of `record` get each slice's D, S and E.
    """
    thrust, rate = 0.0, 0.0
    for i in range(count):
        sin, cos, tan = slices[i, c.SIN], slices[i, c.COS], slices[i, c.FRICTION]
        before = max(i - 1, 0)
        turn = slices[before, c.SIN] * cos - slices[before, c.COS] * sin
        keep = slices[before, c.COS] * cos + slices[before, c.SIN] * sin
        keep = 1.0 if keep > _CURVE and not given else keep
        if given and thrust < 0 and abs(turn) > _STRAIGHT:
            thrust, rate = 0.0, 0.0
        weight, fill = slices[i, c.WEIGHT], slices[i, c.FILL_WEIGHT]
        grip = ((weight - fill) * tan + fill * slices[i, c.FILL_FRICTION]) * cos
        grip += (thrust * turn - slices[i, c.PORE_FORCE] - slices[i, PUSH] * sin) * tan
        resisting = slices[i, c.COHESION] * slices[i, c.LENGTH] + max(grip, 0.0) + slices[i, HELD]
        driving = weight * sin + slices[i, PUSH] * cos + thrust * keep
        rate = rate * (keep - (mobilised * turn * tan if grip > 0 else 0.0)) - resisting
        thrust = driving - mobilised * resisting
        if len(record):
            record[i, 0], record[i, 1], record[i, 2] = driving, resisting, thrust
    return thrust, rate


@compiled
def thrust_factor(slices: Array, count: int, given: bool) -> float:
    """The F_s that leaves the last slice no thrust, or infinity if nothing drives the slip."""
    mobilised, low, high = 0.0, 0.0, inf
    for _ in range(60):  # Newton's method on 1/F_s, kept within a bracket.
        thrust, rate = residual_thrust(slices, count, mobilised, given, slices[:0])
        if mobilised == 0 and thrust < 1e-6:
            return inf
        low, high = (mobilised, high) if thrust > 0 else (low, mobilised)
        following = mobilised - thrust / rate if rate < 0 else -1.0
        close = 5e-4  # Newton's step leaves an error of about its own square.
        if not low <= following <= high:
            following, close = (low + high) / 2 if high < inf else 2 * low + 1, 1e-5
        if abs(following - mobilised) < close * following:
            return 1 / following
        mobilised = following
    return 1 / mobilised
