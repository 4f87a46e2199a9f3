"""The equilibrium path of any frame."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import TYPE_CHECKING, Literal

import numpy as np

from fem.plane.kernel.control import Event, Settings
from fem.plane.kernel.stations import CURVATURES, FORCES, MOMENTS, REST_X, REST_Y, SOFTNESS, STRAINS
from fem.plane.model.arrays import Kinematics, theory_of
from fem.plane.model.frame import frame_model
from fem.plane.reactions import reactions
from fem.plane.runs import Run, run, strain_scale
from fibre import InputError
from fibre.errors import require_count, require_finite, require_positive, suggest
from fibre.frame import FREEDOMS, Frame, Load, MemberLoad, Node
from fibre.runtime.compiling import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Freedom = Literal["x", "y", "rotation"]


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
    _frame: Frame = field(repr=False)
    _run: Run = field(repr=False)
    _sign: float = field(default=1.0, repr=False)

    @property
    def load_factor(self) -> Floats:
        """One value for each step, beginning at rest. It is 0 while held loads are applied."""
        return self._sign * self._run.path[:, 0]

    def displacement(self, node: Node, freedom: Freedom) -> Floats:
        """A node's movement in x or y (mm), or its rotation, at each step."""
        return self._run.path[:, self._run.model.place(node, _index(freedom))]

    def shape(self, step: int = -1) -> list[Floats]:
        """For each member, the (x, y) points of its axis at a step: those of its stations, in mm."""
        return self._run.axes(step)

    def places(self) -> list[Floats]:
        """For each member, the fractions of its length at which its stations lie."""
        frame, rest = self._frame, self._run.at(0)
        found = []
        for member, (x, y) in zip(frame.members, self._run.by_member(rest[[REST_X, REST_Y]]), strict=True):
            start, end = (complex(n.x, n.y) + frame.shift(n) for n in (member.start, member.end))
            direction = complex(member.end.x - member.start.x, member.end.y - member.start.y)
            found.append(np.clip(((x + 1j * y - start) / direction).real / ((end - start) / direction).real, 0, 1))
        return found

    def reactions(self, step: int = -1) -> dict[Node, tuple[float, float, float]]:
        """For each node with a support or a spring, what the ground puts on it: x and y in N, and a moment in N·mm."""
        return reactions(self._frame, self._run, step)

    def axial_forces(self, step: int = -1) -> list[Floats]:
        """For each member, the axial force at its stations, in N and positive in tension."""
        return self._run.by_member(self._run.at(step)[FORCES])

    def moments(self, step: int = -1) -> list[Floats]:
        """For each member, the moment at its stations, in N·mm and positive if it compresses the +y side."""
        return self._run.by_member(self._run.at(step)[MOMENTS])

    def strains(self, step: int = -1) -> list[Floats]:
        """For each member, two rows: the axial strain and the curvature (1/mm) at its stations."""
        return self._run.by_member(self._run.at(step)[[STRAINS, CURVATURES]])

    def stiffness_lost(self) -> list[Floats]:
        """For each member, the share of its bending stiffness that yielding takes at each station, at the last step."""
        return self._run.by_member(np.clip(1 - self._run.at(-1)[SOFTNESS], 0, 1))

    def plot(self, ax: "Axes | None" = None, node: Node | None = None, freedom: Freedom | None = None) -> "Axes":
        """Draw the load factor against a displacement: by default, that along the first load."""
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots()[1]
        frame = self._frame
        load = next((load for load in frame.loads if isinstance(load, Load)), Load(frame.members[0].end))
        node = node or load.node
        freedom = freedom or ("rotation" if not (load.x or load.y) else "x" if abs(load.x) > abs(load.y) else "y")
        ax.plot(self.displacement(node, freedom), self.load_factor)
        name = "rotation" if freedom == "rotation" else f"displacement in {freedom}"
        ax.set(xlabel=f"{name} at {node.label}", ylabel="load factor")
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
    `strips` strips, and a step adds at most `stride` times the largest strain so far. If rising loads never
    lead to a negative load factor or to the displacement, the loads are reversed.
    """
    require_count(strips=strips, limit_points=1 if limit_points is None else limit_points)
    require_positive(stride=stride, max_steps=max_steps)
    model, theory = frame_model(frame), theory_of(kinematics)
    wanted = limit_points or (1 if load_factor is None and displacement is None else -1)
    settings = Settings(strain_scale(frame), strips, kinematics=theory, stride=stride, steps=int(max_steps))
    settings = settings._replace(limit_points=wanted)
    if load_factor is not None:
        settings = settings._replace(load_factor=_goal("load_factor", load_factor))
    if displacement is not None:
        node, freedom, value = displacement
        frame.require_node(node, "displacement")
        settings = settings._replace(
            freedom=model.place(node, _index(freedom)), displacement=_goal("displacement", value)
        )
    forward = trace_of(frame, run(model, settings))
    if forward.stop in (Ending.GOAL, Ending.LIMIT_POINT) or (displacement is None and settings.load_factor > 0):
        return forward
    mirrored = settings._replace(load_factor=-settings.load_factor)
    backward = trace_of(frame, run(frame_model(_with_loads_reversed(frame)), mirrored), -1.0)
    return backward if backward.stop is Ending.GOAL else forward


def trace_of(frame: Frame, run: Run, sign: float = 1.0) -> Trace:
    """The trace of a run, whose growing loads were those of the frame times `sign`."""
    factors, turned = sign * run.path[:, 0], (Event.LIMIT_POINT, Event.LEVEL)
    limit_points, bifurcations = factors[np.isin(run.events, turned)], factors[run.events == Event.BIFURCATION]
    endings: dict[int, Ending] = {Event.STEP_LIMIT: Ending.STEP_LIMIT, Event.STUCK: Ending.NO_CONVERGENCE}
    stop = Ending.LIMIT_POINT if run.event in turned else endings.get(run.event, Ending.GOAL)
    return Trace(stop, tuple(limit_points.tolist()), tuple(bifurcations.tolist()), frame, run, sign)


def _with_loads_reversed(frame: Frame) -> Frame:
    loads = [load if load.held else replace(load, x=-load.x, y=-load.y) for load in frame.loads]
    loads = [
        replace(load, moment=-load.moment) if not (isinstance(load, MemberLoad) or load.held) else load
        for load in loads
    ]
    return replace(frame, loads=loads)


def _index(freedom: str) -> int:
    if freedom not in FREEDOMS:
        raise InputError("freedom", f'"{freedom}" is not known', suggest(str(freedom), FREEDOMS))
    return FREEDOMS.index(freedom)


def _goal(key: str, value: float) -> float:
    require_finite(**{key: value})
    if not value:
        raise InputError(key, "the path begins at 0", "give a goal other than 0")
    return value
