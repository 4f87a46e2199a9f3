"""Moments of a width that varies along y, by quadrature. `fibre.sections.widths` says what a piece is."""

import numpy as np

from fibre.runtime.compiling import Floats

# Three Gauss points are exact for a straight piece. An arc is integrated over its angle, in which
# this many reach rounding error on a half circle.
_LINE = np.polynomial.legendre.leggauss(3)
_ARC = np.polynomial.legendre.leggauss(20)


def moments(pieces: Floats, low: float, high: float, origin: float) -> tuple[float, float, float, float]:
    """∫(y - origin)ᵏ dA between two levels, for k from 0 to 3."""
    area, first, second, third = strip_moments(pieces, np.array([low, high]), np.array([origin]))[:, 0].tolist()
    return area, first, second, third


def strip_moments(pieces: Floats, levels: Floats, origins: Floats) -> Floats:
    """The same for each strip between two `levels`, about its own origin: a row for each k."""
    starts, stops = np.maximum(levels[:-1, None], pieces[:, 0]), np.minimum(levels[1:, None], pieces[:, 1])
    strips, rows = np.nonzero(starts < stops)
    start, stop, own = starts[strips, rows, None], stops[strips, rows, None], pieces[rows].T[:, :, None]
    y, area = np.concatenate([_on_lines(own, start, stop), _on_arcs(own, start, stop)], axis=2)
    lever = y - origins[strips, None]
    return np.array([np.bincount(strips, (area * lever**k).sum(axis=1), len(origins)) for k in range(4)])


def _on_lines(pieces: Floats, start: Floats, stop: Floats) -> Floats:
    """The levels and areas of Gauss points on the straight part of each piece."""
    y0, y1, w0, w1 = pieces[:4]
    y = start + (stop - start) * (1 + _LINE[0]) / 2
    return np.array([y, (stop - start) / 2 * _LINE[1] * (w0 + (w1 - w0) * (y - y0) / (y1 - y0))])


def _on_arcs(pieces: Floats, start: Floats, stop: Floats) -> Floats:
    """The same on its curved part."""
    arcs, centre, radius = pieces[4], pieces[5], np.where(pieces[4], pieces[6], 1.0)
    first, last = (np.arcsin(np.clip((y - centre) / radius, -1, 1)) for y in (start, stop))
    angle = first + (last - first) * (1 + _ARC[0]) / 2
    area = arcs * (radius * np.cos(angle)) ** 2 * (last - first) / 2 * _ARC[1]
    return np.array([centre + radius * np.sin(angle), area])
