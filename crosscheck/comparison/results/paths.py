"""A path as data: the load against one displacement that any program can measure."""

from typing import NamedTuple

import numpy as np

import fem
from crosscheck.comparison.results.frame_state import movements
from fibre import Column, Frame, LoadPath
from fibre.runtime.compiling import Floats

DEFLECTION = "the largest movement across the axis of any point of it"
SHORTENING = "the movement of end 2 along the axis, towards end 1"
MOVEMENT = "the largest distance by which any point of the members' axes has moved"
_FALL = 0.9


class PathData(NamedTuple):
    """`displacement` is in mm, from the unloaded, imperfect shape, and `meaning` says which it is.

    `load` is in N, or is the load factor.
    """

    displacement: Floats
    load: Floats
    meaning: str


def displacement_of(case: Column | Frame) -> str:
    """Which displacement a case's path has. A perfect column does not deflect before it buckles, but it shortens."""
    if isinstance(case, Frame):
        return MOVEMENT
    sets, lateral = case.growing_loads.sets, case.lateral
    bent = case.bow != 0 or case.sway or any(case.eccentricity) or any(loads.bends for loads in sets)
    if lateral:
        bent = bent or lateral.bow != 0 or any(lateral.eccentricities) or any(any(s.lateral_moments) for s in sets)
    return DEFLECTION if bent else SHORTENING


def path_data(case: Column | Frame, kinematics: str = "corotational") -> PathData:
    """The path of `fem` in short steps, until the load has fallen by a tenth, or to an answer that is no maximum."""
    if isinstance(case, Frame):
        trace = fem.load_path(case, _FALL, kinematics)
        moves = (np.concatenate(movements(trace, step)) for step in range(len(trace.load_factor)))
        return PathData(np.array([np.hypot(*move.T).max() for move in moves]), trace.load_factor.copy(), MOVEMENT)
    path, meaning = fem.load_path(case, _FALL, kinematics), displacement_of(case)
    moved = deflection(path) if meaning == DEFLECTION else shortening(case, path)
    moved[0] = 0.0  # But for rounding.
    return PathData(moved, path.load if path.load_factor is None else path.load_factor, meaning)


def deflection(path: LoadPath) -> Floats:
    """At each state, the largest movement across the axis. In space it is that of the shear centre."""
    return np.asarray(np.hypot(path.offset, 0.0 if path.lateral is None else path.lateral).max(axis=1))


def shortening(column: Column, path: LoadPath) -> Floats:
    """At each state, by how much the ends have come together: by the strain of the axis, and by its bending."""
    initial = column.initial_shape(path.x / column.length)
    sideways = 0 * path.offset if path.lateral is None else path.lateral
    rest = np.diff(initial[0]) ** 2 + np.diff(initial[1]) ** 2
    rises = np.diff(initial[0] + path.offset) ** 2 + np.diff(initial[1] + sideways) ** 2
    chords = (np.diff(path.x) ** 2 + rest) * (1 + (path.strain[:, 1:] + path.strain[:, :-1]) / 2) ** 2
    return np.asarray(column.length - np.sqrt(np.maximum(chords - rises, 0.0)).sum(axis=1))
