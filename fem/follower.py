"""The Python side of the path follower: it owns the kernel's arrays, and resumes it after each event."""

import math
from typing import NamedTuple

import numpy as np

from fem.kernel.follow import CONTROL, Event, follow
from fem.mesh import Mesh
from fibre.compiling import Floats

_FIELDS = len(CONTROL.descr)


class Stepping(NamedTuple):
    """How a path is stepped.

    A step adds at most `stride` times the present strain, or times `strain` while that is larger.
    It may get a section's force wrong by the fraction `reversal`, through fibres that turn back within
    it. Limit points are located to the fraction `precision` of their load. A bifurcation is left
    to the `side` +1 or -1, or with 0, to where the path already leans. An `onward` path is never unloaded.
    """

    strain: float
    stride: float = 0.25
    reversal: float = 1e-5
    precision: float = 1e-8
    residual: float = 1e-10
    iterations: int = 20
    steps: int = 5000
    side: float = 0.0
    onward: bool = False

    def control(self, hardens: bool, strain_limit: float = math.inf, rotation: float = math.inf) -> tuple[float, ...]:
        """A row of `CONTROL` for a path at rest."""
        settings = self.stride, self.strain, self.residual, self.iterations, 3, self.reversal, self.precision, self.side
        start = (*settings, not hardens, self.onward, math.inf, 0, math.inf, strain_limit, rotation, 1, 1.0)
        return start + (0,) * (_FIELDS - len(start))


class Follower:
    """A path under way. `states` has a row for each equilibrium found so far, beginning at rest."""

    def __init__(self, mesh: Mesh, stepping: Stepping) -> None:
        self.mesh, self.stepping = mesh, stepping
        hardens = any(member.section.hardens for member in mesh.frame.members)
        self._controls = np.array([stepping.control(hardens)], dtype=CONTROL)
        self._control = self._controls[0]
        self._history, self._work = mesh.at_rest.copy(), np.zeros((8, mesh.size))
        self._band = np.empty((len(mesh.loads), mesh.bandwidth))
        self._path = np.empty((min(64, self.stepping.steps + 1), mesh.size))
        self._path[0] = 0.0

    @property
    def states(self) -> Floats:
        return self._path[: self._control["rows"]]

    @property
    def load_factor(self) -> float:
        return float(self._work[0, 0])

    def aim(self, **goals: float) -> None:
        """Set goals for the next leg, by their names in `CONTROL`. It begins at the present state."""
        for name, value in goals.items():
            self._control[name] = value
        self._work[7] = self._work[0]

    def advance(self) -> Event:
        """Go on to the next event."""
        while (event := self._call(self.mesh.loads, self._path)) is Event.FULL:
            if len(self._path) > self.stepping.steps:
                break
            self._path = np.resize(self._path, (min(4 * len(self._path), self.stepping.steps + 1), self.mesh.size))
        return event

    def examine(self, state: Floats, loads: Floats | None = None) -> tuple[int, Floats]:
        """Linearise at a state, and move there. Returns its count of unstable modes, and its response to loads."""
        loads = self.mesh.loads if loads is None else loads
        self._work[0], self._control["length"] = state, 0.0
        self._call(loads, self.states)  # With no room for another row, the kernel only sets out.
        return int(self._control["unstable"]), self._work[1].copy()

    def _call(self, loads: Floats, path: Floats) -> Event:
        mesh = self.mesh
        model = mesh.elements, mesh.fibres, mesh.groups, *mesh.laws, self._history, loads, mesh.fixed
        return Event(follow(*model, self._band, mesh.second_order, self._work, self._controls, path))
