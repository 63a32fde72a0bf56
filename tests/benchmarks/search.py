"""The time of a slip search and of a section's stability, and how far a search lies above one by brute force."""

import sys
import time
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

from railground.calc.improvement import Improvement
from railground.calc.stability.checks import check_stability
from railground.calc.stability.compound_search import critical_compound
from railground.calc.stability.search import critical_circles
from railground.calc.stability.slope import compound_space, slope_model
from support.sections import RANDOM_SECTIONS, ROCK, cfg, random_slope, site, stratum
from support.slices import exhaustive, exhaustive_compound


def _circles(mesh, space):
    return [exhaustive(mesh, space, bishop) for bishop in (False, True)]


def _layered_slope(seed):
    mesh, space = slope_model(random_slope(seed), 1)
    return mesh, compound_space(mesh, space)


CIRCLES = critical_circles, _circles
COMPOUND = (lambda *built: [critical_compound(*built)]), (lambda *built: [exhaustive_compound(*built)])
KINDS = {
    **{f"{name} sections": (make, *CIRCLES) for name, make in RANDOM_SECTIONS.items()},
    "slopes": (lambda seed: slope_model(random_slope(seed), 1), *CIRCLES),
    **{f"compound slips in {name} sections": (make, *COMPOUND) for name, make in RANDOM_SECTIONS.items()},
    "compound slips in slopes": (_layered_slope, *COMPOUND),
}


def _each(calls):
    """What the calls give, and the mean CPU time of one in ms."""
    start = time.thread_time()
    return [call() for call in calls], 1000 * (time.thread_time() - start) / len(calls)


def whole_sections():
    """A 5 m embankment in construction and in service, by every method that applies."""
    for name, soft, piles in (
        ("9 m of soft clay", 9, None),
        ("5 m, with compound slips", 5, None),
        ("piled", 9, cfg()),
    ):
        section = site(
            stratum("soft_clay", soft, 17.2, 13, 7), stratum("clay", 9, 19.2, 28, 14), ROCK, water=0, height=5
        )
        check = partial(check_stability, section, piles.improve(section) if piles else Improvement(), working=False)
        check()  # Compiles, or loads the cache.
        print(f"stability of a section, {name}: {_each([check] * 100)[1]:.1f} ms")


def main(count=100, first=100_000):
    """Each search for circles is by both methods. No search was tuned on seeds from 100,000 on: keep it so."""
    whole_sections()
    for name, (make, search, brute_force) in KINDS.items():
        models = [make(seed) for seed in range(first, first + count)]
        search(*models[0])  # Compiles, or loads the cache.
        found, took = _each([partial(search, *built) for built in models])
        excess = [
            0.0 if factor == least else 100 * (factor - least) / max(least, 0.1)
            for slips, built in zip(found, models, strict=True)
            for (factor, _), least in zip(slips, brute_force(*built), strict=True)
        ]
        print(
            f"{name}: {count}, {took:.1f} ms each; of {len(excess)} factors the worst is {max(excess):.2f}% above brute"
            f" force; {sum(e > 1 for e in excess)} over 1% above, {sum(e < -1 for e in excess)} over 1% below",
            flush=True,
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
