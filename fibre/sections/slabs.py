"""A part of a section in two dimensions: slabs, each between two levels and two straight or circular sides."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibre.runtime.compiling import Floats
from fibre.sections.widths import Piece, chord_moments

ROUNDING = 1e-11  # Lengths that differ by less than this share of a section's size are the same.


class Side(NamedTuple):
    """The line through (z, y) with dz/dy = `slope`; or the half circle about (z, y) on its `bulge` side, ±1."""

    z: float
    y: float = 0.0
    slope: float = 0.0
    bulge: float = 0.0
    radius: float = 1.0

    def at(self, y: float) -> float:
        """Its z at a level."""
        rise = y - self.y
        chord = math.sqrt(max((self.radius - rise) * (self.radius + rise), 0.0)) if self.bulge else 0.0
        return self.z + self.slope * rise + self.bulge * chord

    def crossings(self, z: float) -> list[float]:
        """The levels at which it passes through z."""
        if math.isinf(z):
            return []
        if 0 < self.bulge * (z - self.z) < self.radius:
            rise = math.sqrt(self.radius**2 - (z - self.z) ** 2)
            return [self.y - rise, self.y + rise]
        return [self.y + (z - self.z) / self.slope] if self.slope else []

    def moved(self, z: float, y: float) -> "Side":
        return self._replace(z=self.z + z, y=self.y + y)


class Edge(NamedTuple):
    """A side between two levels: at most a quarter circle, so that its z only rises or only falls."""

    low: float
    high: float
    side: Side


class Window(NamedTuple):
    """A rectangle, which may be open on any side."""

    left: float = -math.inf
    right: float = math.inf
    low: float = -math.inf
    high: float = math.inf


class Slab(NamedTuple):
    """What lies between two levels and two sides."""

    low: float
    high: float
    left: Side
    right: Side

    @property
    def is_rectangle(self) -> bool:
        drift = (abs(self.left.slope) + abs(self.right.slope)) * (self.high - self.low)
        width = self.right.at(self.low) - self.left.at(self.low)
        return not (self.left.bulge or self.right.bulge) and drift <= 100 * ROUNDING * width

    def moved(self, z: float, y: float) -> "Slab":
        return Slab(self.low + y, self.high + y, self.left.moved(z, y), self.right.moved(z, y))


def snapped(levels: Iterable[float]) -> dict[float, float]:
    """Each level, and the one that stands for all those that differ from it only by rounding."""
    ordered = sorted(set(levels))
    gap = ROUNDING * (ordered[-1] - ordered[0])
    standing = {ordered[0]: ordered[0]}
    for below, level in pairwise(ordered):
        standing[level] = standing[below] if level - below <= gap else level
    return standing


def slabs_within(edges: Sequence[Edge]) -> list[Slab]:
    """The slabs that fill closed boundaries. At each level, the edges in order of z enter and leave by turns."""
    standing = snapped(level for edge in edges for level in edge[:2])
    starting: dict[float, list[int]] = {}
    for index, edge in enumerate(edges):
        starting.setdefault(standing[edge.low], []).append(index)
    slabs: list[Slab] = []
    crossing: list[int] = []
    growing: dict[tuple[int, int], int] = {}
    for low, high in pairwise(sorted(set(standing.values()))):
        crossing = [index for index in crossing + starting.get(low, []) if standing[edges[index].high] > low]
        crossing = [index for _, index in sorted((edges[index].side.at((low + high) / 2), index) for index in crossing)]
        below, growing = growing, {}
        for pair in zip(crossing[::2], crossing[1::2], strict=True):
            growing[pair] = below.get(pair, len(slabs))
            if pair in below:
                slabs[below[pair]] = slabs[below[pair]]._replace(high=high)
            else:
                slabs.append(Slab(low, high, edges[pair[0]].side, edges[pair[1]].side))
    return slabs


def slabs_of_rings(rings: Sequence[Floats]) -> list[Slab]:
    """The slabs that fill rings of (z, y) points."""
    standing = snapped(np.concatenate(rings)[:, 1].tolist())
    edges = []
    for ring in rings:
        points = [(z, standing[y]) for z, y in ring.tolist()]
        for (z0, y0), (z1, y1) in pairwise([*points, points[0]]):
            if y0 != y1:
                edges.append(Edge(min(y0, y1), max(y0, y1), Side(z0, y0, (z1 - z0) / (y1 - y0))))
    return slabs_within(edges)


def clipped(slabs: Iterable[Slab], window: Window, thinnest: float) -> Iterator[Slab]:
    """What lies inside the window, less any slivers that it cuts off, which are no more than `thinnest` across."""
    for slab in slabs:
        bottom, top = max(slab.low, window.low), min(slab.high, window.high)
        if top - bottom <= thinnest and (bottom, top) != slab[:2]:
            continue
        crossings = {y for side in slab[2:] for z in window[:2] for y in side.crossings(z)}
        inner = sorted(y for y in crossings if bottom + thinnest < y < top - thinnest)
        for low, high in pairwise([bottom, *inner, top]):
            middle = (low + high) / 2
            left = slab.left if slab.left.at(middle) > window.left else Side(window.left)
            right = slab.right if slab.right.at(middle) < window.right else Side(window.right)
            if right.at(middle) - left.at(middle) > thinnest and (high - low > thinnest or not inner):
                yield Slab(low, high, left, right)


def pieces_of(slabs: Iterable[Slab]) -> list[Piece]:
    """Their width along y."""
    sums: dict[tuple[float, float, float, float], list[float]] = {}
    for low, high, left, right in slabs:
        circles = [(side.y, side.radius) for side in (left, right) if side.bulge] or [(0.0, 1.0)]
        for sign, side in (-1, left), (1, right):
            circle = (side.y, side.radius) if side.bulge else circles[0]
            piece = sums.setdefault((low, high, *circle), [0.0, 0.0, 0.0])
            piece[0] += sign * (side.z + side.slope * (low - side.y))
            piece[1] += sign * (side.z + side.slope * (high - side.y))
            piece[2] += sign * side.bulge
    return [(low, high, w0, w1, arcs, centre, radius) for (low, high, centre, radius), (w0, w1, arcs) in sums.items()]


def moment_matrix(slabs: Iterable[Slab]) -> Floats:
    """∫p·pᵀ dA for p = (1, z, y), in closed form."""
    total = np.zeros(6)
    for low, high, left, right in slabs:
        total += np.subtract(_moments_up_to(right, low, high), _moments_up_to(left, low, high))
    area, z, y, zz, zy, yy = total
    return np.array([[area, z, y], [z, zz, zy], [y, zy, yy]])


def _moments_up_to(side: Side, low: float, high: float) -> list[float]:
    """∫1, z, y, z², z·y and y² over the area between z = 0 and a side.

    With z = line + bulge·chord, each is a cubic in y, for which Simpson's rule is exact, plus moments of the chord.
    """
    total = [0.0] * 6
    for y, weight in (low, 1), ((low + high) / 2, 4), (high, 1):
        z = side.z + side.slope * (y - side.y)
        square = side.bulge**2 * (side.radius**2 - (y - side.y) ** 2)
        half = (z**2 + square) / 2
        for index, value in enumerate((z, half, z * y, z**3 / 3 + z * square, half * y, z * y**2)):
            total[index] += weight * (high - low) / 6 * value
    if not side.bulge:
        return total
    area, first, second = chord_moments(low - side.y, high - side.y, side.radius)
    z, y, cube = side.z, side.y, side.radius**2 * area - second
    lever = first + y * area
    chord = area, z * area, lever, z**2 * area + cube / 3, z * lever, second + y * (first + lever)
    return [straight + side.bulge * curved for straight, curved in zip(total, chord, strict=True)]
