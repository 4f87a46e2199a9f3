"""Smooth laws, which have no yield front, and so are integrated at Gauss points.

A fibre that has hardened by the plastic strain p, and whose elastic trial stress is t, stands where
first loading stands at the strain p + |t|. So the return map needs no iteration: it reads the curve.
"""

import math

import numpy as np

from fem.plane.kernel.cells import Deformation, Response
from fem.plane.kernel.records import Fibres
from fibre.runtime.compiling import Floats, Records, inlined, kernel

LEVEL, RIGIDITY, PLACE, LIMIT, SLOPE = range(5)  # The rows of `Fibres.table`.
OFFSET, HARDENED = range(2)  # The rows of `Fibres.history`.

# Indices are unsigned, which spares each access a test for a negative one, and so lets the loops vectorise.
_ONE, _TWO, _THREE = np.uint64(1), np.uint64(2), np.uint64(3)


@kernel
def read_tail(cubics: Floats, group: Records, strain: float) -> tuple[float, float]:
    """The stress and the slope of a law's smooth tail, at one strain."""
    size = group.last_cubic - group.first_cubic
    place = size * strain / (strain + group.knee)
    index = min(int(place), size - 1)
    t, at = place - index, 4 * (group.first_cubic + index)
    rate = cubics[at + 1] + t * (2 * cubics[at + 2] + 3 * t * cubics[at + 3])
    stress = cubics[at] + t * (cubics[at + 1] + t * (cubics[at + 2] + t * cubics[at + 3]))
    return stress, rate * size * group.knee / (strain + group.knee) ** 2


@kernel
def _first_loading(fibres: Fibres, group: Records, past: int, at: Deformation) -> None:
    """`read_tail` for every fibre of a group, in three loops so that two of them vectorise."""
    table, history, cubics, places = fibres.table, fibres.history, fibres.cubics, fibres.places
    first, start, count = np.uint64(group.first), np.uint64(past), np.uint64(group.last - group.first)
    size, knee, row = float(group.last_cubic - group.first_cubic), group.knee, group.first_cubic
    for i in range(count):
        trial = at[0] - table[LEVEL, first + i] * at[1] - history[OFFSET, start + i]
        inverse = 1 / (history[HARDENED, start + i] + abs(trial) + knee)
        place = size - size * knee * inverse
        index = np.int32(max(place, 0.0) if place < size - 1 else size - 1)
        table[PLACE, i], table[SLOPE, i], places[i] = place - index, size * knee * inverse**2, 4 * (row + index)
    for i in range(count):
        t, cubic = table[PLACE, i], places[i]
        high = cubics[cubic + _TWO] + t * cubics[cubic + _THREE]
        middle = cubics[cubic + _ONE] + t * high
        table[LIMIT, i] = cubics[cubic] + t * middle
        table[SLOPE, i] *= middle + t * (high + t * cubics[cubic + _THREE])


@inlined
def first_history(group: Records, element: Records, station: int) -> int:
    """Where a station keeps the history of a group's fibres, less the number of the first of them."""
    return int(element.history[station] + group.first)


@kernel
def fibre_response(fibres: Fibres, group: Records, past: int, at: Deformation) -> Response:
    """The forces and the consistent tangent of a group at a trial deformation. History is only read."""
    _first_loading(fibres, group, past, at)
    table, first, start = fibres.table, np.uint64(group.first), np.uint64(past)
    n = m = axial = coupling = bending = 0.0
    for i in range(np.uint64(group.last - group.first)):
        y, rigidity = table[LEVEL, first + i], table[RIGIDITY, first + i]
        trial, limit, slope = at[0] - y * at[1] - fibres.history[OFFSET, start + i], table[LIMIT, i], table[SLOPE, i]
        force = rigidity * math.copysign(min(abs(trial), limit), trial)
        stiffness = rigidity * (slope if abs(trial) > limit else 1.0)
        n, m = n + force, m - force * y
        axial, coupling, bending = axial + stiffness, coupling - stiffness * y, bending + stiffness * y * y
    return n, m, axial, coupling, bending


@kernel
def commit_fibres(fibres: Fibres, group: Records, past: int, at: Deformation) -> None:
    """Make a deformation part of the fibres' history."""
    _first_loading(fibres, group, past, at)
    table, history, first, start = fibres.table, fibres.history, np.uint64(group.first), np.uint64(past)
    for i in range(np.uint64(group.last - group.first)):
        trial = at[0] - table[LEVEL, first + i] * at[1] - history[OFFSET, start + i]
        plastic = max(abs(trial) - table[LIMIT, i], 0.0)
        history[OFFSET, start + i] += math.copysign(plastic, trial)
        history[HARDENED, start + i] += plastic
