"""Checking piers: each pile under each load on its cap, with its proposal and the checks of its group."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from railground.calc.check import Result, Working
from railground.calc.piles.base import Pile
from railground.calc.piles.group import check_cap, under_loads, worst_of
from railground.calc.piles.group_proposal import propose_cap
from railground.calc.piles.socket.order import piling_order
from railground.calc.text import text
from railground.geometry.piers import FoundationPile, Pier
from railground.plugin.session import Session
from railground.plugin.workers import begin, mapped

Checked = tuple[Pile, Result]
_BATCH = 10  # Piers.
_MANY = 1500  # Piles.


def _check_pile(own: FoundationPile, designs: list[Pile], proposal: Result) -> Checked:
    site = own.site
    if not site.ground.layers:
        return designs[0], Result(checks=[Working().check("ground", "", "unchecked", text("ground.no_holes"))])
    if own.pile.length is None:
        design = designs[0]
        result = Result(checks=[Working(lacking=[text("socket.lacking.length")]).unchecked("pile.length_given", "")])
    else:
        index, result = worst_of([design.check(site) for design in designs])
        design = designs[index]
    result += proposal
    if own.assumed:
        result.checks.append(Working().check("pile.free_length", "", "unchecked", own.assumed[0]))
    if site.level is not None:
        for key, length in (("tip", design.length), ("proposed_tip", result.values.get("pile.proposed_length"))):
            result.values |= {} if length is None else {f"pile.{key}_level": site.level - design.head_depth - length}
    return design, result


def check_pier(pier: Pier) -> list[Result]:
    """The result of each of its piles, with every step. The group is judged on the ground of each hole under it."""
    piles, points = [pile.pile for pile in pier.piles], [pile.local for pile in pier.piles]
    sites = [pile.site for pile in pier.piles]
    designs, proposals = under_loads(piles, points, sites, pier.loads), propose_cap(piles, points, sites, pier.loads)
    checked = list(map(_check_pile, pier.piles, designs, proposals))
    grounds = {site.hole: site for site in sites if site.ground.layers}.values()
    _, group = worst_of([one for site in grounds for one in check_cap(piles, points, site, pier.loads)] or [Result()])
    tips = [
        design.head_depth + (design.length or result.values.get("pile.proposed_length", 0.0))
        for design, result in checked
    ]
    turns = piling_order(tips, [site.ground for site in sites], points)
    results = []
    for (design, result), turn in zip(checked, turns, strict=True):
        sizes = {"diameter": design.diameter, "length": design.length, "load": design.load, "order": turn}
        results.append(
            result + group + Result({f"pile.{key}": size for key, size in sizes.items() if size is not None})
        )
    return results


def _briefly(pier: Pier) -> list[Result]:
    return [result.without_working() for result in check_pier(pier)]


@contextmanager
def checking_piers(piers: list[Pier], session: Session) -> Iterator[None]:
    """Their piles have results when the block ends. If they are many, workers start on them while it runs."""
    work = _briefly, piers, session, text("progress.piles"), _BATCH
    finish = begin(*work) if sum(len(pier.piles) for pier in piers) >= _MANY else None
    yield
    for pier, results in zip(piers, finish() if finish else mapped(*work), strict=True):
        pier.piles = [replace(pile, result=result) for pile, result in zip(pier.piles, results, strict=True)]
