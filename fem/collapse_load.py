"""The collapse of a column, a member or a frame, with its error bound."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, overload

from fem.answers import FrameCollapse, of_column, of_frame
from fem.bounds import RIPPLE_ORDER
from fem.candidates import Candidate
from fem.choice import Answer
from fem.column import column_path
from fem.discretisation import Method, settings_for, to_the_end
from fem.frame import Frame
from fem.mesh_results import solve_meshes, weakest_branches
from fem.model import Kinematics, theory_of
from fem.parts import require_count
from fem.problem import Problem, Resolution, column_problem, frame_problem
from fem.refinement import on_one_mesh, refine
from fem.runs import Run
from fem.space import collapse as collapse_in_space
from fem.space import load_path as load_path_in_space
from fem.tracing import Trace, trace_of
from fibre import Collapse, Column, InputError, LoadPath, Stop
from fibre.collapse import require_tolerance, weakest

_TRACE_OF_BOW = 1e-6  # Of the length. It is far below any real bow, and far above rounding.
_MOST_DRAWN_STEPS = 2000
_FOR_DRAWING = Resolution(12, 48, 0.05, 1e-4, 1e-6)
_FOR_DRAWING_FRAMES = Resolution(6, 24, 0.08, 1e-4, 1e-6)


@overload
def collapse(
    column: Column,
    tolerance: float = ...,
    *,
    kinematics: Kinematics | str = ...,
    resolution: Resolution | None = ...,
    max_iterations: int = ...,
) -> Collapse: ...
@overload
def collapse(
    column: Frame,
    tolerance: float = ...,
    *,
    kinematics: Kinematics | str = ...,
    resolution: Resolution | None = ...,
    max_iterations: int = ...,
) -> FrameCollapse: ...
def collapse(
    column: Column | Frame,
    tolerance: float = 1e-3,
    *,
    kinematics: Kinematics | str = Kinematics.COROTATIONAL,
    resolution: Resolution | None = None,
    max_iterations: int = 20,
) -> Collapse | FrameCollapse:
    """The collapse of a column, a member or a frame by finite elements, with a bound on its relative error.

    Elements, strips and steps are refined together. If the finest mesh does not meet `tolerance`, the bound
    says so. A fixed `resolution` gives one run, and no bound. A member in space has one theory and no
    `resolution`: see `fem.space`.
    """
    return _collapse(column, _request(tolerance, kinematics, resolution, max_iterations))


@overload
def collapse_all(
    columns: Iterable[Column], tolerance: float = ..., *, kinematics: Kinematics | str = ...
) -> Sequence[Collapse]: ...
@overload
def collapse_all(
    columns: Iterable[Frame], tolerance: float = ..., *, kinematics: Kinematics | str = ...
) -> Sequence[FrameCollapse]: ...
def collapse_all(
    columns: Iterable[Column | Frame],
    tolerance: float = 1e-3,
    *,
    kinematics: Kinematics | str = Kinematics.COROTATIONAL,
) -> Sequence[Collapse | FrameCollapse]:
    """What `collapse` gives for each of many columns, members or frames."""
    request = _request(tolerance, kinematics)
    return [_collapse(column, request) for column in columns]


@overload
def load_path(column: Column, fall: float = ..., kinematics: Kinematics | str = ...) -> LoadPath: ...
@overload
def load_path(column: Frame, fall: float = ..., kinematics: Kinematics | str = ...) -> Trace: ...
def load_path(
    column: Column | Frame, fall: float = 0.9, kinematics: Kinematics | str = Kinematics.COROTATIONAL
) -> LoadPath | Trace:
    """A path in short steps, for drawing, that goes on until the load is the fraction `fall` of its maximum.

    Without hardening, it ends sooner where it becomes a mechanism. A frame gives a `Trace`.
    """
    if isinstance(column, Frame):
        return trace_of(column, _drawn(frame_problem(column), _FOR_DRAWING_FRAMES, fall, kinematics).run)
    if column.lateral is not None:
        return load_path_in_space(column, fall)
    side, end = min(
        ((side, _drawn(column_problem(side), _FOR_DRAWING, fall, kinematics)) for side in column.sides()),
        key=lambda pair: pair[1].rank,
    )
    return column_path(side, end.run, end.row)


def _drawn(problem: Problem, resolution: Resolution, fall: float, kinematics: Kinematics | str) -> Candidate[Run]:
    (mesh,) = settings_for(problem, [resolution], Method(theory_of(kinematics)))
    if problem.has_mechanism and (end := solve_meshes(problem, [mesh])[0][-1]).stop is Stop.SECTION:
        return end
    return weakest_branches(problem, [to_the_end(mesh, float(fall))._replace(steps=_MOST_DRAWN_STEPS)])[0]


class _Request(NamedTuple):
    tolerance: float
    method: Method
    resolution: Resolution | None

    def solve(self, problem: Problem) -> Answer[Run]:
        if self.resolution is None:
            return refine(problem, self.tolerance, self.method)
        return on_one_mesh(problem, self.resolution, self.method)


def _request(
    tolerance: float, kinematics: Kinematics | str, resolution: Resolution | None = None, iterations: int = 20
) -> _Request:
    require_tolerance(tolerance)
    require_count(max_iterations=iterations)
    return _Request(tolerance, Method(theory_of(kinematics), iterations), resolution)


def _collapse(column: Column | Frame, request: _Request) -> Collapse | FrameCollapse:
    if isinstance(column, Frame):
        return of_frame(column, request.solve(frame_problem(column)))
    if column.lateral is None:
        return weakest([_side(side, request) for side in column.sides()])
    if request.resolution is not None:
        raise InputError("resolution", "a member in space is always refined", "leave it out, and give a tolerance")
    return collapse_in_space(column, request.tolerance, max_iterations=request.method.iterations)


def _side(column: Column, request: _Request) -> Collapse:
    if not column.fibre_section.yields:
        return Collapse(None, None, None, Stop.ELASTIC, column.bow or 0.0)
    if not column.fibre_section.has_plateau or not _is_perfect(column):
        return of_column(column, request.solve(column_problem(column)))
    return of_column(column, _straight_with_plateau(column, request))


def _straight_with_plateau(column: Column, request: _Request) -> Answer[Run]:
    """On a level plateau a perfect column has many paths, and a trace of a bow picks the real one.

    That bow lowers a first maximum a little. So where the answer is that maximum, the perfect column gives it.
    """
    signs = (1,) if column.fibre_section.symmetric else (1, -1)
    traces = [replace(column, bow=sign * _TRACE_OF_BOW * column.length, bow_shape="mode") for sign in signs]
    bowed = min((request.solve(column_problem(each)) for each in traces), key=lambda each: each.candidate.rank)
    if bowed.candidate.stop is not Stop.PEAK:
        return bowed
    problem = column_problem(column)
    problem.stiffens_at, problem.least_fall = math.inf, 0.0
    own = request.solve(problem)
    is_earlier_ripple = own.candidate.rank < bowed.candidate.rank and bowed.candidate.order == RIPPLE_ORDER
    if own.candidate.stop is not Stop.PEAK or is_earlier_ripple:
        return bowed
    recovers = bowed.highest is None or bowed.highest.candidate is not bowed.candidate
    return own._replace(highest=bowed.highest if recovers else own, close_call=bowed.close_call)


def _is_perfect(column: Column) -> bool:
    loads = column.growing_loads
    return not (
        column.bow or column.sway or any(column.eccentricity) or loads.bends or (loads.held and loads.held.bends)
    )
