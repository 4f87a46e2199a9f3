"""Several subdivisions of one bar, loaded in one call, so that threads seldom wait for the GIL."""

from typing import NamedTuple

import numpy as np

from fibre.classic.kernel.differences import LOAD, PARAMETERS, STATION, Bar
from fibre.classic.kernel.equilibrium import Room, copy
from fibre.classic.kernel.loading import PROGRESS, Outcome, Plan, load_bar
from fibre.classic.kernel.strips import Strips
from fibre.compiling import Floats, Integers, Records, allocating, long_entry

_MOST_STEPS = 20_000


class Record(NamedTuple):
    """What one loading leaves behind. `highest` is the row of the highest load. For the others, see `PROGRESS`."""

    outcome: int
    states: Floats
    highest: int
    maximum: int
    hinge: bool
    forked: bool
    iterations: int


@long_entry
def load_series(
    sizes: Integers,
    grids: Floats,
    scales: tuple[float, float],
    strips: Floats,
    laws: Records,
    table: Floats,
    ends: tuple[bool, bool, bool],
    levels: tuple[float, float, float, float],
    plans: Floats,
) -> list[Record]:
    """`grids` and `strips` hold the subdivisions end to end, and `sizes` counts the rows of each."""
    records = []
    station = strip = 0
    for index in range(len(sizes)):
        count, across, p = sizes[index, 0], sizes[index, 1], plans[index]
        stations = _stations(grids[station : station + count], *scales)
        section = _strips(strips[strip : strip + across], laws, table, count)
        bar = Bar(stations, section, ends[:2], ends[2], levels[:2], levels[2:])
        records.append(_load(bar, Plan(p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7], p[8], p[9])))
        station, strip = station + count, strip + across
    return records


@allocating
def _stations(grid: Floats, bow: float, curvature: float) -> Records:
    stations = np.zeros(len(grid), STATION)
    for j in range(len(grid)):
        stations[j].x, stations[j].mode, stations[j].bow = grid[j, 0], grid[j, 1], grid[j, 1] * bow
        for k in range(3):
            stations[j].weights[k] = grid[j, 2 + k] * curvature
    return stations


@allocating
def _strips(rows: Floats, laws: Records, table: Floats, stations: int) -> Strips:
    """The strips at rest. They come in order of material, and each law is told which are its own."""
    y, weight, memory = np.empty(len(rows)), np.empty(len(rows)), np.empty((3, stations, len(rows)))
    for law in laws:
        law.strips[0], law.strips[1] = len(rows), 0
    for i in range(len(rows)):
        y[i], weight[i], own = rows[i, 0], rows[i, 1], laws[int(rows[i, 2])].strips
        own[0], own[1] = min(own[0], i), i + 1
        for quantity in range(3):
            for j in range(stations):
                memory[quantity, j, i] = rows[i, 3 + quantity]
    return Strips(y, weight, laws, table, memory, np.empty((3, len(rows))))


@allocating
def _load(bar: Bar, plan: Plan) -> Record:
    work, states = np.zeros((5, 4, len(bar.stations))), np.empty((32, 4, len(bar.stations)))
    room, progresses = Room(work[0], work[1], work[2], work[3], work[4], np.empty((3, 5))), np.zeros(1, PROGRESS)
    while True:
        outcome = load_bar(bar, room, plan, progresses[0], states)
        if outcome != Outcome.OUT_OF_STEPS or len(states) == _MOST_STEPS:
            break
        full, states = states, np.empty((min(4 * len(states), _MOST_STEPS), 4, len(bar.stations)))
        for row in range(len(full)):
            copy(states[row], full[row], 1.0)
    p = progresses[0]
    highest = int(states[: p.count, PARAMETERS, LOAD].argmax())
    return Record(outcome.value, states[: p.count], highest, p.maximum, p.hinge > 0, p.forked > 0, p.iterations)
