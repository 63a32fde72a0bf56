import math
from itertools import product

import pytest

from railground.calc.section import check_section
from railground.calc.stability.search import critical_circles
from railground.calc.stability.slope import check_slope, slope_model
from railground.calc.text import InputError
from support.sections import RANDOM_SECTIONS, ROCK, random_slope, site, slope, stratum
from support.slices import exhaustive

KINDS = RANDOM_SECTIONS | {"slope": lambda seed: slope_model(random_slope(seed), 1)}
HARD = [
    ("piled", 10_070),  # A shallow slip that just clears a pile's head.
    ("piled", 80),  # A deep one that enters the far slope upright.
    ("hillside", 195),  # One that passes under the far end of a geogrid.
    ("hillside", 20_073),  # The whole fill slides on its base.
    ("hillside", 70_391),  # So it does here, in a hollow that the grid steps over.
    ("piled", 40_092),  # Upright, past a pile's head and down to a floor, all at once.
    ("piled hillside", 80_129),  # Past three piles at once.
    ("replaced", 70_511),  # Upright at the far toe.
    ("slope", 80_134),  # A metre of one bench.
]


@pytest.mark.parametrize(("kind", "seed"), [*product(KINDS, range(5)), *HARD])
def test_no_worse_than_brute_force(kind, seed):
    built = KINDS[kind](seed)
    for bishop, (factor, _) in zip((False, True), critical_circles(*built), strict=True):
        assert factor <= 1.01 * exhaustive(*built, bishop, circles=10_000)


def test_bishops_search_is_the_same_alone():
    built = KINDS["natural"](0)
    assert critical_circles(*built, swedish=False)[0][0] == critical_circles(*built)[1][0]


@pytest.mark.parametrize(("run", "number"), [(0, 3.83), (10 / math.sqrt(3), 5.24)])
def test_taylors_stability_numbers(run, number):
    """γH/c at failure for φ = 0, at 90° and 60°."""
    result = check_slope(slope(-3, ([(-40, 10), (0, 10), (run, 0), (40, 0)], 20, 50, 0)))
    assert result.values["stability.swedish"] == pytest.approx(number * 50 / 200, rel=0.005)


def test_cohesionless_fill_slides_as_an_infinite_slope():
    result = check_section(site(ROCK, cohesion=0, loads=()))
    assert result.values["stability.swedish"] == pytest.approx(1.5 * math.tan(math.radians(35)), rel=0.002)


def test_the_slip_finds_a_buried_seam():
    clay, seam = stratum("clay", 4, 19, 25, 0), stratum("soft_clay", 0.3, 16, 2, 0)
    values = check_section(site(clay, seam, stratum("clay", 9, 19, 40, 0), ROCK, cohesion=60)).values
    assert values["stability.swedish.radius"] - values["stability.swedish.y"] == pytest.approx(4.3, abs=0.01)


def test_a_slope_may_face_either_way():
    face = [(-30, 10), (0, 10), (15, 0), (50, 0)]
    right, left = (check_slope(slope(-8, ([(side * x, y) for x, y in face], 19, 15, 20))) for side in (1, -1))
    assert [check.value for check in left.checks] == pytest.approx([check.value for check in right.checks], rel=1e-3)
    assert (right.values["stability.swedish.side"], left.values["stability.swedish.side"]) == (1, -1)


def test_a_slip_that_reaches_the_end_of_the_drawing_does_not_pass():
    result = check_slope(slope(-30, ([(-4, 5), (0, 5), (10, 0), (14, 0)], 18, 60, 0), required_factor=1.2))
    assert result.values["stability.swedish"] > 1.3
    assert result.status == "unchecked"


@pytest.mark.parametrize(
    ("top", "circle", "key"),
    [
        ([(0, 5), (50, 5)], None, "input.nothing_slides"),
        ([(0, 9), (10, 9), (20, 4), (40, 4)], (15, 40, 5), "input.circle_misses"),
        ([(0, 9), (10, 9), (20, 4), (40, 4)], (17, 12, 13), "input.circle_misses"),
    ],
)
def test_nothing_to_slide_is_bad_input(top, circle, key):
    with pytest.raises(InputError) as error:
        check_slope(slope(0, (top, 19, 10, 20), circle=circle))
    assert error.value.problems[0].key == key
