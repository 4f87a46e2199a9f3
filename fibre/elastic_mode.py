"""The first elastic buckling mode of a member with springs and braces, which defines λ̄ and the `mode` bow.

Between braces the mode is so smooth that a short Legendre series for its curvature, found by the
Rayleigh-Ritz method, is exact to rounding. The length and E·I are both 1 here.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from fibre.runtime.compiling import Floats

_TERMS = 16  # A span holds one full wave at most, which this many terms give to 1e-10.
_INTEGRAL = legendre.legint(np.eye(_TERMS), lbnd=-1)
_SETTLED = 1e-13  # The relative residual of the mode.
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
    restraints = [(float(end), 1, math.inf if fixed[end] else springs[end]) for end in (0, 1)]
    restraints += [(at, 0, k) for at, k in (*braces, (1.0, 0.0 if sways else math.inf)) if at]
    member = _Member(knots, [each for each in restraints if each[2]])
    inverse_load, vector = _greatest_eigenpair(member)
    series = legendre.legint(member.slopes(vector), lbnd=-1) * np.diff(knots) / 2
    series[0, 1:] += np.cumsum(series.sum(axis=0))[:-1]  # A series is 1 in every term at the end of its span.
    return ElasticMode(math.pi * math.sqrt(inverse_load), knots, series.T / _largest(series.T))


class _Member:
    """Its unknowns are the springs' forces, and each term's curvatures. Their squares add up to twice the energy.

    Only the springs and the first two terms reach beyond a span, so only they meet a restraint.
    """

    def __init__(self, knots: Floats, restraints: list[tuple[float, int, float]]) -> None:
        """A restraint is a place, 0 for its offset or 1 for its slope, and a stiffness."""
        self.spans, places, orders, stiffness = np.diff(knots), *map(np.array, zip(*restraints, strict=True))
        self.norms = self.spans / (2 * np.arange(_TERMS + 1)[:, None] + 1)
        self.first = len(restraints)
        self.size, self.reaching = self.first + _TERMS * len(self.spans), self.first + 2 * len(self.spans)
        turns, kinks = self.spans / np.sqrt(self.norms[0]), -(self.spans**2) / 6 / np.sqrt(self.norms[1])
        before, is_offset = knots[1:] <= places[:, None], orders[:, None] == 0
        arms = np.where(is_offset, places[:, None] - knots[1:] + self.spans / 2, 1.0)
        rows = np.hstack([-np.diag(stiffness**-0.5), before * turns * arms, before * kinks * is_offset])
        # The slope at end 1 takes no energy. The restraint that feels it most gives it.
        by_slope = np.where(orders == 0, places, 1.0)
        chosen = int(np.argmin(np.linalg.norm(rows, axis=1) / by_slope))
        slope = -rows[chosen] / by_slope[chosen]
        self.starts = np.tile(slope, (len(self.spans), 1))  # The slope at which each span begins.
        self.starts[:, self.first : self.first + len(self.spans)] += np.tri(len(self.spans), k=-1) * turns
        rows += np.outer(by_slope, slope)
        rows[chosen] = 0.0
        _, sizes, directions = np.linalg.svd(rows / np.maximum(stiffness**-0.5, 1.0)[:, None], full_matrices=False)
        self.barred = directions[sizes > 1e-13]

    def allowed(self, vector: Floats) -> Floats:
        """Take off, in place, what the restraints do not allow."""
        vector[: self.reaching] -= self.barred.T @ (self.barred @ vector[: self.reaching])
        return vector

    def slopes(self, vector: Floats) -> Floats:
        """The series of the slope, with a column for each span."""
        slopes = _INTEGRAL @ (vector[self.first :].reshape(_TERMS, -1) / np.sqrt(self.norms[:-1])) * self.spans / 2
        slopes[0] += self.starts @ vector[: self.reaching]
        return np.asarray(slopes)

    def shortening(self, vector: Floats) -> Floats:
        """The gradient of ½∫slope² dx."""
        work, gradient = self.norms * self.slopes(vector), np.zeros(self.size)
        gradient[self.first :] = (_INTEGRAL.T @ work * self.spans / 2 / np.sqrt(self.norms[:-1])).ravel()
        gradient[: self.reaching] += work[0] @ self.starts
        return gradient


def _greatest_eigenpair(member: _Member) -> tuple[float, Floats]:
    """That of the shortening, by Lanczos's method. SciPy's would take longer to import than a column takes to solve."""
    start = member.allowed(np.cos(np.arange(member.size) ** 2))
    basis = start[None] / np.linalg.norm(start)
    diagonal: list[float] = []
    beside: list[float] = []
    while True:
        done, basis = len(diagonal), np.vstack([basis, np.zeros((_TERMS + len(basis) // 2, member.size))])
        for row in range(done, len(basis) - 1):
            vector = member.allowed(member.shortening(basis[row]))
            diagonal.append(basis[row] @ vector)
            vector -= basis[max(row - 1, 0) : row + 1].T @ (basis[max(row - 1, 0) : row + 1] @ vector)
            vector = member.allowed(vector - basis[: row + 1].T @ (basis[: row + 1] @ vector))
            beside.append(float(np.linalg.norm(vector)))
            if beside[-1] <= _SETTLED * max(diagonal):
                break
            basis[row + 1] = vector / beside[-1]
        values, vectors = np.linalg.eigh(np.diag(diagonal) + np.diag(beside[:-1], -1))
        if not abs(beside[-1] * vectors[-1, -1]) > _SETTLED * values[-1]:
            return float(values[-1]), vectors[:, -1] @ basis[: len(diagonal)]


def _largest(series: Floats) -> float:
    """The largest offset, with its sign. It lies where the slope is nil, or at the end of a span."""
    values = []
    for own in series:
        roots = legendre.legroots(legendre.legtrim(legendre.legder(own), 1e-13 * np.abs(series).max()))
        level = sorted(root.real for root in roots if abs(root.imag) < 1e-6 and abs(root.real) < 1)
        values += legendre.legval([*level, 1.0], own).tolist()
    largest = max(map(abs, values))
    return math.copysign(largest, next(value for value in values if abs(value) > (1 - _EQUAL) * largest))
