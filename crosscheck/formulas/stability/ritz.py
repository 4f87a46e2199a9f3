"""Elastic buckling of a straight member with any supports and loads, by the Rayleigh-Ritz method.

v and w are the shear centre's movements along y and z, and φ the twist. As in classical theory, the deflection before
buckling is left out. Twice the second-order energy is

    ∫E·(Iy·v″² + 2·Iyz·v″·w″ + Iz·w″² + Cw·φ″²) + (G·J - N·r0² - M·βy - Mz·βz)·φ′² - N·(v′² + w′²)
      + 2·(M - N·ys)·φ·w″ - 2·(Mz - N·zs)·φ·v″ - q·height·φ² dx,

with the work of the axial force at an end that twists. Below, x, v and w are fractions of the length.
"""

import math
from itertools import accumulate, pairwise

import numpy as np

from crosscheck.formulas.stability.constants import Constants
from crosscheck.formulas.stability.critical_load import TWIST, V, W
from crosscheck.formulas.stability.moments import lateral_moments_at, moments_at
from crosscheck.formulas.stability.restraints import Restraints, restraints_of
from crosscheck.formulas.stability.trial_shapes import Shapes, grid_of, shapes_of
from fibre import Column, Loads
from fibre.runtime.compiling import Floats

_NO_BUCKLING = 1e-10  # An inverse load factor below this share of the largest, of either sign, is rounding.
_NO_TWIST = 1e-6  # A mode with a smaller share of its strain energy in torsion is pure flexure.


def coupled_movements(column: Column, constants: Constants, *, bending: bool = True) -> list[tuple[str, ...]]:
    """The groups of movements that buckle together, or would without `bending`. That with the twist comes first."""
    with_v, with_w = bool(constants.centre_z), bool(constants.centre_y)
    if bending:
        sets, arms = column.growing_loads.sets, column.lateral.eccentricities if column.lateral else ()
        with_w = with_w or any(column.eccentricity) or any(loads.bends for loads in sets)
        with_v = with_v or any(arms) or any(any(loads.lateral_moments) for loads in sets)
    if constants.product:
        return [(V, W, TWIST)] if with_v or with_w else [(TWIST,), (V, W)]
    twisting = tuple(movement for movement, joins in ((V, with_v), (W, with_w), (TWIST, True)) if joins)
    return [twisting, *((movement,) for movement in (W, V) if movement not in twisting)]


def lowest_factor(stiffness: Floats, softening: Floats) -> float:
    """The least λ ≥ 0 at which `stiffness - λ·softening` is not positive definite: infinite if there is none."""
    from scipy.linalg.lapack import dsygv  # On use: it is slow to import, and most columns need no matrix.

    inverses, _, failure = dsygv(softening, stiffness, jobz="N")
    if failure:
        return 0.0
    return float(1 / inverses[-1]) if inverses[-1] > max(-_NO_BUCKLING * inverses[0], 0.0) else math.inf


class Buckling:
    """The energy of some of a member's movements, with `terms` trial shapes a span for each."""

    def __init__(self, column: Column, constants: Constants, moves: tuple[str, ...], terms: int) -> None:
        self.column, self.constants = column, constants
        self.restraints = {movement: restraints_of(column, movement) for movement in moves}
        places = {0.0, 1.0, *(at for loads in column.growing_loads.sets for at, _ in loads.points)}
        self.grid = grid_of(tuple(sorted(places.union(brace.at for brace in column.braces))), terms)
        self.shapes = {movement: self._shapes(movement, own) for movement, own in self.restraints.items()}
        ends = list(accumulate((len(shapes.bending) for shapes in self.shapes.values()), initial=0))
        self.size, self.rows = ends[-1], dict(zip(moves, (slice(*pair) for pair in pairwise(ends)), strict=True))

    def load_factor(self, growing: Loads, held: Loads | None = None) -> float:
        """The factor on the growing loads at which the member buckles."""
        if self._swings:
            return 0.0
        stiffness = self.stiffness()
        return lowest_factor(stiffness - self.softening(held) if held else stiffness, self.softening(growing))

    def twisting_factor(self, growing: Loads) -> float:
        """The same for its lowest mode that twists. An equal angle, for one, may bend alone at a lower load."""
        from scipy.linalg import eigh

        if not self.load_factor(growing):
            return 0.0
        stiffness, own = self.stiffness(), self.rows[TWIST]
        inverses, modes = eigh(self.softening(growing), stiffness)
        twisting = np.sum(modes[own] * (stiffness[own, own] @ modes[own]), axis=0) > _NO_TWIST
        return float(1 / inverses[twisting].max())

    def multiple(self, factor: float, growing: Loads, held: Loads | None = None) -> float:
        """The factor on all the loads together, as they are at the load factor `factor`, at which it buckles."""
        if self._swings:
            return 0.0
        softening = factor * self.softening(growing)
        return lowest_factor(self.stiffness(), softening + self.softening(held) if held else softening)

    @property
    def _swings(self) -> bool:
        return any(restraints.swings for movement, restraints in self.restraints.items() if movement != TWIST)

    def stiffness(self) -> Floats:
        """The matrix of the strain energy, with that of springs and braces."""
        length, material, constants, rows = self.column.length, self.column.material, self.constants, self.rows
        inertias = {V: constants.inertia, W: constants.lateral_inertia, TWIST: constants.warping / length**2}
        matrix = np.zeros((self.size, self.size))
        for movement, shapes in self.shapes.items():
            own = material.E * inertias[movement] / length * shapes.bending
            if movement == TWIST:
                own += material.shear_modulus * constants.torsion / length * shapes.stretching
            supports, turns = self.restraints[movement]
            for at, k in supports:
                if k < math.inf:
                    offsets = shapes.at_knots[self.grid.knots.index(at)]
                    own += k * (1.0 if movement == TWIST else length**2) * np.outer(offsets, offsets)
            for end, k in enumerate(turns):
                if 0 < k < math.inf:
                    own += k * np.outer(shapes.end_slopes[end], shapes.end_slopes[end])
            matrix[rows[movement], rows[movement]] = own
        if constants.product and V in rows and W in rows:
            both = self.shapes[V].curvatures.T * self.grid.weights @ self.shapes[W].curvatures
            matrix[rows[V], rows[W]] = material.E * constants.product / length * both
            matrix[rows[W], rows[V]] = matrix[rows[V], rows[W]].T
        return matrix

    def softening(self, loads: Loads) -> Floats:
        """What a set of loads takes from the stiffness."""
        column, constants, rows = self.column, self.constants, self.rows
        matrix = np.zeros((self.size, self.size))
        for movement in rows.keys() - {TWIST}:
            matrix[rows[movement], rows[movement]] = loads.axial * column.length * self.shapes[movement].stretching
        if TWIST not in rows:
            return matrix
        moments = moments_at(column, loads, self.grid.stations)
        wagner = loads.axial * constants.polar_squared + constants.wagner_y * moments
        couplings = {W: -self._coupling(W, loads.axial, moments, column.eccentricity)} if W in rows else {}
        if V in rows:
            lateral = lateral_moments_at(column, loads, self.grid.stations)
            wagner += constants.wagner_z * lateral
            arms = column.lateral.eccentricities if column.lateral else (0.0, 0.0)
            couplings[V] = self._coupling(V, loads.axial, lateral, arms)
        for movement, coupling in couplings.items():
            matrix[rows[TWIST], rows[movement]], matrix[rows[movement], rows[TWIST]] = coupling, coupling.T
        slopes = self.shapes[TWIST].slopes
        matrix[rows[TWIST], rows[TWIST]] = slopes.T * (wagner * self.grid.weights / column.length) @ slopes
        if loads.height:
            matrix[rows[TWIST], rows[TWIST]] += self._overturning(loads)
        return matrix

    def _coupling(self, movement: str, axial: float, moments: Floats, arms: tuple[float, float]) -> Floats:
        """The moment about the shear centre on φ times the curvature, less the axial force's at the ends."""
        twist, shapes = self.shapes[TWIST], self.shapes[movement]
        centre = self.constants.centre_y if movement == W else self.constants.centre_z
        matrix = twist.values.T * ((moments - axial * centre) * self.grid.weights) @ shapes.curvatures
        for end in (0, 1):
            if axial and (end, math.inf) not in self.restraints[TWIST].supports:
                moment = (2 * end - 1) * axial * (arms[end] - centre)
                matrix -= moment * np.outer(twist.at_knots[-end], shapes.end_slopes[end])
        return matrix

    def _overturning(self, loads: Loads) -> Floats:
        """Transverse loads above the shear centre sink as the member twists."""
        twist = self.shapes[TWIST]
        matrix = loads.uniform * self.column.length * twist.values.T * self.grid.weights @ twist.values
        for at, force in loads.points:
            angles = twist.at_knots[self.grid.knots.index(at)]
            matrix += force * np.outer(angles, angles)
        return loads.height * matrix

    def _shapes(self, movement: str, restraints: Restraints) -> Shapes:
        held = tuple(at for at, stiffness in restraints.supports if stiffness == math.inf)
        if movement == TWIST and not self._warps():
            return shapes_of(self.grid, held, (False, False), True)
        level = restraints.turns[0] == math.inf, restraints.turns[1] == math.inf
        return shapes_of(self.grid, held, level, False)

    def _warps(self) -> bool:
        """Whether restrained warping reaches far enough for the trial shapes to follow. If not, φ may kink."""
        material, resolution = self.column.material, self.column.length / (2 * self.grid.terms**2)
        return material.E * self.constants.warping > material.shear_modulus * self.constants.torsion * resolution**2
