"""The equilibrium path of any frame."""

import math
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, Literal

import numpy as np

from fem.follower import Follower, Stepping
from fem.kernel.follow import Event
from fem.mesh import Mesh
from fem.model import Frame, Kinematics, Node, require_count
from fem.shapes import deformed_axes, nodal_values
from fibre import InputError
from fibre.compiling import Floats
from fibre.errors import require_finite, require_positive, suggest

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Freedom = Literal["x", "y", "rotation"]
_FREEDOMS = ("x", "y", "rotation")


class Ending(StrEnum):
    """Why a trace ended. Only the first two mean that it got where it was sent."""

    GOAL = "goal"
    LIMIT_POINT = "limit-point"
    NO_CONVERGENCE = "no-convergence"
    STEP_LIMIT = "step-limit"


@dataclass(frozen=True, eq=False)
class Trace:
    """A path on one mesh, with no error bound. Its limit points and bifurcations are load factors, in order."""

    stop: Ending
    limit_points: tuple[float, ...]
    bifurcations: tuple[float, ...]
    _mesh: Mesh = field(repr=False)
    _states: Floats = field(repr=False)

    @property
    def load_factor(self) -> Floats:
        """One value for each step, beginning at rest."""
        return self._states[:, 0]

    def displacement(self, node: Node, freedom: Freedom) -> Floats:
        """A node's movement in x or y, or its rotation, at each step."""
        return nodal_values(self._mesh, self._states, node)[:, _index(freedom)]

    def shape(self, step: int = -1) -> list[Floats]:
        """For each member, the (x, y) points of its axis at a step."""
        return deformed_axes(self._mesh, self._states[step])

    def plot(self, ax: "Axes | None" = None, node: Node | None = None, freedom: Freedom | None = None) -> "Axes":
        """Draw the load factor against a displacement: by default, that along the first load."""
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots()[1]
        load = self._mesh.frame.loads[0]
        node = node or load.node
        freedom = freedom or ("rotation" if not (load.x or load.y) else "x" if abs(load.x) > abs(load.y) else "y")
        ax.plot(self.displacement(node, freedom), self.load_factor)
        name = "rotation" if freedom == "rotation" else f"displacement in {freedom}"
        ax.set(xlabel=f"{name} at ({node.x:g}, {node.y:g})", ylabel="load factor")
        return ax


def trace(
    frame: Frame,
    *,
    load_factor: float | None = None,
    displacement: tuple[Node, Freedom, float] | None = None,
    limit_points: int | None = None,
    kinematics: Kinematics | str = Kinematics.COROTATIONAL,
    strips: int = 48,
    stride: float = 0.05,
    max_steps: int = 2000,
) -> Trace:
    """Follow a frame from rest, through limit points and snap-backs, and onto the branch at a bifurcation.

    It ends at the first goal that it reaches: a load factor, a displacement (node, freedom, value),
    or a number of limit points. With no goal, it ends at the first limit point. A section has about
    `strips` strips, and a step adds at most `stride` times the largest strain so far.
    """
    require_count(strips=strips, limit_points=1 if limit_points is None else limit_points)
    require_positive(stride=stride, max_steps=max_steps)
    mesh = Mesh(frame, Kinematics(kinematics), strips)
    follower = Follower(mesh, Stepping(strain_scale(frame), stride, steps=max_steps))
    if load_factor is not None:
        follower.aim(load_factor=_goal("load_factor", load_factor))
    if displacement is not None:
        node, freedom, value = displacement
        frame.require_node(node, "displacement")
        follower.aim(dof=mesh.dof(node, _index(freedom)), displacement=_goal("displacement", value))
    wanted = limit_points or (1 if load_factor is None and displacement is None else math.inf)
    found: dict[Event, list[float]] = {Event.LIMIT_POINT: [], Event.BIFURCATION: []}
    while len(found[Event.LIMIT_POINT]) < wanted and (event := follower.advance()) in found:
        found[event].append(follower.load_factor)
    endings = {Event.GOAL: Ending.GOAL, Event.LIMIT_POINT: Ending.LIMIT_POINT, Event.FULL: Ending.STEP_LIMIT}
    points = tuple(found[Event.LIMIT_POINT]), tuple(found[Event.BIFURCATION])
    return Trace(endings.get(event, Ending.NO_CONVERGENCE), *points, mesh, np.array(follower.states))


def strain_scale(frame: Frame) -> float:
    """A strain below which nothing happens yet: no member yields or buckles."""
    sections = [(member.section, member.length) for member in frame.members]
    buckling = min(2 * (section.section.gyration / length) ** 2 for section, length in sections)
    return min([buckling, *(section.material.fy / section.material.E for section, _ in sections if section.yields)])


def _index(freedom: str) -> int:
    if freedom not in _FREEDOMS:
        raise InputError("freedom", f'"{freedom}" is not known', suggest(str(freedom), _FREEDOMS))
    return _FREEDOMS.index(freedom)


def _goal(key: str, value: float) -> float:
    require_finite(**{key: value})
    if not value:
        raise InputError(key, "the path begins at 0", "give a goal other than 0")
    return value
