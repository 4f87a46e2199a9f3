"""Loading the bar step by step, until it collapses."""

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from fibre.classic.kernel.differences import (
    CURVATURE,
    DEFLECTION,
    LOAD,
    PARAMETERS,
    STRAIN,
    UNBALANCE,
    Bar,
    end_conditions,
    march,
    solution,
)
from fibre.classic.kernel.equilibrium import (
    Control,
    Room,
    add,
    copy,
    examine,
    fastest_edge,
    largest_strain,
    read,
    settle,
)
from fibre.classic.kernel.strips import Strips, remember
from fibre.compiling import Floats, Records, entry, kernel


class Outcome(IntEnum):
    GOING = 0
    STRAIN_LIMIT = 1
    TOO_BENT = 2
    NO_EQUILIBRIUM = 3
    OUT_OF_STEPS = 4
    FALLEN = 5


class Plan(NamedTuple):
    """How to load. Strides are the growth of strain in a step, over the strain so far or over `unit`."""

    unit: float
    coarse: float
    fine: float  # Once yielded strips begin to unload, for then the step's size matters.
    precision: float  # How closely the maximum load is located.
    strain_limit: float
    slope_limit: float
    fall: float  # After the maximum, go on until the load is this fraction of it.
    side: float  # Which way a straight bar starts to bend. With 0, a bowed one goes on as it began.
    iterations: float
    by_deflection: float  # 1 to control the deflection at mid-length, as in 1973.


PROGRESS = np.dtype(
    [
        ("count", "i8"),
        ("step", "f8"),
        ("tries", "i8"),  # Since the last step that was kept.
        ("direction", "f8"),  # +1 while the load rises.
        ("stable", "i8"),
        ("pushed", "i8"),  # The station by whose curvature a bifurcation is being left, or -1.
        ("forked", "i8"),
        ("maximum", "i8"),  # The row of the highest maximum so far, or 0.
        ("hinge", "i8"),
        ("iterations", "i8"),
    ]
)

_FLAT = 2e-7
_HINGE = 1e-7  # The share of its bending stiffness below which a station is a hinge.


@kernel
def peak_strain(bar: Bar, state: Floats) -> float:
    """The largest outline strain, read off a parabola through the three stations round it."""
    edge, s = fastest_edge(bar, state), bar.stations
    j = min(max(edge.station, 1), len(s) - 2)
    left, middle, right = (
        read(Control(j - 1, edge.strain, edge.curvature, 0.0), state),
        read(Control(j, edge.strain, edge.curvature, 0.0), state),
        read(Control(j + 1, edge.strain, edge.curvature, 0.0), state),
    )
    before, after = s[j].x - s[j - 1].x, s[j + 1].x - s[j].x
    up, down = (middle - left) / before, (right - middle) / after
    slope, second = (up * after + down * before) / (before + after), 2 * (down - up) / (before + after)
    if second < 0 and -before < -slope / second < after:
        return float(middle - slope**2 / (2 * second))
    return read(edge, state)


@kernel
def _steepest(bar: Bar, state: Floats) -> float:
    steepest = 0.0
    for j in range(1, len(bar.stations)):
        rise = state[DEFLECTION, j] - state[DEFLECTION, j - 1]
        steepest = max(steepest, abs(rise) / (bar.stations[j].x - bar.stations[j - 1].x))
    return steepest


@kernel
def _most_bent(state: Floats) -> int:
    best = 0
    for j in range(state.shape[1]):
        if abs(state[CURVATURE, j]) > abs(state[CURVATURE, best]):
            best = j
    return best


@kernel
def _longest_step(bar: Bar, plan: Plan, state: Floats, rate: Floats) -> float:
    """The step allowed at a state that has just been examined. Without unloading, any step is exact."""
    strain, unloading = max(largest_strain(bar, state), plan.unit), False
    for j in range(len(bar.stations)):
        low, high = (
            rate[STRAIN, j] - bar.edges[0] * rate[CURVATURE, j],
            rate[STRAIN, j] - bar.edges[1] * rate[CURVATURE, j],
        )
        unloading |= max(low, high) > 0 and bar.stations[j].bending < 0.999
    if not unloading:
        return plan.coarse * strain
    j, reach = _most_bent(rate), (bar.edges[1] - bar.edges[0]) / 2
    bent = abs(state[CURVATURE, j]) * reach + 0.02 * plan.unit
    return float(plan.fine * min(strain, bent / abs(rate[CURVATURE, j] * reach)))


@kernel
def _hinges(bar: Bar) -> tuple[bool, bool]:
    """Whether a loaded end has yielded through, and whether any station has."""
    s, anywhere = bar.stations, False
    for j in range(len(s)):
        anywhere |= s[j].bending < _HINGE
    first = bar.eccentricity[0] != 0 and s[0].bending < _HINGE
    return first or (bar.eccentricity[1] != 0 and s[len(s) - 1].bending < _HINGE), anywhere


@kernel
def _keep(bar: Bar, room: Room, progress: Records, states: Floats) -> None:
    for j in range(len(bar.stations)):
        stretch, bend = room.new[STRAIN, j] - room.old[STRAIN, j], room.new[CURVATURE, j] - room.old[CURVATURE, j]
        remember(bar.strips, j, stretch, bend)
    copy(room.old, room.new, 1.0)
    copy(room.old_rate, room.new_rate, 1.0)
    copy(states[progress.count], room.new, 1.0)
    progress.count += 1
    progress.pushed, progress.tries = -1, 0


@kernel
def _push(bar: Bar, room: Room, plan: Plan, progress: Records) -> None:
    """At a bifurcation, aim along the bar's response to a small bow, which is its buckling mode."""
    examine(bar, room, room.old)
    tip = bar.stations[len(bar.stations) - 1].mode
    for j in range(len(bar.stations)):
        station = bar.stations[j]
        station.lack_force, station.lack_moment = 0.0, (station.mode - tip) * (1 + 0.01 * station.x)
    march(bar, room.old)
    end_conditions(bar, room.old, room.rows)
    solution(bar, room.rows, LOAD, UNBALANCE, room.change)
    j = _most_bent(room.change)
    side = plan.side if plan.side else math.copysign(1.0, room.old_rate[CURVATURE, j] * room.change[CURVATURE, j])
    copy(room.old_rate, room.change, side / largest_strain(bar, room.change))
    progress.pushed, progress.forked = j, 1
    progress.step = 0.01 * max(largest_strain(bar, room.old), plan.unit)


@kernel
def _control(bar: Bar, plan: Plan, progress: Records) -> Control:
    if progress.pushed >= 0:
        return Control(progress.pushed, 0.0, 1.0, 0.0)
    return Control(len(bar.stations) // 2 if plan.by_deflection else -1, 0.0, 0.0, 1.0)


@kernel
def _advance(bar: Bar, room: Room, plan: Plan, progress: Records, states: Floats) -> Outcome:
    """Try one step, and either keep it or shorten it."""
    strain, load = max(largest_strain(bar, room.old), plan.unit), room.old[PARAMETERS, LOAD]
    progress.tries += 1
    if not progress.step > 1e-11 * strain or progress.tries > 200:
        return Outcome.NO_EQUILIBRIUM
    add(room.new, room.old, progress.step, room.old_rate)
    tolerance = 1e-11 if progress.forked else min(1e-8, 1e-3 * plan.precision)
    iterations, stable, control = settle(
        bar, room, _control(bar, plan, progress), progress.step, tolerance, int(plan.iterations)
    )
    progress.iterations += iterations if iterations else int(plan.iterations)
    moved, expected = read(control, room.new) - read(control, room.old), read(control, room.old_rate)
    if not iterations or moved * expected <= 0:
        progress.step /= 3
        return Outcome.GOING
    # The load's rise over the step: by the first tangent, in fact, and by the last tangent.
    early, rise = room.old_rate[PARAMETERS, LOAD] * moved / expected, room.new[PARAMETERS, LOAD] - load
    late = room.new_rate[PARAMETERS, LOAD] * moved / read(control, room.new_rate)
    copy(
        room.new_rate,
        room.new_rate,
        math.copysign(1 / largest_strain(bar, room.new_rate), moved * read(control, room.new_rate)),
    )
    add(room.change, room.new, -1.0, room.old)
    taken, longest = largest_strain(bar, room.change), _longest_step(bar, plan, room.new, room.new_rate)
    before, reached = peak_strain(bar, room.old), peak_strain(bar, room.new)
    if reached > plan.strain_limit * (1 + 1e-9) and progress.step > 1e-9 * strain:
        progress.step *= min((plan.strain_limit - before) / (reached - before), 1 - 1e-6)
        return Outcome.GOING
    if taken > 1.5 * longest and progress.pushed < 0:
        progress.step *= max(longest / taken, 0.2)
        return Outcome.GOING
    sign, allowed = progress.direction, plan.precision * load
    rate, (at_end, hinged) = sign * room.new_rate[PARAMETERS, LOAD] * strain, _hinges(bar)
    level = rate < _FLAT * load * (1 + 0.02 * strain) and hinged and (plan.strain_limit > 1e100 or not stable)
    if sign > 0 and (rate < -_FLAT * load or rise < -_FLAT * load or level):
        if progress.pushed >= 0:
            early = math.inf
        # A step that ends in a mechanism may have jumped to the straight, squashed bar.
        trusted = late <= rise <= early and (stable or not level)
        bound = min(early, rise - late) if trusted else max(abs(rise), min(early, 1.0))
        if bound - max(rise, 0.0) > allowed:
            progress.step *= min(max(early / (2 * (early - rise)), 0.1), 0.7) if rise < early < math.inf else 0.4
            return Outcome.GOING
        if load + max(rise, 0.0) > states[progress.maximum, PARAMETERS, LOAD]:
            progress.maximum, progress.hinge = progress.count - (rise <= 0), at_end
        progress.direction = -1.0
    elif sign > 0 and progress.stable and not stable and rate > _FLAT * load:
        if progress.pushed >= 0 or max(abs(early), rise) > allowed:
            progress.step /= 2
        else:
            _push(bar, room, plan, progress)
        return Outcome.GOING
    elif sign < 0 and rate < -_FLAT * load:
        progress.direction = 1.0
    _keep(bar, room, progress, states)
    progress.stable = stable
    progress.step = min(progress.step * (2.0 if iterations < 6 else 1.0), longest)
    add(room.new, room.old, progress.step, room.old_rate)
    ahead = peak_strain(bar, room.new)
    if ahead > plan.strain_limit:
        progress.step *= (plan.strain_limit - reached) / (ahead - reached)
    if reached > plan.strain_limit * (1 - 1e-9):
        return Outcome.STRAIN_LIMIT
    if progress.maximum and (
        plan.fall >= 1 or room.old[PARAMETERS, LOAD] < plan.fall * states[progress.maximum, PARAMETERS, LOAD]
    ):
        return Outcome.FALLEN
    return Outcome.TOO_BENT if _steepest(bar, room.old) > plan.slope_limit else Outcome.GOING


@entry
def load_bar(
    stations: Records,
    strips: Floats,
    laws: Records,
    table: Floats,
    at_rest: Floats,
    ends: tuple[bool, bool, bool],
    levels: tuple[float, float, float, float],
    settings: tuple[float, float, float, float, float, float, float, float, float, float],
    progresses: Records,
    states: Floats,
) -> int:
    """Load a bar from rest, fill `states`, and return the `Outcome`."""
    count, plan, progress = len(stations), Plan(*settings), progresses[0]
    memory, work = np.empty((3, count, strips.shape[1])), np.zeros((6, 4, count))
    for quantity in range(3):
        for j in range(count):
            for i in range(strips.shape[1]):
                memory[quantity, j, i] = at_rest[quantity, i]
    bar = Bar(
        stations,
        Strips(strips[0], strips[1], laws, table, memory, np.empty((3, strips.shape[1]))),
        ends[:2],
        ends[2],
        levels[:2],
        levels[2:],
    )
    room = Room(work[0], work[1], work[2], work[3], work[4], np.empty((3, 5)))
    examine(bar, room, room.old)
    copy(
        room.old_rate,
        room.new_rate,
        math.copysign(1 / largest_strain(bar, room.new_rate), room.new_rate[PARAMETERS, LOAD]),
    )
    copy(states[0], room.old, 1.0)
    progress.count, progress.step, progress.direction, progress.stable, progress.pushed = (
        1,
        plan.coarse * plan.unit,
        1.0,
        1,
        -1,
    )
    while progress.count < len(states):
        outcome = _advance(bar, room, plan, progress, states)
        if outcome != Outcome.GOING:
            return outcome.value
    return Outcome.OUT_OF_STEPS.value
