"""Compound slips and the unbalanced thrust method (3.2.8, 3.2.9)."""

import math
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq

from railground.calc.check import Table
from railground.calc.formula import sin, tan
from railground.calc.improvement import Improvement
from railground.calc.site import Geogrid
from railground.calc.stability.checks import check_stability
from railground.calc.stability.circle import safety_factors, workspace
from railground.calc.stability.compound import along_arc
from railground.calc.stability.compound_search import critical_compound
from railground.calc.stability.slip import THRUST, Slip
from railground.calc.stability.slope import check_slope
from railground.calc.stability.thrust import HELD, cut_blocks, thrust_factor
from railground.calc.text import InputError
from railground.plugin import calc
from support.sections import RANDOM_SECTIONS, ROCK, by_id, cfg, model, random_site, site, slope, stratum
from support.slices import exhaustive_compound

FACE = [(-40, 10), (0, 10), (20, 0), (60, 0)]
SEAM = (stratum("clay", 2, 19, 30, 10), stratum("soft_clay", 0.5, 16, 6, 0), stratum("clay", 20, 19, 60, 15))


def printed_factor(blocks):
    """3.2.9-1 and -2 as they stand, for blocks of (W, α, l, c, φ)."""

    def last_thrust(factor):
        thrust, above = 0.0, 0.0
        for weight, alpha, length, c, phi in blocks:
            handed_on = sin(90 - (above - alpha)) - tan(phi) / factor * sin(above - alpha)
            own = weight * sin(alpha) - (c * length + weight * sin(90 - alpha) * tan(phi)) / factor
            thrust, above = own + thrust * handed_on, alpha
        return thrust

    return brentq(last_thrust, 0.5, 20)


def test_three_blocks_by_hand():
    corners, areas = [(-10, 10), (0, -2), (20, -4), (28, 0)], [60, 160, 16]
    blocks = [
        (19 * area, math.degrees(math.atan2(a[1] - b[1], b[0] - a[0])), math.dist(a, b), 12, 18)
        for (a, b), area in zip(pairwise(corners), areas, strict=True)
    ]
    for side in (1, -1):
        face, slip = ([(side * x, y) for x, y in line] for line in (FACE, corners))
        values = check_slope(slope(-9, (face, 19, 12, 18), slip=slip)).values
        assert values["stability.thrust"] == pytest.approx(printed_factor(blocks), rel=1e-5)
        drawn = [values[f"stability.thrust.{axis}{number}"] for number in (1, 2, 3, 4) for axis in "xy"]
        assert drawn == pytest.approx([value for corner in slip for value in corner], abs=1e-6)


def test_a_stable_head_does_not_hold_up_the_rest_of_a_given_slip():
    lower = printed_factor([(19 * 20, math.degrees(math.atan(0.4)), math.hypot(20, 8), 5, 15)])
    found = check_slope(slope(-9, (FACE, 19, 5, 15), slip=[(-30, 10), (0, 8), (20, 0)]))
    assert found.values["stability.thrust"] == pytest.approx(lower, rel=1e-4)


def test_the_example_is_a_wedge_on_a_plane():
    """The slip is drawn on the mudstone, and must take the seam's strength."""
    weight, length, alpha = 20 * 30 * 10 / 2, math.hypot(40, 10), math.atan(0.25)
    values = calc(Path(__file__).parents[3] / "docs/examples/slope.toml")["values"]
    for id, k in (("stability.thrust", 0), ("stability.seismic.thrust", 0.05)):
        resisting = 10 * length + weight * (math.cos(alpha) - k * math.sin(alpha)) * tan(14)
        assert values[id] == pytest.approx(resisting / (weight * (math.sin(alpha) + k * math.cos(alpha))), rel=0.003)


def test_water_lifts_a_wedge():
    """Water at the surface of a wedge of area A pushes on its base with γ_w·A / cos α."""
    cos, sin_ = 3 / math.sqrt(10), 1 / math.sqrt(10)
    found = check_slope(slope(-9, (FACE, 20, 10, 30), slip=[(-10, 10), (20, 0)], water=FACE))
    exact = (10 * math.hypot(30, 10) + (1000 * cos - 9.81 * 50 / cos) * tan(30)) / (1000 * sin_)
    assert found.values["stability.thrust"] == pytest.approx(exact, rel=1e-4)


def test_the_weak_layer_of_acads_3a():
    """Its figures are recalled: by methods that also balance moments the factor is 1.26.

    The thrust method gives more, which the commentary's margin of 0.1 must cover. A circle gives more still.
    """
    tops = [(20, 27.75), (43, 27.75), (67.5, 40), (84, 40)], [(20, 27), (84, 27)], [(20, 26.5), (84, 26.5)]
    soils = (18.84, 28.5, 20), (18.84, 0, 10), (18.84, 28.5, 20)
    values = check_slope(slope(20, *((top, *soil) for top, soil in zip(tops, soils, strict=True)))).values
    assert 1.26 < values["stability.thrust"] < 1.36 < values["stability.bishop"]


def test_on_a_circle_in_clay_the_thrust_method_balances_moments():
    """With φ = 0 every method agrees. A deep circle shows whether the chords lose thrust."""
    mesh, _ = model(site(stratum("clay", 40, 18, 30, 0), cohesion=30, friction_angle=0, loads=()))
    circle = np.array([11, 12, 45, 11 - math.sqrt(45**2 - 12**2), 11 + math.sqrt(45**2 - 12**2)])
    path, (slices, cuts) = np.zeros(100), workspace(mesh)
    count = cut_blocks(mesh, path[: 2 * along_arc(circle, 48, path)], -1, False, slices, cuts)
    assert thrust_factor(slices, count, False) == pytest.approx(
        safety_factors(mesh, circle, False, slices, cuts)[0], rel=0.01
    )


def test_the_search_follows_a_bent_rockhead():
    rock = [(-40, 9), (-12, 9), (-4, 2), (20, 0), (60, -1)]
    strata = (FACE, 19, 8, 14), (rock, 23, 300, 40)
    along = check_slope(slope(-9, *strata, slip=[(-13.14, 10), *rock[1:4]])).values["stability.thrust"]
    assert check_slope(slope(-9, *strata)).values["stability.thrust"] <= along


@pytest.mark.parametrize("seed", range(5))
def test_no_worse_than_brute_force(seed):
    built = model(random_site(seed))
    assert critical_compound(*built)[0] <= 1.01 * exhaustive_compound(*built, slips=600)


@pytest.mark.parametrize(
    ("kind", "seed"),
    [
        *(("hillside", seed) for seed in (20_000, 20_041, 20_062, 20_400, 20_451, 20_476, 50_249, 50_266, 50_290)),
        *(("piled", seed) for seed in (20_001, 20_012, 20_054, 20_115, 20_185, 60_091)),
        ("natural", 20_067),
        ("replaced", 20_160),
    ],
)
def test_a_narrow_hollow_is_found(kind, seed):
    built = RANDOM_SECTIONS[kind](seed)
    assert critical_compound(*built)[0] <= 1.01 * exhaustive_compound(*built)


def test_a_slip_of_the_whole_hillside_stays_within_the_modelled_ground():
    mesh, space = RANDOM_SECTIONS["hillside"](30_054)
    factor, slices = critical_compound(mesh, space)
    assert Slip(THRUST, factor, slices, mesh, 1).ends == pytest.approx(space.surface[[0, -1], 0], abs=0.01)
    assert thrust_factor(slices, len(slices), False) == pytest.approx(factor)


def test_a_thin_seam_is_followed_and_held_to_the_higher_limit():
    result = check_stability(site(*SEAM, ROCK), Improvement())
    levels = [value for id, value in result.values.items() if id.startswith("stability.thrust.y")]
    assert min(levels) == pytest.approx(-2.5, abs=0.01)
    assert result.values["stability.thrust"] < result.values["stability.bishop"]
    assert by_id(result)["stability.thrust"].limit == 1.35


@pytest.mark.parametrize(
    ("strata", "changes", "piles", "sought"),
    [
        ((stratum("soft_clay", 20, 17, 15, 5),), {}, None, False),
        ((stratum("soft_clay", 20, 17, 15, 5),), {"strata_dip": 0.05}, None, True),
        (SEAM[2:], {}, None, False),
        (SEAM[2:], {"factors": {"compound_slips": True}}, None, True),
        (SEAM, {}, cfg(length=6, ultimate_capacity=900), False),
        (SEAM, {}, cfg(length=1.5, ultimate_capacity=900), True),
    ],
)
def test_when_compound_slips_are_sought(strata, changes, piles, sought):
    section = site(*strata, ROCK, **changes)
    result = check_stability(section, piles.improve(section) if piles else Improvement(), working=False)
    assert ("stability.thrust" in by_id(result)) == sought


def test_a_geogrid_never_pushes_a_slip_along():
    """The slip falls steeply through the geogrid by the far toe, and then runs level through the piles."""
    section = site(*SEAM, ROCK, geogrid=Geogrid(layers=2, strength=400))
    mesh, _ = model(section, cfg(length=8, cap_width=1.2).improve(section))
    heel, (slices, cuts) = mesh.support.heel, workspace(mesh)
    path = np.array([heel + 0.3, 0.1, heel + 0.31, -0.3, -0.1, -0.3])
    count = cut_blocks(mesh, path, -1, False, slices, cuts)
    assert count and slices[:count, HELD].tolist() == [0] * count  # Level: no N·sin α. Beyond the centreline: no F_x.


def test_the_working_leaves_no_thrust_with_geogrid_and_piles():
    section = site(*SEAM, ROCK, cross_fall=-0.1, geogrid=Geogrid(layers=2, strength=100))
    check = by_id(check_stability(section, cfg(length=8, ultimate_capacity=300).improve(section)))["stability.thrust"]
    _, piles, slices = (step.rows for step in check.working if isinstance(step, Table))
    pulls = sum((load * s + (force - held) * c) / spacing for _, _, load, s, held, c, force, spacing, _ in piles)
    crossing = next(row for row in slices if row[6] != 10)  # The first slice below the fill.
    assert sum(row[10] for row in slices) == pytest.approx(pulls + 80 * sin(90 - crossing[1]))
    thrust, above = 0.0, 0.0
    for _, alpha, length, weight, _, _, c, friction, _, _, pull, *_ in slices:
        normal = weight * sin(90 - alpha) + thrust * sin(above - alpha)
        resisting = c * length + max(normal, 0) * friction + pull
        thrust, above = weight * sin(alpha) + thrust - resisting / check.value, alpha
    assert thrust == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize("past", [-7e-7, 0, 7e-7, 0.1])
def test_the_geogrid_pulls_when_a_corner_is_a_hair_from_it(past):
    section = site(*SEAM, ROCK, geogrid=Geogrid(layers=2, strength=100))
    (mesh, _), height = model(section), section.embankment.height
    slices, cuts = workspace(mesh)
    path = np.array([1 - height / 3, height, 1 + past, -3 * past, 2, -3, 40, -3, 45, 0], dtype=float)
    count = cut_blocks(mesh, path, -1, False, slices, cuts)
    assert slices[:count, HELD].sum() == pytest.approx(80 / math.sqrt(10), rel=1e-4)  # T cos α, falling 3 in 1.


@pytest.mark.parametrize(
    "slip", [[(-10, 20), (30, 12)], [(-10, 10), (5, -20), (30, 0)], [(-10, 10), (10, 1)], [(70, 0), (80, -1)]]
)
def test_a_slip_that_cuts_out_nothing_is_bad_input(slip):
    with pytest.raises(InputError, match="slip_misses"):
        check_slope(slope(-9, (FACE, 19, 5, 15), slip=slip))
