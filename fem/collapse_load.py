"""The collapse of a column, a member or a frame, with its error bound."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple, overload

from fem.column import axial_force, column_path
from fem.frame import Frame
from fem.model import KINEMATICS, Kinematics
from fem.parts import require_count
from fem.problem import Problem, Resolution, column_problem, frame_problem
from fem.readings import Method, Reading, first_maxima, settings_for, weakest_branches
from fem.refinement import Answer, refine
from fem.space import collapse as collapse_in_space
from fem.space import load_path as load_path_in_space
from fem.tracing import Trace, trace_of
from fem.two_maxima import first_definite, follow_through, refine_with_plateau
from fibre import Collapse, Column, InputError, LoadPath, Stop
from fibre.batching import alone, together
from fibre.collapse import require_tolerance, weakest

_TRACE_OF_BOW = 1e-6  # Of the length. On a level plateau a perfect column has many paths, and this picks the real one.
_FOR_DRAWING = Resolution(12, 48, 0.05, 1e-4, 1e-6)
_FOR_DRAWING_FRAMES = Resolution(6, 24, 0.08, 1e-4, 1e-6)


@dataclass(frozen=True)
class FrameCollapse:
    """The load factor at which a frame collapses, with `error`, a relative bound on its numerical error.

    The fields are those of `fibre.Collapse`. `path` is the finest mesh's, and collapse is at its step `step`.
    """

    load_factor: float | None
    error: float | None
    stop: Stop
    path: Trace | None = field(default=None, repr=False, compare=False)
    step: int = -1
    highest_load_factor: float | None = None
    highest_error: float | None = None
    carried: float | None = None
    close_call: "FrameCollapse | None" = field(default=None, repr=False, compare=False)

    @property
    def capacity(self) -> float | None:
        """What `error` bounds: the load factor."""
        return self.load_factor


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
    request = _request(tolerance, kinematics, resolution, max_iterations)
    if not isinstance(column, Frame):
        return alone(_weakest_side(column, request))
    if not any(member.section.yields for member in column.members):
        return FrameCollapse(None, None, Stop.ELASTIC)
    return _of_frame(column, alone(request.solve(frame_problem(column))))


def collapse_all(
    columns: Iterable[Column], tolerance: float = 1e-3, *, kinematics: Kinematics | str = Kinematics.COROTATIONAL
) -> list[Collapse]:
    """What `collapse` gives for each of many columns or members, to the last digit.

    The meshes of them all are solved in a few long calls, during which other threads can run.
    """
    request = _request(tolerance, kinematics)
    return together(_weakest_side(column, request) for column in columns)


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
    meshes = settings_for(problem, [resolution], Method(KINEMATICS[Kinematics(kinematics)]))
    if not problem.model.hardens and any(section.yields for section in problem.model.sections):
        (first,) = alone(first_maxima(problem, meshes))
        if first.stop is Stop.SECTION:
            return first
    return alone(weakest_branches(problem, [meshes[0]._replace(limit_points=-1, fall=float(fall), steps=2000)]))[0]


class _Request(NamedTuple):
    tolerance: float
    method: Method
    resolution: Resolution | None

    async def solve(self, problem: Problem, first_only: bool = False) -> Answer:
        plateau = problem.has_plateau and not first_only
        if self.resolution is None:
            return await (refine_with_plateau if plateau else refine)(problem, self.tolerance, self.method)
        meshes = settings_for(problem, [self.resolution], self.method, per_wave=False)
        if not plateau:
            return Answer((await first_maxima(problem, meshes))[0])
        (top,) = await follow_through(problem, meshes)
        return Answer(first_definite(top) if top.stop.gives_load else top, highest=Answer(top))


def _request(
    tolerance: float, kinematics: Kinematics | str, resolution: Resolution | None = None, iterations: int = 20
) -> _Request:
    require_tolerance(tolerance)
    require_count(max_iterations=iterations)
    return _Request(tolerance, Method(KINEMATICS[Kinematics(kinematics)], iterations), resolution)


async def _weakest_side(column: Column, request: _Request) -> Collapse:
    if column.lateral is None:
        return weakest([await _side(side, request) for side in column.sides()])
    if request.resolution is not None:
        raise InputError("resolution", "a member in space is always refined", "leave it out, and give a tolerance")
    return collapse_in_space(column, request.tolerance, max_iterations=request.method.iterations)


async def _side(column: Column, request: _Request) -> Collapse:
    if not column.fibre_section.yields:
        return Collapse(None, None, None, Stop.ELASTIC, column.bow or 0.0)
    if not column.fibre_section.has_plateau or not _is_perfect(column):
        return _of_column(column, await request.solve(column_problem(column)))
    signs = (1,) if column.fibre_section.symmetric else (1, -1)
    bowed = [replace(column, bow=sign * _TRACE_OF_BOW * column.length, bow_shape="mode") for sign in signs]
    answer = min([await request.solve(column_problem(each)) for each in bowed], key=lambda each: each.reading.rank)
    if not answer.reading.stop.gives_load:
        return _of_column(column, await request.solve(column_problem(column)))
    if answer.reading.stop is Stop.PEAK:
        answer = _without_bow(answer, await request.solve(column_problem(column), first_only=True))
    return _of_column(column, answer)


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


def _factor(answer: Answer | None) -> tuple[float | None, float | None]:
    """The load factor and its bound, if there is one."""
    if answer is None or not answer.reading.stop.gives_load or answer.reading.held or answer.error == math.inf:
        return None, None
    return answer.reading.value, answer.error


def _stop(answer: Answer) -> tuple[Stop, float | None]:
    """The stop, and the share of the held loads that was carried if they bring collapse."""
    reading = answer.reading
    return (Stop.HELD_LOADS, reading.value) if reading.held and reading.stop.gives_load else (reading.stop, None)


def _of_column(column: Column, answer: Answer) -> Collapse:
    (factor, _), (highest, highest_error), (stop, carried) = _factor(answer), _factor(answer.highest), _stop(answer)
    load = None if factor is None else axial_force(column, factor)
    other = answer.close_call
    return Collapse(
        load,
        None if load is None else load / column.squash_load,
        answer.error,
        stop,
        column.bow or 0.0,
        column_path(column, answer.reading.run, answer.reading.row),
        None if highest is None else axial_force(column, highest),
        highest_error,
        factor if column.loads else None,
        highest if column.loads else None,
        carried,
        _of_column(column, other) if other and other.error != math.inf else None,
    )


def _of_frame(frame: Frame, answer: Answer) -> FrameCollapse:
    (stop, carried), reading, other = _stop(answer), answer.reading, answer.close_call
    close_call = _of_frame(frame, other) if other and other.error != math.inf else None
    found = _factor(answer)[0], answer.error, stop, trace_of(frame, reading.run), reading.row
    return FrameCollapse(*found, *_factor(answer.highest), carried, close_call)
