"""Elastic critical loads and modes, by Wittrick and Williams's count of unstable modes."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from fem.column import column_frame
from fem.follower import Follower, Stepping
from fem.kernel.layout import FIRST_NODE
from fem.mesh import Mesh
from fem.model import Frame, Kinematics, Load, Node, require_count
from fem.shapes import deformed_axes, nodal_values, station_values
from fibre import Column, Elastic, FibreSection, InputError
from fibre.compiling import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Mode:
    """A critical load factor, and its mode, scaled to a largest movement of about 1."""

    load_factor: float
    _mesh: Mesh = field(repr=False)
    _state: Floats = field(repr=False)

    def at(self, node: Node) -> Floats:
        """A node's movement in x and y, and its rotation."""
        return nodal_values(self._mesh, self._state, node)

    def shape(self, amplitude: float) -> list[Floats]:
        """For each member, the (x, y) points of its axis, moved by `amplitude` times the mode."""
        return deformed_axes(self._mesh, amplitude * self._state)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the mode over the frame at rest."""
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots()[1]
        size = max(member.length for member in self._mesh.frame.members) / 10
        for rest, moved in zip(self.shape(0.0), self.shape(size), strict=True):
            ax.plot(*rest.T, color="0.75")
            ax.plot(*moved.T, color="C0")
        ax.set(aspect="equal", xlabel="x", ylabel="y", title=f"load factor {self.load_factor:.6g}")
        return ax


def buckling(model: Frame | Column, modes: int = 1, elements: int | None = None) -> tuple[Mode, ...]:
    """The lowest modes of the straight, elastic structure under the axial forces of a linear analysis.

    A column is loaded by 1 N, so that its load factors are loads. `elements` replaces each member's count.
    """
    require_count(modes=modes, elements=1 if elements is None else elements)
    mesh = Mesh(_straight_and_elastic(model), Kinematics.SECOND_ORDER, 2, elements)
    follower, rest = Follower(mesh, Stepping(1.0)), np.zeros(mesh.size)
    linear, axial = follower.examine(rest)[1], mesh.elements["block"]
    forces = rest.copy()
    forces[axial] = linear[axial] / linear[0]
    if not forces.min() < -1e-9 * np.abs(linear[axial + 1] / linear[0] / mesh.elements["length"]).max():
        raise InputError("loads", "no member is in compression, so nothing buckles", "check the loads' directions")
    guess = 0.1 / float(np.max(-forces[axial] * mesh.elements["length"] ** 2 / mesh.elements["bending"]))
    found = []
    for number in range(1, modes + 1):
        factor = _critical(follower, forces, number, guess)
        found.append(Mode(factor, mesh, _mode(follower, factor * (1 - 1e-9) * forces, number)))
    return tuple(found)


def _straight_and_elastic(model: Frame | Column) -> Frame:
    def elastic(section: FibreSection) -> FibreSection:
        zones = [
            replace(zone, material=Elastic(zone.material.E), residual=0) for zone in section.zones if zone.material
        ]
        return FibreSection(section.section, Elastic(section.material.E), zones=tuple(zones))

    if isinstance(model, Column):
        frame = column_frame(model)
        (member,) = frame.members
        model = Frame([replace(member, grading=0.0)], frame.supports, [Load(member.end, x=-1.0)])
    return Frame([replace(m, section=elastic(m.section), bow=0.0) for m in model.members], model.supports, model.loads)


def _critical(follower: Follower, forces: Floats, number: int, guess: float) -> float:
    low, high = 0.0, guess
    while follower.examine(high * forces)[0] < number:
        low, high = high, 2 * high
        if high > 1e12 * guess:
            raise InputError("modes", f"this mesh has only {number - 1} modes", "use more elements")
    while high - low > 1e-13 * high:
        middle = (low + high) / 2
        low, high = (middle, high) if follower.examine(middle * forces)[0] < number else (low, middle)
    return high


def _mode(follower: Follower, state: Floats, seed: int) -> Floats:
    """Next to a critical load, the response to any push is the mode."""
    mesh = follower.mesh
    mode = follower.examine(state, np.random.default_rng(seed).normal(size=len(mesh.loads)))[1]
    moves = mode[FIRST_NODE : FIRST_NODE + len(mesh.loads)].reshape(-1, 3)[:, :2]
    sizes = np.append(moves, station_values(mesh, mode)[2])
    return np.asarray(mode / sizes[np.abs(sizes).argmax()])
