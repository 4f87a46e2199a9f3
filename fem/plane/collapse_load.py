"""The collapse of a member or a frame in its plane, and its path."""

import math
from dataclasses import replace
from typing import NamedTuple

from fem.answer.bounds import RIPPLE_ORDER
from fem.answer.candidates import Candidate
from fem.answer.choice import Answer
from fem.plane.discretisation import Method, settings_for, to_the_end
from fem.plane.mesh_results import solve_meshes, weakest_branches
from fem.plane.model.arrays import Kinematics, theory_of
from fem.plane.problem import Problem, Resolution, column_problem, frame_problem
from fem.plane.refinement import on_one_mesh, refine
from fem.plane.results import column_path, of_column, of_frame
from fem.plane.runs import Run
from fem.plane.tracing import Trace, trace_of
from fibre import Collapse, Column, LoadPath, Stop
from fibre.collapse import weakest
from fibre.frame import Frame, FrameCollapse
from fibre.frame.signs import with_weakest_signs

_TRACE_OF_BOW = 1e-6  # Of the length. It is far below any real bow, and far above rounding.
_SIGNS_TOLERANCE = 1e-3  # The default, so that a drawn path has the signs of the answer.
_MOST_DRAWN_STEPS = 2000
_FOR_DRAWING = Resolution(12, 48, 0.05, 1e-4, 1e-6)
_FOR_DRAWING_FRAMES = Resolution(6, 24, 0.08, 1e-4, 1e-6)


class Request(NamedTuple):
    """What is asked for: a `tolerance`, or else one `resolution`."""

    tolerance: float
    method: Method
    resolution: Resolution | None

    def solve(self, problem: Problem) -> Answer[Run]:
        if self.resolution is None:
            return refine(problem, self.tolerance, self.method)
        return on_one_mesh(problem, self.resolution, self.method)


def collapse(structure: Column | Frame, request: Request) -> Collapse | FrameCollapse:
    """See `fem.collapse`."""
    if isinstance(structure, Frame):
        return with_weakest_signs(structure, lambda frame: of_frame(frame, request.solve(frame_problem(frame))))[1]
    return weakest([_side(side, request) for side in structure.sides()])


def load_path(column: Column | Frame, fall: float, kinematics: Kinematics | str) -> LoadPath | Trace:
    """See `fem.load_path`."""
    if isinstance(column, Frame):
        if column.signs == "weakest":
            request = Request(_SIGNS_TOLERANCE, Method(theory_of(kinematics)), None)
            column, _ = with_weakest_signs(column, lambda frame: of_frame(frame, request.solve(frame_problem(frame))))
        return trace_of(column, _drawn(frame_problem(column), _FOR_DRAWING_FRAMES, fall, kinematics).run)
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


def _side(column: Column, request: Request) -> Collapse:
    if not column.fibre_section.yields:
        return Collapse(None, None, None, Stop.ELASTIC, column.bow or 0.0)
    if not column.fibre_section.has_plateau or not _is_perfect(column):
        return of_column(column, request.solve(column_problem(column)))
    return of_column(column, _straight_with_plateau(column, request))


def _straight_with_plateau(column: Column, request: Request) -> Answer[Run]:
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
