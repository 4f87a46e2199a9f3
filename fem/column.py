"""A column as a frame of one member, and its collapse on one mesh."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fem.follower import Follower, Stepping
from fem.kernel.element import XI
from fem.kernel.follow import Event
from fem.kernel.layout import FIRST_NODE, STATIONS
from fem.mesh import Mesh
from fem.model import Frame, Kinematics, Load, Member, Node, Support, require_count
from fem.shapes import station_values
from fibre import Column, LoadPath, Stop, Supports

_LARGEST_ROTATION = 2.0
_STOPS = {
    Event.LIMIT_POINT: Stop.PEAK,
    Event.GOAL: Stop.STRAIN_LIMIT,
    Event.ROTATION: Stop.NO_MAXIMUM,
    Event.FULL: Stop.STEP_LIMIT,
    Event.STUCK: Stop.NO_CONVERGENCE,
}


@dataclass(frozen=True)
class Resolution:
    """One discretisation of a column: see `Stepping` for the last three."""

    elements: int
    strips: int
    stride: float = 0.25
    reversal: float = 1e-5
    precision: float = 1e-8

    def __post_init__(self) -> None:
        require_count(elements=self.elements, strips=self.strips)


class Run(NamedTuple):
    """The answer on one mesh. The load factor is `n_bar`, and `slack` the error that the steps may have caused."""

    stop: Stop
    n_bar: float
    slack: float
    follower: Follower
    row: int


def column_frame(column: Column) -> Frame:
    """The column along x, from end 1 at the origin, under the load A·fy."""
    bow, supports, load = column.sides()[0].bow or 0.0, column.supports, column.squash_load
    free = supports is Supports.FIXED_FREE
    base, head = Node(0.0, 0.0), Node(column.length, 0.0)
    # An end moment, or the shear at a fixed end, concentrates the curvature there.
    graded = any(column.eccentricity) or supports is Supports.FIXED_PINNED
    member = Member(base, head, column.fibre_section, lambda xi: bow * supports.bow_shape(xi), 8, 0.7 * graded)
    held = [
        Support(base, rotation=supports.fixed[0]),
        Support(head, x=False, y=not free, rotation=supports.fixed[1]),
    ]
    first, second = column.eccentricity
    return Frame([member], held, [Load(base, moment=-load * first), Load(head, x=-load, moment=load * second)])


def run(
    column: Column, frame: Frame, kinematics: Kinematics, resolution: Resolution, iterations: int, fall: float
) -> Run:
    """The highest load before the path falls to the fraction `fall` of it. At a fork, the weaker branch counts."""
    mesh, r = Mesh(frame, kinematics, resolution.strips, resolution.elements), resolution
    # A slender column buckles long before it yields.
    strain = column.material.fy / column.material.E / max(1.0, column.lambda_bar**2)
    residual = min(0.03 * r.precision, 1e-6) if column.bow else 1e-11
    stepping = Stepping(
        strain, r.stride, r.reversal, r.precision, residual, iterations, side=0.0 if column.bow else 1.0
    )
    first, forked = _branch(column, Follower(mesh, stepping), fall)
    if not forked or not first.stop.gives_load or column.bow or column.fibre_section.symmetric:
        return first
    other, _ = _branch(column, Follower(mesh, replace(stepping, side=-1.0)), fall)
    return first if other.stop.gives_load and other.n_bar >= first.n_bar else other


def _branch(column: Column, follower: Follower, fall: float) -> tuple[Run, bool]:
    hardens, forked = column.fibre_section.hardens, False
    follower.aim(rotation=_LARGEST_ROTATION, strain_limit=column.strain_limit if hardens else math.inf)
    stop, peak, slack = Stop.PEAK, 0.0, 0.0
    while (event := follower.advance()) in (Event.BIFURCATION, Event.LIMIT_POINT):
        forked |= event is Event.BIFURCATION
        if event is Event.LIMIT_POINT and follower.load_factor > peak:
            peak, slack = follower.load_factor, follower.step_error
            stop = Stop.SECTION if not hardens and _end_has_yielded(column, follower.mesh) else Stop.PEAK
            if fall == 1:
                break
            follower.aim(load_factor=fall * peak)
    row = int(follower.states[:, 0].argmax())
    if event in (Event.FULL, Event.STUCK) or follower.states[row, 0] > peak * (1 + follower.stepping.precision):
        stop, slack = _STOPS[event], follower.step_error
    n_bar = float(follower.states[row, 0]) if stop.gives_load else math.nan
    # Each step is charged with its worst section, and the load feels about a third of their sum.
    return Run(stop, n_bar, slack / 2 + follower.stepping.precision, follower, row), forked


def _end_has_yielded(column: Column, mesh: Mesh) -> bool:
    hinges = mesh.elements["hinge"]
    return bool((column.eccentricity[0] and hinges[0, 0]) or (column.eccentricity[1] and hinges[-1, -1]))


def read_path(column: Column, follower: Follower, row: int) -> LoadPath:
    """The states at the stations. Of the two stations at a node, the first is kept."""
    mesh, states = follower.mesh, follower.states
    (xi,), (strain, curvature, sag) = mesh.xi, station_values(mesh, states)
    ends = states[:, FIRST_NODE + 1 : FIRST_NODE + len(mesh.loads) : 3, None]
    offset = ends[:, :-1] * (1 - XI) + ends[:, 1:] * XI + sag
    kept = np.arange(xi.size) % STATIONS > 0
    kept[0] = True
    offset, strain, curvature = (field.reshape(len(states), -1)[:, kept] for field in (offset, strain, curvature))
    load, x = states[:, 0] * column.squash_load, xi.ravel()[kept] * column.length
    return LoadPath(load, x, offset, strain, curvature, row)


def load_path(column: Column, fall: float = 0.9, kinematics: Kinematics | str = Kinematics.COROTATIONAL) -> LoadPath:
    """A path in short steps, for drawing, that goes on until the load is the fraction `fall` of its maximum."""
    resolution = Resolution(12, 48, 0.05, 1e-4, 1e-6)
    runs = [
        (side, run(side, column_frame(side), Kinematics(kinematics), resolution, 20, fall)) for side in column.sides()
    ]
    side, weakest = min(runs, key=lambda pair: pair[1].follower.states[pair[1].row, 0])
    return read_path(side, weakest.follower, weakest.row)
