"""Rules on a pile's dimensions, as data: the checks report them and the search obeys them."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from railground.calc.check import SEVERITY, Check, Status, Step, Table, Working
from railground.calc.readings import AnyReading
from railground.calc.text import Text, at, text


class Rule(NamedTuple):
    id: str
    clause: str
    value: float
    least: float | None = None
    most: float | None = None
    depth: float | None = None  # Of the expansion that it is about.
    otherwise: Status = "advisory"
    unit: str = "m"
    readings: tuple[AnyReading, ...] = ()
    steps: tuple[Step | Table | Text, ...] = ()
    strictly: bool = False  # A value on the limit breaks it.

    @property
    def margin(self) -> float:
        """To the nearer limit; negative where the rule is broken."""
        above = float("inf") if self.least is None else self.value - self.least
        return above if self.most is None else min(above, self.most - self.value)

    @property
    def met(self) -> bool:
        return self.margin >= (1e-9 if self.strictly else -1e-9) * abs(self.value)


def about(depth: float, reason: Text) -> Text:
    return at(text("friction.place.expansion", depth=float(depth)), reason)


def close(rules: Iterable[Rule], start: Working) -> list[Check]:
    """One check an id, by its worst case. Every case that breaks the rule is named."""
    grouped: dict[str, list[Rule]] = {}
    for rule in rules:
        grouped.setdefault(rule.id, []).append(rule)
    checks = []
    for cases in grouped.values():
        cases.sort(key=lambda rule: (0 if rule.met else -SEVERITY.index(rule.otherwise), rule.margin))
        found = [_check(rule, start) for rule in [rule for rule in cases if not rule.met] or cases[:1]]
        reasons = tuple(check.reason for check in found)
        checks.append(found[0].because(text("friction.reason.all", reasons=reasons)) if found[1:] else found[0])
    return checks


def _check(rule: Rule, start: Working) -> Check:
    work = Working([*rule.steps], start.assumed, start.lacking, [*start.readings, *rule.readings])
    check = work.compare(
        rule.id, rule.clause, rule.value, least=rule.least, most=rule.most, unit=rule.unit, otherwise=rule.otherwise
    )
    if rule.strictly and not rule.met and check.status != rule.otherwise:
        reason = text("friction.reason.on_limit", value=rule.value, unit=rule.unit)
        check = replace(check, status=rule.otherwise, reason=reason)
    return check if rule.depth is None else check.because(about(rule.depth, check.reason))


def not_given(id: str, clause: str, start: Working, *keys: str, limit: float | None = None) -> Check:
    """A rule that cannot be checked until the user gives these keys."""
    work = start.then(Working(lacking=[text("friction.lacking.key", keys=keys)]))
    return work.unchecked(id, clause, limit=limit, unit="" if limit is None else "m")
