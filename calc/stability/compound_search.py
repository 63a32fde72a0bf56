"""The search for the critical compound slip (3.2.8), compiled. It needs no starting slip.

Every family (see `compound_trial`) is sampled, and the best samples go `wandering`.
"""

from math import inf, isnan

import numpy as np

from railground.calc.ground.profile import Array
from railground.calc.stability import compound_trial as t
from railground.calc.stability import wandering as w
from railground.calc.stability.circle import workspace
from railground.calc.stability.compiling import inlined, kernel
from railground.calc.stability.compound_trial import COARSE, FINE, Room
from railground.calc.stability.mesh import PILE_X, Mesh
from railground.calc.stability.trial import Space
from railground.calc.stability.wandering import ENTRY, EXIT, FACTOR, FAMILY, FIELDS, SHAPE, Round

_SHIFTED = 8  # When no more slips than this are left, each is tried past every pile.
# Samples of each family beside its grid, and the rounds: for level ground without piles, and for any other.
_PLAIN_SAMPLES, _RUGGED_SAMPLES = 30, 200
_PLAIN = (
    Round(30, 4, 1.7, 0.15, 30, 0.3, 0.02, COARSE),
    Round(12, 3, 1.12, 0.03, 70, 0.3, 0.007, FINE),
    Round(4, 2, 1.03, 0.02, 170, 0.3, 0.003, FINE),
    Round(1, 1, 1.0, 0.0, 80, 0.02, 0.0002, FINE),
)
_RUGGED = (
    Round(80, 12, 1.8, 0.06, 40, 0.3, 0.005, FINE),
    Round(24, 8, 1.25, 0.03, 120, 0.3, 0.003, FINE),
    Round(8, 4, 1.07, 0.01, 250, 0.3, 0.002, FINE),
    Round(2, 2, 1.04, 0.005, 400, 0.3, 0.001, FINE),
    Round(1, 1, 1.0, 0.0, 300, 0.05, 0.0002, FINE),
)


@inlined
def _past_each_pile(mesh: Mesh, space: Space, slip: Array, tried: Array, room: Room) -> None:
    """Shift a slip to just clear of each pile's head: a few centimetres on, it may cut the tip of another."""
    entry, exit_, tightness, fall = slip[ENTRY], slip[EXIT], slip[SHAPE], mesh.support.fall
    now = t.into_ground(space, slip, fall, room.path)
    for n in range(0 if isnan(now) else 4 * len(mesh.piles)):
        # By turns it keeps its exit, takes that along, enters upright, and is then cut short too.
        place, way = mesh.piles[n // 4, PILE_X] + 1e-4, n % 4
        tried[ENTRY], tried[EXIT] = entry + place - now, exit_ + (max(place - now, 0.0) if way else 0.0)
        tried[SHAPE], tried[FAMILY] = 1.0 if way > 1 else tightness, slip[FAMILY]
        t.pin(space, tried, place, fall, room.path)
        tried[EXIT] -= 0.3 * (tried[EXIT] - tried[ENTRY]) if way == 3 else 0.0
        t.try_slip(mesh, space, tried, FINE, room)
        w.keep_if_lower(tried, slip)


@inlined
def _wander(mesh: Mesh, space: Space, slip: Array, plan: Round, moves: Array, tried: Array, room: Room) -> None:
    """Make each move that lowers F_s, and go on the same way, ever faster, while that lowers it too."""
    for move in moves:
        size, twin = w.stride(plan, move), move[w.TO_TWIN] > 0
        while True:
            w.step(space, slip, move, size, tried)
            tried[FAMILY] = space.floors[int(slip[FAMILY]), t.TWIN] if twin else slip[FAMILY]
            if move[w.PINNED] > 0 and len(mesh.piles) > 0:  # So it can slide along the jump at a pile's head.
                tried[ENTRY], fall = slip[ENTRY], mesh.support.fall
                t.pin(space, tried, t.into_ground(space, slip, fall, room.path), fall, room.path)
            t.try_slip(mesh, space, tried, plan.chords, room)
            if not w.keep_if_lower(tried, slip):
                break
            size, twin = 2 * size, False


@kernel
def _search(mesh: Mesh, space: Space, slips: Array, rounds: Array, moves: Array, tried: Array, room: Room) -> int:
    """Leaves the critical slip first, and its slices in `room`. Gives their count."""
    for n in range(len(slips)):
        t.try_slip(mesh, space, slips[n], COARSE, room)
    count, start = len(slips), 0
    for i in range(len(rounds)):
        plan = w.round_of(rounds[i])
        count = w.choose(slips[:count], plan)
        for n in range(count):
            start = start if start + plan.moves <= len(moves) else 0
            t.try_slip(mesh, space, slips[n], plan.chords, room)
            if count <= _SHIFTED:
                _past_each_pile(mesh, space, slips[n], tried, room)
            _wander(mesh, space, slips[n], plan, moves[start : start + plan.moves], tried, room)
            start += plan.moves
    return t.try_slip(mesh, space, slips[0], FINE, room) if count else 0


def _samples(space: Space, scattered: int) -> Array:
    """In each family: the grid, and so many more."""
    grid = np.stack(np.meshgrid(space.entries, space.exits, (0.12, 0.5, 1.0)), axis=-1).reshape(-1, 3)
    points = np.vstack([grid, w.scattered(space, scattered)[:, :FAMILY]])
    points = points[points[:, ENTRY] < points[:, EXIT]]
    slips = np.empty((len(space.floors), len(points), FIELDS))
    slips[..., :FAMILY], slips[..., FAMILY] = points, np.arange(len(space.floors))[:, None]
    return slips.reshape(-1, FIELDS)


def critical_compound(mesh: Mesh, space: Space) -> tuple[float, Array]:
    """The least F_s of the slips that follow the floors, by the unbalanced thrust method, and that slip's slices."""
    room = Room(np.empty(5), np.empty(4 * FINE + 4), *workspace(mesh))
    if not len(space.floors) or not space.starts:
        return inf, room.slices[:0]
    rugged = len(mesh.piles) or mesh.support.fall or space.floors[:, 1:].any()  # A floor slopes, or follows a bed.
    space = space._replace(floors=t.families(space.floors))
    slips, rounds = _samples(space, _RUGGED_SAMPLES if rugged else _PLAIN_SAMPLES), _RUGGED if rugged else _PLAIN
    count = _search(mesh, space, slips, np.array(rounds, dtype=float), w.moves(), np.empty(FIELDS), room)
    return float(slips[0, FACTOR]), room.slices[:count].copy()
