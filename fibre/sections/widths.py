"""A part of a section as its width along y, which is all that bending in the plane sees of it.

A width is a sum of pieces, one a row: y0, y1, w0, w1, arcs, centre, radius. Between y0 and y1, a
piece adds a straight line from w0 to w1, and `arcs` times √(radius² - (y - centre)²).
"""

import functools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from operator import itemgetter

import numpy as np

from fibre.runtime.compiling import Floats

Piece = tuple[float, float, float, float, float, float, float]
Moments = tuple[float, float, float]

_TOP = itemgetter(1)


def plate(low: float, high: float, width: float) -> Piece:
    """A constant width between two levels."""
    return (low, high, width, width, 0.0, 0.0, 1.0)


def rounded(low: float, high: float, width: float, arcs: float, centre: float, radius: float) -> Piece:
    """A constant width, plus `arcs` times the half chord of a circle."""
    return (low, high, width, width, arcs, centre, radius)


@dataclass(frozen=True, eq=False)
class Part:
    """A named part of a section, as pieces of width, in mm. It reaches from the level `low` to `high`."""

    name: str
    pieces: Floats
    low: float = field(init=False, repr=False)
    high: float = field(init=False, repr=False)
    rows: list[list[float]] = field(init=False, repr=False)  # The pieces as lists, which Python reads sooner.

    def __post_init__(self) -> None:
        rows = self.pieces.tolist()
        vars(self).update(rows=rows, low=min(rows)[0], high=max(map(_TOP, rows)))

    def moments(self, low: float = -math.inf, high: float = math.inf) -> Moments:
        """∫dA, ∫y dA and ∫y² dA between two levels."""
        return _remembered_moments(self, low, high)

    def width(self, y: Floats) -> Floats:
        """The width at these levels."""
        order = np.argsort(y, axis=None)
        levels = np.ravel(y)[order]
        first, stop = np.searchsorted(levels, self.pieces[:, :2].T)
        piece = np.repeat(np.arange(len(first)), stop - first)  # An entry for each piece and each level within it.
        level = np.arange(len(piece)) + (stop - np.cumsum(stop - first))[piece]
        (y0, y1, w0, w1, arcs, centre, radius), at = self.pieces[piece].T, levels[level]
        widths = w0 + (w1 - w0) * (at - y0) / (y1 - y0) + arcs * np.sqrt(np.maximum(radius**2 - (at - centre) ** 2, 0))
        return np.bincount(order[level], widths, len(levels)).astype(float).reshape(np.shape(y))


# A study asks for the same few layers of the same parts a million times.
@functools.lru_cache(maxsize=1024)
def _remembered_moments(part: Part, low: float, high: float) -> Moments:
    return width_moments(part.rows, low, high)


def width_moments(pieces: Iterable[Sequence[float]], low: float, high: float, origin: float = 0.0) -> Moments:
    """∫(y - origin)ᵏ dA between two levels, for k = 0, 1 and 2, in closed form and by the parallel-axis theorem."""
    area = first = second = 0.0
    for y0, y1, w0, w1, arcs, centre, radius in pieces:
        start, stop = y0 if y0 > low else low, y1 if y1 < high else high  # Quicker than max and min.
        if start >= stop:
            continue
        middle, depth, taper = (start + stop) / 2, stop - start, (w1 - w0) / (y1 - y0)
        own, lever, skew = (w0 + taper * (middle - y0)) * depth, middle - origin, taper * depth**3 / 12
        area, first = area + own, first + (skew + lever * own)
        second += own * depth**2 / 12 + lever * (2 * skew + lever * own)
        if arcs:
            own, skew, spread = chord_moments(start - centre, stop - centre, radius)
            own, skew, spread, lever = arcs * own, arcs * skew, arcs * spread, centre - origin
            area, first = area + own, first + (skew + lever * own)
            second += spread + lever * (2 * skew + lever * own)
    return area, first, second


def chord_moments(start: float, stop: float, radius: float) -> Moments:
    """∫uᵏ·√(radius² - u²) du from `start` to `stop`, for k = 0, 1 and 2."""

    def integrals(u: float) -> Moments:
        chord = math.sqrt(max((radius - u) * (radius + u), 0.0))
        area = (u * chord + radius**2 * math.atan2(u, chord)) / 2
        return area, -(chord**3) / 3, (radius**2 * area - u * chord**3) / 4

    below, above = integrals(start), integrals(stop)
    return above[0] - below[0], above[1] - below[1], above[2] - below[2]
