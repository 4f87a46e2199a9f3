"""A member on its way along a path: trial steps, their acceptance, and its least stable mode."""

import math
from typing import NamedTuple

import numpy as np
import scipy

from fibre.classic.space.cross_section import CrossSection
from fibre.classic.space.kernel import newton
from fibre.classic.space.kernel.arrays import MEASURES, STENCIL, Loading, MemberTables, Workspace
from fibre.runtime.compiling import Floats

_SHIFTS = 4.0 ** np.arange(-10, 6)  # Shares of the elastic stiffness to add, from about 1e-6, until a matrix is stable.
_INVERSE_ITERATIONS = 12


class Point(NamedTuple):
    """A state of equilibrium. `tangent` is its change for a unit of load factor."""

    state: Floats
    factor: float
    unstable: int
    tangent: Floats


class Record(NamedTuple):
    """An accepted state, with the axial force and every station's resultants."""

    state: Floats
    factor: float
    axial: float
    resultants: Floats


class Bar:
    """A member, the history of its fibres, and the states that it has passed through.

    `loads` are the held ones and the growing ones. `updates` counts the stress updates of single fibres.
    """

    def __init__(self, member: MemberTables, section: CrossSection, iterations: int) -> None:
        stations, unknowns = len(member.gaps) - 1, len(member.initial)
        self.member, self.fibres, self.iterations = member, section.fibres, iterations
        self.work = _workspace(stations, unknowns, len(section.fibres.area))
        self.unloaded = Loading(0.0, np.zeros(unknowns), np.zeros(stations))
        self.loads, self.updates = (self.unloaded, self.unloaded), 0
        self.state, self.factor = member.initial, 0.0
        self.records: list[Record] = []
        self.history = section.relieved().history(stations)
        self._elastic = self._stiffness(self.state, 0.0)
        self.history = section.history(stations)
        self.work.scale[:] = self.fibres.yield_strain

    def attempt(self, state: Floats, factor: float, control: newton.Control) -> Point | None:
        """The equilibrium that Newton's method finds from a guess, if it does. The history stays as it is."""
        state = state.copy()
        factor, unstable, assemblies = newton.correct(
            self.member, self.fibres, self.history, self.loads, factor, state, control, self.work
        )
        self.updates += assemblies * self.history.piece.size
        return None if math.isnan(factor) else Point(state, factor, unstable, self.work.tangent.copy())

    def accept(self, point: Point) -> None:
        """Go on to a point."""
        self.state, self.factor = point.state, point.factor
        newton.commit(self.member, self.fibres, self.history, point.state, self.work)
        axial = self.loads[0].axial + point.factor * self.loads[1].axial
        self.records.append(Record(point.state, point.factor, axial, self.work.resultants.copy()))

    def size(self, change: Floats) -> float:
        """The largest strain of a change, over the yield strain plus the strain that its station has so far."""
        return newton.strain_size(self.member, change, self.work.scale)

    def mean_size(self, change: Floats) -> float:
        """The mean of that ratio along the member, in which a station counts by the work done on it."""
        return newton.mean_strain_size(self.member, change, self.work.scale)

    def strains(self, state: Floats) -> Floats:
        """The generalised strains, with a row for each station."""
        strains = np.empty((len(self.work.scale), MEASURES))
        newton.generalised_strains(self.member, state, strains)
        return strains

    def normal(self, direction: Floats) -> Floats:
        """The elastic forces of a direction. Changes on which they do no work count as square to it."""
        return np.asarray(scipy.linalg.blas.dsbmv(STENCIL - 1, 1.0, self._elastic, direction, lower=1))

    def load_forces(self) -> Floats:
        """The forces that a unit of load factor puts on the unknowns, in the present state."""
        self._stiffness(self.state, self.factor)
        return -self.work.pattern

    def is_neutral(self, point: Point) -> bool:
        """Whether a point's unstable modes are weak enough to be rounding, as in a tube that can bend any way."""
        shifted = self._stiffness(point.state, point.factor) + _SHIFTS[0] * self._elastic
        return not scipy.linalg.lapack.dpbtrf(shifted, lower=1)[1]

    def lowest_mode(self, state: Floats, factor: float) -> Floats:
        """The mode with the least stiffness for its elastic one, by inverse iteration, with a `size` of 1."""
        stiffness = self._stiffness(state, factor)
        for shift in _SHIFTS:
            factors, unstable = scipy.linalg.lapack.dpbtrf(stiffness + shift * self._elastic, lower=1)
            if not unstable:
                break
        # Forces without any symmetry, so that they have a share of every mode.
        forces = np.cos(np.arange(len(state)) ** 2) * np.sqrt(self._elastic[0]) * self.member.free
        for _ in range(_INVERSE_ITERATIONS):
            mode = scipy.linalg.lapack.dpbtrs(factors, forces, lower=1)[0]
            mode /= self.size(mode)
            forces = self.normal(mode)
        return np.asarray(mode)

    def _stiffness(self, state: Floats, factor: float) -> Floats:
        """In LAPACK's lower band storage."""
        self.attempt(state, factor, newton.Control(np.zeros_like(state), 0.0, 0.0, 0.0, 0))
        return self.work.band.copy().T


def _workspace(stations: int, unknowns: int, fibres: int) -> Workspace:
    return Workspace(
        band=np.zeros((unknowns, STENCIL)),
        residual=np.zeros(unknowns),
        pattern=np.zeros(unknowns),
        tangent=np.zeros(unknowns),
        correction=np.zeros(unknowns),
        scale=np.zeros(stations),
        resultants=np.zeros((stations, MEASURES)),
        strains=np.zeros(MEASURES),
        stress=np.zeros(fibres),
        stiffness=np.zeros(fibres),
        section=np.zeros((MEASURES, MEASURES)),
        stencils=np.zeros((2, STENCIL)),
        gradients=np.zeros((MEASURES, STENCIL)),
    )
