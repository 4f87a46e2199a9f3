"""Sections given by straight edges. A point is (z, y): its second coordinate is in the plane of bending."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fibre.arguments import Pairs, takes
from fibre.errors import InputError, require_finite
from fibre.runtime.compiling import Floats
from fibre.sections.base import Section, Widths
from fibre.sections.slabs import Slab, slabs_of_rings
from fibre.size_limits import require_within_limit

Points = Sequence[Sequence[float]]


@dataclass(frozen=True, eq=False)
class Regions(Section):
    """Named regions that do not overlap, each as rings of points with the material on their left.

    This is what a mesh or a drawing reduces to. Build it with `from_shapes`, which checks it.
    """

    rings: tuple[tuple[str, tuple[Floats, ...]], ...]
    name: str = "polygon"

    @staticmethod
    def from_shapes(shapes: Mapping[str, Any], angle: float = 0.0, name: str = "polygon") -> "Regions":
        """From shapely polygons or multipolygons by name, turned anticlockwise by `angle` degrees."""
        return Regions(_checked_rings(shapes, angle), name)

    @property
    def description(self) -> str:
        return self.name

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Regions) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    @cached_property
    def _identity(self) -> tuple[object, ...]:
        """Arrays compare item by item, so their bytes stand for them. Adding 0 turns -0 into 0."""
        return self.name, *((name, *((ring + 0.0).tobytes() for ring in rings)) for name, rings in self.rings)

    def _widths(self) -> Widths:
        return [(name, _pieces(rings)) for name, rings in self.rings]

    def _rings(self, segments: int) -> list[Floats]:
        return [ring for _, rings in self.rings for ring in rings]

    def _slabs(self) -> list[list[Slab]]:
        return [slabs_of_rings(rings) for _, rings in self.rings]


@takes(points=Pairs("length", "length"), holes="length")
class Polygon(Regions):
    """An outline through `points`, less `holes`, turned anticlockwise by `angle` degrees."""

    def __init__(self, points: Points, holes: Iterable[Points] = (), angle: float = 0.0) -> None:
        import shapely

        outer = _ring("points", points)
        shape = shapely.Polygon(outer, [_ring("holes", hole) for hole in holes])
        for key, candidate in ("points", shapely.Polygon(outer)), ("holes", shape):
            if not candidate.is_valid:
                problem = f"the outline is not a plain area ({shapely.is_valid_reason(candidate)})"
                raise InputError(key, problem, "list points in order round the outline, with holes inside it")
        super().__init__(_checked_rings({"all": shape}, angle))


def _ring(key: str, points: Points) -> Floats:
    if len(points) < 3 or any(len(point) != 2 for point in points):
        raise InputError(key, "an outline needs three or more pairs", "write [[z, y], [z, y], [z, y], ...]")
    require_within_limit(key, "corners", len(points))
    for point in points:
        for value in point:
            require_finite(**{key: value})
    return np.array(points, dtype=float)


def _checked_rings(shapes: Mapping[str, Any], angle: float) -> tuple[tuple[str, tuple[Floats, ...]], ...]:
    import shapely
    from shapely.geometry.polygon import orient

    require_finite(angle=angle)
    corners = sum(len(ring.coords) - 1 for ring in shapely.get_rings(shapely.get_parts([*shapes.values()])))
    require_within_limit("", "corners", corners)
    area = sum(shape.area for shape in shapes.values())
    if not all(shape.is_valid and shape.area > 0 for shape in shapes.values()) or not area:
        raise InputError("", "a part has no area, or crosses itself", "give closed outlines that do not cross")
    if len(shapes) > 1 and shapely.union_all(list(shapes.values())).area < area * (1 - 1e-7):
        raise InputError("", "parts of the section overlap", "let them touch, or lie apart")
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    turn = np.array([[cos, sin], [-sin, cos]]).round(15)

    def rings(shape: Any) -> tuple[Floats, ...]:
        boundaries = shapely.get_rings([orient(polygon) for polygon in shapely.get_parts(shape)])
        return tuple(shapely.get_coordinates(ring)[:-1] @ turn for ring in boundaries)

    return tuple((name, rings(shape)) for name, shape in shapes.items())


def _pieces(rings: Sequence[Floats]) -> Floats:
    """The width between each two levels that hold a corner: edges going up add their z, others take it."""
    z0, y0 = np.concatenate(rings).T
    z1, y1 = np.concatenate([np.roll(ring, -1, axis=0) for ring in rings]).T
    z0, z1 = z0 - z0.mean(), z1 - z0.mean()
    levels = np.unique(y0)
    first, last = np.searchsorted(levels, np.minimum(y0, y1)), np.searchsorted(levels, np.maximum(y0, y1))
    edge = np.repeat(np.arange(len(y0)), last - first)
    layer = np.arange(len(edge)) + (last - np.cumsum(last - first))[edge]
    pieces = np.zeros((len(levels) - 1, 7))
    for end in (0, 1):
        z = z0[edge] + (z1 - z0)[edge] * (levels[layer + end] - y0[edge]) / (y1 - y0)[edge]
        pieces[:, end] = levels[end : len(pieces) + end]
        pieces[:, 2 + end] = np.bincount(layer, np.sign(y1 - y0)[edge] * z, len(pieces))
    return _merged(pieces)


def _merged(pieces: Floats) -> Floats:
    """The same width in fewer pieces: a mesh has many corners that lie on straight edges."""
    thickness, scale = pieces[:, 1] - pieces[:, 0], pieces[:, 2:4].max()
    taper = (pieces[:, 3] - pieces[:, 2]) / thickness
    jumps = np.abs(pieces[1:, 2] - pieces[:-1, 3]) > 1e-11 * scale
    bends = np.abs(np.diff(taper)) * thickness.sum() > 1e-9 * scale
    starts = np.flatnonzero(np.concatenate([[True], jumps | bends]))
    merged = pieces[starts]
    merged[:, [1, 3]] = pieces[np.append(starts[1:], len(pieces)) - 1][:, [1, 3]]
    return merged
