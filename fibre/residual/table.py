"""A pattern that is given level by level."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from fibre.arguments import Pairs, takes
from fibre.errors import InputError, require_finite
from fibre.materials import Material
from fibre.residual.base import Layer, Residual
from fibre.sections import Section
from fibre.sections.widths import Part


@takes(points=Pairs("length", "stress"))
@dataclass(frozen=True, init=False)
class ResidualTable(Residual):
    """Straight lines between (y, stress) points, level beyond the first and last. A repeated y is a jump."""

    points: tuple[tuple[float, float], ...]

    def __init__(self, points: Sequence[Sequence[float]]) -> None:
        if len(points) < 2 or any(len(point) != 2 for point in points):
            raise InputError("points", "a table needs two or more pairs", "write [[y, stress], [y, stress], ...]")
        for point in points:
            for value in point:
                require_finite(points=value)
        pairs = [(float(y), float(stress)) for y, stress in points]
        if pairs[0][0] > pairs[-1][0]:
            pairs.reverse()
        if any(y1 < y0 for (y0, _), (y1, _) in pairwise(pairs)):
            raise InputError("points", "the levels y go back and forth", "list the points in order of y")
        object.__setattr__(self, "points", tuple(pairs))

    def layers(self, section: Section, material: Material, part: Part) -> list[Layer]:
        (first, start), (last, end) = self.points[0], self.points[-1]
        line = [(min(first, part.low), start), *self.points, (max(last, part.high), end)]
        whole = [Layer(y0, y1, s0, s1) for (y0, s0), (y1, s1) in pairwise(line) if y1 > y0]
        spans = [(layer, max(layer.low, part.low), min(layer.high, part.high)) for layer in whole]
        return [Layer(low, high, layer.at(low), layer.at(high)) for layer, low, high in spans if high > low]
