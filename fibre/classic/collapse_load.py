"""The collapse load of a member or a frame, and a member's path."""

from collections.abc import Iterable, Sequence
from typing import overload

from fibre.arguments import require_type
from fibre.classic import space
from fibre.classic.plane.candidates import end_of
from fibre.classic.plane.column import column_problem
from fibre.classic.plane.frame import frame_problem
from fibre.classic.plane.problem import Kinematics, Problem, kinematics_named
from fibre.classic.plane.refinement import STOP_LOAD_RATIO, on_one_mesh, refine
from fibre.classic.plane.simulation import Subdivision, series_of, simulate
from fibre.collapse import Collapse, LoadPath, Stop, require_tolerance, weakest
from fibre.column import Column
from fibre.errors import InputError, require_positive
from fibre.frame import Frame, FrameCollapse
from fibre.frame.signs import with_weakest_signs

_LAW_SHARE = 0.1  # Of the tolerance: what the chords of a curved law may miss it by.
_DRAWING = Subdivision(48, 24, stride=0.012, precision=1e-6)  # Steps short enough for a path to look smooth.
_DRAWN_LAW = 1e-4  # No eye can see chords that miss a law by this share.
_ITERATIONS = 20  # Newton's method takes three or four. After this many, a shorter step is the quicker way.


@overload
def collapse(
    column: Column,
    tolerance: float = ...,
    *,
    kinematics: Kinematics | str = ...,
    subdivision: Subdivision | None = ...,
    max_iterations: int = ...,
) -> Collapse: ...
@overload
def collapse(
    column: Frame,
    tolerance: float = ...,
    *,
    kinematics: Kinematics | str = ...,
    subdivision: Subdivision | None = ...,
    max_iterations: int = ...,
) -> FrameCollapse: ...
def collapse(
    column: Column | Frame,
    tolerance: float = 1e-3,
    *,
    kinematics: Kinematics | str = Kinematics.SMALL_ROTATION,
    subdivision: Subdivision | None = None,
    max_iterations: int = _ITERATIONS,
) -> Collapse | FrameCollapse:
    """The collapse load by finite differences, with a bound on its relative error.

    `kinematics` is "small-rotation" or "finite-rotation". Stations, strips and steps are refined together. If
    the finest mesh does not meet `tolerance`, the bound says so. A fixed `subdivision` gives one simulation,
    and no bound. A member with `lateral` freedom goes to `fibre.classic.space`, whose slopes are small.
    A frame always has finite rotations, and its answer has no `path`.
    """
    require_tolerance(tolerance)
    require_type("column", column, Column | Frame)
    require_positive(max_iterations=max_iterations)
    kinematics = kinematics_named(kinematics)
    if isinstance(column, Frame):
        return with_weakest_signs(column, lambda frame: _of_signed(frame, tolerance, subdivision, int(max_iterations)))[
            1
        ]
    if column.lateral is not None:
        _require_plane_options(kinematics, subdivision)
        return space.collapse(column, tolerance, max_iterations=max_iterations)
    if not column.fibre_section.yields:
        return Collapse(None, None, None, Stop.ELASTIC, column.sides()[0].bow or 0.0)
    if subdivision:
        problems = (column_problem(side, kinematics, subdivision.precision) for side in column.sides())
        return weakest(_simulated(problem, subdivision, int(max_iterations)) for problem in problems)
    sides = [column_problem(side, kinematics, _LAW_SHARE * tolerance) for side in column.sides()]
    return _refined(sides, tolerance, int(max_iterations))


def collapse_both(column: Column, tolerance: float = 1e-3) -> tuple[Collapse, Collapse]:
    """What `collapse` gives in the plane for small and for finite rotations, from one preparation of the member."""
    require_tolerance(tolerance)
    if column.lateral is not None or not column.fibre_section.yields:
        return collapse(column, tolerance), collapse(column, tolerance, kinematics=Kinematics.FINITE_ROTATION)
    sides = [column_problem(side, Kinematics.SMALL_ROTATION, _LAW_SHARE * tolerance) for side in column.sides()]
    return _refined(sides, tolerance), _refined([problem.with_finite_rotations() for problem in sides], tolerance)


def collapse_all(columns: Iterable[Column], tolerance: float = 1e-3) -> list[tuple[Collapse, Collapse]]:
    """What `collapse_both` gives for each of many members."""
    require_tolerance(tolerance)
    return [collapse_both(column, tolerance) for column in columns]


def load_path(column: Column, fall: float = 0.9, kinematics: Kinematics | str = Kinematics.SMALL_ROTATION) -> LoadPath:
    """A path in short steps, for drawing, that goes on until the load is the fraction `fall` of its maximum."""
    kinematics = kinematics_named(kinematics)
    if column.lateral is not None:
        _require_plane_options(kinematics, None)
        return space.load_path(column, fall)
    problems = (column_problem(side, kinematics, _DRAWN_LAW) for side in column.sides())
    ends = (end_of(simulate(each, series_of(each, _DRAWING), _ITERATIONS, fall)[0]) for each in problems)
    weaker = min(ends, key=lambda end: (end.stage, end.factor))
    return weaker.simulation.path(weaker.row)


def _of_signed(frame: Frame, tolerance: float, subdivision: Subdivision | None, iterations: int) -> FrameCollapse:
    problem = frame_problem(frame, subdivision.precision if subdivision else _LAW_SHARE * tolerance)
    found = _simulated(problem, subdivision, iterations) if subdivision else refine(problem, tolerance, iterations)
    return _of_frame(frame, found)


def _of_frame(frame: Frame, found: Collapse) -> FrameCollapse:
    stop = Stop.ELASTIC if found.stop is Stop.NO_MAXIMUM and not frame.yields else found.stop
    others = found.highest_load_factor, found.highest_error, found.carried
    return FrameCollapse(
        found.load_factor,
        found.error,
        stop,
        None,
        -1,
        *others,
        _of_frame(frame, found.close_call) if found.close_call else None,
    )


def _require_plane_options(kinematics: Kinematics, subdivision: Subdivision | None) -> None:
    if kinematics is Kinematics.FINITE_ROTATION:
        raise InputError("kinematics", "a member in space is solved for small slopes only", "leave kinematics out")
    if subdivision is not None:
        raise InputError("subdivision", "a member in space chooses its own meshes", "give a tolerance instead")


def _refined(sides: Sequence[Problem], tolerance: float, iterations: int = _ITERATIONS) -> Collapse:
    return weakest([refine(problem, tolerance, iterations) for problem in sides])


def _simulated(problem: Problem, subdivision: Subdivision, iterations: int) -> Collapse:
    fall = STOP_LOAD_RATIO if problem.has_plateau else 1.0
    return on_one_mesh(simulate(problem, series_of(problem, subdivision), iterations, fall)[0])
