"""A column from its meshes to their maxima in one call, so that threads seldom wait for the GIL."""

from typing import Any, NamedTuple

import numpy as np

from fem.kernel.element import XI, deflection
from fem.kernel.follow import Event, follow
from fem.kernel.layout import BLOCK, ELEMENT, FIRST_NODE, STATIONS
from fem.kernel.measures import deformation, has_hinge
from fem.kernel.meshing import history_at_rest, pack, place
from fem.kernel.step import rescale
from fibre.compiling import Floats, Integers, Records, allocating, long_entry

Model = tuple[Records, Floats, Records, Floats, Floats, Floats, Floats, Integers]  # The first arguments of `follow`.

# Near the squash load few fibres are elastic, and one that yields can unsettle the column for a moment.
# So a maximum above the first of these load factors counts only once the load has fallen to the second fraction.
_SQUASHED, _CONFIRMED = 0.98, 0.9999


class Bar(NamedTuple):
    """One member along x. `held` and `loads` are for the three freedoms of end 1, and then those of end 2."""

    length: float
    held: tuple[bool, ...]
    loads: tuple[float, ...]
    edges: tuple[float, float]
    second_order: bool
    fall: float  # After a maximum, go on until the load is this fraction of it.
    steps: int


class Result(NamedTuple):
    """A path, whose highest load is at `row`. `event` is LIMIT_POINT if that is a maximum, else what ended it."""

    event: int
    row: int
    missed: float
    end_hinge: bool
    forked: bool
    work: int
    factors: Floats
    fields: tuple[Floats, Floats, Floats, Floats]  # x, offset, strain and curvature at the stations.


@long_entry
def run_meshes(
    settings: tuple[Any, ...],
    sizes: Integers,
    xi: Floats,
    bow: Floats,
    table: Floats,
    hardened: Floats,
    groups: Records,
    ramps: Floats,
    cubics: Floats,
    controls: Records,
) -> list[Result]:
    """Follow a `Bar` on meshes whose stations and fibres lie end to end. `sizes` counts their elements and fibres."""
    results = []
    bar, element, fibre = Bar(*settings), 0, 0
    for mesh in range(len(sizes)):
        count = sizes[mesh, 0]
        along, across = slice(element, element + count), slice(fibre, fibre + sizes[mesh, 1])
        fibres, elements = pack(table[across], hardened[across], groups), np.zeros(count, ELEMENT)
        nodes, (loads, fixed) = np.arange(count + 1), _ends(bar, count)
        starts = FIRST_NODE + len(loads), 0, 0, 0, len(groups)
        place(elements, starts, bar.edges, nodes, (bar.length, 0.0), xi[along], bow[along], fibres, bar.second_order)
        model = elements, fibres, groups, ramps, cubics, history_at_rest(fibres, count), loads, fixed
        results.append(_collapse(bar, model, xi[along], controls[mesh : mesh + 1]))
        element, fibre = along.stop, across.stop
    return results


@allocating
def _ends(bar: Bar, count: int) -> tuple[Floats, Integers]:
    """The load on each freedom, and the freedoms that are held."""
    loads, fixed, held = np.zeros(3 * count + 3), np.empty(6, np.int64), 0
    for i in range(6):
        dof = i if i < 3 else 3 * count + i - 3
        loads[dof], fixed[held] = bar.loads[i], dof
        held += bar.held[i]
    return loads, fixed[:held]


@allocating
def _collapse(bar: Bar, model: Model, xi: Floats, controls: Records) -> Result:
    elements, control, freedoms = model[0], controls[0], 3 * len(xi) + 3
    size = FIRST_NODE + freedoms + BLOCK * len(elements)
    band, work, path = np.empty((freedoms, 6)), np.zeros((8, size)), np.zeros((32, size))
    peak, missed, end_hinge, forked = 0.0, 0.0, False, False
    while True:
        event = follow(*model, band, bar.second_order, work, controls, path)
        forked |= event == Event.BIFURCATION
        if event == Event.FULL and len(path) <= bar.steps:
            path = _lengthened(path, min(4 * len(path), bar.steps + 1))
        elif event == Event.LIMIT_POINT and work[0, 0] > peak:
            peak, missed = work[0, 0], control["missed"]
            end_hinge = bar.loads[2] * elements[0]["hinge"][0] != 0 or bar.loads[5] * elements[-1]["hinge"][-1] != 0
            if bar.fall == 1 and (peak < _SQUASHED or has_hinge(elements)):
                break
            control["load_factor"] = min(bar.fall, _CONFIRMED) * peak
            rescale(work[7], 1.0, work[0])
        elif event not in (Event.LIMIT_POINT.value, Event.BIFURCATION.value):
            break
    factors = path[: control["rows"], 0].copy()
    row = int(factors.argmax())
    rising = factors[-1] > control["load_factor"] * (1 + 1e-6) or peak == 0
    if event in (Event.FULL.value, Event.STUCK.value) or (rising and factors[row] > peak * (1 + control["precision"])):
        missed = control["missed"]
    else:
        event = Event.LIMIT_POINT.value
    updates, fields = control["assemblies"] * model[5].shape[1], _fields(elements, path[: len(factors)], xi, bar.length)
    return Result(event, row, missed, end_hinge, forked, updates, factors, fields)


@allocating
def _lengthened(path: Floats, rows: int) -> Floats:
    longer = np.empty((rows, path.shape[1]))
    for row in range(len(path)):
        rescale(longer[row], 1.0, path[row])
    return longer


@allocating
def _fields(elements: Records, path: Floats, xi: Floats, length: float) -> tuple[Floats, Floats, Floats, Floats]:
    """The states at the stations. Of the two stations at a node, the first is kept."""
    x = np.empty((STATIONS - 1) * len(elements) + 1)
    fields = np.empty((3, len(path), len(x)))
    for row in range(len(path)):
        state = path[row]
        for index in range(len(elements)):
            element, node = elements[index], FIRST_NODE + 3 * index
            for i in range(min(index, 1), STATIONS):
                j, chord = (STATIONS - 1) * index + i, state[node + 1] * (1 - XI[i]) + state[node + 4] * XI[i]
                x[j], fields[0, row, j] = xi[index, i] * length, chord + deflection(element, state, i) - element.bow[i]
                fields[1, row, j], fields[2, row, j] = deformation(element, state, i)
    return x, fields[0], fields[1], fields[2]
