"""The first-order plastic mechanism of the straight member, by the static theorem.

It is the largest load that fibre stresses within yield can carry: a linear programme. Springs and braces never yield.
Nor does uniform torsion, so the bimoment is free, except at an end that is free to warp, where it is 0.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import scipy

from fem.space.kernel.tables import Fibres
from fem.space.mesh import key_points
from fem.space.stations import lateral_of
from fibre import Column, Loads
from fibre.runtime.compiling import Floats

_MOST_ROUNDS = 8
_SAME_HINGE = 2e-3  # A hinge misplaced by this share of its span changes the load by about 2e-5.
_UNCHANGED = 1e-7  # The linear programme's own tolerance.


class _Plane(NamedTuple):
    """The statics of one plane of bending. Its unknowns are the moments at the `clamped` ends, and the braces' forces.

    An end that is not `supported` has no reaction.
    """

    clamped: list[bool]
    supported: list[bool]
    braces: list[float]

    def actions(self, xi: Floats) -> list[Floats]:
        """What each unknown does: see `_action`."""
        ends = [_action(xi, moments=(1 - end, end)) for end in (0, 1) if self.clamped[end]]
        return ends + [_action(xi, points=[(at, 1.0)]) for at in self.braces]

    def rows(self, count: int) -> list[int]:
        """Which entries of an action are equations: the moments at `count` places, and the missing reactions."""
        return [*range(count), *(count + end for end in (0, 1) if not self.supported[end])]


def _action(
    xi: Floats, moments: Sequence[float] = (0.0, 0.0), uniform: float = 0.0, points: Sequence[Sequence[float]] = ()
) -> Floats:
    """The moments at `xi` of a simply supported beam of unit length, and then its two reactions."""
    first, second = moments
    action = np.append(first + (second - first) * xi + uniform * xi * (1 - xi) / 2, [uniform / 2] * 2)
    action[-2:] += second - first, first - second
    for at, force in points:
        action += force * np.append(np.minimum(xi * (1 - at), at * (1 - xi)), [1 - at, at])
    return action


def _planes(column: Column) -> tuple[_Plane, _Plane]:
    ends = lateral_of(column).ends
    along_y, along_z = ([brace.at for brace in column.braces if name in brace.holds] for name in "yz")
    resisting = [fixed or spring > 0 for fixed, spring in zip(column.supports.fixed, column.springs, strict=True)]
    return (
        _Plane(resisting, [True, not column.supports.sways], along_y),
        _Plane([end == "clamped" for end in ends], [end != "free" for end in ends], along_z),
    )


def _demands(column: Column, held: Loads, rising: Loads, xi: Floats) -> Floats:
    """The actions in y and in z, of the held loads, the rising ones, and each unknown, in units of A·fy·depth."""
    length, unit = column.length, column.squash_load * column.section.depth
    columns = []
    for loads in held, rising:
        points = [(at, force * length) for at, force in loads.points]
        lateral = np.add(loads.lateral_moments, loads.axial * np.array(lateral_of(column).eccentricities))
        along_y = _action(xi, column.end_moments(loads), loads.uniform * length**2, points)
        columns.append(np.array([along_y, _action(xi, lateral.tolist())]) / unit)
    for index, plane in enumerate(_planes(column)):
        columns += [np.outer(np.eye(2)[index], action) for action in plane.actions(xi)]
    return np.stack(columns, axis=-1)


def _capacities(column: Column, fibres: Fibres) -> Floats:
    """The force, moments about the centroid and bimoment of each fibre at yield, in units of A·fy and the depth."""
    limits = np.repeat([material.elastic_limit for material in column.fibre_section.materials], np.diff(fibres.first))
    arms, depth = fibres.arms[:4].copy(), column.section.depth
    arms[1:3] -= (arms[1:3] @ fibres.area / fibres.area.sum())[:, None]
    arms /= np.array([1.0, depth, depth, np.abs(arms[3]).max() or 1.0])[:, None]
    return np.asarray(arms * fibres.area * limits / column.squash_load)


def _supply(capacities: Floats, places: Sequence[Sequence[int]], count: int) -> "scipy.sparse.csr_array":
    """What the fibres of `count` sections give to each kind of equation, at its `places`. A reaction has none."""
    kind, section = np.repeat(np.arange(len(places)), list(map(len, places))), np.concatenate(places).astype(int)
    own, fibres = section < count, capacities.shape[1]
    columns, starts = section[own, None] * fibres + np.arange(fibres), np.append(0, np.cumsum(own * fibres))
    return scipy.sparse.csr_array((capacities[kind[own]].ravel(), columns.ravel(), starts), (len(own), count * fibres))


def _programme(column: Column, fibres: Fibres, held: Loads, rising: Loads, xi: Floats) -> tuple[Floats, Floats] | None:
    """The load factor and the other unknowns, and the rotations of the hinges about both axes at `xi`."""
    count, capacities, demands = len(xi), _capacities(column, fibres), _demands(column, held, rising, xi)
    thrust = np.zeros((count, demands.shape[-1]))
    thrust[:, :2] = -held.axial / column.squash_load, -rising.axial / column.squash_load
    warping = [end * (count - 1) for end, name in enumerate(lateral_of(column).ends) if name != "clamped"]
    rows = [plane.rows(count) for plane in _planes(column)]
    demand = np.vstack([demands[0, rows[0]], demands[1, rows[1]], thrust, 0 * thrust[warping]])
    supply = _supply(capacities[[1, 2, 0, 3]], [*rows, list(range(count)), warping], count)
    scale = np.abs(demand[:, 1]).max()  # The loads may be written in any size.
    demand[:, 1] /= scale
    free = demand.shape[1] - 1
    bounds = np.array([(-math.inf, math.inf)] * free + [(-1.0, 1.0)] * supply.shape[1])
    matrix = scipy.sparse.hstack([scipy.sparse.csr_array(-demand[:, 1:]), supply])
    cost = -np.eye(1, len(bounds))[0]
    answer = scipy.optimize.linprog(cost, A_eq=matrix, b_eq=demand[:, 0], bounds=bounds, options={"presolve": False})
    if not answer.success:
        return None
    turns = answer.eqlin.marginals
    unknowns = answer.x[:free] / np.append(scale, np.ones(free - 1))
    return unknowns, np.array([turns[:count], turns[len(rows[0]) :][:count]])


def mechanism(column: Column, fibres: Fibres, held: Loads, rising: Loads) -> float:
    """The factor on the `rising` loads, beside the `held` ones, at which a mechanism forms: infinite if none does.

    Moments are straight between key points, unless a load is uniform. Then sections are added where they peak.
    """
    xi = np.array(key_points(column))
    spans = list(pairwise(xi)) if held.uniform or rising.uniform else []
    xi = np.unique(np.concatenate([xi, *(np.linspace(*span, 5) for span in spans)]))
    factors: list[float] = []
    for _ in range(_MOST_ROUNDS):
        if (solved := _programme(column, fibres, held, rising, xi)) is None:
            return math.inf
        unknowns, turns = solved
        factors.append(float(unknowns[0]))
        added = []
        for start, end in spans:
            moments = _demands(column, held, rising, np.linspace(start, end, 3))[:, :3] @ np.append(1.0, unknowns)
            place = _peak(moments, turns[:, (start < xi) & (xi < end)].sum(axis=1))
            if 0 < place < 1 and np.abs(xi - start - place * (end - start)).min() > _SAME_HINGE * (end - start):
                added.append(start + place * (end - start))
        if not added or (len(factors) > 2 and factors[-3] <= factors[-1] * (1 + _UNCHANGED)):
            break
        xi = np.union1d(xi, added)
    return factors[-1]


def _peak(moments: Floats, turn: Floats) -> float:
    """Where in a span a hinge that turns in this way does most work, from the moments at its ends and its middle."""
    first, middle, last = turn @ moments if turn[0] else moments[0]
    bend = first - 2 * middle + last
    return float(0.5 + (first - last) / (4 * bend)) if bend else math.nan
