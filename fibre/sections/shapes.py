"""What the sections that are given by their dimensions share: an outline of right angles, some of them rounded."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from functools import cached_property
from typing import Literal

import numpy as np

from fibre.errors import InputError, require_not_negative, suggest
from fibre.runtime.compiling import Floats
from fibre.sections.base import Section, Widths
from fibre.sections.slabs import ROUNDING, Edge, Side, Slab, Window, clipped, moment_matrix, pieces_of, slabs_within
from fibre.sections.widths import Piece, width_moments

Axis = Literal["weak", "strong"]
Corner = tuple[float, float, float]  # z, y, and the radius to which it is rounded.
Windows = list[tuple[str, list[Window]]]
Point = tuple[float, float]


class Shape(Section):
    """A section whose edges run along y and z. A new one states its corners, and where its parts lie."""

    @abstractmethod
    def _corners(self) -> list[list[Corner]]:
        """The rings of the outline, with the material on their left."""

    def _windows(self) -> Windows:
        """Each part's name, and the rectangles that hold it."""
        return [("all", [Window()])]

    @property
    def _swapped(self) -> bool:
        """Whether the corners and windows are stated with y and z exchanged."""
        return False

    def _widths_along_z(self) -> list[Piece] | None:
        """Its widths with y and z exchanged, if it is symmetric about z = 0 and has a quick way to state them."""
        return None

    def _widths(self) -> Widths:
        return [(name, pieces_of(slabs)) for name, slabs in self._named_slabs]

    def _slabs(self) -> list[list[Slab]]:
        return [slabs for _, slabs in self._named_slabs]

    def _rings(self, segments: int) -> list[Floats]:
        rings = [np.vstack([_arc(*bend, segments) for bend in _bends(ring)]) for ring in self._placed_corners]
        return [ring[np.abs(ring - np.roll(ring, 1, axis=0)).max(axis=1) > self.thinnest] for ring in rings]

    @cached_property
    def centroid(self) -> tuple[float, float]:
        """Where the centroid lies, as (z, y), in the coordinates that the section was given in."""
        z = float(self._moments[0, 1] / self._moments[0, 0])
        return z if abs(z) > 1e-12 * self.depth else 0.0, self._measures.level

    def lateral_moments(self, segments: int = 2048) -> tuple[float, float]:
        """∫z² dA and ∫y·z dA, in mm⁴. They are exact, whatever `segments` is."""
        return self._lateral_moments

    @cached_property
    def _lateral_moments(self) -> tuple[float, float]:
        if (widths := self._widths_along_z()) is not None:
            return width_moments(widths, -math.inf, math.inf)[2], 0.0
        z, y = self.centroid
        lateral, product = self._moments[1, 1] - self.area * z**2, self._moments[1, 2] - self.area * z * y
        return float(lateral), float(product) if product**2 > 1e-24 * lateral * self.inertia else 0.0

    @cached_property
    def _moments(self) -> Floats:
        return moment_matrix(self._whole)

    @cached_property
    def _placed_corners(self) -> list[list[Corner]]:
        rings = self._corners()
        return [[(y, z, r) for z, y, r in reversed(ring)] for ring in rings] if self._swapped else rings

    @cached_property
    def _whole(self) -> list[Slab]:
        return slabs_within([edge for ring in self._placed_corners for edge in _edges(ring)])

    @cached_property
    def _named_slabs(self) -> list[tuple[str, list[Slab]]]:
        thinnest = ROUNDING * (max(slab.high for slab in self._whole) - self._whole[0].low)
        parts = []
        for name, windows in self._windows():
            placed = [Window(*window[2:], *window[:2]) if self._swapped else window for window in windows]
            parts.append((name, [slab for window in placed for slab in clipped(self._whole, window, thinnest)]))
        return [(name, slabs) for name, slabs in parts if slabs]


def mirrored(quarter: list[Corner]) -> list[Corner]:
    """The doubly symmetric ring that has these corners in its first quadrant."""
    half = quarter + [(-z, y, r) for z, y, r in reversed(quarter)]
    return half + [(-z, -y, r) for z, y, r in half]


def require_radius(key: str, radius: float, room: float, what: str) -> None:
    """Refuse a radius that is negative, or larger than there is `room` for."""
    require_not_negative(**{key: radius})
    if radius > room:
        raise InputError(key, f"{what} of radius {radius:g} do not fit", f"give at most {room:g}")


def require_axis(axis: str) -> None:
    """Refuse anything but "weak" and "strong"."""
    if axis not in ("weak", "strong"):
        raise InputError("axis", f'"{axis}" is no axis', suggest(str(axis), ("weak", "strong")))


def _bends(ring: list[Corner]) -> Iterator[tuple[Point, Point, Point]]:
    """Where each corner's arc starts, its centre, and where it ends."""
    for before, (z, y, r), after in zip([ring[-1], *ring[:-1]], ring, [*ring[1:], ring[0]], strict=True):
        back, on = ((r * _sign(other[0] - z), r * _sign(other[1] - y)) for other in (before, after))
        yield (z + back[0], y + back[1]), (z + back[0] + on[0], y + back[1] + on[1]), (z + on[0], y + on[1])


def _edges(ring: list[Corner]) -> Iterator[Edge]:
    bends = list(_bends(ring))
    for (z, _, r), (start, centre, end), (following, _, _) in zip(ring, bends, [*bends[1:], bends[0]], strict=True):
        if start[1] != end[1]:
            yield Edge(min(start[1], end[1]), max(start[1], end[1]), Side(*centre, 0.0, _sign(z - centre[0]), r))
        if end[1] != following[1]:
            yield Edge(min(end[1], following[1]), max(end[1], following[1]), Side(end[0]))


def _arc(start: Point, centre: Point, end: Point, segments: int) -> Floats:
    angles = np.linspace(0, np.pi / 2, 1 + segments * (start != end))
    sines = np.sin(angles)[:, None]
    cosines = sines[::-1] if start != end else 1.0
    return np.asarray(centre + cosines * np.subtract(start, centre) + sines * np.subtract(end, centre))


def _sign(value: float) -> float:
    return float((value > 0) * 1 - (value < 0) * 1)
