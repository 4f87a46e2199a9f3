"""The perfect, elastic member under its held and growing loads together: its forces, and its lowest mode in space.

The shear centre moves by v along y and w along z, and the section turns by φ from y towards z. The second-order work is

    ½∫[-P·(v'² + w'²) + K·φ'² - q·a·φ²] dx + ∫φ·(Sz·v'' - Sy·w'') dx,

where Sy = ∫σ·(y - y0) dA, Sz likewise, K = ∫σ·r² dA, and the load q stands a above the shear centre.
"""

import functools
import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from fibre import hermite, taper
from fibre.fibre_section import FibreSection
from fibre.loads import Loads, require_known
from fibre.restraints import Brace, Lateral, SupportPair
from fibre.runtime.compiling import Floats
from fibre.sections import Section
from fibre.torsion import torsion_of

_ELEMENTS, _FEWEST = 32, 8  # In the member, and between two braces or loads.
_SAME_PLACE = 1e-3  # Of the length.
_GRADING = 0.7
_UNCOUPLED = 1e-6
_LEAST_LATERAL = (
    0.1  # A mode whose outline moves along z by less than this share of its movement along y is a plane one.
)
_SEARCHED = 12  # Modes, for one that is not.
_FIELDS = ("y", "z", "twist")


def _graded(count: int) -> Floats:
    """Fractions that crowd towards both ends of a stretch, where restrained warping dies out."""
    even = np.linspace(0, 1, count + 1)[1:]
    return np.asarray(even - _GRADING * np.sin(2 * np.pi * even) / (2 * np.pi))


class LateralMode(NamedTuple):
    """v, w and φ with their slopes at the `nodes`, for a greatest movement of the outline of 1 mm towards -z."""

    load_factor: float
    nodes: Floats
    values: Floats

    def __call__(self, xi: Floats) -> Floats:
        """Rows of v, w and φ at fractions of the length."""
        return np.asarray(self.values @ hermite.derivative(self.nodes, xi * self.nodes[-1], 0).T)


@dataclass(frozen=True)
class PerfectMember:
    """What the analysis depends on. `lateral` has no imperfection."""

    section: FibreSection
    end_section: Section | None
    length: float
    supports: SupportPair
    springs: tuple[float, float]
    braces: tuple[Brace, ...]
    loads: Loads
    eccentricity: tuple[float, float]
    lateral: Lateral | None

    @cached_property
    def forces(self) -> tuple[Floats, Floats]:
        """Fractions of the length, and at each the compression, the moment and the lateral moment."""
        axial = sum(loads.axial for loads in self.loads.sets)
        bent = any(loads.bends or any(loads.lateral_moments) for loads in self.loads.sets)
        if not (bent or any(self.eccentricity) or (self.lateral and any(self.lateral.eccentricities))):
            return np.array([0.0, 1.0]), np.array([[axial, 0.0, 0.0]] * 2)
        moments = self._moments(self._nodes)
        return self._nodes / self.length, np.column_stack([np.full(len(self._nodes), axial), *moments])

    @cached_property
    def mode(self) -> LateralMode | None:
        """The lowest mode that moves along z or twists, if the loads have one."""
        stiffness, geometric, size = self._stiffness, self._geometric, 2 * len(self._nodes)
        scale = 1 / np.sqrt(stiffness.diagonal())
        scaled = [abs(matrix.multiply(scale).multiply(scale[:, None]).tocsr()) for matrix in (stiffness, geometric)]
        is_coupled = any(each[:size, size:].max() > _UNCOUPLED * each.max() for each in scaled)
        own = self._free[self._free >= size * (not is_coupled)]
        for factor, vector in hermite.lowest_modes(
            stiffness[own][:, own], geometric[own][:, own], _SEARCHED if is_coupled else 1
        ):
            values = np.zeros(3 * size)
            values[own] = vector
            mode = LateralMode(factor, self._nodes, values.reshape(3, size))
            along_y, along_z = self._outline_movements(mode(np.linspace(0, 1, 8 * len(self._nodes) + 1)))
            if (greatest := np.abs(along_z).max()) > _LEAST_LATERAL * along_y:
                return mode._replace(
                    values=-mode.values / math.copysign(greatest, along_z[hermite.first_greatest(along_z)])
                )
        return None

    def share_of_sine(self, bow: float, twist: float) -> float:
        """How much of `mode` there is in half sine waves of these sizes, in mm: the rest does no work on it."""
        assert self.mode is not None
        angle = np.pi * self._nodes / self.length
        sine = np.column_stack([np.sin(angle), np.pi / self.length * np.cos(angle)]).ravel()
        forces = self._geometric @ (mode := self.mode.values.ravel())
        return float(forces @ np.outer([0, -bow, twist], sine).ravel() / (forces @ mode))

    def _outline_movements(self, shape: Floats) -> tuple[float, Floats]:
        """The greatest along y; and those along z of the top and the bottom, station by station."""
        (v, w, twist), section = shape, self.section.section
        z, y = np.concatenate(section.outline(2)).T - np.array(torsion_of(section).shear_centre)[:, None]
        along_y = np.abs(v[:, None] - np.outer(twist, [z.min(), z.max()])).max()
        return float(along_y), (w[:, None] + np.outer(twist, [y.max(), y.min()])).ravel()

    @cached_property
    def _nodes(self) -> Floats:
        marks = [0.0]
        for at in sorted([*(b.at for b in self.braces), *(at for loads in self.loads.sets for at, _ in loads.points)]):
            marks += [at] * (marks[-1] + _SAME_PLACE < at < 1 - _SAME_PLACE)
        counts = (
            (a, b, max(math.ceil(_ELEMENTS * (b - a)), _FEWEST if b - a > 0.02 else 2))
            for a, b in pairwise([*marks, 1.0])
        )
        return np.asarray(
            self.length * np.concatenate([[0.0], *(a + (b - a) * _graded(count) for a, b, count in counts)])
        )

    def _unknown(self, field: int, at: float, order: int = 0) -> int:
        return 2 * (field * len(self._nodes) + int(np.abs(self._nodes - at * self.length).argmin())) + order

    @cached_property
    def _restraints(self) -> Floats:
        """The stiffness that holds each unknown. In the plane, those of z and the twist are all held."""
        springs = np.zeros(6 * len(self._nodes))
        springs[2 * len(self._nodes) :] = 0.0 if self.lateral else math.inf
        for end, word in enumerate(self.lateral.ends if self.lateral else ("free", "free")):
            held = [(0, 0)] * (end == 0 or not self.supports.sways) + [(0, 1)] * self.supports.fixed[end]
            held += [(1, 0), (2, 0)] * (word != "free")
            held += (
                [(1, 1), *[(2, 1)] * (torsion_of(self.section.section).warping_constant > 0)]
                if word == "clamped"
                else []
            )
            springs[self._unknown(0, end, 1)] = self.springs[end]
            springs[[self._unknown(field, end, order) for field, order in held]] = math.inf
        for brace in self.braces:
            springs[[self._unknown(_FIELDS.index(name), brace.at) for name in brace.holds]] += brace.stiffness
        return springs

    @cached_property
    def _free(self) -> Any:
        return np.flatnonzero(np.isfinite(self._restraints))

    @cached_property
    def _operators(self) -> tuple[Floats, Floats, list[Any]]:
        """The Gauss points, their weights, and the sparse matrices of a field's value and two derivatives there."""
        from scipy.sparse import csr_array

        x, weights = hermite.gauss_points(self._nodes)
        return x, weights, [csr_array(hermite.derivative(self._nodes, x, order)) for order in range(3)]

    def _integral(self, one: int, factor: Any, other: int) -> Any:
        """The matrix of ∫ factor times two derivatives, of these orders."""
        _, weights, orders = self._operators
        return orders[one].T @ orders[other].multiply((weights * factor)[:, None])

    def _inertias(self, x: Floats) -> tuple[Any, float, float]:
        """∫y², ∫y·z and ∫z². A member that is held in its plane has no product."""
        section = self.section.section
        if self.end_section:
            return (
                np.array(
                    [
                        taper.section_at(self.section, self.end_section, at).section.inertia
                        for at in (x / self.length).tolist()
                    ]
                ),
                0.0,
                1.0,
            )
        lateral, product = section.lateral_moments()
        return section.inertia, product if self.lateral else 0.0, lateral

    @cached_property
    def _stiffness(self) -> Any:
        from scipy import sparse

        material, twisting = self.section.material, self._integral(1, 1.0, 1)
        in_plane, product, lateral = (
            self._integral(2, material.E * each, 2) for each in self._inertias(self._operators[0])
        )
        if self.lateral:
            torsion = torsion_of(self.section.section)
            twisting = material.shear_modulus * torsion.torsion_constant * twisting + self._integral(
                2, material.E * torsion.warping_constant, 2
            )
        springs = sparse.diags(np.where(np.isfinite(self._restraints), self._restraints, 0.0))
        return (
            sparse.bmat([[in_plane, product, None], [product, lateral, None], [None, None, twisting]]) + springs
        ).tocsr()

    @cached_property
    def _bent(self) -> Floats:
        """The first-order v and w."""
        forces, (_, weights, orders) = np.zeros(len(self._restraints)), self._operators
        arms = self.eccentricity, self.lateral.eccentricities if self.lateral else (0.0, 0.0)
        for loads in self.loads.sets:
            require_known(loads, "the elastic analysis", "axial", "moments", "uniform", "points", "lateral_moments")
            forces[: 2 * len(self._nodes)] -= loads.uniform * (weights @ orders[0])
            for at, force in loads.points:
                forces[self._unknown(0, at)] -= force
            for field, moments in enumerate((loads.moments, loads.lateral_moments)):
                for end in 0, 1:
                    forces[self._unknown(field, end, 1)] += (2 * end - 1) * (
                        moments[end] + loads.axial * arms[field][end]
                    )
        moved = np.zeros(len(forces))
        moved[self._free] = hermite.solved(self._stiffness[self._free][:, self._free], forces[self._free])
        return moved.reshape(3, -1)[:2]

    def _moments(self, x: Floats) -> tuple[Floats, Floats]:
        """Those that compress the +y and the +z side."""
        v, w = self.section.material.E * self._bent @ hermite.derivative(self._nodes, x, 2).T
        in_plane, product, lateral = self._inertias(x)
        return in_plane * v + product * w, product * v + lateral * w

    @cached_property
    def _geometric(self) -> Any:
        from scipy import sparse

        assert self.lateral is not None
        (x, _, _), sets, torsion = self._operators, self.loads.sets, torsion_of(self.section.section)
        (z0, y0), axial, (moment, sideways) = torsion.shear_centre, sum(s.axial for s in sets), self._moments(x)
        (in_plane, product, lateral), (beta_z, beta_y) = self._inertias(x), torsion.monosymmetry
        slopes = np.linalg.solve([[in_plane, product], [product, lateral]], np.array([moment, sideways]))
        wagner = -axial * torsion.polar_radius**2 - np.array([beta_y * in_plane, beta_z * lateral]) @ slopes
        twisting = self._integral(1, wagner, 1) - self._integral(0, sum(s.uniform * s.height for s in sets), 0)
        with_v, with_w = self._integral(0, axial * z0 - sideways, 2), self._integral(0, moment - axial * y0, 2)
        thrust = self._integral(1, -axial, 1)
        matrix = sparse.bmat([[thrust, None, with_v.T], [None, thrust, with_w.T], [with_v, with_w, twisting]]).tolil()
        for loads in sets:
            for at, force in loads.points:
                matrix[self._unknown(2, at), self._unknown(2, at)] -= force * loads.height
        for end in 0, 1:  # The axial force acts on a point of the section, and turns with it.
            arms = self.lateral.eccentricities[end] - z0, y0 - self.eccentricity[end]
            for field, arm in enumerate(arms):
                one, other = self._unknown(2, end), self._unknown(field, end, 1)
                matrix[one, other] = matrix[other, one] = matrix[one, other] + (2 * end - 1) * axial * arm
        return matrix.tocsr()


@functools.lru_cache(maxsize=16)
def shared(member: PerfectMember) -> PerfectMember:
    """An equal member that has been analysed, if there is one. A column's sides, and both solvers, ask for the same."""
    return member
