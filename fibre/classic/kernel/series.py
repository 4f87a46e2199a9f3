"""Several meshes of many members, loaded in one call, so that threads seldom wait for the GIL."""

import math
from typing import NamedTuple, cast

import numpy as np

from fibre.classic.kernel.chain import GROWING, HELD, LINK, STATION, SUPPORT, Chain
from fibre.classic.kernel.equilibrium import Workspace
from fibre.classic.kernel.laws import tilt_plateaus
from fibre.classic.kernel.path import PEAK_STRAIN, TOTALS, Outcome, advance
from fibre.classic.kernel.stepping import PROGRESS
from fibre.classic.kernel.strips import (
    BAND,
    KEPT,
    POINT,
    Section,
    cut_band,
    layer_count,
    pair_count,
    place_fibres,
    place_points,
)
from fibre.classic.kernel.tangent import SUPPORTS
from fibre.compiling import Floats, Integers, Records, allocating, copy_record, kernel, long_entry

# The columns of a grid, which has a row for each station: see `STATION`. Lengths are fractions of the member's.
X, WEIGHT, LEFT, BOWING = range(4)

# The member, its point loads and its supports; bands, slices, laws and their table; grids, offsets and plans.
Tables = tuple[Records, Floats, Floats, Records, Records, Records, Floats, Floats, Floats, Records]

_ZERO = cast(int, np.int64(0))  # numba would compile a function anew for a plain 0.
_MOST_STEPS = 20_000  # A path through a plateau takes a few for each station.
_SPARE_POINTS = 48  # Each step leaves one point where unloading began, and the least of them are dropped.


class Record(NamedTuple):
    """What one loading leaves behind. `rows` is [state, row, station]. For the others, see `PROGRESS`."""

    outcome: int
    rows: Floats
    highest: int  # The state with the highest load of the last stage.
    factor: float  # That load.
    stage: int
    maximum: float
    end_bending: float
    forked: bool
    iterations: int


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
        station.bowing, station.per_kink = grid[j, BOWING] * station.weight, 1 / (station.weight * member.yield_strain)


@allocating
def _empty_chain(grid: Floats, supports: Floats) -> tuple[Records, Records, Records, Floats, Floats]:
    """The arrays of a chain. `supports` are (x, flexibility), in order."""
    count, held = len(grid), np.zeros(len(supports), SUPPORT)
    for k in range(len(supports)):
        held[k].stations, held[k].flexibility = 1, supports[k, 1]
        while grid[held[k].stations - 1, X] < supports[k, 0]:
            held[k].stations += 1
    columns, border = np.empty((count + 1, SUPPORTS + len(held))), np.empty((len(held), SUPPORTS + len(held)))
    return np.zeros(count, STATION), np.zeros(count + 1, LINK), held, columns, border


@allocating
def _section(bands: Records, slices: Records, laws: Records, table: Floats, chain: Chain, plan: Records) -> Section:
    """Every station's section at rest, with the plan's count of strips over the depth wherever it needs any."""
    count = plan.strips
    if chain.member.stiffens_at < math.inf:
        table = table.copy()
        for index in range(len(laws)):
            tilt_plateaus(table, laws[index], plan.tilt)
    density, stations, rows = count / (chain.member.top - chain.member.bottom), len(chain.stations), _ZERO
    for index in range(len(bands)):
        rows += max(2 * layer_count(bands[index], density, count), 1)
    strips, rows, capacity = np.zeros(rows, BAND), _ZERO, _SPARE_POINTS
    for index in range(len(bands)):
        rows = cut_band(bands[index], layer_count(bands[index], density, count), strips, rows)
    for index in range(len(strips)):
        law = laws[strips[index].law]
        pairs = pair_count(strips[index], slices, density, count)
        capacity += 2 * pairs if law.sampled else 2 + 2 * (law.last - law.first)
    points, ends = np.empty((stations, 2, 2 * capacity), POINT), np.empty((stations, 2, len(strips)), np.int64)
    section, rows = Section(strips, slices, laws, table, points, ends), _ZERO
    for index in range(len(strips)):
        strip = strips[index]
        if laws[strip.law].sampled:
            rows = place_fibres(section, strip, pair_count(strip, slices, density, count), points[0, KEPT], rows)
        else:
            rows = place_points(section, strip, points[0, KEPT], rows)
        for j in range(stations):
            ends[j, KEPT, index] = rows
    for j in range(1, stations):
        for index in range(rows):
            copy_record(points[j, KEPT, index], points[0, KEPT, index])
    return section


@allocating
def _longer(rows: Floats) -> Floats:
    longer = np.empty((4 * len(rows), rows.shape[1], rows.shape[2]))
    for state in range(len(rows)):
        for row in range(rows.shape[1]):
            for j in range(rows.shape[2]):
                longer[state, row, j] = rows[state, row, j]
    return longer


@kernel
def _move_to_limit(before: Floats, last: Floats, limit: float) -> None:
    share = (limit - last[TOTALS, PEAK_STRAIN]) / (last[TOTALS, PEAK_STRAIN] - before[TOTALS, PEAK_STRAIN])
    for row in range(len(last)):
        for j in range(last.shape[1]):
            last[row, j] += share * (last[row, j] - before[row, j])


@allocating
def _load(chain: Chain, section: Section, plan: Records) -> Record:
    """Load a member on one mesh."""
    count = len(chain.stations)
    states, rows = np.zeros((5, 2 * count + len(chain.supports) + 2)), np.zeros((32, TOTALS + 1, count))
    work, progresses = Workspace(states[0], states[1], states[2], states[3], states[4]), np.zeros(1, PROGRESS)
    progress, outcome, state, highest = progresses[0], Outcome.GOING, 0, 0
    progress.stage = HELD if plan.targets[HELD] else GROWING
    while outcome == Outcome.GOING:
        state += 1
        rows = rows if state < len(rows) else _longer(rows)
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
    top = highest, rows[highest, TOTALS, progress.stage], progress.stage, progress.maximum, progress.end_bending
    return Record(outcome.value, rows[: state + 1], *top, progress.forked > 0, progress.iterations)


@long_entry
def load_series(t: Tables, starts: Integers) -> list[Record]:
    """Load each member on each of its meshes, whose grids and offsets lie end to end. See `fibre.batching`."""
    records = []
    for job in range(len(starts) - 1):
        a, b = starts[job], starts[job + 1]
        member, points, supports, first = t[0][a[0]], t[1][a[1] : b[1]], t[2][a[2] : b[2]], a[7]
        bands, slices, laws, table = t[3][a[3] : b[3]], t[4][a[4] : b[4]], t[5][a[5] : b[5]], t[6][a[6] : b[6]]
        for row in range(a[9], b[9]):
            plan = t[9][row]
            last = first + plan.intervals + 1
            chain = Chain(member, *_empty_chain(t[7][first:last], supports))
            _shape(chain, t[7][first:last], t[8][first:last], points)
            member.elastic[2], first = 0.0, last
            records.append(_load(chain, _section(bands, slices, laws, table, chain, plan), plan))
    return records
