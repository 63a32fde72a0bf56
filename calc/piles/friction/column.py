"""The ground at one pile, indexed so that a search can ask of many depths."""

from bisect import bisect_right
from functools import cached_property
from itertools import groupby

from railground.calc.check import Working
from railground.calc.ground.profile import Ground, Layer
from railground.calc.ground.strata import Material
from railground.calc.model import WATER_WEIGHT
from railground.calc.piles.friction.soils import assumed_state, is_weak, need
from railground.calc.record import remembered
from railground.calc.text import Text

# A stratum with less than this share of the bearing stratum's σ_0 is a weak one beneath it.
_WEAKER = 0.5


class Column:
    def __init__(self, ground: Ground) -> None:
        self.ground = ground
        self.depth = ground.depth
        self._pieces = list(ground.between(0, self.depth, ground.water_depth))
        self._bases = [piece.base for piece in self._pieces]
        self._last = len(self._bases) - 1
        self._doubtful = [
            piece
            for piece in self._pieces
            if (soil := piece.material).soil != "cave" and (soil.unit_weight is None or soil.assumes("unit_weight"))
        ]

    def index(self, depth: float) -> int:
        """Of what lies just below a depth, or of the last piece."""
        return bisect_right(self._bases, depth + 1e-9, 0, self._last)

    def at(self, depth: float) -> Material:
        return self._pieces[bisect_right(self._bases, depth + 1e-9, 0, self._last)].material

    def submerged(self, depth: float) -> bool:
        return self.ground.water_depth is not None and depth > self.ground.water_depth

    @cached_property
    def _strata(self) -> list[Layer]:
        strata = []
        for _, run in groupby(self._pieces, key=lambda piece: (piece.material.name, piece.material.soil)):
            pieces = list(run)
            strata += [Layer(piece.material, pieces[0].top, pieces[-1].base) for piece in pieces]
        return strata

    def stratum(self, depth: float) -> Layer:
        """What lies just below a depth, with its whole thickness though the log lists it in parts."""
        return self._strata[self.index(depth)]

    @cached_property
    def _weak_below(self) -> list[float | None]:
        weak = [is_weak(piece.material) for piece in self._pieces]
        tops = []
        for index, piece in enumerate(self._pieces, 1):
            least = _WEAKER * (piece.material.bearing or 0)
            below = zip(self._pieces[index:], weak[index:], strict=True)
            tops.append(next((p.top for p, soft in below if soft or (p.material.bearing or least) < least), None))
        return tops

    def weak_below(self, depth: float) -> float | None:
        """The top of the first weak stratum beneath the one at this depth."""
        return self._weak_below[self.index(depth)]

    def assumed_below(self, depth: float) -> list[Text]:
        """Behind the class of the stratum at a depth, and of those in which a weak one is looked for."""
        soils = (piece.material for piece in self._pieces[self.index(depth) :])
        return [n for s in soils if s.typical or s.tested for n in (*s.assumes("bearing"), *assumed_state(s))]

    @cached_property
    def caves(self) -> list[Layer]:
        return [layer for layer in self.ground.layers if layer.material.soil == "cave"]

    @cached_property
    def _weights(self) -> tuple[list[tuple[float, float]], ...]:
        """Total, then buoyant: the overburden at the base of each piece, and its unit weight."""
        tables: tuple[list[tuple[float, float]], ...] = ([], [])
        for table, uplift in zip(tables, (0.0, WATER_WEIGHT), strict=True):
            stress = 0.0
            for piece in self._pieces:
                weight = max((piece.material.unit_weight or 0) - uplift * self.ground.submerged(piece), 0.0)
                stress += weight * piece.thickness
                table.append((stress, weight))
        return tables

    def overburden(self, depth: float, *, buoyant: bool = False) -> float:
        """kPa. What has no known weight adds nothing."""
        index = self.index(depth)
        stress, weight = self._weights[buoyant][index]
        return stress - weight * below if (below := self._bases[index] - depth) > 0 else stress

    def mean_weight(self, top: float, base: float, work: Working, *, buoyant: bool) -> float:
        """γ_2 between two depths."""
        for piece in self._doubtful:
            if piece.top < base and piece.base > top:
                need(piece.material, "unit_weight", work)
        if base <= top:
            return 0.0
        above = self.overburden(top, buoyant=buoyant) if top else 0.0
        return (self.overburden(base, buoyant=buoyant) - above) / (base - top)


@remembered
def column_of(ground: Ground) -> Column:
    """A pile's checks, its search and its group all ask of the same ground."""
    return Column(ground)
