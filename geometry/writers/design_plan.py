"""design.dxf: the plan with the designed piles, drains and grout holes, on layers named DESIGN_*.

Annotating a drawing deletes its RG_* layers, so these are named otherwise.
"""

from collections.abc import Iterable, Sequence
from math import isnan, pi
from pathlib import Path

import ezdxf
import numpy as np

from railground.calc.ground.profile import Array
from railground.geometry.route import Route, Section
from railground.geometry.setting_out import SetOut
from railground.geometry.writers.cad import Pen, attach
from railground.geometry.writers.labels import Room, box, text_width
from railground.geometry.writers.style import Colour
from railground.geometry.writers.users_text import users_text
from railground.geometry.writers.view import show_line

PILE_LAYER = "DESIGN_PILES"
ORDERS = ("I", "II", "III")
_PILE, _DRAIN, _LINE = Colour("#2b6cb0", 150), Colour("#00a0a0", 132), Colour("#8a8a8a", 8)
_ORDER_COLOURS = (Colour("#d7191c", 1), Colour("#e69500", 40), Colour("#1a9641", 92))
_HOLE_RADII = (0.5, 0.38, 0.25)  # Symbols, m: an order can be told in black and white too.
_PAPER = 0.5  # Lettered for 1:500.
_TEXT = 2.5  # mm
_NUMBERED = 5  # Every so many rows.


class DesignPlan:
    def __init__(self, route: Route, unit: float) -> None:
        """It draws in the route's own plan; if there is none, in a new one of `unit` metres, with the centreline."""
        self.line = route.alignment
        if route.plan:
            document, unit = route.plan.document, route.plan.scale
            document.dxfversion = "AC1024" if document.dxfversion < "AC1015" else document.dxfversion
        else:
            codes = {1.0: 6, 0.01: 5, 0.001: 4, 1000.0: 7, 0.3048: 2}
            document = ezdxf.new("R2010", units=codes[unit])
        self.pen, self.room = Pen(document, document.modelspace(), unit, _PAPER), Room(20 * _PAPER)
        for _, shape in users_text(document, unit):
            self.room.take(shape)
        if not route.plan:
            vertices = [(*piece.start, piece.bulge) for piece in self.line.pieces]
            self.pen.polyline(self.pen.layer("DESIGN_CENTRELINE"), [*vertices, self.line.pieces[-1].end])

    def fresh_layer(self) -> str:
        """A layer for piles that the drawing does not have yet."""
        names = (PILE_LAYER if n == 1 else f"{PILE_LAYER}_{n}" for n in range(1, len(self.pen.document.layers) + 2))
        return next(name for name in names if name not in self.pen.document.layers)

    def copy_piles(self, layer: str, points: Array, diameters: Array) -> None:
        self.pen.layer(layer, _PILE)
        for (x, y), diameter in zip(points.tolist(), diameters.tolist(), strict=True):
            if isnan(diameter):
                self.pen.space.add_point((x / self.pen.unit, y / self.pen.unit), dxfattribs={"layer": layer})
            else:
                self.pen.circle(layer, (x, y), diameter / 2)

    def piles(self, layer: str, id: str, layout: SetOut, diameter: float, *, drains: bool = False) -> None:
        self.pen.layer(layer, _PILE)
        attributes = {"layer": layer, "color": (_DRAIN if drains else _PILE).aci}
        for point in (layout.points / self.pen.unit).tolist():
            self.pen.space.add_circle(point, diameter / 2 / self.pen.unit, dxfattribs=attributes)
        self._number_rows(id, layout, -1)

    def grout_holes(self, id: str, layout: SetOut, orders: Iterable[int], depths: Array, volumes: Array) -> None:
        layers = [self.pen.layer(f"DESIGN_GROUT_{n}", c) for n, c in zip(ORDERS, _ORDER_COLOURS, strict=True)]
        holes = zip(layout.numbers(id), layout.points.tolist(), orders, depths.tolist(), volumes.tolist(), strict=True)
        for number, point, order, depth, volume in holes:
            sizes = {name: round(size, 2) for name, size in (("depth", depth), ("volume", volume)) if not isnan(size)}
            attach(self.pen.circle(layers[order - 1], point, _HOLE_RADII[order - 1]), id=number, **sizes)
        self._number_rows(id, layout, 1)

    def _across(self, layer: str, words: str, distance: float, offset: float, height: float) -> bool:
        """Square to the line and outwards from an offset, if there is room."""
        x, y = self.line.point(distance, offset).tolist()
        angle = float(self.line.heading(distance)) - np.sign(offset) * pi / 2
        size = height * _PAPER
        if free := self.room.claim(box((x, y), angle, text_width(words, size), 1.3 * size)):
            self.pen.text(self.pen.layer(layer), words, (x, y), height, angle)
        return free

    def _number_rows(self, id: str, layout: SetOut, side: int) -> None:
        """Piles on the left and grout holes on the right. A text to each point would make the drawing unusable."""
        rows, first = np.unique(layout.rows, return_index=True)
        edges = np.maximum.reduceat(side * layout.offsets, first)
        for row, i, edge in zip(rows.tolist(), first.tolist(), edges, strict=True):
            if row == 1 or row % _NUMBERED == 0:
                self._across("DESIGN_NUMBERS", f"{id}-{row}", layout.distances[i], side * (edge + 2), 0.8 * _TEXT)

    def outline(self, sections: Sequence[Section], lines: Sequence[str], side: int, edge: float) -> None:
        """The toes of a reach with its ends, and a note on one side, clear of works that reach `edge` from the line."""
        start, end = sections[0].start, sections[-1].end
        along = self.line.distances(start, end, 5.0)
        toes = np.array([s.site.embankment.toes if s.site else (-s.half_width, s.half_width) for s in sections])
        left, right = (np.interp(along, [s.distance for s in sections], toe) for toe in toes.T)
        ring = np.vstack([self.line.point(along, left), self.line.point(along, right)[::-1]])
        layer = self.pen.layer("DESIGN_REACHES", _LINE)
        self.pen.polyline(layer, ring.tolist(), closed=True)
        for distance in (start, end):
            self.pen.polyline(layer, self.line.point(distance, [0, side * (edge + 10)]).tolist())
        pitch = 1.8 * _TEXT * _PAPER
        middle = (start + end - pitch * (len(lines) - 1)) / 2
        # The first line is on top, whichever way up the text comes to stand.
        upward = np.cos(float(self.line.heading(middle)) - pi / 2) > 0
        for i, words in enumerate(lines[::-1] if upward else lines):
            any(
                self._across("DESIGN_NOTES", words, middle + i * pitch, side * (edge + 12 + 20 * k), _TEXT)
                for k in range(6)
            )

    def bridge_pile(self, point: Sequence[float], diameter: float, words: str, **facts: object) -> None:
        layer = self.pen.layer("DESIGN_BRIDGE_PILES", _ORDER_COLOURS[0])
        attach(self.pen.circle(layer, point, diameter / 2), **facts)
        [distance], [offset] = self.line.locate(point)
        side = 1 if offset >= 0 else -1
        any(
            self._across("DESIGN_NOTES", words, distance, side * (abs(offset) + 4 + 8 * k), 0.8 * _TEXT)
            for k in range(12)
        )

    def save(self, file: Path) -> None:
        show_line(self.pen.document, self.line, self.pen.unit)
        self.pen.document.saveas(file)
