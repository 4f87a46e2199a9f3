"""First-order elastic bending moments of the straight member, by Macaulay's method."""

import functools
import math
from collections.abc import Sequence

import numpy as np

from crosscheck.formulas.stability.critical_load import V, W
from crosscheck.formulas.stability.restraints import Restraints, restraints_of
from fibre import Column, Loads
from fibre.loads import require_known
from fibre.runtime.compiling import Floats

Stations = tuple[float, ...]
Term = tuple[float, int]  # The moment <ξ - at>^power/power!, which is nil before `at`.

_EVEN = tuple(np.linspace(0, 1, 401).tolist())  # They miss the top of a parabola by 6e-6 at most.


def moments_at(column: Column, loads: Loads, stations: Stations) -> Floats:
    """The moments in the plane under one set of loads, in N·mm, positive where they compress the +y side."""
    require_known(loads, "the closed forms", "axial", "moments", "uniform", "points", "lateral_moments")
    length = column.length
    sizes = [*column.end_moments(loads), loads.uniform * length**2, *(force * length for _, force in loads.points)]
    return _moments(column, V, sizes, tuple(at for at, _ in loads.points), stations)


def lateral_moments_at(column: Column, loads: Loads, stations: Stations) -> Floats:
    """The same across the plane, positive where they compress the +z side."""
    return _moments(column, W, [*lateral_end_moments(column, loads), 0.0], (), stations)


def lateral_end_moments(column: Column, loads: Loads) -> list[float]:
    """The moments that a set of loads puts on the ends across the plane, with its axial force's eccentricity."""
    arms = column.lateral.eccentricities if column.lateral else (0.0, 0.0)
    return [moment + loads.axial * arm for moment, arm in zip(loads.lateral_moments, arms, strict=True)]


def diagram_stations(column: Column) -> Stations:
    """Fractions of the length that show a whole moment diagram, with its kinks."""
    kinks = [at for loads in column.growing_loads.sets for at, _ in loads.points] + [
        brace.at for brace in column.braces
    ]
    return tuple(sorted({*_EVEN, *kinks})) if kinks else _EVEN


def greatest_moment(column: Column, load_factor: float = 1.0) -> float:
    """The greatest first-order moment in the plane, in N·mm, under the held loads and `load_factor` times the rest."""
    stations = (0.0, 1.0) if column.is_plain else diagram_stations(column)  # Under an end load, the diagram is a line.
    growing, *held = (moments_at(column, loads, stations) for loads in column.growing_loads.sets)
    return float(np.abs(load_factor * growing + sum(held)).max())


def _moments(column: Column, movement: str, sizes: Sequence[float], points: Stations, stations: Stations) -> Floats:
    if not any(sizes):
        return np.zeros(len(stations))
    section = column.section
    flexibility = (
        column.length / column.material.E / (section.inertia if movement == V else section.lateral_moments()[0])
    )
    restraints = restraints_of(column, movement).scaled(flexibility * column.length**2, flexibility)
    return _influences(restraints, points, stations) @ sizes


@functools.lru_cache(maxsize=64)
def _influences(restraints: Restraints, points: Stations, stations: Stations) -> Floats:
    """For a member of unit length and E·I, the moments that each end moment, the uniform load and each force cause.

    The unknowns are the offset and slope of end 1, the moment there, and the reactions.
    """
    unknown: list[Term] = [(0.0, 0), *((at, 1) for at, _ in restraints.supports)]
    terms: list[Term] = [(0.0, -2), (0.0, -1), *unknown, (0.0, 2), *((at, 1) for at in points)]
    count = 2 + len(unknown)

    def row(xi: float, integrals: int) -> Floats:
        """Each term's shear, moment, slope or offset at a place, for -1, 0, 1 or 2 `integrals` of the moment."""
        powers = [(xi - at, power + integrals) for at, power in terms]
        return np.array([reach**n / math.factorial(n) if reach >= 0 and n >= 0 else 0.0 for reach, n in powers])

    applied = np.zeros((count, 2))
    rows = []
    for end, stiffness in enumerate(restraints.turns):
        fixed = stiffness == math.inf
        rows.append(row(end, 1) if fixed else row(end, 0) + (2 * end - 1) * stiffness * row(end, 1))
        applied[end, end] = not fixed
    rows.append(row(1.0, -1))
    rows += [row(at, 2) + np.eye(len(terms))[3 + n] / k for n, (at, k) in enumerate(restraints.supports)]
    matrix = np.array(rows)
    # A load towards -y is minus its term, so it moves to the right-hand side with a plus.
    solution = np.linalg.solve(matrix[:, :count], np.hstack([applied, matrix[:, count:]]))
    sizes = np.vstack([solution, -np.eye(len(terms) - count, solution.shape[1], 2)])
    xi = np.array(stations)
    shapes = [(xi >= at) * (xi - at) ** power / math.factorial(power) for at, power in terms[2:]]
    return np.asarray(np.transpose(shapes) @ sizes[2:])
