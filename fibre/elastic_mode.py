"""The first elastic buckling mode of a member with springs and braces, which defines λ̄ and the `mode` bow.

Between braces the mode is so smooth that a short Legendre series for its curvature, found by the
Rayleigh-Ritz method, is exact to rounding. The length and E·I are both 1 here.
"""

import functools
import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.polynomial import legendre

from fibre.runtime.compiling import Floats

_TERMS = 16  # A span holds one full wave at most, which this many terms give to 1e-10.
_EQUAL = 1e-7  # Offsets that differ by less than this are equal, and the one nearest end 1 sets the sign.


@dataclass(frozen=True, eq=False)
class ElasticMode:
    """The buckling length over the real length, and for each span between `knots`, the mode's Legendre series."""

    length_factor: float
    knots: Floats
    series: Floats

    def shape(self, xi: Floats) -> Floats:
        """The mode at fractions of the length. Its largest offset is +1."""
        span = np.clip(np.searchsorted(self.knots, xi) - 1, 0, len(self.series) - 1)
        local = 2 * (xi - self.knots[span]) / np.diff(self.knots)[span] - 1
        return np.asarray(legendre.legval(local, np.moveaxis(self.series[span], -1, 0), tensor=False))


@functools.lru_cache(maxsize=256)
def first_mode(
    fixed: tuple[bool, bool],
    sways: bool,
    springs: tuple[float, float] = (0.0, 0.0),
    braces: tuple[tuple[float, float], ...] = (),
) -> ElasticMode:
    """Springs are k·L/EI. Braces are pairs of a fraction of the length and k·L³/EI, which may be infinite."""
    knots = np.array(sorted({0.0, 1.0, *(at for at, _ in braces)}))
    slopes, offsets = _integrals(knots)
    norms = np.diff(knots)[:, None] / (2 * np.arange(_TERMS + 1) + 1)
    bending = np.diag([0.0, *norms[:, :_TERMS].ravel()])
    shortening = np.einsum("sk,ski,skj->ij", norms, slopes, slopes, optimize=True)
    # A series is 1 in every term at the end of its span. The first unknown is the slope at end 1.
    offset_at = dict(zip(knots[1:].tolist(), offsets.sum(axis=1), strict=True))
    turns = np.eye(len(bending))[0], slopes[-1].sum(axis=0)
    restraints = [(row, math.inf if held else k) for row, held, k in zip(turns, fixed, springs, strict=True)]
    restraints += [(offset_at[at], k) for at, k in (*braces, (1.0, 0.0 if sways else math.inf)) if at]
    stiffness = bending + sum(k * np.outer(row, row) for row, k in restraints if k < math.inf)
    free = _null_space([row for row, k in restraints if k == math.inf], len(bending))
    basis = free @ np.linalg.inv(np.linalg.cholesky(free.T @ stiffness @ free)).T
    inverse_loads, modes = np.linalg.eigh(basis.T @ shortening @ basis)
    series = offsets @ (basis @ modes[:, -1])
    return ElasticMode(math.pi * math.sqrt(inverse_loads[-1]), knots, series / _largest(series))


def _integrals(knots: Floats) -> tuple[Floats, Floats]:
    """For each span, the series of the slope and of the offset that each unknown causes."""
    size = 1 + _TERMS * (len(knots) - 1)
    slopes, offsets = [], []
    slope_before, offset_before = np.eye(size)[0], np.zeros(size)
    for span, (start, end) in enumerate(pairwise(knots)):
        slope = legendre.legint(np.eye(_TERMS, size, 1 + _TERMS * span), lbnd=-1, scl=(end - start) / 2)
        slope[0] += slope_before
        offset = legendre.legint(slope, lbnd=-1, scl=(end - start) / 2)
        offset[0] += offset_before
        slope_before, offset_before = slope.sum(axis=0), offset.sum(axis=0)
        slopes.append(slope)
        offsets.append(offset)
    return np.array(slopes), np.array(offsets)


def _null_space(rows: list[Floats], size: int) -> Floats:
    if not rows:
        return np.eye(size)
    _, sizes, directions = np.linalg.svd(np.array(rows))
    return np.asarray(directions[np.count_nonzero(sizes > 1e-13 * sizes[0]) :].T)


def _largest(series: Floats) -> float:
    """The largest offset, with its sign. It lies where the slope is nil, or at the end of a span."""
    values = []
    for own in series:
        roots = legendre.legroots(legendre.legtrim(legendre.legder(own), 1e-13 * np.abs(series).max()))
        level = sorted(root.real for root in roots if abs(root.imag) < 1e-6 and abs(root.real) < 1)
        values += legendre.legval([*level, 1.0], own).tolist()
    largest = max(map(abs, values))
    return math.copysign(largest, next(value for value in values if abs(value) > (1 - _EQUAL) * largest))
