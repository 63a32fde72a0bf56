"""The checks that change with a pile's length, and the search for the level that does best by them."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil

from railground.calc.check import Check, Result, Status, Working, worst
from railground.calc.ground.profile import Layer
from railground.calc.ground.strata import Material
from railground.calc.piles.base import PileSite, finding
from railground.calc.piles.socket.capacity import Seat, Shaft, allowable, allowable_uplift
from railground.calc.piles.socket.column import Band, Column, governing, is_broken, karst_column
from railground.calc.piles.socket.design import Design
from railground.calc.piles.socket.detailing import check_detailing
from railground.calc.piles.socket.embedment import Embedment
from railground.calc.piles.socket.guide import EPS, clause
from railground.calc.piles.socket.investigation import borrowed, depth_to_drill
from railground.calc.piles.socket.roof import Bearing, check_roof, check_roof_rock
from railground.calc.piles.socket.roof_models import check_models
from railground.calc.piles.socket.tip import check_seat, roof_values
from railground.calc.text import text

_STEPS = 10  # Lengths tried in each metre.
_SHORTEST, _LONGEST = 1, 200
_ID, _CLAUSE = "socket.proposal", clause("5.2.8")

Rank = tuple[int, int]  # How many checks are unchecked, and how many advisory.


class Levels:
    """One pile in one place, with its length left open."""

    def __init__(self, pile: Design, site: PileSite) -> None:
        self.pile, self.column = pile, karst_column(site, pile.tip_size)
        self.shaft, self.embedment = Shaft(pile, self.column), Embedment(pile, self.column)

    def at(self, length: float) -> Result:
        tip = self.pile.head_depth + length
        band, result = self.column.band_at(tip), Result({"pile.tip_depth": tip})
        if band:
            result.values["pile.uplift"] = allowable_uplift(self.pile.perimeter, self.shaft.friction(tip))
        if band and band.kind == "rock":
            result.checks = list(self._checks(band, self.shaft.seat(tip), result))
            return result
        result.checks.append(check_seat(self.column, tip, socketed=True))
        if result.status == "fail":
            result.values["pile.compression"] = 0.0
        return result

    def _checks(self, band: Band, seat: Seat, into: Result) -> Iterator[Check]:
        """Lazily, so that the search can stop at the first that spoils a level. Values and warnings go `into`."""
        pile, column, shaft, tip, values = self.pile, self.column, self.shaft, seat.tip, into.values
        doubts, share = shaft.doubts(seat), shaft.tip_share(seat)
        bearing = Bearing(tip - pile.head_depth, share, doubts, pile.base_grouting)
        yield check_seat(column, tip, socketed=True)
        yield check_roof(column, tip, seat.beneath, bearing, into.warnings)
        yield from check_roof_rock(column, tip, governing(seat.beneath), grouted=pile.base_grouting)
        yield from self.embedment.checks(band, tip, seat.rock, into.warnings)
        if is_broken(seat.rock):
            reason = text("socket.reason.grouted" if pile.base_grouting else "socket.reason.grout_base")
            status: Status = "pass" if pile.base_grouting else "advisory"
            yield Working().check("socket.base_grouting", clause("5.1.1"), status, reason)
        yield from check_models(column, tip, seat.beneath, shaft.demand(seat), pile.tip_area, values, into.warnings)
        yield shaft.check(seat, doubts, values)
        if pile.uplift:
            yield shaft.check_uplift(pile.uplift, tip)
        values |= roof_values(seat.beneath)
        values |= {"pile.socket_depth": self.embedment.into(band, tip), "pile.length_in_rock": seat.socket}
        if share is not None and not doubts:
            values["pile.tip_share"] = share

    def needs_drilled(self, tip: float) -> float:
        return depth_to_drill(self.column, tip, Working(), end_bearing=True)

    def _lengths(self, band: Band) -> list[float]:
        """Those that put the tip in a band of rock: every tenth of a metre, and the length that is drawn."""
        head, drawn = self.pile.head_depth, self.pile.length
        top, base = band.top - head, min(band.base - head - EPS, _LONGEST + EPS)
        lengths = [n / _STEPS for n in range(ceil(max(top, _SHORTEST) * _STEPS - EPS), ceil(base * _STEPS))]
        return sorted({*lengths, drawn}) if drawn is not None and top <= drawn < base else lengths

    def _at_best(self, band: Band, tip: float) -> Rank:
        """The best that a level can rank, from its rock and its socket alone."""
        pile, rock = self.pile, self.column.layers[self.column.index(tip)].material
        untested = rock.rock_strength is None
        unchecked = (untested or pile.load is None) + untested * ((rock.weathering is None) + self.embedment.bent)
        least, most = self.embedment.advised(rock)
        outside = not least - 1e-6 <= self.embedment.into(band, tip) <= most + 1e-6
        return unchecked, outside + (is_broken(rock) and not pile.base_grouting)

    def _carries(self, seat: Seat) -> bool:
        """On what is known. A pile is never proposed in the hope that missing data will make it strong enough."""
        demand = self.shaft.demand(seat)
        return not seat.terms or demand is None or demand <= allowable(*seat.terms) * (1 + EPS)

    def _too_near(self, seat: Seat) -> Band | None:
        """The cave beneath, if no rule allows so thin a roof."""
        under, least = governing(seat.beneath), 2.0 if self.pile.base_grouting else max(2.5 * self.pile.tip_size, 4.0)
        return under.band if under and under.roof < least - EPS else None

    def _rank(self, band: Band, seat: Seat, to_beat: Rank | None) -> Rank | None:
        """None if a check fails, or the level is no better."""
        unchecked = advisory = 0
        for check in self._checks(band, seat, Result()):
            unchecked += check.status == "unchecked"
            advisory += check.status == "advisory"
            if check.status == "fail" or (to_beat and (unchecked, advisory) >= to_beat):
                return None
        return unchecked, advisory

    def best(self) -> float | None:
        """Of the proven lengths that fail nothing, the shortest with the fewest checks unchecked, and then advisory."""
        found, to_beat = None, None
        for band in self.column.bands:
            for length in self._lengths(band) if band.kind == "rock" else ():
                tip = self.pile.head_depth + length
                if to_beat and self._at_best(band, tip) >= to_beat:
                    continue
                if self.embedment.at_rim(band, tip) < self.embedment.least - 1e-6:
                    continue
                cave = self._too_near(seat := self.shaft.seat(tip))
                if cave and cave.hole is None and cave.offset is None:
                    break  # Only one that lies to the side can pass out of a deeper tip's cone.
                if cave or not self._carries(seat):
                    continue
                if self.needs_drilled(tip) > self.column.depth * (1 + EPS):
                    break
                if rank := self._rank(band, seat, to_beat):
                    found, to_beat = length, rank
                    if rank == (self.pile.load is None, 0):
                        return found
        return found


def _if_rock_goes_on(pile: Design, column: Column) -> Levels:
    """The same place, with the last sound rock of the hole, or else some rock, from its foot downwards."""
    rocks = column.rocks(0, column.depth) or [Material(name="", soil="rock")]
    ground = column.site.ground
    below = Layer(rocks[-1], column.depth, max(column.depth, pile.held_from) + 20 * pile.tip_size + 20)
    return Levels(pile, replace(column.site, ground=replace(ground, layers=(*ground.layers, below))))


def propose(pile: Design, site: PileSite) -> Result:
    levels = Levels(pile, site)
    column, work = levels.column, levels.column.working()
    if (length := levels.best()) is None:
        deeper = _if_rock_goes_on(pile, column)
        if (hoped := deeper.best()) is None:
            reason = text("socket.reason.no_level", known=column.depth, more=deeper.column.depth - column.depth)
            return Result(checks=[work.check(_ID, _CLAUSE, "unchecked", reason)])
        short = deeper.needs_drilled(pile.head_depth + hoped) - column.depth
        reason = text("socket.reason.drill_on", known=column.depth, short=short, length=hoped)
        return Result({"pile.drill_deeper": short}, [work.check(_ID, _CLAUSE, "unchecked", reason)])
    there, tip = levels.at(length), pile.head_depth + length
    for check in there.checks:
        work.steps += [check.reason, *check.working]
        work.assumed += check.assumed
        work.readings += check.readings
    caves = sum(pile.head_depth < cave.base <= tip + EPS for cave in column.caves)
    level = text(
        "socket.level", length=length, tip=tip, stratum=column.layers[column.index(tip)].material.name, caves=caves
    )
    # No length cures the shaft or its detailing, but a pile that fails by them is no answer.
    there.checks += [
        replace(check, reason=finding(check))
        for check in check_detailing(pile, site.factors).checks
        if check.status == "fail" or check.id == "socket.shaft_strength"
    ]
    left = [check.reason for check in there.checks if check.status != "pass"]
    status = there.status
    if lacking := borrowed(pile, column):
        left, status = [text("reason.lacking", what=tuple(lacking)), *left], worst((status, "unchecked"))
    reason = text("socket.reason.proposed_but", level=level, left=tuple(dict.fromkeys(left))) if left else level
    values = {"pile.proposed_length": length, "pile.proposed_concrete": pile.area * length}
    if "pile.compression" in there.values:
        values["pile.proposed_compression"] = there.values["pile.compression"]
    return Result(values, [work.check(_ID, _CLAUSE, status, reason, value=length, unit="m")], there.warnings)
