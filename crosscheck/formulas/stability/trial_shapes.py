"""Trial shapes for one movement of a member of unit length: polynomials, span by span, that meet its rigid supports."""

import functools
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.polynomial import Legendre, legendre

from fibre.runtime.compiling import Floats

Places = tuple[float, ...]

_MOST_KNOTS = (
    24  # Of more forces and springs than this, each makes so slight a kink that a polynomial can pass several.
)


@dataclass(frozen=True, eq=False)
class Grid:
    """Gauss points between `knots`, which are wherever a support or a force makes something kink."""

    knots: Places
    terms: int
    stations: Places
    weights: Floats


@dataclass(frozen=True, eq=False)
class Shapes:
    """Each shape is a column. The rows are the grid's stations, or, in `at_knots`, its knots."""

    values: Floats
    slopes: Floats
    curvatures: Floats
    at_knots: Floats
    end_slopes: Floats
    bending: Floats  # ∫f″·g″
    stretching: Floats  # ∫f′·g′


@functools.lru_cache(maxsize=32)
def grid_of(knots: Places, terms: int) -> Grid:
    """The grid that integrates a parabola times two shapes of `terms` terms exactly."""
    nodes, weights = legendre.leggauss(terms + 2)
    stations = np.concatenate([low + (high - low) * (1 + nodes) / 2 for low, high in pairwise(knots)])
    return Grid(knots, terms, tuple(stations.tolist()), np.outer(np.diff(knots) / 2, weights).ravel())


@functools.lru_cache(maxsize=64)
def shapes_of(grid: Grid, held: Places, level: tuple[bool, bool], kinks: bool) -> Shapes:
    """Shapes that are nil at `held`, have no slope at each end that is `level`, and may have `kinks` at the knots."""
    count, inner = len(grid.stations), [at for at in grid.knots[1:-1] if at not in held]
    knots = tuple(sorted({0.0, 1.0, *held, *inner[:: 1 + len(inner) // _MOST_KNOTS]}))
    values, slopes, curvatures = _unrestrained(np.array(grid.stations + grid.knots), knots, grid.terms, kinks)
    at_knots, end_slopes = values[count:], slopes[[count, -1]]
    conditions = np.vstack([at_knots[[grid.knots.index(at) for at in held]], end_slopes[list(level)]])
    free = np.linalg.svd(conditions)[2][len(conditions) :].T if len(conditions) else np.eye(values.shape[1])
    values, slopes, curvatures = (field[:count] @ free for field in (values, slopes, curvatures))
    bending, stretching = (field.T * grid.weights @ field for field in (curvatures, slopes))
    return Shapes(values, slopes, curvatures, at_knots @ free, end_slopes @ free, bending, stretching)


def _unrestrained(xi: Floats, knots: Places, terms: int, kinks: bool) -> Floats:
    """Values, slopes and curvatures: of the rigid movements, and of shapes that curve in one span alone."""
    nil = np.zeros(len(xi))
    shapes = [(nil + 1, nil, nil), (xi, nil + 1, nil)]
    for low, high in pairwise(knots):
        within = np.clip(xi, low, high)
        if kinks and low > 0:
            shapes.append((np.maximum(xi - low, 0.0), nil + (xi > low), nil))
        for degree in range(terms):
            curvature = Legendre.basis(degree, [low, high]) / np.sqrt(high - low)
            slope, value = curvature.integ(1, lbnd=low)(within), curvature.integ(2, lbnd=low)(within)
            shapes.append((value + slope * (xi - within), slope, curvature(within) * (xi == within)))
    return np.array(shapes).transpose(1, 2, 0)
