"""A member on a grid of stations: its imperfect shape, its restraints and its loads."""

import math
from itertools import pairwise

import numpy as np

from fibre.classic.space.cross_section import outline_levers
from fibre.classic.space.kernel.arrays import AXIAL, PER_NODE, TWIST, Loading, MemberTables, V, W
from fibre.column import Column
from fibre.loads import Loads, require_known
from fibre.restraints import Lateral
from fibre.runtime.compiling import Floats
from fibre.torsion import Torsion

_GAPS = 6  # In a plain span, for a fineness of 1.
_EVEN_SHARE = 0.05  # This much of an even spacing keeps the shortest gap long enough for double precision.
_SAME_PLACE = 1e-5  # Braces and loads that are closer than this share of the length get one station.
_SLOPE_SPAN = 1e-5  # The share of the length over which the imperfect shape's end slopes are differenced.
_YIELD_SLOPE = 0.1  # In sizing steps, this slope counts as much as the yield strain.
_FIELDS = {"y": V, "z": W, "twist": TWIST}


def stations(column: Column, fineness: int) -> Floats:
    """Fractions of the length. They crowd towards ends, braces and point loads, where hinges form and warping dies out.

    The count in each stretch is proportional to `fineness`, as extrapolation needs, unless the stretch is very short.
    """
    sets, marks = column.growing_loads.sets, [0.0]
    for at in sorted([brace.at for brace in column.braces] + [at for loads in sets for at, _ in loads.points]):
        if marks[-1] + _SAME_PLACE < at < 1 - _SAME_PLACE:
            marks.append(at)
    places = [np.zeros(1)]
    for start, end in pairwise([*marks, 1.0]):
        gaps = _GAPS * math.sqrt(end - start)
        even = np.linspace(0, 1, 1 + (fineness * round(gaps) if gaps >= 1 else math.ceil(fineness * gaps)))[1:]
        crowded = np.sin(np.pi * even / 2) ** 2
        places.append(start + (end - start) * (_EVEN_SHARE * even + (1 - _EVEN_SHARE) * crowded))
    return np.concatenate(places)


def member_on(column: Column, torsion: Torsion, xi: Floats) -> MemberTables:
    """The member with stations at the fractions `xi` of its length. Its bows must be definite."""
    lateral, gaps = column.lateral or Lateral(), np.diff(xi) * column.length
    free, springs = _restraints(column, lateral, xi)
    if not torsion.warping_constant:
        free[[0, -1], TWIST] = 0  # Nothing depends on φ′ at an end.
    return MemberTables(
        gaps=np.concatenate([[0], gaps, [0]]),
        behind=np.concatenate([[1], -1 / gaps, [0]]),
        ahead=np.concatenate([[0], 1 / gaps, [1]]),
        initial=_imperfect_shape(column, xi).ravel(),
        free=free.ravel(),
        springs=springs.ravel(),
        arms=np.column_stack([column.eccentricity, lateral.eccentricities]) - torsion.shear_centre[::-1],
        leverage=_leverage(column, torsion),
        torsional_stiffness=float(column.material.shear_modulus * torsion.torsion_constant),
        second_order=1.0,
    )


def first_order(member: MemberTables) -> MemberTables:
    """The perfect member in first-order theory.

    G·J never yields, so a mechanism does not twist. Only an end that is free to warp may do so.
    """
    free = member.free.reshape(-1, PER_NODE).copy()
    free[1:-1, TWIST] = 0
    return member._replace(initial=np.zeros_like(member.initial), free=free.ravel(), second_order=0.0)


def loading_on(column: Column, loads: Loads, xi: Floats) -> Loading:
    """One set of loads, without those that it holds. Lumping them leaves the moments at the stations exact."""
    require_known(loads, "classic in space", "axial", "moments", "uniform", "points", "lateral_moments")
    transverse = loads.uniform * column.length * np.convolve(np.diff(xi), [0.5, 0.5])
    for at, force in loads.points:
        transverse[_nearest(xi, at)] += force
    forces = np.zeros((len(xi) + 2, PER_NODE))
    forces[1:-1, V] = -transverse
    forces[0, [V, W]] = -loads.moments[0], -loads.lateral_moments[0]
    forces[-1, [V, W]] = loads.moments[1], loads.lateral_moments[1]
    return Loading(float(loads.axial), forces.ravel(), loads.height * transverse)


def _nearest(xi: Floats, at: float) -> int:
    return int(np.argmin(np.abs(xi - at)))


def _imperfect_shape(column: Column, xi: Floats) -> Floats:
    shape, near = np.zeros((len(xi) + 2, PER_NODE)), np.array([0, _SLOPE_SPAN, 2 * _SLOPE_SPAN])
    one_sided = np.array([-1.5, 2, -0.5]) / (_SLOPE_SPAN * column.length)
    slopes = column.initial_shape(near) @ one_sided, -column.initial_shape(1 - near) @ one_sided
    shape[:, [V, W, TWIST]] = np.column_stack([slopes[0], column.initial_shape(xi), slopes[1]]).T
    return shape


def _restraints(column: Column, lateral: Lateral, xi: Floats) -> tuple[Floats, Floats]:
    """Which unknowns are free, and the stiffness of the spring on each."""
    springs = np.zeros((len(xi) + 2, PER_NODE))
    springs[[0, -1], AXIAL] = np.inf
    for end, (slopes, station) in enumerate([(0, 1), (-1, -2)]):
        springs[slopes, V] = np.inf if column.supports.fixed[end] else column.springs[end]
        springs[station, V] = 0 if end and column.supports.sways else np.inf
        springs[slopes, [W, TWIST]] = np.inf if lateral.ends[end] == "clamped" else 0
        springs[station, [W, TWIST]] = 0 if lateral.ends[end] == "free" else np.inf
    for brace in column.braces:
        springs[1 + _nearest(xi, brace.at), [_FIELDS[name] for name in brace.holds]] += brace.stiffness
    free = np.isfinite(springs)
    return free.astype(float), np.where(free, springs, 0.0)


def _leverage(column: Column, torsion: Torsion) -> Floats:
    """The largest levers of the outline. A rate of twist counts by its Wagner strain, about where that yields."""
    axial, y, z, warping, squared_radius = np.abs(outline_levers(column.section, torsion)).max(axis=1)
    strain = column.material.fy / column.material.E
    return np.array([axial, y, z, warping, math.sqrt(strain * squared_radius), strain / _YIELD_SLOPE])
