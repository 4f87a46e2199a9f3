"""The collapse of a column, a member or a frame, with its error bound."""

from collections.abc import Iterable, Sequence
from typing import overload

from fem import space
from fem.plane import collapse_load as plane
from fem.plane.discretisation import Method
from fem.plane.model.arrays import Kinematics, theory_of
from fem.plane.problem import Resolution
from fem.plane.tracing import Trace
from fibre import Collapse, Column, InputError, LoadPath
from fibre.arguments import require_type
from fibre.collapse import require_tolerance
from fibre.errors import require_count
from fibre.frame import Frame, FrameCollapse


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
    if isinstance(column, Column) and column.lateral is not None:
        return space.load_path(column, fall)
    return plane.load_path(column, fall, kinematics)


def _request(
    tolerance: float, kinematics: Kinematics | str, resolution: Resolution | None = None, iterations: int = 20
) -> plane.Request:
    require_tolerance(tolerance)
    require_count(max_iterations=iterations)
    return plane.Request(tolerance, Method(theory_of(kinematics), iterations), resolution)


def _collapse(column: Column | Frame, request: plane.Request) -> Collapse | FrameCollapse:
    require_type("column", column, Column | Frame)
    if isinstance(column, Frame) or column.lateral is None:
        return plane.collapse(column, request)
    if request.resolution is not None:
        raise InputError("resolution", "a member in space is always refined", "leave it out, and give a tolerance")
    return space.collapse(column, request.tolerance, max_iterations=request.method.iterations)
