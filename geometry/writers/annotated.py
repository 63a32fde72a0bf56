"""annotated.dxf: the user's plan as it was, with the results on layers named RG_*."""

from itertools import pairwise
from math import cos, degrees, dist, pi, sin
from pathlib import Path

import ezdxf
import numpy as np
import shapely
from ezdxf.document import Drawing
from ezdxf.entities import DXFGraphic, Viewport

from railground.calc.check import SEVERITY, Status
from railground.calc.karst.settings import Zone
from railground.calc.text import Say, text
from railground.geometry.alignment import Point
from railground.geometry.corridor import ZONE_HALF_WIDTH, bands, path, section_lines
from railground.geometry.route import Route, Section
from railground.geometry.writers.cad import Pen, attach
from railground.geometry.writers.drilling_marks import PLANNED_COLOUR, diamond, draw_planned
from railground.geometry.writers.labels import Room, box, text_width
from railground.geometry.writers.pier_marks import draw_pile, pier_label
from railground.geometry.writers.style import CAVE_COLOUR, HOLE_COLOUR, STATUS_COLOURS, ZONE_COLOURS, brief
from railground.geometry.writers.users_text import users_text
from railground.geometry.writers.view import show_line

_TEXT = 2.5  # mm on paper
_HATCH_LENGTH = 1000.0  # AutoCAD refuses a hatch of too many lines, so a long zone is drawn in parts, m.
# Pattern, size, and angle to the line.
_HATCHES: dict[Zone, tuple[str, float, float]] = {
    "high": ("ANSI37", 1.0, 0),
    "moderate": ("ANSI31", 0.8, 0),
    "low": ("ANSI31", 2.0, 0),
    "unknown": ("ANSI31", 1.3, 90),
}


def _document(route: Route) -> Drawing:
    if route.plan is None:
        return ezdxf.new("R2010", units=ezdxf.units.M)
    document = route.plan.document
    if document.dxfversion < "AC1015":  # R12 has no hatches.
        document.dxfversion = "AC1024"
    space = document.modelspace()
    for entity in [entity for entity in space if entity.dxf.get("layer", "0").upper().startswith("RG_")]:
        entity.destroy()
    space.purge()
    return document


def _drop_empty_layers(document: Drawing) -> None:
    """Those of an earlier run that this one has no use for. The others keep the colours and states given to them."""
    entities = [entity for entity in document.entitydb.values() if entity.is_alive and isinstance(entity, DXFGraphic)]
    used = {entity.dxf.layer.upper() for entity in entities} | {str(document.header.get("$CLAYER", "0")).upper()}
    used |= {name.upper() for entity in entities if isinstance(entity, Viewport) for name in entity.frozen_layers}
    for name in [layer.dxf.name for layer in document.layers]:
        if name.upper().startswith("RG_") and name.upper() not in used:
            document.layers.remove(name)


class _Annotator:
    def __init__(self, route: Route, say: Say, scale: float) -> None:
        self.route, self.line, self.say = route, route.alignment, say
        document, unit = _document(route), route.plan.scale if route.plan else 1.0
        self.pen = Pen(document, document.modelspace(), unit, scale / 1000)
        self.mm = self.pen.paper
        self.edge = max(ZONE_HALF_WIDTH, *(section.half_width + 8 * self.mm for section in route.sections))
        self.room = Room(20 * self.mm)
        self.written: dict[str, list[shapely.Polygon]] = {}  # The user's own texts.
        for words, shape in users_text(document, unit):
            self.written.setdefault(words, []).append(shape)
            self.room.take(shape)

    def label(self, layer: str, words: str, start: tuple[float, float], angle: float, height: float = _TEXT) -> bool:
        if self.room.claim(box(start, angle, text_width(words, height * self.mm), 1.4 * height * self.mm)):
            self.pen.text(layer, words, start, height, angle)
            return True
        return False

    def label_across(self, layer: str, words: str, distance: float, offset: float) -> bool:
        """Square to the line, running outwards from an offset."""
        x, y = self.line.point(distance, offset).tolist()
        return self.label(layer, words, (x, y), float(self.line.heading(distance)) - np.sign(offset) * pi / 2)

    def status_layer(self, status: Status) -> str:
        return self.pen.layer(f"RG_SECTION_{status.upper()}", STATUS_COLOURS[status])

    def zone_layer(self, zone: Zone) -> str:
        return self.pen.layer(f"RG_KARST_{zone.upper()}", ZONE_COLOURS[zone])

    def zones(self) -> None:
        zones = self.route.zones
        for zone, area in zip(zones, bands(self.line, ((z.start, z.end) for z in zones), self.edge), strict=True):
            for part in area.geoms:
                outline = self.pen.polyline(self.zone_layer(zone.zone), part.exterior.coords[:-1], closed=True)
                attach(outline, karst_zone=zone.zone, span=self.route.span(zone))
            if zone.zone in _HATCHES:
                edges = np.linspace(zone.start, zone.end, int(zone.length / _HATCH_LENGTH) + 2).tolist()
                for span in pairwise(edges):
                    self.hatch(zone.zone, span, max(section.half_width for section in zone.sections))

    def hatch(self, zone: Zone, span: tuple[float, float], half_width: float) -> None:
        """Beside the formation and round any label, so that neither is drawn over."""
        [band], [formation] = (bands(self.line, [span], width) for width in (self.edge, half_width + self.mm))
        clear = shapely.union_all([shapely.buffer(formation, 0.01, quad_segs=1), *self.room.within(band)])
        name, size, angle = _HATCHES[zone]
        angle = (angle + degrees(self.line.heading(sum(span) / 2))) % 360
        for part in shapely.get_parts(shapely.difference(band, clear)):
            if part.area > self.mm**2:
                self.pen.hatch(self.zone_layer(zone), part, name, size, angle)

    def centreline(self) -> None:
        layer = self.pen.layer("RG_CHAINAGE")
        if self.route.plan is None:
            vertices = [(*piece.start, piece.bulge) for piece in self.line.pieces]
            self.pen.polyline(self.pen.layer("RG_ALIGNMENT"), [*vertices, self.line.pieces[-1].end])
        ends = [(0.0, 0.0), (self.line.length, 0.0)]
        marks = sorted(ends + self.route.stationing.marks(100, self.line.length), key=lambda mark: mark[1] % 1000 > 0)
        for distance, _ in marks:
            self.pen.line(layer, *self.line.point(distance, [-self.edge, -self.edge - 2 * self.mm]))
            self.label_across(layer, self.route.stationing.chainage(distance), distance, -self.edge - 3 * self.mm)
        self.keep_clear(0, self.line.length, 0.0)

    def keep_clear(self, start: float, end: float, offset: float) -> None:
        """No label may cross a line that runs along the route."""
        points = self.line.point(self.line.distances(start, end, 20 * self.mm), offset)
        for piece in shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1)):
            self.room.take(piece)

    def failing(self) -> None:
        layer = self.pen.layer("RG_FAILING", STATUS_COLOURS["fail"])
        for stretch in self.route.stretches(lambda section: section.result.status):
            if stretch.status == "fail":
                span = self.route.span(stretch)
                bar = path(self.line, stretch.start, stretch.end, -self.edge - self.mm)
                attach(self.pen.polyline(layer, bar, width=1.0), span=span)
                self.keep_clear(stretch.start, stretch.end, -self.edge - self.mm)
                words = self.say(text("label.failing", span=span))
                for share in (0.5, 0.35, 0.65, 0.2, 0.8):
                    if self.label_across(
                        layer, words, stretch.start + share * stretch.length, -self.edge - 3 * self.mm
                    ):
                        break

    def sections(self) -> None:
        sections = self.route.sections
        distances, widths = np.array([(s.distance, s.half_width) for s in sections]).T
        for section, ends in zip(sections, section_lines(self.line, distances, widths).tolist(), strict=True):
            check = section.result.governing
            self.room.take(shapely.LineString(ends))
            attach(
                self.pen.line(self.status_layer(check.status), *ends),
                chainage=section.chainage,
                status=check.status,
                karst_zone=section.zone,
                check=check.id,
                clause=check.clause,
                value=check.value,
                limit=check.limit,
                safety_factor=section.result.values.get("stability.swedish"),
                settlement=section.result.values.get("settlement.after_construction"),
            )
        # Where there is not room for all, the worst are labelled.
        leading = {id(stretch.worst) for stretch in self.route.verdicts}
        for section in sorted(sections, key=lambda s: (-SEVERITY.index(s.result.status), id(s) not in leading)):
            if section.result.governing.id != "foundations":
                self.section_label(section)

    def section_label(self, section: Section) -> None:
        check = section.result.governing
        layer = self.pen.layer(f"RG_LABEL_{check.status.upper()}", STATUS_COLOURS[check.status])
        words = f"{section.chainage} {self.say(brief(check))}"
        any(self.label_across(layer, words, section.distance, side * (self.edge + 3 * self.mm)) for side in (1, -1))

    def piers(self) -> None:
        """Before the sections, whose labels on a bridge say less."""
        for pier in sorted(self.route.piers, key=lambda pier: pier.worst.severity, reverse=True):
            for pile in pier.piles:
                draw_pile(self.pen, pier, pile, self.say)
                self.room.take(shapely.Point(pile.point).buffer(pile.pile.diameter / 2, quad_segs=2))
            layer = self.pen.layer(f"RG_LABEL_{pier.status.upper()}", STATUS_COLOURS[pier.status])
            words, beyond = pier_label(pier, self.say), max(self.edge, abs(pier.offset)) + 3 * self.mm
            for side in (1, -1):
                if self.label_across(layer, words, pier.distance, side * beyond):
                    reach = max(dist(pile.point, pier.point) + pile.pile.diameter for pile in pier.piles)
                    ends = self.line.point(pier.distance, [pier.offset + side * reach, side * (beyond - self.mm)])
                    self.pen.line(layer, *ends)
                    self.room.take(shapely.LineString(ends).buffer(0.5 * self.mm, cap_style="flat"))
                    break

    def boreholes(self) -> None:
        """One that is drilled at a pile is a ring round it, and its name is as small as the pile's own figures."""
        model = self.route.model
        piles = [pile for pier in self.route.piers for pile in pier.piles]
        tree = shapely.STRtree([shapely.Point(pile.point) for pile in piles])
        for hole, distance, offset in sorted(
            zip(model.holes, model.distances.tolist(), model.offsets.tolist(), strict=True),
            key=lambda h: not h[0].caves,
        ):
            assert hole.position
            layer = self.pen.layer(*("RG_BOREHOLE_CAVE", CAVE_COLOUR) if hole.caves else ("RG_BOREHOLE", HOLE_COLOUR))
            place, caves = shapely.Point(hole.position), [f"{top:g}-{base:g}" for top, base in hole.caves]
            pile = piles[tree.nearest(place)] if piles else None
            own = pile.pile.diameter if pile and dist(pile.point, hole.position) <= pile.pile.diameter / 2 else None
            radius = 0.65 * own if own else self.mm
            attach(self.pen.circle(layer, hole.position, radius), id=hole.id, caves=" ".join(caves) or None)
            self.room.take(place.buffer(1.1 * radius, quad_segs=2))
            named = any(shape.distance(place) < 10 * self.mm for shape in self.written.get(hole.id, ()))
            words = [] if named else [hole.id]
            words += (
                [self.say(text("sheet.hole.caves", depths=(*caves[:1], *["…"] * (len(caves) > 1))))] if caves else []
            )
            outwards = float(self.line.heading(distance)) - (1 if offset >= 0 else -1) * pi / 2
            height = own / 5 / self.mm if own else 0.8 * _TEXT
            # If there is no room for its caves, there may be for its name.
            for said in filter(None, dict.fromkeys((" ".join(words), "" if named else hole.id))):
                if self.label_around(layer, said, hole.position, (1.25 if own else 2) * radius, outwards, height):
                    break

    def label_around(self, layer: str, words: str, centre: Point, radius: float, angle: float, height: float) -> bool:
        """Running away from a point: at the angle, or at the nearest to it that is free."""
        angles = (angle + turn * pi / 4 for turn in (0, 1, -1, 2, -2, 4))
        return any(
            self.label(layer, words, (centre[0] + radius * cos(a), centre[1] + radius * sin(a)), a, height)
            for a in angles
        )

    def legend_corner(self, width: float, height: float) -> tuple[float, float]:
        """The top left of a free place behind the start of the line, or as near to that as may be."""
        start, back = self.line.point(0.0), float(self.line.heading(0.0)) + pi
        line = shapely.LineString(path(self.line, 0, self.line.length))
        for step in range(1, 200):
            for turn in (0, 1, -1, 2, -2):
                way = np.array([cos(back + turn * pi / 4), sin(back + turn * pi / 4)])
                x, y = (start + step * width / 4 * way).tolist()
                frame = shapely.box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)
                if shapely.distance(frame, line) > self.edge + 5 * self.mm and self.room.claim(frame):
                    return x - width / 2, y + height / 2
        return x - width / 2, y + height / 2

    def legend(self) -> None:
        keys = [f"legend.section.{status}" for status in STATUS_COLOURS] + ["legend.failing"]
        keys += [f"zone.{zone}" for zone in ZONE_COLOURS] + ["legend.hole", "legend.cave"]
        piles = STATUS_COLOURS if self.route.piers else {}
        keys += [f"legend.pile.{status}" for status in piles] + ["drilling.legend"] * bool(self.route.drilling)
        rows = [self.say(text(key)) for key in keys]
        heading, note, mm = self.say(text("legend.title")), self.say(text("legend.unconfirmed")), self.mm
        width = 8 * mm + max(text_width(note, 2 * mm), *(18 * mm + text_width(row, _TEXT * mm) for row in rows))
        height = (8 * len(rows) + 22) * mm
        x, top = self.legend_corner(width, height)
        layer = self.pen.layer("RG_LEGEND")
        self.pen.polyline(layer, shapely.box(x, top - height, x + width, top).exterior.coords[:-1], closed=True)
        self.pen.text(layer, heading, (x + 4 * mm, top - 6 * mm), 3.5)
        self.pen.text(layer, note, (x + 4 * mm, top - height + 5 * mm), 2.0)
        levels = [top - (15 + 8 * i) * mm for i in range(len(rows))]
        for row, y in zip(rows, levels, strict=True):
            self.pen.text(layer, row, (x + 22 * mm, y), _TEXT)
        left, right, level = x + 4 * mm, x + 18 * mm, iter(levels)
        # Samples stay on the legend's layer, so that the result layers hold results alone.
        for colour, thickness in [*((colour, 0.3) for colour in STATUS_COLOURS.values()), (STATUS_COLOURS["fail"], 1)]:
            y = next(level)
            self.pen.paint(self.pen.polyline(layer, [(left, y), (right, y)], width=thickness), colour)
        for zone, colour in ZONE_COLOURS.items():
            y = next(level)
            sample = shapely.box(left, y - 3 * mm, right, y + 3 * mm)
            self.pen.paint(self.pen.polyline(layer, sample.exterior.coords[:-1], closed=True), colour)
            if zone in _HATCHES:
                self.pen.paint(self.pen.hatch(layer, sample, *_HATCHES[zone]), colour)
        for colour in (HOLE_COLOUR, CAVE_COLOUR):
            self.pen.paint(self.pen.circle(layer, ((left + right) / 2, next(level)), mm), colour)
        for colour in piles.values():
            self.pen.paint(self.pen.circle(layer, ((left + right) / 2, next(level)), 2.5 * mm), colour)
        if self.route.drilling:
            corners = diamond(((left + right) / 2, next(level)), 1.6 * mm)
            self.pen.paint(self.pen.polyline(layer, corners, closed=True), PLANNED_COLOUR)


def write_annotated(route: Route, file: Path, say: Say, *, scale: float) -> None:
    """Lettered for plotting at 1:`scale`."""
    annotator = _Annotator(route, say, scale)
    annotator.centreline()
    annotator.failing()
    annotator.piers()
    annotator.sections()
    annotator.boreholes()
    draw_planned(annotator.pen, annotator.room, annotator.label, route.drilling, say)
    annotator.zones()
    annotator.legend()
    _drop_empty_layers(annotator.pen.document)
    show_line(annotator.pen.document, route.alignment, annotator.pen.unit)
    annotator.pen.document.saveas(file)
