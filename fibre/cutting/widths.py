"""Moments of a width that varies along y.

A width is a sum of pieces, one a row: y0, y1, w0, w1, arcs, centre, radius. Between y0 and y1, a
piece adds a straight line from w0 to w1, and `arcs` times √(radius² - (y - centre)²).
"""

import math

import numpy as np

from fibre.compiling import Floats, entry, kernel

Moments = tuple[float, float, float, float]

# Three Gauss points are exact for a straight piece. Arcs are integrated over their angle, in spans
# short enough for six points to reach rounding error.
_LINE = np.array(np.polynomial.legendre.leggauss(3))
_ARC = np.array(np.polynomial.legendre.leggauss(6))
_LONGEST_SPAN = 0.4


@kernel
def _add(total: Moments, area: float, lever: float) -> Moments:
    first = area * lever
    return total[0] + area, total[1] + first, total[2] + first * lever, total[3] + first * lever * lever


@kernel
def _add_line(total: Moments, piece: Floats, low: float, high: float, origin: float) -> Moments:
    taper, half = (piece[3] - piece[2]) / (piece[1] - piece[0]), (high - low) / 2
    for i in range(_LINE.shape[1]):
        y = low + half * (1 + _LINE[0, i])
        total = _add(total, half * _LINE[1, i] * (piece[2] + taper * (y - piece[0])), y - origin)
    return total


@kernel
def _add_arc(total: Moments, piece: Floats, low: float, high: float, origin: float) -> Moments:
    arcs, centre, radius = piece[4], piece[5], piece[6]
    start = math.asin(max(-1.0, min(1.0, (low - centre) / radius)))
    stop = math.asin(max(-1.0, min(1.0, (high - centre) / radius)))
    spans = 1 + int((stop - start) / _LONGEST_SPAN)
    half = (stop - start) / spans / 2
    for span in range(spans):
        for i in range(_ARC.shape[1]):
            sine = math.sin(start + half * (2 * span + 1 + _ARC[0, i]))
            area = arcs * radius**2 * (1 - sine**2) * half * _ARC[1, i]
            total = _add(total, area, centre + radius * sine - origin)
    return total


@kernel
def strip_moments(pieces: Floats, low: float, high: float, origin: float) -> Moments:
    """∫(y - origin)ᵏ dA between two levels, for k from 0 to 3."""
    total = (0.0, 0.0, 0.0, 0.0)
    for row in range(len(pieces)):
        start, stop = max(low, pieces[row, 0]), min(high, pieces[row, 1])
        if start < stop:
            total = _add_line(total, pieces[row], start, stop, origin)
            if pieces[row, 4] != 0:
                total = _add_arc(total, pieces[row], start, stop, origin)
    return total


@entry
def moments(pieces: Floats, low: float, high: float, origin: float) -> Moments:
    """∫(y - origin)ᵏ dA between two levels, for k from 0 to 3."""
    return strip_moments(pieces, low, high, origin)
