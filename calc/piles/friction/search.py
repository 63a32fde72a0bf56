"""The shortest pile that carries its load, and where its expansions go.

Lengths and expansions lie on a grid. What an expansion adds does not depend on the others, so the best set of each
number is found by dynamic programming down the shaft.
"""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import accumulate, chain, dropwhile, groupby, product, takewhile
from math import floor, inf, pi
from typing import NamedTuple, ParamSpec

import numpy as np
from numpy.typing import NDArray

from railground.calc.check import Working
from railground.calc.formula import Formula
from railground.calc.ground.profile import Array
from railground.calc.piles.friction.base import ExpandedPile, FrictionPile, Gains
from railground.calc.piles.friction.column import Column
from railground.calc.piles.friction.loads import excess_weight, load_increase, part_excess
from railground.calc.piles.friction.placing import ROOT, admits, tip_rules
from railground.calc.piles.friction_factors import FrictionFactors
from railground.calc.piles.outline import Outline, Part

P = ParamSpec("P")
GRID = 0.5  # m
_LONGEST = 120.0
_RUN = 10  # Tips.
_FIRST, _DEEPER = 20.0, 4.0  # Places for expansions are worked out to this depth, then this far ahead of the tip, m.


class _Trial(Working):
    """Keeps what is lacking, and no steps."""

    def apply(self, equation: Formula[P], *args: P.args, **kwargs: P.kwargs) -> float:
        return equation.function(*args, **kwargs)

    def factor(self, key: str, given: float | None, *, default: float, within: tuple[float, float]) -> float:
        return default if given is None else given


class Level(NamedTuple):
    """A tip, and what the plain shaft to it has to spare, kN."""

    length: float
    tip: float
    compression: float
    uplift: float


class Levels:
    """The tips that a pile may have, down to where its shaft resistance is known. Each is worked out when asked for."""

    def __init__(self, pile: FrictionPile, column: Column, factors: FrictionFactors, least_tip: float = 0.0) -> None:
        self.pile, self.column, self.factors = pile, column, factors
        self.work = _Trial()
        self.increase = load_increase(pile.type, pile.load_case, factors, self.work)
        foot = pile.segments_to(np.inf)[-1]
        first = max(floor((max(pile.embedded_from, foot.top) - pile.head_depth) / GRID + 1e-9) + 1, 2)
        # Friction and weight grow linearly between the ends of the strata.
        top, known = pile.head_depth + first * GRID, Working()
        pieces = pile.frictions(column, max(column.depth, top), known)
        pieces = list(takewhile(lambda piece: piece.resistance is not None, pieces))
        self.unknown = known.lacking[:1]  # What ends the levels early.
        ends = [pieces[0].layer.top, *(piece.layer.base for piece in pieces)] if pieces else [0.0]
        forces = [pi * piece.diameter * piece.layer.thickness * (piece.resistance or 0) for piece in pieces]
        lengths = GRID * np.arange(first, _LONGEST / GRID + 1)
        lengths = lengths[pile.head_depth + lengths < min(ends[-1] + 1e-9, column.depth)]
        lengths = lengths[pile.head_depth + lengths >= least_tip - 1e-9]
        tips = pile.head_depth + lengths
        depths = np.array([(piece.layer.top, piece.layer.base) for piece in pieces]).ravel() if pieces else ends
        shaft = np.interp(tips, depths, np.repeat([0, *accumulate(forces)], 2)[1:-1] if pieces else [0])
        bends = [top, *(end for end in ends if end > top)]
        excess = [excess_weight(Outline(pile.segments_to(end)), column, pile.scour_depth) for end in bends]
        spare = self.increase * shaft / 2 - (pile.load or 0) - np.interp(tips, bends, excess)
        self._lengths, self._tips, self._spare = lengths.tolist(), tips.tolist(), spare.tolist()  # Without the tips.
        self._uplifts = (0.3 * shaft - (pile.uplift or 0)).tolist()
        bounds = (tips + 1e-9).searchsorted([(layer.top, layer.base) for layer in column.ground.layers]).tolist()
        self._runs = [range(i, min(i + _RUN, stop)) for start, stop in bounds for i in range(start, stop, _RUN)]
        self._bearings: dict[float, float | None] = {}

    def _bearing(self, tip: float) -> float | None:
        if tip not in self._bearings:
            lacking = len(self.work.lacking)
            bearing = self.increase * self.pile.tip_resistance(self.column, tip, self.factors, self.work)
            self._bearings[tip] = bearing if len(self.work.lacking) == lacking else None
        return self._bearings[tip]

    def sound(self, level: Level, parts: Sequence[Part]) -> bool:
        """Whether the ground beneath the tip breaks no rule."""
        height = max((part.height for part in parts), default=0.0)
        rules = tip_rules(self.pile, self.column, level.tip, height)
        return self.column.at(level.tip).soil != "cave" and all(rule.met for rule in rules)

    def hopeful(self, added: Callable[[float], float]) -> Iterator[Level]:
        """Those that might carry the load, given the most that expansions can add, which grows with the tip.

        A tip in a short run in one stratum is passed over if it falls short even with twice the resistance of its ends.
        """
        tips, spare = self._tips, self._spare
        for run in self._runs:
            first, last = self._bearing(tips[run[0]]), self._bearing(tips[run[-1]])
            most = inf if first is None or last is None else 2 * max(first, last)
            if max(spare[run.start : run.stop]) + most + added(tips[run[-1]]) < 0:
                continue
            for i in run:
                if spare[i] + most + added(tips[i]) >= 0 and (bearing := self._bearing(tips[i])) is not None:
                    yield Level(self._lengths[i], tips[i], spare[i] + bearing, self._uplifts[i])

    def straight(self) -> Iterator[Level]:
        """Those that need no expansion."""
        levels = self.hopeful(lambda tip: 0.0)
        return (level for level in levels if level.compression >= 0 and level.uplift >= 0 and self.sound(level, ()))


class _Chains:
    """For each number of expansions and each as the lowest, the most that they can add."""

    def __init__(self, gains: Array, may_follow: NDArray[np.bool_], may_end: NDArray[np.bool_], most: int) -> None:
        self._may_follow = may_follow
        self._totals = [np.where(np.isnan(gains), -np.inf, gains)]
        for _ in range(1, most):
            self._totals.append(self._totals[0] + np.where(may_follow, self._totals[-1], -np.inf).max(axis=1))
        self._ending = np.where(may_end, self._totals, -np.inf)
        self.best = np.maximum.accumulate(self._ending, axis=1)

    def chain(self, count: int, reach: int) -> list[int]:
        """The best of so many among the first `reach` places."""
        chosen = [int(self._ending[count - 1, :reach].argmax())]
        for totals in reversed(self._totals[: count - 1]):
            chosen.append(int(np.where(self._may_follow[chosen[-1]], totals, -np.inf).argmax()))
        return chosen[::-1]


def places(pile: ExpandedPile, column: Column, factors: FrictionFactors, top: float, base: float) -> list[Part]:
    """Every expansion that may stand below `top` and down to `base`, from the top."""

    def barred(part: Part) -> bool:
        return not admits(pile, part, column, factors, lowest=False)

    found = []
    for segment in pile.segments_to(base):
        grid = range(floor(max(segment.top, top) / GRID + 1e-9) + 1, floor(segment.base / GRID + 1e-9) + 1)
        runs = [list(run) for _, run in groupby((index * GRID for index in grid), key=column.index)]
        for pattern, depths in product(pile.patterns(segment.diameter), runs):
            parts = (Part(pattern.shape, z, *pattern[2:]) for z in depths if z - pattern.height >= segment.top - 1e-9)
            # Within one stratum each rule bars only its top or its bottom, so what lies between is not asked about.
            upper = list(dropwhile(barred, parts))
            found += upper[:1] + list(dropwhile(barred, reversed(upper[1:])))
    return sorted(found, key=lambda part: part.depth)


class _Places:
    """The expansions that may be chosen from, down to the depth that has been `reached`."""

    def __init__(self, pile: ExpandedPile, levels: Levels) -> None:
        self.pile, self.levels, self.reached = pile, levels, 0.0
        self.parts: list[Part] = []
        self._shaft = pile.segments_to(inf)
        self._steps = [segment.base for segment in self._shaft]
        self._gains: list[Gains] = []
        self._joined_from: tuple[Array, Array] | None = None
        self._depths: list[float] = []
        self._rows: list[tuple[float, bool, int]] = []
        self._classes: dict[Hashable, tuple[int, Part]] = {}

    def deepen(self, depth: float) -> None:
        pile, column, factors = self.pile, self.levels.column, self.levels.factors
        parts, self.reached = places(pile, column, factors, self.reached, depth), depth
        if not parts:
            return
        self.parts += parts
        self._gains.append(pile.gains(parts, column, factors, self.levels.work))
        self._depths += [part.depth for part in parts]

    def _relate(self) -> None:
        """For the places that are new: their weight, and whether each may be the lowest or follow another."""
        pile, column, factors = self.pile, self.levels.column, self.levels.factors
        rows, kinds = [], {}
        # Upwards, since what bars the lowest expansion alone bars the bottom of a stratum.
        for part in reversed(self.parts[len(self._rows) :]):
            if (kind := (column.index(part.depth), part.shape, part.shaft)) not in kinds:
                number, _ = self._classes.setdefault(pile.spacing_class(part, column), (len(self._classes), part))
                kinds[kind] = column.weak_below(part.depth) is None, number
            may_end, number = kinds[kind]
            if not may_end:
                may_end = all(rule.met for rule in pile.placing_rules(part, column, factors, lowest=True))
                kinds[kind] = may_end, number
            rows.append((part_excess(part, column), may_end, number))
        self._rows += reversed(rows)
        self.weights, self.may_end, numbers = map(np.array, zip(*self._rows, strict=True))
        samples, depths = [part for _, part in self._classes.values()], np.array(self._depths)
        gaps = [[max(pile.spacing_rule(a, b, column).least or 0, b.height) for a in samples] for b in samples]
        self.may_follow = depths[:, None] - depths >= np.array(gaps)[numbers][:, numbers] - 1e-9
        self._solved: dict[bytes, _Chains] = {}

    def _chains(self, gains: Array) -> _Chains:
        if (key := gains.tobytes()) not in self._solved:
            self._solved[key] = _Chains(gains, self.may_follow, self.may_end, self.pile.most_expansions)
        return self._solved[key]

    def most(self, tip: float) -> float:
        """More than any set can add to a pile with this tip. Most tips are far too high, and are spared the search."""
        pile = self.pile
        lowest = tip - ROOT * self._shaft[bisect_left(self._steps, tip)].diameter
        if lowest > self.reached:
            self.deepen(min(max(lowest + _DEEPER, _FIRST), self.levels.column.depth - 1e-6))
        self._reach = bisect_left(self._depths, lowest + 1e-9)
        if not self._reach:
            return 0.0
        if (deepest := self._gains[-1](tip)) is not self._joined_from:
            self._joined_from, pieces = deepest, [gains(tip) for gains in self._gains]
            self._pushes, self._pulls = map(np.concatenate, zip(*pieces, strict=True))
            self._best_one: list[float] = np.fmax.accumulate(np.fmax(self._pushes, 0)).tolist()
        return pile.most_expansions * self.levels.increase * self._best_one[self._reach - 1]

    def layouts(self, level: Level) -> Iterator[tuple[Part, ...]]:
        """Sets that carry the load to this tip, the fewest first: the best in compression, or else in uplift."""
        if level.compression + self.most(level.tip) < 0 or not self._reach:
            return
        if len(self._rows) < len(self.parts):
            self._relate()
        pile, reach, pushes, pulls = self.pile, self._reach, self._pushes, self._pulls
        efficiency = None
        for count in range(1, pile.most_expansions + 1):
            if pile.efficiency(count) != efficiency:
                efficiency = pile.efficiency(count)
                net = self.levels.increase * efficiency * pushes - self.weights
                chains = self._chains(net)
            if level.compression + chains.best[count - 1, reach - 1] < 0:
                continue
            for objective in (chains, self._chains(pulls)) if level.uplift < 0 else (chains,):
                if np.isfinite(objective.best[count - 1, reach - 1]):
                    chosen = objective.chain(count, reach)
                    if level.compression + net[chosen].sum() >= 0 and level.uplift + pulls[chosen].sum() >= 0:
                        yield tuple(self.parts[index] for index in chosen)


def designs(levels: Levels) -> Iterator[tuple[Level, tuple[Part, ...]]]:
    """Piles that should carry the load, the shortest first."""
    pile = levels.pile
    if not isinstance(pile, ExpandedPile) or not pile.most_expansions:
        yield from ((level, ()) for level in levels.straight())
        return
    choice = _Places(pile, levels)
    for level in levels.hopeful(choice.most):
        plain: list[tuple[Part, ...]] = [()] if level.compression >= 0 and level.uplift >= 0 else []
        yield from ((level, parts) for parts in chain(plain, choice.layouts(level)) if levels.sound(level, parts))
