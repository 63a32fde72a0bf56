import random
from dataclasses import replace
from itertools import combinations, pairwise

import pytest

from railground.calc.piles.friction.column import Column
from railground.calc.piles.outline import outline, proposed_outline
from railground.calc.piles.socket.column import Column as KarstColumn
from railground.calc.piles.socket.tip import check_tip_in_karst, may_end_in_karst
from support.friction import CAVE, CLAY, LIMESTONE, MUD, SAND, branched, pile, random_site, rotary, site

# What a proposal leaves to the detailer, and advice that no layout changes.
ASIDE = {"pile.cage", "pile.cap_edge", "pile.expansion_angle", "pile.machine", "karst.site", "karst.more_holes"}


def passes(design, place):
    return all(check.status == "pass" for check in design.check(place).checks if check.id not in ASIDE)


def exhaustive(design, place):
    """Every length and every set of expansions on the grid, through the pile's own checks."""
    column = Column(place.ground)
    patterns = design.patterns(design.diameter) if design.type != "bored" else []
    for halves in range(2, 200):
        length, tip = halves / 2, design.head_depth + halves / 2
        if passes(design.model_copy(update={"length": length}), place):
            return length
        spots = [pattern._replace(depth=i / 2) for i in range(1, int(2 * tip) - 3) for pattern in patterns]
        spots = [spot for spot in spots if spot.depth >= 5 or spot.shape != "bulb"]
        spots = [s for s in spots if s.top >= design.head_depth and column.at(s.depth).soil != "soft_clay"]
        for count in range(1, design.most_expansions + 1):
            for parts in combinations(spots, count):
                if any(b.depth - a.depth < (4 if a.shape == "bulb" else 2.8) for a, b in pairwise(parts)):
                    continue
                shape = replace(design.shape_to(tip), parts=parts)
                enough = design.capacity(shape, column, place.factors).compression >= design.load
                if enough and passes(design.with_parts(length, parts), place):
                    return length
    return None


@pytest.mark.parametrize(
    ("seed", "design"),
    [
        *((seed, pile(load=1500, uplift=100 * seed, head_depth=1.2)) for seed in range(4)),
        *((seed, rotary(load=3900, most_expansions=3)) for seed in range(4)),
        (4, rotary(load=2500, uplift=600, most_expansions=2, head_depth=2)),
        *((seed, branched(load=2600, most_expansions=2)) for seed in (0, 5)),
        (3, branched(load=1000, uplift=1500, most_expansions=1)),
    ],
)
def test_the_proposal_is_the_shortest_of_an_exhaustive_scan(seed, design):
    place = random_site(seed)
    assert design.propose(place).values["pile.proposed_length"] == exhaustive(design, place)


@pytest.mark.parametrize("seed", range(12))
def test_a_proposal_passes_when_it_is_checked(seed):
    rng, place = random.Random(seed), random_site(seed)
    keys = {"load": rng.uniform(2000, 8000), "head_depth": rng.choice((0, 1.7)), "scour_depth": rng.choice((0, 4))}
    stepped = branched(diameter=1.6, steps=[{"depth": 12, "diameter": 1.2}], **keys)
    for design in (rotary(spacing=3.0, edge_distance=0.5, **keys), branched(**keys), stepped):
        values = design.propose(place).values
        shape = proposed_outline(design, values)
        made = design.with_parts(values["pile.proposed_length"], shape.parts)
        assert outline(made) == shape
        assert shape.volume == pytest.approx(values["pile.proposed_concrete"])
        faults = {c.id for c in made.check(place).checks if c.status != "pass"}
        assert faults <= ASIDE | {"pile.step_depth"}


def test_the_straight_pile_is_compared():
    # Each metre of shaft gives π·30 and costs π/4·5; the tip gives 0.5·π/4·(300 + 2·20·1 + 20·6) = 180.6.
    # (3000 − 180.6) / 90.32 = 31.2 m.
    values = rotary(load=3000).propose(site((60, CLAY), clean_base=0.5)).values
    assert values["pile.straight_length"] == 31.5
    assert values["pile.straight_concrete"] == pytest.approx(31.5 * 0.7854, rel=1e-4)
    # Two bulbs give 2356 less 7 of weight, so 5.2 m would do; but they stand at 5 and 9 m, over a root of 2 m.
    assert values["pile.proposed_length"] == 11
    assert (values["pile.proposed_expansion_1_depth"], values["pile.proposed_expansion_2_depth"]) == (5, 9)


def test_a_short_hole_proposes_nothing_and_says_how_much_to_drill():
    result = pile(load=3000).propose(site((25, CLAY), clean_base=0.5))
    assert result.values == {"pile.drill_deeper": 31.5 + 3 - 25}
    assert result.status == "unchecked"


def test_the_pile_goes_through_a_cave_whose_roof_is_thin():
    place = site((18, CLAY), (2, LIMESTONE), (3, CAVE), (20, LIMESTONE))
    design = pile(load=2000)
    length = design.propose(place).values["pile.proposed_length"]
    assert length >= 23
    assert length == exhaustive(design, place)


@pytest.mark.parametrize(
    ("design", "place", "status"),
    [
        (pile(), site((40, CLAY)), "unchecked"),  # No load.
        (pile(load=2000), site((5, {"soil": "fill"}), (40, CLAY)), "unchecked"),
        (pile(load=9000), site((30, MUD)), "unchecked"),
        (pile(load=2000), site((10, CLAY), (5, CAVE)), "unchecked"),
        (pile(load=2000), site(), "unchecked"),
        (rotary(load=6000, concrete="C15"), site((60, SAND | {"ultimate_tip": 900, "ultimate_side": 90})), "fail"),
        (pile(load=1000, shear=900), site((40, CLAY)), "fail"),
    ],
)
def test_no_length_is_given_where_none_passes(design, place, status):
    result = design.propose(place)
    assert "pile.proposed_length" not in result.values
    assert result.status == status


def test_a_proposal_on_soil_of_unknown_state_is_not_a_pass():
    result = rotary(load=3000).propose(site((60, CLAY | {"liquidity_index": None})))
    assert "pile.proposed_expansion_1_depth" in result.values
    assert result.status == "unchecked"


@pytest.mark.parametrize("roof", [1.5, 4.5, 9])
def test_the_quick_look_at_a_tip_agrees_with_its_checks(roof):
    place = site((8, CLAY), (roof, LIMESTONE), (3, CAVE), (14, LIMESTONE))
    column, verdicts = KarstColumn(place, 1.0), set()
    for halves in range(4, 80):
        result = check_tip_in_karst(pile(length=halves / 2), place)
        spoilt = "pile.drill_deeper" in result.values or any(
            check.status == "fail" or (check.status == "unchecked" and check.id.startswith("karst.tip"))
            for check in result.checks
        )
        assert may_end_in_karst(pile(), column, halves / 2) != spoilt, halves / 2
        verdicts.add(spoilt)
    assert verdicts == {True, False}
