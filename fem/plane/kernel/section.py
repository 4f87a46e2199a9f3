"""The section at one station: its cells and fibres, summed into forces and stiffnesses."""

import math
from typing import NamedTuple

import numpy as np

from fem.plane.kernel.cells import CORNER_SLOPE, Deformation, Response, between, plastic_response, renew, trial_stress
from fem.plane.kernel.fibres import (
    HARDENED,
    LEVEL,
    OFFSET,
    RIGIDITY,
    commit_fibres,
    fibre_response,
    first_history,
    read_tail,
)
from fem.plane.kernel.records import PERFECTLY_PLASTIC, Cells, Fibres
from fibre.runtime.compiling import Records, inlined, kernel

_SAMPLES = 4  # Of the part of a cell that turns back. Its error only steers the steps, so few will do.


class Increment(NamedTuple):
    """A station's step: where it starts, how far it goes, and how far the tangents at its two ends would go."""

    start: Deformation
    net: Deformation
    early: Deformation
    late: Deformation


@inlined
def _reached(element: Records, at: Deformation) -> float:
    return float(abs(at[0]) + abs(at[1]) * element.reach)


@inlined
def _stays_elastic(element: Records, station: int, at: Deformation) -> bool:
    return bool(_reached(element, at) < element.margin[station])


@inlined
def _is_smooth(group: Records) -> bool:
    return bool(group.first_corner == group.last_corner)


@inlined
def _sum(a: Response, b: Response) -> Response:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4]


@inlined
def respond(cells: Cells, fibres: Fibres, element: Records, station: int, at: Deformation) -> Response:
    """The forces and the consistent tangent at a trial deformation. History is only read."""
    axial, coupling, bending = element.elastic[station, 0], element.elastic[station, 1], element.elastic[station, 2]
    n = element.locked[station, 0] + axial * at[0] + coupling * at[1]
    total = n, element.locked[station, 1] + coupling * at[0] + bending * at[1], axial, coupling, bending
    if not _stays_elastic(element, station, at):
        slot, count = element.slot + station, element.cells[station]
        total = _sum(total, plastic_response(cells.store, cells.corners, slot, count, at))
    for index in range(element.first_group[station], element.last_group[station] if element.fibres else 0):
        group = fibres.groups[index]
        if _is_smooth(group):
            total = _sum(total, fibre_response(fibres, group, first_history(group, element, station), at))
    return total


@inlined
def commit(cells: Cells, fibres: Fibres, element: Records, station: int, at: Deformation, blur: float) -> bool:
    """Make a deformation part of a station's history. Returns whether its cells still fit."""
    has_range = element.margin[station] > 0 and not element.fibres
    usage = _reached(element, at) / element.margin[station] if has_range else math.inf
    element.usage[station] = max(element.usage[station], usage)
    for index in range(element.first_group[station], element.last_group[station]):
        group = fibres.groups[index]
        if _is_smooth(group):
            commit_fibres(fibres, group, first_history(group, element, station), at)
    if _stays_elastic(element, station, at):
        return True
    slot, count = element.slot + station, element.cells[station]
    flow = plastic_response(cells.store, cells.corners, slot, count, at)
    if flow[2] == 0:
        return True
    # The forces are carried on exactly, so that merging cells never disturbs equilibrium.
    element.locked[station, 0] += flow[0]
    element.locked[station, 1] += flow[1]
    element.margin[station] = 0.0
    element.cells[station] = renew(cells.store, cells.corners, cells.cuts, slot, count, at, blur)
    return bool(element.cells[station] >= 0)


@inlined
def _at(deformation: Deformation, y: float) -> float:
    return deformation[0] - y * deformation[1]


@kernel
def _hidden_reversal(step: Increment, y: float, stress: float) -> tuple[float, float]:
    """The largest trial stress that the step sees at y, and how much further it went before it turned back."""
    out, back, net = _at(step.early, y), _at(step.late, y), _at(step.net, y)
    if out * back >= 0:
        return 0.0, 0.0
    # A parabola through the increment and the nearer tangent gives the turning point.
    seen, beyond = (
        (stress + net, back**2 / (4 * (net - back))) if net * out > 0 else (stress, out**2 / (4 * (out - net)))
    )
    return abs(seen), abs(beyond) if seen * beyond > 0 else 0.0


@inlined
def _turning_part(step: Increment, cell: Records) -> tuple[float, float]:
    """The part of a cell that holds all that turns back within the step."""
    out0, out1 = _at(step.early, cell.y0), _at(step.early, cell.y1)
    back0, back1 = _at(step.late, cell.y0), _at(step.late, cell.y1)
    start, end = 0.0 if out0 * back0 < 0 else 1.0, 1.0 if out1 * back1 < 0 else 0.0
    for u0, u1 in (out0, out1), (back0, back1):
        if u0 * u1 < 0:
            start, end = min(start, u0 / (u0 - u1)), max(end, u0 / (u0 - u1))
    return start, end


@kernel
def missed_flow(cells: Cells, fibres: Fibres, element: Records, station: int, step: Increment) -> float:
    """The force that a step gets wrong because points of a section turned back within it: its only error.

    Without hardening, only the elastic core remembers that. Its share of the depth is the cube root of the softness.
    """
    bottom, top = element.bottom[station], element.top[station]
    low, high = _at(step.early, bottom), _at(step.early, top)
    if min(low * high, low * _at(step.late, bottom), low * _at(step.late, top)) > 0:
        return 0.0
    farthest = _reached(element, step.net) + _reached(element, step.early) + _reached(element, step.late)
    error, may_yield = 0.0, _reached(element, step.start) + farthest >= element.margin[station]
    for index in range(element.cells[station] if may_yield else 0):
        cell = cells.store[element.slot + station, index]
        (start, end), (t0, t1) = _turning_part(step, cell), trial_stress(cell, step.start)
        for sample in range(_SAMPLES if end > start else 0):
            place = between(start, end, (sample + 0.5) / _SAMPLES)
            seen, more = _hidden_reversal(step, between(cell.y0, cell.y1, place), between(t0, t1, place))
            lost = max(0.0, min(seen + more - between(cell.strength0, cell.strength1, place), more))
            error += cell.rigidity * (end - start) / _SAMPLES * lost * (1 - cells.corners[cell.corner, CORNER_SLOPE])
    for index in range(element.first_group[station], element.last_group[station]):
        group = fibres.groups[index]
        for i in range(group.last - group.first if _is_smooth(group) else 0):
            y, past = fibres.table[LEVEL, group.first + i], first_history(group, element, station) + i
            seen, more = _hidden_reversal(step, y, _at(step.start, y) - fibres.history[OFFSET, past])
            if more:
                limit, slope = read_tail(fibres.cubics, group, fibres.history[HARDENED, past] + seen + more)
                error += fibres.table[RIGIDITY, group.first + i] * max(
                    0.0, min(seen + more - limit, (1 - slope) * more)
                )
    return error * np.cbrt(element.softness[station]) if element.response == PERFECTLY_PLASTIC else error
