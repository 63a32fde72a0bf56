"""The check: the one record that feeds the JSON, the drawing, the report and QGIS."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, Literal, ParamSpec, TypeVar, cast

from railground.calc.formula import Formula
from railground.calc.readings import AnyReading
from railground.calc.record import record
from railground.calc.text import Text, text

P = ParamSpec("P")
T = TypeVar("T")
Status = Literal["pass", "fail", "advisory", "unchecked"]
SEVERITY: tuple[Status, ...] = ("pass", "advisory", "unchecked", "fail")
GROUND_TREATMENT = "TB 10106-2023"


def worst(statuses: Iterable[Status]) -> Status:
    """The worst status. Where nothing was checked, nothing passes."""
    return max(statuses, key=SEVERITY.index, default="unchecked")


def _once(items: list[T]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(items) if len(items) > 1 else items)


@record
class Step:
    """An equation with the numbers put into it."""

    formula: Formula[Any]
    inputs: tuple[float, ...]
    result: float


@record
class Table:
    """The terms of a sum: slices, layers or piles."""

    title: Text
    columns: tuple[str | Text, ...]
    rows: Sequence[Sequence[float | str | Text]]


@record
class Check:
    id: str
    clause: str
    status: Status
    value: float | None
    limit: float | None
    unit: str
    reason: Text
    assumed: tuple[Text, ...] = ()
    readings: tuple[AnyReading, ...] = ()
    working: tuple[Step | Table | Text, ...] = ()

    def because(self, reason: Text) -> "Check":
        """With another reason. `dataclasses.replace` would take five times as long."""
        verdict = self.id, self.clause, self.status, self.value, self.limit, self.unit
        return Check(*verdict, reason, self.assumed, self.readings, self.working)


_BUT_WORKING = attrgetter(*(one.name for one in fields(Check)[:-1]))


@dataclass
class Working:
    """What a calculation did, assumed and lacked on its way to a check.

    A check made here never passes while something is lacking.
    """

    steps: list[Step | Table | Text] = field(default_factory=list)
    assumed: list[Text] = field(default_factory=list)
    lacking: list[Text] = field(default_factory=list)
    readings: list[AnyReading] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)

    def apply(self, equation: Formula[P], *args: P.args, **kwargs: P.kwargs) -> float:
        """Evaluate an equation and keep it as a step."""
        result = equation.function(*args, **kwargs)
        inputs = (*args, *(kwargs[name] for name in list(equation.symbols)[len(args) :])) if kwargs else args
        self.steps.append(Step(equation, cast("tuple[float, ...]", inputs), result))
        return result

    def factor(self, key: str, given: float | None, *, default: float, within: tuple[float, float]) -> float:
        """A factor that a clause gives as a range: the project's own, else the safe end."""
        if given is None:
            self.assumed.append(text("assumed.factor", key=key, value=default))
            return default
        if not within[0] <= given <= within[1]:
            self.warnings.append(text("warning.factor_range", key=key, value=given, low=within[0], high=within[1]))
        return given

    def then(self, *others: "Working") -> "Working":
        """A new working that carries on from this one and the others."""
        joined = Working(self.steps[:], self.assumed[:], self.lacking[:], self.readings[:], self.warnings[:])
        for part in others:
            for name, items in vars(part).items():
                getattr(joined, name).extend(items)
        return joined

    def check(
        self,
        id: str,
        clause: str,
        status: Status,
        reason: Text,
        *,
        value: float | None = None,
        limit: float | None = None,
        unit: str = "",
    ) -> Check:
        """Close the working. With something lacking, a failure stands and anything better is unchecked."""
        if self.lacking and status != "fail":
            status, reason = "unchecked", text("reason.lacking", what=_once(self.lacking))
        return Check(
            id,
            f"{GROUND_TREATMENT} {clause}" if clause[:1].isdigit() or clause[1:2] == "." else clause,
            status,
            value,
            limit,
            unit,
            reason,
            _once(self.assumed),
            _once(self.readings),
            tuple(self.steps),
        )

    def unchecked(self, id: str, clause: str, *, limit: float | None = None, unit: str = "") -> Check:
        """Close a working that could not go on for what it lacks."""
        assert self.lacking
        return self.check(id, clause, "unchecked", self.lacking[0], limit=limit, unit=unit)

    def compare(
        self,
        id: str,
        clause: str,
        value: float,
        *,
        least: float | None = None,
        most: float | None = None,
        unit: str = "",
        otherwise: Status = "fail",
    ) -> Check:
        """Hold a value to its limits. `otherwise` is "fail" for 应 and "advisory" for 宜."""
        slack = 1e-9 * abs(value)  # So that 3 × 0.1 meets a limit of 0.3.
        status: Status = otherwise
        if least is not None and value + slack < least:
            key, limit = "reason.below", least
        elif most is not None and value - slack > most:
            key, limit = "reason.above", most
        elif most is None:
            assert least is not None
            key, limit, status = "reason.at_least", least, "pass"
        else:
            key, limit, status = "reason.at_most", most, "pass"
        reason = text(key, value=value, limit=limit, unit=f" {unit}" if unit else "")
        return self.check(id, clause, status, reason, value=value, limit=limit, unit=unit)


@dataclass
class Result:
    """What a calculation gives: named values, checks, and warnings about its input."""

    values: dict[str, float] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)

    @property
    def status(self) -> Status:
        return worst(check.status for check in self.checks)

    @property
    def governing(self) -> Check:
        """The first check of the worst status."""
        status = self.status
        return next(check for check in self.checks if check.status == status)

    def __add__(self, other: "Result") -> "Result":
        warnings = list(_once(self.warnings + other.warnings))
        return Result(self.values | other.values, self.checks + other.checks, warnings)

    def without_working(self) -> "Result":
        return Result(self.values, [Check(*_BUT_WORKING(check)) for check in self.checks], self.warnings)
