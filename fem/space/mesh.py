"""Elements along a member, and the shape functions of their stations.

v, w and φ are each a polynomial of degree 6 in an element, with a continuous second derivative, and are integrated at
its five Lobatto stations. The second derivatives at the stations are then free of one another, so each section is in
equilibrium with the moment at its own place, and a hinge can form at a node.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.polynomial import polynomial

from fibre import Column
from fibre.runtime.compiling import Floats, Integers

# The unknowns of a node: each field's value and two derivatives, then the axial strain. Those inside an element follow:
# each field's second derivative in the middle, then the axial strain of three stations.
V, W, PHI = 0, 3, 6
_NODE, _INSIDE = 10, 6
_DEGREE = 6
_SAME_PLACE = 1e-4  # Nodes closer than this share of the length would ruin the conditioning, so they are one.

_STATIONS = (1 + np.array([-1, -math.sqrt(3 / 7), 0, math.sqrt(3 / 7), 1])) / 2
_WEIGHTS = np.array([9, 49, 64, 49, 9]) / 180
_SAMPLES = (1 - np.cos(np.linspace(0, np.pi, _DEGREE + 1))) / 2


def _powers(places: Floats, order: int) -> Floats:
    """A derivative of 1, ξ, ..., ξ⁶, with a row for each place."""
    return np.asarray(polynomial.polyval(places, polynomial.polyder(np.eye(_DEGREE + 1), order)).T)


_DEFINING = ((0.0, 0), (0.0, 1), (0.0, 2), (0.5, 2), (1.0, 0), (1.0, 1), (1.0, 2))  # (ξ, derivative) of each unknown.
_ORDERS = np.array([order for _, order in _DEFINING])
_BASIS = np.linalg.inv(np.vstack([_powers(np.array([place]), order) for place, order in _DEFINING]))
_SHAPES = np.array([_powers(_STATIONS, order) @ _BASIS for order in range(3)]).round(12)
_FROM_SAMPLES = np.array([_powers(_STATIONS, order) @ np.linalg.inv(_powers(_SAMPLES, 0)) for order in range(3)])
# The slope 6·c·Π(ξ - station) of a leading term c·ξ⁶ is zero at every station. Its mean square is (6·c)²/271656.
_RIPPLE = _BASIS[_DEGREE] * _DEGREE / math.sqrt(271656 * _WEIGHTS[2])


@dataclass(frozen=True, eq=False)
class Mesh:
    """Elements between `nodes`, which are fractions of the `length`. Neighbours share the station between them."""

    nodes: Floats
    length: float

    @property
    def unknowns(self) -> int:
        """How many unknowns there are."""
        return (_NODE + _INSIDE) * (len(self.nodes) - 1) + _NODE

    @cached_property
    def _places(self) -> tuple[Integers, Integers, Floats]:
        """For each station: its element, its number in that element, and the element's length in mm."""
        station = np.arange(4 * len(self.nodes) - 3)
        element = np.minimum(station // 4, len(self.nodes) - 2)
        return element, station - 4 * element, np.diff(self.nodes)[element] * self.length

    @cached_property
    def x(self) -> Floats:
        """Where the stations are, in mm."""
        element, number, size = self._places
        return np.asarray(self.nodes[element] * self.length + _STATIONS[number] * size)

    @cached_property
    def weights(self) -> Floats:
        """Each station's share of the length, in mm."""
        station = 4 * np.arange(len(self.nodes) - 1)[:, None] + np.arange(5)
        shares = np.outer(np.diff(self.nodes) * self.length, _WEIGHTS)
        return np.asarray(np.bincount(station.ravel(), shares.ravel()), dtype=float)

    def node_at(self, at: float) -> int:
        """The node nearest to a fraction of the length. Its station is four times its number."""
        return int(np.abs(self.nodes - at).argmin())

    def unknown_at(self, at: float, field: int, order: int = 0) -> int:
        """The unknown that is a derivative of V, W or PHI at the node nearest to a fraction of the length."""
        return (_NODE + _INSIDE) * self.node_at(at) + field + order

    def unknowns_of(self, field: int) -> Integers:
        """For each station, the seven unknowns on which a field depends there."""
        node = field + np.arange(3)
        within = np.concatenate([node, [_NODE + field // 3], node + _NODE + _INSIDE])
        return np.asarray((_NODE + _INSIDE) * self._places[0][:, None] + within)

    @property
    def axial_unknowns(self) -> Integers:
        """For each station, the unknown that is its axial strain."""
        element, number, _ = self._places
        return np.asarray((_NODE + _INSIDE) * element + np.array([9, 13, 14, 15, 25])[number])

    def shapes(self, order: int) -> Floats:
        """For each station, the factors on `unknowns_of` a field that give its derivative of this order."""
        _, number, size = self._places
        return np.asarray(_SHAPES[order, number] * size[:, None] ** (_ORDERS - order))

    @property
    def ripples(self) -> Floats:
        """The same for the part of the slope that no station sees. The middle station carries its energy."""
        _, number, size = self._places
        return np.asarray((number == 2)[:, None] * _RIPPLE * size[:, None] ** (_ORDERS - 1))

    def values(self, unknowns: Floats, field: int, order: int = 0) -> Floats:
        """A derivative of a field at the stations, for each row of unknowns."""
        return np.asarray(np.sum(unknowns[..., self.unknowns_of(field)] * self.shapes(order), axis=-1))

    @property
    def samples(self) -> Floats:
        """Fractions of the length at which to sample a given shape, a row for each element."""
        return np.asarray(self.nodes[:-1, None] + np.diff(self.nodes)[:, None] * _SAMPLES)

    def derivative(self, sampled: Floats, order: int) -> Floats:
        """A derivative at the stations of a shape that is known at `samples`."""
        element, number, size = self._places
        return np.asarray(np.sum(_FROM_SAMPLES[order, number] * sampled[element], axis=1) / size**order)


def key_points(column: Column) -> list[float]:
    """The ends, the braces and the point loads, as fractions of the length."""
    loads = column.growing_loads
    points = [at for at, force in (*loads.points, *(loads.held.points if loads.held else ())) if force]
    kept = [0.0, 1.0]
    for at in [brace.at for brace in column.braces] + points:
        if min(abs(at - other) for other in kept) >= _SAME_PLACE:
            kept.append(at)
    return sorted(kept)


def mesh_of(column: Column, level: int) -> Mesh:
    """About `level` elements to each half wave, with a node at every key point.

    Where a hinge or a layer of warping can form, elements shrink as 1/level², so that errors still fall at order 2.
    """
    nodes, sharp_ends = [np.zeros(1)], _sharp_ends(column)
    for start, end in pairwise(key_points(column)):
        sharp = start > 0 or sharp_ends[0], end < 1 or sharp_ends[1]
        count = math.ceil(level * math.sqrt(end - start) * (1 + sum(sharp) / 4))
        first, last = (min(1.0, 1.5 / count) if each else 1.0 for each in sharp)
        s = np.arange(1, count + 1) / count
        nodes.append(start + (end - start) * (s + s * (1 - s) * ((first - 1) * (1 - s) - (last - 1) * s)))
    return Mesh(np.concatenate(nodes), column.length)


def _sharp_ends(column: Column) -> list[bool]:
    """Whether each end can carry a moment."""
    assert column.lateral is not None
    sets = [loads for loads in (column.growing_loads, column.growing_loads.held) if loads]
    causes: list[Sequence[float]] = [column.supports.fixed, column.springs, column.eccentricity]
    causes += [column.lateral.eccentricities, [end == "clamped" for end in column.lateral.ends]]
    causes += [moments for loads in sets for moments in (loads.moments, loads.lateral_moments)]
    return [any(cause[end] for cause in causes) for end in (0, 1)]
