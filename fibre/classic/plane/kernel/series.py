"""Loading a structure on each of several meshes."""

import math
from typing import NamedTuple

import numpy as np

from fibre.classic.plane.kernel.at_rest import section_at_rest
from fibre.classic.plane.kernel.equilibrium import Workspace
from fibre.classic.plane.kernel.head_start import state_to_pass_on, take_over
from fibre.classic.plane.kernel.path import Outcome, advance
from fibre.classic.plane.kernel.records import GROWING, HELD, Chain
from fibre.classic.plane.kernel.shaping import empty_arrays, shape
from fibre.classic.plane.kernel.states import PEAK_STRAIN, TOTALS, WATCHED_STRAIN
from fibre.classic.plane.kernel.stepping import PROGRESS
from fibre.classic.plane.kernel.strips import Section
from fibre.classic.plane.kernel.tails import with_tails
from fibre.runtime.compiling import Floats, Integers, Records, allocating, kernel, long_entry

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
def _move_to_limit(before: Floats, last: Floats) -> None:
    share = (1 - last[TOTALS, WATCHED_STRAIN]) / (last[TOTALS, WATCHED_STRAIN] - before[TOTALS, WATCHED_STRAIN])
    for row in range(len(last)):
        for j in range(last.shape[1]):
            last[row, j] += share * (last[row, j] - before[row, j])


@allocating
def _load(chain: Chain, section: Section, plan: Records, start: Floats) -> Record:
    """Load a structure on one mesh, from the `start` that a coarser one has left, unless that is empty."""
    count, progresses = len(chain.stations), np.zeros(1, PROGRESS)
    states, rows = (
        np.zeros((7, len(chain.links) + count + len(chain.border) + 1)),
        np.zeros((_FIRST_ROWS, TOTALS + 1, count)),
    )
    work = Workspace(states[0], states[1], states[2], states[3], states[4], states[5], states[6])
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
        _move_to_limit(rows[state - 1], rows[state])
    top = highest, rows[highest, TOTALS, progress.stage], progress.stage, progress.maximum
    expected = rows[highest, TOTALS, PEAK_STRAIN] if outcome == Outcome.FALLEN and not plan.targets[HELD] else 0.0
    passed_on = state_to_pass_on(chain, rows, highest, plan, progress), 0.0 if progress.forked else expected
    rows = _with_room(rows[: state + 1], state + 1)
    return Record(outcome.value, rows, *top, progress.forked > 0, progress.iterations, *passed_on)


@long_entry
def load_series(
    model: tuple[Records, Records, Records, Floats],
    sections: tuple[Records, ...],
    corners: Floats,
    stations: tuple[Floats, Floats, Integers],
    start: Floats,
    plans: Records,
) -> list[tuple[int, Floats, int, float, int, float, bool, int, int, float]]:
    """Load a structure on each of some meshes.

    `model` is the structure, its segments, terms and springs. `sections` are the profiles, bands, slices and laws.
    `stations` are the grids, initial offsets and kinds of section of all the meshes, end to end. The first mesh begins
    from the state `start`, unless that is empty, and each other from the mesh before it. Each gives the fields of
    a `Record`: numba would crash if Ctrl-C came while it made a named tuple.
    """
    structure, segments, (grids, offsets, kinds) = model[0][0], model[1], stations
    table, first = with_tails(sections[3], corners), 0
    records = []
    for row in range(len(plans)):
        plan, own = plans[row], slice(first, first + plans[row].stations)
        structure.finite, first = plan.finite, own.stop
        arrays = empty_arrays(segments, grids[own], structure.width, len(model[3]))
        chain = Chain(structure, segments, model[2], model[3], *arrays)
        shape(chain, grids[own], offsets[own], sections[0], kinds[own])
        section = section_at_rest(sections, table, kinds[own], plan, structure.stiffens_at < math.inf)
        record = _load(chain, section, plan, start)
        records.append(record[:])
        if row + 1 < len(plans):
            start = record.rows[record.start].reshape(-1) if record.start else start[:0]
            plans[row + 1].expected = record.expected
    return records
