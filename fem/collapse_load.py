"""The collapse of a column, a member or a frame, with its error bound."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, overload

from fem.answers import FrameCollapse, of_column, of_frame
from fem.column import column_path
from fem.frame import Frame
from fem.model import Kinematics, theory_of
from fem.parts import require_count
from fem.problem import Problem, Resolution, column_problem, frame_problem
from fem.readings import Method, Reading, first_maxima, settings_for, weakest_branches
from fem.refinement import Answer, refine
from fem.space import collapse as collapse_in_space
from fem.space import load_path as load_path_in_space
from fem.tracing import Trace, trace_of
from fem.two_maxima import first_definite, follow_through, refine_with_plateau
from fibre import Collapse, Column, InputError, LoadPath, Stop
from fibre.collapse import require_tolerance, weakest

_TRACE_OF_BOW = 1e-6  # Of the length. On a level plateau a perfect column has many paths, and this picks the real one.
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
    side, reading = min(
        ((side, _drawn(column_problem(side), _FOR_DRAWING, fall, kinematics)) for side in column.sides()),
        key=lambda pair: pair[1].rank,
    )
    return column_path(side, reading.run, reading.row)


def _drawn(problem: Problem, resolution: Resolution, fall: float, kinematics: Kinematics | str) -> Reading:
    meshes = settings_for(problem, [resolution], Method(theory_of(kinematics)))
    if not problem.hardens and any(section.yields for section in problem.model.sections):
        (first,) = first_maxima(problem, meshes)
        if first.stop is Stop.SECTION:
            return first
    return weakest_branches(problem, [meshes[0]._replace(limit_points=-1, fall=float(fall), steps=2000)])[0]


class _Request(NamedTuple):
    tolerance: float
    method: Method
    resolution: Resolution | None

    def solve(self, problem: Problem, first_only: bool = False) -> Answer:
        plateau = problem.has_plateau and not first_only
        if self.resolution is None:
            return (refine_with_plateau if plateau else refine)(problem, self.tolerance, self.method)
        meshes = settings_for(problem, [self.resolution], self.method, per_wave=False)
        if not plateau:
            return Answer((first_maxima(problem, meshes))[0])
        (top,) = follow_through(problem, meshes)
        return Answer(first_definite(top) if top.stop.gives_load else top, highest=Answer(top))


def _request(
    tolerance: float, kinematics: Kinematics | str, resolution: Resolution | None = None, iterations: int = 20
) -> _Request:
    require_tolerance(tolerance)
    require_count(max_iterations=iterations)
    return _Request(tolerance, Method(theory_of(kinematics), iterations), resolution)


def _collapse(column: Column | Frame, request: _Request) -> Collapse | FrameCollapse:
    if isinstance(column, Frame):
        if not any(member.section.yields for member in column.members):
            return FrameCollapse(None, None, Stop.ELASTIC)
        return of_frame(column, request.solve(frame_problem(column)))
    if column.lateral is None:
        sides = column.sides()
        return weakest([_side(side, request) for side in sides]) if sides[1:] else _side(sides[0], request)
    if request.resolution is not None:
        raise InputError("resolution", "a member in space is always refined", "leave it out, and give a tolerance")
    return collapse_in_space(column, request.tolerance, max_iterations=request.method.iterations)


def _side(column: Column, request: _Request) -> Collapse:
    if not column.fibre_section.yields:
        return Collapse(None, None, None, Stop.ELASTIC, column.bow or 0.0)
    if not column.fibre_section.has_plateau or not _is_perfect(column):
        return of_column(column, request.solve(column_problem(column)))
    signs = (1,) if column.fibre_section.symmetric else (1, -1)
    bowed = [replace(column, bow=sign * _TRACE_OF_BOW * column.length, bow_shape="mode") for sign in signs]
    answer = min([request.solve(column_problem(each)) for each in bowed], key=lambda each: each.reading.rank)
    if not answer.reading.stop.gives_load:
        return of_column(column, request.solve(column_problem(column)))
    if answer.reading.stop is Stop.PEAK:
        answer = _without_bow(answer, request.solve(column_problem(column), first_only=True))
    return of_column(column, answer)


def _without_bow(bowed: Answer, own: Answer) -> Answer:
    """Even a trace of a bow lowers a first maximum, so the perfect column's `own` replaces it.

    An own maximum that is lower is only an earlier ripple. The one that counts then comes with hardening, and
    no longer feels the bow.
    """
    if bowed.reading.among_ripples and not (own.reading.stop is Stop.PEAK and own.reading.rank > bowed.reading.rank):
        return bowed
    if own.reading.stop is not Stop.PEAK:
        return bowed if own.reading.stop.gives_load else own
    return own._replace(highest=own if not bowed.highest or bowed.highest.reading is bowed.reading else bowed.highest)


def _is_perfect(column: Column) -> bool:
    loads = column.growing_loads
    return not (
        column.bow or column.sway or any(column.eccentricity) or loads.bends or (loads.held and loads.held.bends)
    )
