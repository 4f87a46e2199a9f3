"""Loading the bar step by step, until it collapses."""

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from fibre.classic.kernel.differences import (
    CURVATURE,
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
    largest_strain,
    read,
    settle,
)
from fibre.classic.kernel.gauges import hinges, most_bent, peak_strain, softest, steepest
from fibre.classic.kernel.strips import remember
from fibre.compiling import Floats, Records, kernel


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
        ("held", "i8"),  # The station that is being squeezed to get round a corner of the path, or -1.
        ("squeezes", "i8"),  # Since the path last moved on.
        ("forked", "i8"),
        ("maximum", "i8"),  # The row of the highest maximum so far, or 0.
        ("hinge", "i8"),
        ("iterations", "i8"),
    ]
)

_FLAT = 2e-7
_MOST_SQUEEZES = 6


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
    j, reach = most_bent(rate), (bar.edges[1] - bar.edges[0]) / 2
    bent = abs(state[CURVATURE, j]) * reach + 0.02 * plan.unit
    return float(plan.fine * min(strain, bent / abs(rate[CURVATURE, j] * reach)))


@kernel
def _keep(bar: Bar, room: Room, progress: Records, states: Floats) -> None:
    for j in range(len(bar.stations)):
        stretch, bend = room.new[STRAIN, j] - room.old[STRAIN, j], room.new[CURVATURE, j] - room.old[CURVATURE, j]
        remember(bar.strips, j, stretch, bend)
    copy(room.old, room.new, 1.0)
    copy(room.old_rate, room.new_rate, 1.0)
    copy(states[progress.count], room.new, 1.0)
    progress.count += 1
    progress.pushed, progress.held, progress.tries = -1, -1, 0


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
    j = most_bent(room.change)
    side = plan.side if plan.side else math.copysign(1.0, room.old_rate[CURVATURE, j] * room.change[CURVATURE, j])
    copy(room.old_rate, room.change, side / largest_strain(bar, room.change))
    progress.pushed, progress.forked = j, 1
    progress.step = 0.01 * max(largest_strain(bar, room.old), plan.unit)


@kernel
def _squeeze(bar: Bar, room: Room, plan: Plan, progress: Records, strain: float) -> None:
    """Where a station gives way, the path turns too sharply for its tangent. So shorten that station instead."""
    progress.held = softest(bar, progress.held)
    copy(room.old_rate, room.old, 0.0)
    room.old_rate[STRAIN, progress.held] = -1.0
    progress.squeezes += 1
    progress.step, progress.tries = 0.02 * progress.squeezes * plan.fine * strain, 0


@kernel
def _control(bar: Bar, plan: Plan, progress: Records) -> Control:
    if progress.held >= 0:
        return Control(progress.held, 1.0, 0.0, 0.0)
    if progress.pushed >= 0:
        return Control(progress.pushed, 0.0, 1.0, 0.0)
    return Control(len(bar.stations) // 2 if plan.by_deflection else -1, 0.0, 0.0, 1.0)


class Step(NamedTuple):
    """A step that found equilibrium, and the load's rise over it: by the first tangent, in fact, and by the last."""

    iterations: int
    stable: bool
    early: float
    rise: float
    late: float


@kernel
def _try_step(bar: Bar, room: Room, plan: Plan, progress: Records) -> Step:
    """Find the next equilibrium, and its tangent. It has 0 iterations if there is none ahead."""
    add(room.new, room.old, progress.step, room.old_rate)
    tolerance = 1e-11 if progress.forked else min(1e-6, 0.03 * plan.precision)
    chosen, most = _control(bar, plan, progress), int(plan.iterations)
    iterations, stable, control = settle(bar, room, chosen, progress.step, tolerance, most)
    progress.iterations += iterations if iterations else most
    moved = read(control, room.new) - read(control, room.old)
    before, after = moved / read(control, room.old_rate), moved / read(control, room.new_rate)
    rise = room.new[PARAMETERS, LOAD] - room.old[PARAMETERS, LOAD]
    if stable and after * room.new_rate[PARAMETERS, LOAD] < -_FLAT * room.old[PARAMETERS, LOAD]:
        after = -after  # A stable bar that sheds load is only being unloaded.
    early, late = before * room.old_rate[PARAMETERS, LOAD], after * room.new_rate[PARAMETERS, LOAD]
    copy(room.new_rate, room.new_rate, math.copysign(1 / largest_strain(bar, room.new_rate), after))
    return Step(iterations if before > 0 else 0, stable, early, rise, late)


@kernel
def _overshoot(bar: Bar, room: Room, plan: Plan, progress: Records, strain: float, longest: float) -> float:
    """The fraction of a step that may be kept, within the strain limit and the longest step."""
    before, reached = peak_strain(bar, room.old), peak_strain(bar, room.new)
    if reached > plan.strain_limit * (1 + 1e-9) and progress.step > 1e-9 * strain:
        return min((plan.strain_limit - before) / (reached - before), 1 - 1e-6)
    add(room.change, room.new, -1.0, room.old)
    taken = largest_strain(bar, room.change)
    return max(longest / taken, 0.2) if taken > 1.5 * longest and progress.pushed < 0 else 1.0


@kernel
def _narrow(step: Step, pushed: bool, mechanism: bool, allowed: float) -> float:
    """The fraction to try of a step that holds a maximum, or 1 once its tangents hem that in closely enough."""
    early, rise = math.inf if pushed else step.early, step.rise
    # A step that ends in a mechanism may have jumped to the straight, squashed bar.
    trusted = step.late <= rise <= early and (step.stable or not mechanism)
    bound = min(early, rise - step.late) if trusted else max(abs(rise), min(early, 1.0))
    if bound - max(rise, 0.0) <= allowed:
        return 1.0
    return min(max(early / (2 * (early - rise)), 0.1), 0.7) if rise < early < math.inf else 0.4


@kernel
def _critical(bar: Bar, room: Room, plan: Plan, progress: Records, step: Step, strain: float, states: Floats) -> float:
    """Look for a maximum or a bifurcation in a step. Returns the fraction of it to keep, or 0 after a push."""
    load, rate = room.old[PARAMETERS, LOAD], room.new_rate[PARAMETERS, LOAD] * strain
    flat, allowed, (at_end, hinged) = _FLAT * load, plan.precision * load, hinges(bar)
    if progress.direction < 0:
        progress.direction = 1.0 if rate > flat else -1.0
        return 1.0
    mechanism = rate < flat * (1 + 0.02 * strain) and hinged and (plan.strain_limit > 1e100 or not step.stable)
    if rate < -flat or step.rise < -flat or mechanism:
        fraction = _narrow(step, progress.pushed >= 0, mechanism, allowed)
        if fraction == 1:
            progress.direction = -1.0
            if load + max(step.rise, 0.0) > states[progress.maximum, PARAMETERS, LOAD]:
                progress.maximum, progress.hinge = progress.count - (step.rise <= 0), at_end
        return fraction
    if progress.stable and not step.stable and rate > flat:
        if progress.pushed >= 0 or max(abs(step.early), step.rise) > allowed:
            return 0.5
        _push(bar, room, plan, progress)
        return 0.0
    return 1.0


@kernel
def _look_ahead(bar: Bar, room: Room, plan: Plan, progress: Records, states: Floats) -> Outcome:
    """After a step has been kept: stop, or aim the next one no further than the strain limit."""
    add(room.new, room.old, progress.step, room.old_rate)
    reached, ahead = peak_strain(bar, room.old), peak_strain(bar, room.new)
    if reached > plan.strain_limit * (1 - 1e-9):
        return Outcome.STRAIN_LIMIT
    if ahead > plan.strain_limit:
        progress.step *= (plan.strain_limit - reached) / (ahead - reached)
    # One strip that yields can unsettle the bar for a moment, so a maximum needs a fall or a hinge to confirm it.
    fallen = room.old[PARAMETERS, LOAD] < plan.fall * states[progress.maximum, PARAMETERS, LOAD]
    if progress.maximum and (fallen or (plan.fall >= 1 and hinges(bar)[1])):
        return Outcome.FALLEN
    return Outcome.TOO_BENT if steepest(bar, room.old) > plan.slope_limit else Outcome.GOING


@kernel
def _advance(bar: Bar, room: Room, plan: Plan, progress: Records, states: Floats) -> Outcome:
    """Try one step, and either keep it or shorten it."""
    strain = max(largest_strain(bar, room.old), plan.unit)
    progress.tries += 1
    if not progress.step > 1e-11 * strain or progress.tries > 200:
        if progress.squeezes == _MOST_SQUEEZES:
            return Outcome.NO_EQUILIBRIUM
        _squeeze(bar, room, plan, progress, strain)
    step = _try_step(bar, room, plan, progress)
    longest = _longest_step(bar, plan, room.new, room.new_rate)
    fraction = _overshoot(bar, room, plan, progress, strain, longest) if step.iterations else 1 / 3
    if fraction == 1:
        fraction = _critical(bar, room, plan, progress, step, strain, states)
    if fraction < 1:
        progress.step *= fraction if fraction > 0 else 1.0
        return Outcome.GOING
    if progress.held < 0 and progress.step > 1e-4 * strain:
        progress.squeezes = 0
    _keep(bar, room, progress, states)
    progress.stable, progress.step = step.stable, min(progress.step * (2.0 if step.iterations < 6 else 1.0), longest)
    return _look_ahead(bar, room, plan, progress, states)


@kernel
def load_bar(bar: Bar, room: Room, plan: Plan, progress: Records, states: Floats) -> Outcome:
    """Load the bar from the last row of `states`, or from rest, until it stops or they are full."""
    if progress.count == 0:
        examine(bar, room, room.old)
        scale = math.copysign(1 / largest_strain(bar, room.new_rate), room.new_rate[PARAMETERS, LOAD])
        copy(room.old_rate, room.new_rate, scale)
        copy(states[0], room.old, 1.0)
        progress.count, progress.step, progress.direction = 1, plan.coarse * plan.unit, 1.0
        progress.stable, progress.pushed, progress.held = 1, -1, -1
    while progress.count < len(states):
        outcome = _advance(bar, room, plan, progress, states)
        if outcome != Outcome.GOING:
            return outcome
    return Outcome.OUT_OF_STEPS
