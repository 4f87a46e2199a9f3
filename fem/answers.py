"""A refinement's answer, as the collapse of a column or of a frame."""

import math
from dataclasses import dataclass, field

from fem.column import axial_force, column_path
from fem.frame import Frame
from fem.refinement import Answer
from fem.tracing import Trace, trace_of
from fibre import Collapse, Column, Stop
from fibre.collapse import path_on_demand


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


def _factor(answer: Answer | None) -> tuple[float | None, float | None]:
    """The load factor and its bound, if there is one."""
    if answer is None or not answer.reading.stop.gives_load or answer.reading.held or answer.error == math.inf:
        return None, None
    return answer.reading.value, answer.error


def _stop(answer: Answer) -> tuple[Stop, float | None]:
    """The stop, and the share of the held loads that was carried if they bring collapse."""
    reading = answer.reading
    return (Stop.HELD_LOADS, reading.value) if reading.held and reading.stop.gives_load else (reading.stop, None)


def of_column(column: Column, answer: Answer) -> Collapse:
    factor, (highest, highest_error), (stop, carried) = _factor(answer)[0], _factor(answer.highest), _stop(answer)
    load, other = None if factor is None else axial_force(column, factor), answer.close_call
    return Collapse(
        load,
        None if load is None else load / column.squash_load,
        answer.error,
        stop,
        column.bow or 0.0,
        path_on_demand(column_path, column, answer.reading.run, answer.reading.row),
        None if highest is None else axial_force(column, highest),
        highest_error,
        factor if column.loads else None,
        highest if column.loads else None,
        carried,
        of_column(column, other) if other and other.error != math.inf else None,
    )


def of_frame(frame: Frame, answer: Answer) -> FrameCollapse:
    (stop, carried), reading, other = _stop(answer), answer.reading, answer.close_call
    close_call = of_frame(frame, other) if other and other.error != math.inf else None
    found = _factor(answer)[0], answer.error, stop, trace_of(frame, reading.run), reading.row
    return FrameCollapse(*found, *_factor(answer.highest), carried, close_call)
