"""A refinement's answer, as the collapse of a column or of a frame."""

import math
from dataclasses import dataclass, field

from fem.answer.choice import Answer
from fem.plane.model.column import axial_force, column_path
from fem.plane.runs import Run
from fem.plane.tracing import Trace, trace_of
from fibre import Collapse, Column, Stop
from fibre.collapse import path_on_demand
from fibre.frame import Frame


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


def _factor(answer: Answer[Run] | None) -> tuple[float | None, float | None]:
    """The load factor and its bound, if there is one."""
    if answer is None or not answer.candidate.stop.gives_load or answer.candidate.held or answer.error == math.inf:
        return None, None
    return answer.candidate.factor, answer.error


def _stop(answer: Answer[Run]) -> tuple[Stop, float | None]:
    """The stop, and the share of the held loads that was carried if they bring collapse."""
    found = answer.candidate
    return (Stop.HELD_LOADS, found.factor) if found.held and found.stop.gives_load else (found.stop, None)


def _close_call(answer: Answer[Run]) -> Answer[Run] | None:
    other = answer.close_call
    return other._replace(highest=answer.highest) if other and other.error != math.inf else None


def of_column(column: Column, answer: Answer[Run]) -> Collapse:
    factor, (highest, highest_error), (stop, carried) = _factor(answer)[0], _factor(answer.highest), _stop(answer)
    load, other = None if factor is None else axial_force(column, factor), _close_call(answer)
    if stop is Stop.SECTION and column.loads is None and not any(column.eccentricity):
        stop = Stop.PEAK  # A stub that squashes has no hinge.
    return Collapse(
        load,
        None if load is None else load / column.squash_load,
        answer.error,
        stop,
        column.bow or 0.0,
        path_on_demand(column_path, column, answer.candidate.run, answer.candidate.row),
        None if highest is None else axial_force(column, highest),
        highest_error,
        factor if column.loads else None,
        highest if column.loads else None,
        carried,
        of_column(column, other) if other else None,
    )


def of_frame(frame: Frame, answer: Answer[Run]) -> FrameCollapse:
    (stop, carried), found, other = _stop(answer), answer.candidate, _close_call(answer)
    if stop is Stop.NO_MAXIMUM and not frame.yields:
        stop = Stop.ELASTIC
    own = _factor(answer)[0], answer.error, stop, trace_of(frame, found.run), found.row
    return FrameCollapse(*own, *_factor(answer.highest), carried, of_frame(frame, other) if other else None)
