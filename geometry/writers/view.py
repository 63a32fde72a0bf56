"""What a plan shows when it is opened."""

import numpy as np
from ezdxf.document import Drawing
from ezdxf.math import Vec2

from railground.geometry.alignment import Alignment

_MARGIN = 200.0  # Room for what is drawn beside the line, m.
_WIDE = 1.6  # The shape of a usual window.


def _own_view_holds(document: Drawing, low: Vec2, high: Vec2) -> bool:
    """A view that is turned or tilted is taken to: someone has set it so."""
    for port in document.viewports.get_config("*Active"):
        view = port.dxf
        if view.view_twist or abs(view.direction.x) + abs(view.direction.y):
            return True
        centre, half = Vec2(view.center) + Vec2(view.target), Vec2(_WIDE, 1) * (view.height / 2)
        if low.x - half.x <= centre.x <= high.x + half.x and low.y - half.y <= centre.y <= high.y + half.y:
            return True
    return False


def show_line(document: Drawing, line: Alignment, unit: float) -> None:
    """A drawing that would open on empty space, as a new one does at the origin, is zoomed to the line."""
    points = line.point(np.linspace(0, line.length, 200))
    low, high = Vec2((points.min(axis=0) - _MARGIN) / unit), Vec2((points.max(axis=0) + _MARGIN) / unit)
    if not _own_view_holds(document, low, high):
        document.set_modelspace_vport(max(high.y - low.y, (high.x - low.x) / _WIDE), low.lerp(high))
        if not document.header.get("$EXTMIN", (0,))[0] < document.header.get("$EXTMAX", (0,))[0]:  # Never set.
            document.modelspace().reset_extents(low.vec3, high.vec3)
