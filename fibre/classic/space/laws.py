"""First loading as stress against strain, in cubic pieces, which is how the kernel reads every law."""

import functools

import numpy as np

from fibre.materials import Curve
from fibre.runtime.compiling import Floats

_LAST_STRAIN = 2.0  # Four times the largest strain limit. A tail goes on straight from about here.
_ACCURACY = 1e-7  # Of the stress in the middle of a piece, as a share of the tail's last stress.
_MOST_HALVINGS = 60


@functools.lru_cache(maxsize=64)
def pieces_of(curve: Curve) -> Floats:
    """A row for each piece: its first and last strain, and the stress as a cubic in the strain beyond the first."""
    strains, stresses = np.array(curve.corners).T
    nil = np.zeros(len(strains) - 1)
    lines = np.column_stack([strains[:-1], strains[1:], stresses[:-1], curve.slopes[:-1], nil, nil])
    if not curve.slope:
        return np.vstack([lines, [strains[-1], np.inf, stresses[-1], 0, 0, 0]])
    return np.vstack([lines, _tail(curve) + np.array([strains[-1], strains[-1], stresses[-1], 0, 0, 0])])


def _tail(curve: Curve) -> Floats:
    """Pieces that are halved until they follow the tail, measured from the last corner."""
    last = _last_excess(curve)
    excess, allowed = np.linspace(0, last, 5), _ACCURACY * (last + curve.corners[-1][1])
    for _ in range(_MOST_HALVINGS):
        pieces, middles = _hermite(curve, excess), (excess[:-1] + excess[1:]) / 2
        beyond = curve.tail_strain(middles) - pieces[:, 0]
        fitted = np.polynomial.polynomial.polyval(beyond, pieces[:, 2:].T, tensor=False)
        # A piece across a sharp knee can meet the tail in the middle by chance, so its slope may not halve either.
        slopes = 1 / curve.tail_compliance(excess)
        bent = np.abs(np.log(slopes[1:] / slopes[:-1])) > np.log(2)
        coarse = ((np.abs(fitted - middles) > allowed) | bent) & (np.diff(excess) > allowed)
        if not coarse.any():
            break
        excess = np.sort(np.append(excess, middles[coarse]))
    return np.vstack([pieces, [pieces[-1, 1], np.inf, last, slopes[-1], 0, 0]])


def _last_excess(curve: Curve) -> float:
    """The excess stress at which the tail reaches `_LAST_STRAIN`."""
    low, high = 0.0, _LAST_STRAIN * curve.slope
    with np.errstate(over="ignore"):
        for _ in range(_MOST_HALVINGS):
            middle = (low + high) / 2
            low, high = (middle, high) if curve.tail_strain(np.array(middle)) < _LAST_STRAIN else (low, middle)
    return low


def _hermite(curve: Curve, excess: Floats) -> Floats:
    """The cubics that match the tail's stress and slope at both their ends."""
    strain, slope = curve.tail_strain(excess), 1 / curve.tail_compliance(excess)
    width = np.diff(strain)
    chord, first, second = np.diff(excess) / width, slope[:-1], slope[1:]
    square, cube = (3 * chord - 2 * first - second) / width, (first + second - 2 * chord) / width**2
    return np.column_stack([strain[:-1], strain[1:], excess[:-1], first, square, cube])
