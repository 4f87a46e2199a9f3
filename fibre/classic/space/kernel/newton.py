"""Newton's method for one step along the path."""

import math
from typing import NamedTuple

from fibre.classic.averaging import greatest_mean
from fibre.classic.space.kernel.arrays import Fibres, History, Loading, MemberTables, Workspace
from fibre.classic.space.kernel.banded import dot, factorise, quadratic_form, respond
from fibre.classic.space.kernel.differences import fill_strains, rough_strain, share
from fibre.classic.space.kernel.energy import assemble
from fibre.classic.space.kernel.section import sum_stresses, update_stresses
from fibre.runtime.compiling import Floats, entry, kernel, long_entry

_SLOPE_LEFT = 0.5  # A line search ends once the energy's slope along the correction is down to this share.
_MOST_SEARCHES = 8


class Control(NamedTuple):
    """How a step is corrected: within the plane of this `normal`, or at a fixed load if the normal is 0.

    It is done when a correction is within `strain_tolerance` and `load_tolerance`. None is longer than `longest`.
    With `downhill`, whose normal must be the loads, it shuns saddles of the energy and so may snap to a far state.
    """

    normal: Floats
    strain_tolerance: float
    load_tolerance: float
    longest: float
    iterations: int
    downhill: bool = False


@kernel
def _size(member: MemberTables, change: Floats, scale: Floats) -> float:
    largest = total = 0.0
    for station in range(len(scale)):
        size = rough_strain(member, change, station) / scale[station]
        largest, total = max(largest, size), total + size
    return largest if math.isfinite(total) else math.inf


@kernel
def _solve(control: Control, work: Workspace) -> tuple[float, int, bool]:
    """Fill the correction and the tangent.

    Returns the change of load factor, the number of unstable modes, and whether the correction leaves a saddle.
    """
    unstable = factorise(work.band)
    respond(work.band, work.pattern, work.tangent)
    # Fixing the loads' work holds one unstable mode, if the path is falling.
    saddle = control.downhill and unstable > (dot(control.normal, work.tangent) < 0)
    if saddle:
        for index in range(len(work.band)):
            work.band[index, 0] = abs(work.band[index, 0])
        respond(work.band, work.pattern, work.tangent)
    respond(work.band, work.residual, work.correction)
    along = dot(control.normal, work.tangent)
    gain = -dot(control.normal, work.correction) / along if along else 0.0
    for index in range(len(work.correction)):
        work.correction[index] += gain * work.tangent[index]
    return gain, unstable, saddle


@kernel
def _move(state: Floats, direction: Floats, distance: float) -> None:
    for index in range(len(state)):
        state[index] += distance * direction[index]


@long_entry
def correct(
    member: MemberTables,
    fibres: Fibres,
    history: History,
    loads: tuple[Loading, Loading],
    factor: float,
    state: Floats,
    control: Control,
    work: Workspace,
) -> tuple[float, int, int]:
    """Bring `state` into equilibrium. Returns its load factor, NaN on failure; its unstable modes; and the assemblies.

    With no iterations, it leaves the stiffness at `state` in `work.band`.
    """
    assemble(member, fibres, history, loads, factor, state, work)
    assemblies = 1
    for _ in range(control.iterations):
        gain, unstable, saddle = _solve(control, work)
        size = _size(member, work.correction, work.scale)
        if size == math.inf:
            break
        if size <= control.strain_tolerance and abs(gain) <= control.load_tolerance and not saddle:
            _move(state, work.correction, 1.0)
            return factor + gain, unstable, assemblies
        # Where few fibres are elastic, a whole correction overshoots. So seek the least energy along it.
        descent = dot(work.correction, work.residual) + gain * dot(work.correction, work.pattern)
        gone, short, long = 0.0, 0.0, min(1.0, control.longest / size)
        aim = long
        for search in range(_MOST_SEARCHES):
            _move(state, work.correction, aim - gone)
            factor, gone = factor + (aim - gone) * gain, aim
            assemble(member, fibres, history, loads, factor, state, work)
            assemblies += 1
            slope = dot(work.correction, work.residual) + (1 - gone) * gain * dot(work.correction, work.pattern)
            if descent >= 0 or abs(slope) <= -_SLOPE_LEFT * descent or (search == 0 and slope < 0):
                break
            short, long = (gone, long) if slope < 0 else (short, gone)
            aim = gone - slope / quadratic_form(work.band, work.correction)
            if not short < aim < long:
                aim = (short + long) / 2
    return math.nan, 0, assemblies


@long_entry
def commit(member: MemberTables, fibres: Fibres, history: History, state: Floats, work: Workspace) -> None:
    """Make `state` the fibres' history, and add its strains to the yield strain as the scale of the next step."""
    for index in range(len(state)):
        work.correction[index] = state[index] - member.initial[index]
    for station in range(len(work.scale)):
        fill_strains(member, state, station, work.strains)
        update_stresses(fibres, history, station, work, True)
        sum_stresses(fibres, station, work)
        work.scale[station] = fibres.yield_strain + rough_strain(member, work.correction, station)


@entry
def generalised_strains(member: MemberTables, state: Floats, strains: Floats) -> None:
    """Fill a row of `strains` for each station."""
    for station in range(len(strains)):
        fill_strains(member, state, station, strains[station])


@entry
def strain_size(member: MemberTables, change: Floats, scale: Floats) -> float:
    """The largest ratio of a change's rough strain to the stations' `scale`."""
    return _size(member, change, scale)


@entry
def mean_strain_size(member: MemberTables, change: Floats, scale: Floats) -> float:
    """The root mean square of those ratios, with each station weighted by its length and its `scale`."""
    squares = weights = 0.0
    for station in range(len(scale)):
        weight = share(member, station) * scale[station]
        squares += weight * (rough_strain(member, change, station) / scale[station]) ** 2
        weights += weight
    return math.sqrt(squares / weights)


@entry
def mean_strain(x: Floats, strains: Floats, length: float) -> float:
    """The greatest mean of the strains at the stations `x`, over a `length`."""
    return greatest_mean(x, strains, length)
