"""Elastic critical loads and modes, by Wittrick and Williams's count of unstable modes."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from fem.plane.kernel.control import Settings, controls
from fem.plane.kernel.driver import examine
from fem.plane.kernel.records import SECOND_ORDER
from fem.plane.kernel.spacing import divide
from fem.plane.kernel.stations import MOVE_X, MOVE_Y
from fem.plane.model.arrays import Arrays, Model, Spacing
from fem.plane.model.column import column_model, skeleton_of
from fem.plane.model.frame import frame_model, own_spacing
from fem.plane.runs import Run
from fibre import Column, InputError, Loads
from fibre.errors import require_count
from fibre.frame import Frame, Node
from fibre.runtime.compiling import Floats, Records

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SETTINGS = Settings(1.0, 2, kinematics=SECOND_ORDER)
_IN_A_SPAN = 8  # The elements of a column, between two braces.


@dataclass(frozen=True, eq=False)
class Mode:
    """A critical load factor, and its mode, scaled to a largest movement of about 1."""

    load_factor: float
    _run: Run = field(repr=False)

    def at(self, node: Node) -> Floats:
        """A node's movement in x and y, and its rotation."""
        first = self._run.model.place(node, 0)
        return self._run.path[0, first : first + 3]

    def shape(self, amplitude: float) -> list[Floats]:
        """For each member, the (x, y) points of its axis, moved by `amplitude` times the mode."""
        return replace(self._run, path=amplitude * self._run.path).axes(0)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the mode over the frame at rest."""
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots()[1]
        members = self._run.model.arrays.members
        size = np.hypot(members["dx"], members["dy"]).max() / 10
        for rest, moved in zip(self.shape(0.0), self.shape(size), strict=True):
            ax.plot(*rest.T, color="0.75")
            ax.plot(*moved.T, color="C0")
        ax.set(aspect="equal", xlabel="x", ylabel="y", title=f"load factor {self.load_factor:.6g}")
        return ax


def buckling(
    model: Frame | Column, modes: int = 1, elements: int | None = None, *, held: bool = False
) -> tuple[Mode, ...]:
    """The lowest modes of the straight, elastic structure under the axial forces of a linear analysis.

    A frame's held loads are left out, unless `held` is true: the factor is then that on the others, beside them.
    A column is loaded by 1 N, so that its load factors are loads. `elements` replaces each member's count.
    """
    require_count(modes=modes, elements=1 if elements is None else elements)
    elastic = _model_of(model, elements)._replace(elastic=True)
    mesh, forces, shears = _linear_forces(elastic)
    if not forces.min() < -1e-9 * np.abs(shears).max():
        raise InputError("loads", "no member is in compression, so nothing buckles", "check the loads' directions")
    beside = _linear_forces(elastic.with_held_loads_growing())[1] if held else 0 * forces
    linearised = _Linearised(elastic, elastic.arrays_at(_SETTINGS.level), forces, beside, float(held))
    if held and linearised.at(0.0)[0]:
        raise InputError("loads", "the held loads alone make the frame buckle", "hold less, or let them grow")
    guess = 0.1 / float(np.max(-forces * mesh["length"] ** 2 / mesh["bending"]))
    return tuple(linearised.mode(number, guess) for number in range(1, modes + 1))


def _linear_forces(model: Model) -> tuple[Records, Floats, Floats]:
    """The elements, and their axial forces and about their shears, for a unit of the growing loads."""
    none = np.zeros(sum(divide(row, _SETTINGS.level).elements for row in model.arrays.members.view(np.recarray)))
    _, mesh, linear = _Linearised(model, model.arrays_at(_SETTINGS.level), none, none).at(0.0)
    return mesh, linear[mesh["block"]], linear[mesh["block"] + 1] / mesh["length"]


def _model_of(structure: Frame | Column, elements: int | None) -> Model:
    if isinstance(structure, Frame):
        return frame_model(structure, lambda span: (own := own_spacing(span))._replace(share=elements or own.share))
    column = replace(structure, eccentricity=(0, 0), loads=Loads(axial=1.0), lateral=None)
    skeleton = skeleton_of(column)
    return column_model(column, skeleton, [Spacing(elements or _IN_A_SPAN)] * (len(skeleton.joints) - 1))


@dataclass(frozen=True)
class _Linearised:
    """A mesh at rest, whose elements have the axial `forces` times a factor, and those of the `held` loads `beside`."""

    model: Model
    arrays: Arrays
    forces: Floats
    beside: Floats
    held: float = 0.0

    def at(self, factor: float, seed: int = 0) -> tuple[int, Records, Floats]:
        control = controls([_SETTINGS], self.model.bandwidth)
        control["held"] = self.held
        return examine((*self.arrays,), control, factor, self.beside + factor * self.forces, seed)

    def mode(self, number: int, guess: float) -> Mode:
        """Next to a critical load, the response to any push is the mode."""
        factor = self._critical(number, guess)
        _, mesh, state = self.at(factor * (1 - 1e-9), seed=number)
        run = Run(self.model, _SETTINGS, mesh, state[None])
        moves = run.at(0)[[MOVE_X, MOVE_Y]].ravel()
        return Mode(factor, replace(run, path=run.path / moves[np.abs(moves).argmax()]))

    def _critical(self, number: int, guess: float) -> float:
        low, high = 0.0, guess
        while self.at(high)[0] < number:
            low, high = high, 2 * high
            if high > 1e12 * guess:
                raise InputError("modes", f"this mesh has only {number - 1} modes", "use more elements")
        while high - low > 1e-13 * high:
            middle = (low + high) / 2
            low, high = (middle, high) if self.at(middle)[0] < number else (low, middle)
        return high
