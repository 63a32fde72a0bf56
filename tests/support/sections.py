"""Sections and slopes for tests: built from a few numbers, or invented at random from a seed."""

from dataclasses import replace

import numpy as np

from railground.calc.check import Working
from railground.calc.embankment import Berm
from railground.calc.ground.profile import Ground, stack
from railground.calc.ground.strata import Stratum
from railground.calc.improvement import Improvement, Inclusions
from railground.calc.line import Line
from railground.calc.site import Embankment, Factors, Geogrid, Site
from railground.calc.stability.phases import Phase
from railground.calc.stability.section import section_model
from railground.calc.stability.slope import Slope
from railground.calc.treatments.piled.cfg import CfgPiles

FILL = {"height": 6, "crest_width": 13.6, "slope": 1.5, "unit_weight": 20, "cohesion": 10, "friction_angle": 35}
LINE = Line(speed=160, track="ballasted")


def stratum(soil, thickness, unit_weight=None, cohesion=None, friction_angle=None, **more):
    strength = {"unit_weight": unit_weight, "cohesion": cohesion, "friction_angle": friction_angle}
    return Stratum(**{"name": soil, "soil": soil, "thickness": thickness, **strength, **more})


ROCK = stratum("rock", 10)
# Commentary 3.2.10, table 1.
MIMENG = (stratum("soft_clay", 8.7, 17.4, 11, 6), stratum("clay", 1.3, 18.9, 16, 10), stratum("clay", 8, 18.6, 37, 12))


def site(*strata, water=None, line=LINE, geogrid=None, schedule=None, factors=None, drained_base=False, **fill):
    """Keywords that are not named here change the fill."""
    ground = Ground(stack(strata), water, drained_base)
    return Site(line, Embankment(**FILL | fill), ground, geogrid, schedule, Factors(**factors or {}))


def cfg(**changes):
    usual = {"diameter": 0.5, "length": 11.4, "pattern": "square", "spacing": 1.8, "concrete": "C15"}
    return CfgPiles(**{"method": "cfg", **usual, **changes})


def slope(base, *strata, **more):
    """Each stratum is (top, unit weight, cohesion, friction angle)."""
    keys = ("top", "unit_weight", "cohesion", "friction_angle")
    return Slope(base=base, strata=[dict(zip(keys, row, strict=True)) for row in strata], **more)


def by_id(result):
    return {check.id: check for check in result.checks}


def model(section, treatment=None):
    """The mesh and search space of the right side in service, with a treatment or what it does to the ground."""
    treated = treatment or Improvement()
    treated = treated if isinstance(treated, Improvement) else treated.improve(section)
    loads = section.loads("service", Working())
    return section_model(section, treated, section.ground.depth, Phase(loads), 1, Working())


def _random_stratum(rng):
    between = rng.uniform
    return [
        stratum("soft_clay", between(0.05, 0.8), 16, between(2, 10), between(0, 4)),  # A thin weak seam.
        stratum("soft_clay", between(1, 12), between(15, 18), between(6, 22), between(0, 8)),
        stratum("clay", between(0.5, 15), between(18, 20), between(18, 70), between(6, 20)),
        stratum("sand", between(0.5, 10), between(18, 21), 0, between(25, 38)),
    ][rng.integers(4)]


def random_site(seed):
    rng = np.random.default_rng(seed)
    between = rng.uniform
    return site(
        *(_random_stratum(rng) for _ in range(rng.integers(1, 9))),
        water=between(0, 6) if rng.random() < 0.7 else None,
        geogrid=Geogrid(layers=2, strength=between(40, 400)) if rng.random() < 0.4 else None,
        height=between(1, 14),
        crest_width=between(7.7, 16) if rng.random() < 0.9 else between(20, 60),
        slope=between(1.3, 2.5),
        cohesion=between(5, 40) if rng.random() < 0.9 else 0,
        friction_angle=between(22, 40),
        loads=None if rng.random() < 0.8 else (),
    )


def random_piles(seed, section):
    rng = np.random.default_rng([seed, 1])
    spacing = rng.uniform(1.4, 2.8)
    return cfg(
        length=max(0.5, min(25, section.ground.depth * rng.uniform(0.3, 1))),
        spacing=spacing,
        cap_width=spacing * rng.uniform(0.4, 0.7) if rng.random() < 0.7 else None,
        ultimate_capacity=rng.uniform(300, 2000),
    )


def _random_zone(rng, section, deepest):
    edge = section.embankment.toe + rng.uniform(-1, 3)
    return {"depth": min(section.ground.depth * rng.uniform(0.3, 1), deepest), "left": -edge, "right": edge}


def random_columns(seed, section):
    rng = np.random.default_rng([seed, 2])
    zone = _random_zone(rng, section, 18)
    strength = (
        {"friction_angle": rng.uniform(35, 42)} if rng.random() < 0.5 else {"shear_strength": rng.uniform(150, 600)}
    )
    return Improvement(**zone, inclusions=(Inclusions(zone["depth"], rng.uniform(0.08, 0.3), **strength),))


def random_replacement(seed, section):
    rng = np.random.default_rng([seed, 4])
    zone, ground = _random_zone(rng, section, rng.uniform(0.5, 3)), section.ground
    cushion = stack((stratum("gravel", zone["depth"], 20, rng.uniform(0, 10), rng.uniform(30, 40)),))
    return Improvement(**zone, ground=replace(ground, layers=(*cushion, *ground.between(zone["depth"], ground.depth))))


def random_hillside(seed):
    """A section with a berm on ground that falls at up to 1:7.5, over strata that dip by as much."""
    section, between = random_site(seed), np.random.default_rng([seed, 3]).uniform
    berm = Berm(height=between(0.1, 0.7) * section.embankment.height, width=between(1, 12))
    shape = {"berms": (berm,), "cross_fall": -between(0, 0.13), "strata_dip": -between(0, 0.13)}
    return replace(section, embankment=section.embankment.model_copy(update=shape))


RANDOM_SECTIONS = {
    "natural": lambda seed: model(random_site(seed)),
    "piled": lambda seed: model(section := random_site(seed), random_piles(seed, section)),
    "composite": lambda seed: model(section := random_site(seed), random_columns(seed, section)),
    "replaced": lambda seed: model(section := random_site(seed), random_replacement(seed, section)),
    "hillside": lambda seed: model(random_hillside(seed)),
    "piled hillside": lambda seed: model(section := random_hillside(seed), random_piles(seed, section)),
}


def random_slope(seed):
    """One to three benches over dipping strata, some of them thin and weak."""
    rng = np.random.default_rng(seed)
    between = rng.uniform
    surface = [(-between(20, 80), 0.0), (0.0, 0.0)]
    for _ in range(rng.integers(1, 4)):
        (x, y), drop = surface[-1], between(2, 12)
        foot = x + drop * between(0.3, 3)
        surface += [(foot, y - drop), (foot + between(2, 12), y - drop)]
    surface[-1] = (surface[-1][0] + between(20, 60), surface[-1][1])
    xs, ys = np.array(surface).T
    strata, level, dip = [(surface, 19, between(2, 40), between(10, 35))], 0.0, between(-0.15, 0.08)
    for _ in range(rng.integers(0, 4)):
        level -= between(1, 8)
        weak = [(0.0, 17, between(2, 12), between(0, 12))] if rng.random() < 0.5 else []
        for down, *soil in [*weak, (between(0.1, 0.8), 20, between(5, 60), between(5, 35))]:
            plane = level - down + dip * xs
            gap = plane - ys  # The stratum's top follows the plane, or the surface where that has cut it away.
            at = np.flatnonzero(gap[:-1] * gap[1:] < 0)
            nodes = np.sort(np.r_[xs, xs[at] + np.diff(xs)[at] * gap[at] / (gap[at] - gap[at + 1])])
            top = np.minimum(np.interp(nodes, xs, plane), np.interp(nodes, xs, ys))
            strata.append((np.column_stack([nodes, top]).tolist(), *soil))
    water = np.column_stack([xs, np.minimum(ys, -between(1, 15))]).tolist() if rng.random() < 0.5 else None
    return slope(ys[-1] - between(1, 20), *strata, water=water)
