"""Circles that meet two or three limits at once. F_s is often least in such a corner, too sharp to be hit by chance.

Each is a row (x, y, radius, entry x, exit x), with NaN for an end that is still to be found.
"""

from functools import cache
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from railground.calc.ground.profile import Array
from railground.calc.stability.trial import CLEAR, Space

_NEAREST = 16  # Pins.


def uprights(space: Space) -> Array:
    """Circles that go in vertically, and touch a floor, pass a pin, or both."""
    (xs, ys, along), (level, slope), (pin_x, pin_y) = space.surface.T, space.floors.T, space.pins.T[..., None]

    def touching(x: Array) -> Array:
        radii: Array = (np.interp(x, xs, ys) - level - slope * x) / (np.hypot(1, slope) + slope) - 2 * CLEAR
        return radii

    nodes = np.interp(space.entries, along, xs)
    x = np.interp(np.arange(0, len(nodes), 1 / 3), np.arange(len(nodes)), nodes)[:, None].repeat(len(level), axis=1)
    x, radii = x.ravel(), touching(x).ravel()
    if len(pin_x):
        both = pin_x.repeat(len(level), axis=1)
        for _ in range(3):
            radius, drop = touching(both), np.interp(both, xs, ys) - pin_y
            both = pin_x - np.maximum(radius - np.sqrt(np.maximum(radius**2 - drop**2, 0)) + 1e-4, 0.01)
        passing = pin_x - np.maximum(np.interp(pin_x, xs, ys) - pin_y, 0.01) * np.geomspace(0.06, 1.5, 24)
        passing = np.hstack([both, passing])
        through = ((pin_x - passing) ** 2 + (pin_y - np.interp(passing, xs, ys)) ** 2) / (2 * (pin_x - passing))
        x, radii = np.append(x, passing), np.append(radii, through)
    return np.column_stack([x + radii, np.interp(x, xs, ys), radii, x, np.full(len(x), np.nan)])


@cache
def _threes(count: int) -> NDArray[np.intp]:
    return np.array(list(combinations(range(count), 3)), dtype=np.intp).reshape(-1, 3).T


def through_three_pins(space: Space, circle: Array) -> Array:
    """Of the pins nearest to a circle. Beyond its centre a pile's load drives the slip, so one may be just cut, too."""
    pins, centre = space.pins @ (1, 1j), complex(*circle[:2])
    pins = pins[np.argsort(abs(abs(pins - centre) - circle[2]), kind="stable")[:_NEAREST]]
    pins = np.append(pins, pins[pins.real > centre.real][:4] + 3e-4j - 3e-4)
    first, second, third = pins[_threes(len(pins))]
    b, c = second - first, third - first
    bent = abs((b.conj() * c).imag) > 0.01  # Else they are in line.
    first, b, c = first[bent], b[bent], c[bent]
    to_centre = (abs(b) ** 2 * c - abs(c) ** 2 * b) / (2j * (b.conj() * c).imag)
    unknown = np.full(len(first), np.nan)
    return np.column_stack([(first + to_centre).real, (first + to_centre).imag, abs(to_centre), unknown, unknown])
