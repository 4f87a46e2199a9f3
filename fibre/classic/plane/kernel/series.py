"""Loading a member on each of several meshes."""

import math
from typing import NamedTuple

import numpy as np

from fibre.classic.plane.kernel.at_rest import section_at_rest
from fibre.classic.plane.kernel.chain import GROWING, HELD, LINK, STATION, SUPPORT, Chain
from fibre.classic.plane.kernel.equilibrium import Workspace
from fibre.classic.plane.kernel.head_start import state_to_pass_on, take_over
from fibre.classic.plane.kernel.path import Outcome, advance
from fibre.classic.plane.kernel.states import PEAK_STRAIN, TOTALS
from fibre.classic.plane.kernel.stepping import PROGRESS
from fibre.classic.plane.kernel.strips import Section
from fibre.classic.plane.kernel.tails import with_tails
from fibre.classic.plane.kernel.tangent import SUPPORTS
from fibre.runtime.compiling import Floats, Records, allocating, kernel, long_entry

# The columns of a grid, which has a row for each station: see `STATION`. Lengths are fractions of the member's.
X, WEIGHT, LEFT, BOWING = range(4)

# The member, its point loads and supports; and its bands, slices, laws and their table.
Tables = tuple[Records, Floats, Floats, Records, Records, Records, Floats]

_FIRST_ROWS = 16  # Enough for most paths. A longer one is moved to a larger array.
_MOST_STEPS = 20_000  # A path through a plateau takes a few for each station.


class Record(NamedTuple):
    """What one loading leaves behind. `rows` is [state, row, station]. For the others, see `PROGRESS`."""

    outcome: int
    rows: Floats
    highest: int  # The state with the highest load of the last stage.
    factor: float  # That load.
    stage: int
    maximum: float
    forked: bool
    iterations: int
    start: int  # The state from which a finer mesh can start, or 0.
    expected: float  # The peak strain at its maximum, if the path ended beyond one, or 0.


@kernel
def _shape(chain: Chain, grid: Floats, offsets: Floats, points: Floats) -> None:
    """Lay the links along the initial axis, and sum the loads beyond each. `points` are (x, held, growing)."""
    member, stations, length = chain.member, chain.stations, chain.member.length
    for j in range(len(stations)):
        stations[j].x, link = grid[j, X] * length, chain.links[j]
        if j and stations[j].x > stations[j - 1].x:
            start, run = stations[j - 1].x, stations[j].x - stations[j - 1].x
            link.rest_rise = offsets[j - 1] - offsets[j]
            link.rest_length = math.sqrt(run * run + member.finite * link.rest_rise * link.rest_rise)
            link.rest_angle = math.atan(link.rest_rise / run) if member.finite else link.rest_rise / run
            for stage in range(2):
                link.loads[stage] = member.uniform[stage] * (length - start - run / 2)
                for k in range(len(points)):
                    link.loads[stage] += points[k, 1 + stage] * min(
                        max((points[k, 0] * length - start) / run, 0.0), 1.0
                    )
    for j in range(len(stations)):
        station = stations[j]
        left = grid[j, LEFT] / math.cos(member.finite * chain.links[j].rest_angle)
        arc = left + (1 - grid[j, LEFT]) / math.cos(member.finite * chain.links[j + 1].rest_angle)
        station.weight, station.left = grid[j, WEIGHT] * length * arc, left / arc
        if not (chain.links[j].rest_length and chain.links[j + 1].rest_length):
            station.left = 0.5
        station.bowing, station.per_kink = grid[j, BOWING] * station.weight, 1 / (station.weight * member.yield_strain)


@allocating
def _empty_chain(grid: Floats, supports: Floats) -> tuple[Records, Records, Records, Records, Floats, Floats]:
    """The arrays of a chain. `supports` are (x, flexibility), in order."""
    count, held = len(grid), np.zeros(len(supports), SUPPORT)
    for k in range(len(supports)):
        held[k].stations, held[k].flexibility = 1, supports[k, 1]
        while grid[held[k].stations - 1, X] < supports[k, 0]:
            held[k].stations += 1
    columns, border = np.empty((count + 1, SUPPORTS + len(held))), np.empty((len(held), SUPPORTS + len(held)))
    return np.zeros(count, STATION), np.zeros(count + 1, LINK), np.zeros(count, LINK), held, columns, border


@allocating
def _with_room(rows: Floats, states: int) -> Floats:
    """A copy with room for so many states."""
    copy = np.empty((states, rows.shape[1], rows.shape[2]))
    for state in range(len(rows)):
        for row in range(rows.shape[1]):
            for j in range(rows.shape[2]):
                copy[state, row, j] = rows[state, row, j]
    return copy


@kernel
def _move_to_limit(before: Floats, last: Floats, limit: float) -> None:
    share = (limit - last[TOTALS, PEAK_STRAIN]) / (last[TOTALS, PEAK_STRAIN] - before[TOTALS, PEAK_STRAIN])
    for row in range(len(last)):
        for j in range(last.shape[1]):
            last[row, j] += share * (last[row, j] - before[row, j])


@allocating
def _load(chain: Chain, section: Section, plan: Records, start: Floats) -> Record:
    """Load a member on one mesh, from the `start` that a coarser one has left, unless that is empty."""
    count, progresses = len(chain.stations), np.zeros(1, PROGRESS)
    states, rows = np.zeros((6, 2 * count + len(chain.supports) + 2)), np.zeros((_FIRST_ROWS, TOTALS + 1, count))
    work = Workspace(states[0], states[1], states[2], states[3], states[4], states[5])
    progress, outcome, state, highest = progresses[0], Outcome.GOING, 0, 0
    if len(start):
        take_over(chain, work, progress, start)
    progress.stage = HELD if plan.targets[HELD] else GROWING
    while outcome == Outcome.GOING:
        state += 1
        rows = rows if state < len(rows) else _with_room(rows, 4 * state)
        outcome = advance(chain, section, work, plan, progress, rows[state])
        if outcome == Outcome.NO_EQUILIBRIUM:
            state -= 1
        elif rows[state, TOTALS, progress.stage] > rows[highest, TOTALS, progress.stage]:
            highest = state
        if outcome == Outcome.TARGET and progress.stage == HELD and plan.targets[GROWING]:
            outcome, progress.stage, progress.step, progress.maximum = Outcome.GOING, GROWING, 0.0, 0.0
        if outcome == Outcome.GOING and state == _MOST_STEPS:
            outcome = Outcome.OUT_OF_STEPS
    if outcome == Outcome.STRAIN_LIMIT:
        _move_to_limit(rows[state - 1], rows[state], plan.strain_limit)
    top = highest, rows[highest, TOTALS, progress.stage], progress.stage, progress.maximum
    expected = rows[highest, TOTALS, PEAK_STRAIN] if outcome == Outcome.FALLEN and not plan.targets[HELD] else 0.0
    passed_on = state_to_pass_on(rows, highest, plan, progress), 0.0 if progress.forked else expected
    rows = _with_room(rows[: state + 1], state + 1)
    return Record(outcome.value, rows, *top, progress.forked > 0, progress.iterations, *passed_on)


@long_entry
def load_series(problem: Tables, grids: Floats, offsets: Floats, start: Floats, plans: Records) -> list[Record]:
    """Load a member on each of some meshes, whose grids and initial offsets lie end to end.

    The first mesh begins from the state `start`, unless that is empty, and each other from the mesh before it.
    """
    members, points, supports, bands, slices, laws, corners = problem
    member, table, first = members[0], with_tails(laws, corners), 0
    records = []
    for row in range(len(plans)):
        plan, last = plans[row], first + plans[row].stations
        member.finite, member.elastic[2] = plan.finite, 0.0
        chain = Chain(member, *_empty_chain(grids[first:last], supports))
        _shape(chain, grids[first:last], offsets[first:last], points)
        first = last
        record = _load(chain, section_at_rest(bands, slices, laws, table, chain, plan), plan, start)
        records.append(record)
        if row + 1 < len(plans):
            start = record.rows[record.start].reshape(-1) if record.start else start[:0]
            plans[row + 1].expected = record.expected
    return records
