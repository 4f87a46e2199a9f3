"""A refinement's answer, as the collapse of a column or of a frame."""

import math

import numpy as np

from fem.answer.choice import Answer
from fem.plane.kernel.control import HELD_SHARE
from fem.plane.kernel.stations import CURVATURES, MOMENTS, MOVE_Y, REST_X, STRAINS
from fem.plane.runs import Run
from fem.plane.tracing import trace_of
from fibre import Collapse, Column, LoadPath, Stop
from fibre.collapse import path_on_demand
from fibre.frame import Frame, FrameCollapse


def axial_force(column: Column, factor: float) -> float:
    """The compression at a load factor, in N."""
    loads = column.growing_loads
    return factor * loads.axial + (loads.held.axial if loads.held else 0.0)


def column_path(column: Column, run: Run, row: int) -> LoadPath:
    """The states of a run at the column's stations. Of the two at a joint, the first is kept."""
    values, factor, loads = run.stations(), run.path[:, 0], column.growing_loads
    if len(run.model.arrays.members) > 1:
        values = np.concatenate([span[:, :, bool(n) :] for n, span in enumerate(run.by_member(values))], axis=2)
    load = factor * loads.axial + run.path[:, HELD_SHARE] * loads.held.axial if loads.held else factor * loads.axial
    fields = values[REST_X, 0], values[MOVE_Y], values[STRAINS], values[CURVATURES]
    return LoadPath(load, *fields, row, factor.copy() if column.loads else None, values[MOMENTS])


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
