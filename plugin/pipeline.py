"""The main job: read, cut, check, write."""

from itertools import groupby
from pathlib import Path
from typing import Any

from railground.calc.check import Result
from railground.calc.text import Text, at, text
from railground.geometry.piers import Pier
from railground.geometry.route import Route, Section
from railground.geometry.unseen.drilling import plan_drilling
from railground.geometry.unseen.left_out import leave_out
from railground.plugin.along import carrying, check_along
from railground.plugin.checking import check_sections, check_with_working
from railground.plugin.cutting import Cutter
from railground.plugin.foundations.checking import check_pier, checking_piers
from railground.plugin.outputs import refuse_overwriting, write_outputs
from railground.plugin.reading import Job, read_job
from railground.plugin.screening.probabilities import add_probabilities, require_materials, section_findings
from railground.plugin.session import Session
from railground.plugin.workers import seldom_collecting, start_workers

Place = Section | tuple[Pier, int]  # A section, or a pier and which of its piles.
_LONG = 1500  # So many sections will want workers, which may as well start while they are cut.


def _by_place(route: Route, results: list[Result]) -> list[Text]:
    """The warnings of a result for each section: each once, with where it applies."""
    where: dict[Text, list[int]] = {}
    for i, result in enumerate(results):
        for warning in result.warnings:
            where.setdefault(warning, []).append(i)
    found = []
    for warning, indices in where.items():
        runs = [[i for _, i in run] for _, run in groupby(enumerate(indices), lambda pair: pair[1] - pair[0])]
        names = [" ~ ".join(dict.fromkeys(route.sections[i].chainage for i in (run[0], run[-1]))) for run in runs]
        found.append(at(", ".join(names[:6] + ["…"] * (len(names) > 6)), warning))
    return found


def _pile_warnings(route: Route) -> list[Text]:
    where: dict[Text, dict[str, None]] = {}
    for pier in route.piers:
        for warning in (warning for pile in pier.piles for warning in pile.result.warnings):
            where.setdefault(warning, {})[pier.name] = None
    return [at(", ".join([*names][:6] + ["…"] * (len(names) > 6)), warning) for warning, names in where.items()]


def check_place(job: Job, place: str, session: Session) -> tuple[Place, Result]:
    """The pile with this id, or else the section at this chainage, and its result with every step."""
    route, cutter = job.route, Cutter(job)
    for pier in route.piers:
        if place in (ids := [pile.id for pile in pier.piles]):
            for pile, result in zip(pier.piles, check_pier(pier), strict=True):
                pile.result = result
            return (pier, ids.index(place)), pier.piles[ids.index(place)].result
    section = cutter.cut_at(place)
    stations = cutter.stations()
    before = [station for station in stations if station[0] < section.distance - 0.001][-1:]
    after = [station for station in stations if station[0] > section.distance + 0.001][:1]
    sections = [*(cutter.cut(*station) for station in before), section, *(cutter.cut(*station) for station in after)]
    piers = list(carrying(section, route.piers))
    with checking_piers(piers, session):
        check_sections(sections, session)
    check_along(sections, piers)
    return section, check_with_working(section) + section_findings(job, section)


def check_job(job: Job, session: Session) -> None:
    """Give the job's route its checked sections."""
    route, cutter = job.route, Cutter(job)
    stations = cutter.stations()
    if len(stations) >= _LONG:
        start_workers(check_sections, session)
    route.sections = []
    with checking_piers(route.piers, session):
        for i, station in enumerate(stations):
            if i % 200 == 0:
                session.report(text("progress.cutting"), i, len(stations))
            route.sections.append(cutter.cut(*station))
        check_sections(route.sections, session)
    check_along(route.sections, route.piers)
    route.warnings += _by_place(route, [section.result for section in route.sections]) + _pile_warnings(route)


def screen_job(job: Job, session: Session) -> None:
    """Say how sure a checked route's verdicts are. No status changes."""
    route = job.route
    if job.project.scatter:
        route.warnings += _by_place(route, add_probabilities(route.sections, job.project.scatter, session))
        route.warnings.append(text("scatter.scope"))
    route.drilling, route.left_out = plan_drilling(route), leave_out(route.model)


@seldom_collecting()
def run_project(path: Path, out: Path, session: Session) -> dict[str, Any]:
    return run_job(read_job(path, session), out, session)


def run_job(job: Job, out: Path, session: Session) -> dict[str, Any]:
    refuse_overwriting(job, out)
    require_materials(job)
    check_job(job, session)
    screen_job(job, session)
    return write_outputs(job, out, session)
