"""Following the path from rest, until the member collapses."""

import math
from enum import IntEnum

from fibre.classic.plane.kernel.chain import load_links, load_sections
from fibre.classic.plane.kernel.elimination import eliminate, substitute
from fibre.classic.plane.kernel.equilibrium import Workspace, combine, find_equilibrium, most_strained
from fibre.classic.plane.kernel.fronts import tie_stations
from fibre.classic.plane.kernel.gauges import is_too_deformed, loaded_end, peak_strain, shed_force, softest, used_share
from fibre.classic.plane.kernel.head_start import aim, predict
from fibre.classic.plane.kernel.records import GROWING, HELD, LOAD, Chain
from fibre.classic.plane.kernel.states import record
from fibre.classic.plane.kernel.stepping import FLAT, Step, chosen_control, hides_a_dip, measure, narrow, push, squeeze
from fibre.classic.plane.kernel.stresses import remember
from fibre.classic.plane.kernel.strips import Section
from fibre.classic.plane.kernel.tangent import assemble
from fibre.runtime.compiling import Floats, Records, inlined


class Outcome(IntEnum):
    """Why a path has ended."""

    GOING = 0
    FALLEN = 1
    TARGET = 2  # The load has reached the plastic mechanism.
    LEVEL = 3  # It has levelled off at a hinge, without a maximum.
    STRAIN_LIMIT = 4
    TOO_BENT = 5
    NO_EQUILIBRIUM = 6
    OUT_OF_STEPS = 7


_HINGE = 2e-4  # A section with less than this share of its bending stiffness has all but reached its plastic moment.
_SHORTEST_STEP = 1e-11  # Over the strain so far. Shorter ones are lost in rounding.
_CLOSEST_FORK = 10 * _SHORTEST_STEP  # Over the load. To locate a bifurcation more closely would take shorter ones.
_MOST_TRIES = 200  # At one step. Each cuts it, so that more would be going round in a circle.
_MOST_SQUEEZES = 6  # At one corner: each of the two softest stations, by three lengths.
_MOVED_ON = 1e-4  # A step of this share of the strain so far has left a corner behind.
_OVERLONG = 1.5  # Newton's method may lengthen a step by this factor before it is taken again.
_SLOW = 7  # After this many iterations, the next step is no longer than the last.
_LEFT_OVER = 0.1  # The share of the precision that Newton's method leaves in the load, at most.
_LANDING = 5.0  # A state that is this many times the precision off the strain limit is moved onto it along a line.
_LEAST_UNLOADING = 0.3  # Where much turns back at once, a step need be no shorter than this times ∛`shed`.
_DIP_SHARE = 0.1  # A dip is measured to this share of what parts its depth from a definite fall.
_GROWTH = 2.5  # The most by which a step is longer than the one before.
_CALM = 0.1  # A step that sheds less than this share of what it may is as good as exact, even for a finer mesh.
_THINNING = 1e-3  # The share of the precision that a point of the stress must carry, to be remembered.


@inlined
def _start(chain: Chain, section: Section, work: Workspace, plan: Records, progress: Records) -> None:
    """Aim along the elastic response to the loads that begin to grow now."""
    work.kept[-1] = 0.0
    load_sections(chain, section, work.kept, work.kept)
    load_links(chain, progress.stage, work.kept)
    assemble(chain, progress.stage, work.kept)
    eliminate(chain)
    substitute(chain, LOAD, work.kept_rate)
    combine(work.kept_rate, 1 / most_strained(chain, work.kept_rate)[1], work.kept_rate, 0.0, work.kept_rate)
    progress.step, progress.pushed, progress.squeezed = progress.leap or plan.increment * plan.scale, -1, -1


@inlined
def _keep(chain: Chain, section: Section, work: Workspace, plan: Records, stage: int) -> None:
    """Make the trial state the last equilibrium."""
    load_sections(chain, section, work.kept, work.trial)
    load_links(chain, stage, work.trial)
    for j in range(len(chain.stations)):
        station = chain.stations[j]
        station.kept[0], station.kept[1], station.kept[2] = station.axial, station.centre, station.bending
        negligible = _THINNING * plan.precision
        while not station.elastic:
            station.yielded = 1
            if 2 * remember(section, j, negligible) <= section.points.shape[2]:
                break
            negligible *= 4
    combine(work.kept, 1.0, work.trial, 0.0, work.trial)
    combine(work.kept_rate, 1.0, work.trial_rate, 0.0, work.trial_rate)


@inlined
def _share_within_limits(plan: Records, stage: int, loads: tuple[float, float], strains: tuple[float, float]) -> float:
    """How much of a step, between these loads and used shares, lies before the target and the strain limit."""
    share = 1.0
    if loads[1] > plan.targets[stage] * (1 + plan.precision):
        share = (plan.targets[stage] - loads[0]) / (loads[1] - loads[0])
    if strains[1] > 1 + _LANDING * plan.precision:
        share = min(share, (1 - strains[0]) / (strains[1] - strains[0]))
    return float(share)


@inlined
def _share_before_critical(
    chain: Chain, plan: Records, progress: Records, step: Step, load: float, rate: float
) -> float:
    """The share to keep of a step that may hold a maximum, or 0 if it begins at a bifurcation.

    `rate` is the rise in load, by the last tangent, if the strain were to double.
    """
    flat, allowed, pushed = FLAT * load, plan.precision * load, progress.pushed >= 0
    gives_way = step.unstable > 0 and not progress.unstable
    if progress.falling:
        if rate > flat and step.early < 0 and not pushed and progress.tries < _SLOW:
            margin = abs(progress.maximum * plan.definite - load - min(step.rise, 0.0))
            share = narrow(Step(0, -step.early, -step.rise, -step.late), False, max(allowed, _DIP_SHARE * margin))
            if share < 1:
                return share
        progress.falling = rate <= flat
    elif rate < -flat or step.rise < -max(flat, _LEFT_OVER * allowed) or (gives_way and rate <= flat):
        top = load + max(step.rise, 0.0)
        # A maximum well below an earlier one is of no interest.
        share = narrow(step, pushed, max(allowed, (progress.maximum - top) / 2))
        if share < 1:
            return share
        progress.falling = 1
        progress.maximum = max(progress.maximum, top)
    elif gives_way:
        return 0.5 if pushed or max(abs(step.early), step.rise) > max(allowed, _CLOSEST_FORK * load) else 0.0
    elif not pushed and hides_a_dip(step, allowed):
        return 0.5
    return 1.0


@inlined
def _has_levelled_off(chain: Chain, plan: Records, load: float, rate: float) -> bool:
    """Whether a hinge that nothing can relieve holds the load level. Its moment lacks half of `rate` at most."""
    if plan.strain_limit < math.inf or abs(rate) > plan.precision * load:
        return False
    is_beam = not (chain.structure.finite or chain.structure.compressed)
    return bool((chain.stations[softest(chain, -1)].bending if is_beam else loaded_end(chain)) < _HINGE)


@inlined
def _holds(plan: Records, progress: Records) -> bool:
    """Whether held loads are being applied, which growing ones are to follow."""
    return bool(progress.stage == HELD and plan.targets[GROWING])


@inlined
def _outcome(chain: Chain, work: Workspace, plan: Records, progress: Records, strains: tuple[float, float]) -> Outcome:
    load, margin, (peak, watched) = work.kept[-1], 1 - plan.precision, strains
    if progress.maximum and (plan.fall >= 1 or load < plan.fall * progress.maximum):
        return Outcome.FALLEN
    if load >= (1.0 if _holds(plan, progress) else plan.targets[progress.stage] * margin):
        return Outcome.TARGET
    if watched > 1 - _LANDING * plan.precision:
        return Outcome.STRAIN_LIMIT
    if not progress.maximum and _has_levelled_off(chain, plan, load, work.kept_rate[-1] * peak):
        return Outcome.LEVEL
    return Outcome.TOO_BENT if is_too_deformed(chain, work.kept, peak) else Outcome.GOING


@inlined
def advance(chain: Chain, section: Section, work: Workspace, plan: Records, progress: Records, row: Floats) -> Outcome:
    """Take one step, as long as will do, and record the new equilibrium in `row`."""
    if not progress.step:
        _start(chain, section, work, plan, progress)
    load, before = work.kept[-1], peak_strain(chain, work.kept)
    strain, progress.tries, share = max(before, plan.scale), 1, 0.0
    aim(plan, progress, before)
    predict(work, progress)
    watched = (
        used_share(chain, work.kept, before, plan.strain_limit, work.table),
        used_share(chain, work.trial, peak_strain(chain, work.trial), plan.strain_limit, work.table),
    )
    progress.step *= _share_within_limits(plan, progress.stage, (load, work.trial[-1]), watched)
    lands, progress.tries = False, 0
    while share < 1:
        progress.tries += 1
        if not progress.step > _SHORTEST_STEP * strain or progress.tries > _MOST_TRIES:
            if progress.squeezes == _MOST_SQUEEZES:
                return Outcome.NO_EQUILIBRIUM
            squeeze(chain, work, progress, strain)
        predict(work, progress)
        lands = _holds(plan, progress) and (lands or work.trial[-1] > 1 - plan.precision)
        work.trial[-1] = 1.0 if lands else work.trial[-1]
        chosen, limits = chosen_control(progress, lands), (progress.step, plan.precision, plan.iterations)
        count, unstable, control = find_equilibrium(chain, section, work, progress.stage, chosen, limits)
        lands = work.trial[-1] > 1 and count > 0
        progress.iterations += count - 1 if count else plan.iterations
        forwards, step = measure(chain, work, control, unstable)
        if not (count and forwards):
            progress.step /= 3
            continue
        combine(work.change, 1.0, work.trial, -1.0, work.kept)
        after, taken = peak_strain(chain, work.trial), most_strained(chain, work.change)[1]
        shed = taken * shed_force(chain, section, work.trial_rate)
        room = (plan.shed * max(1 / shed, (_LEAST_UNLOADING * strain / taken) ** 3)) ** (1 / 3)
        longest = min(room, max(plan.increment * strain, progress.leap) / taken)
        watched = watched[0], used_share(chain, work.trial, after, plan.strain_limit, work.table)
        share = _share_within_limits(plan, progress.stage, (load, work.trial[-1]), watched)
        if longest * _OVERLONG < 1 and progress.pushed < 0:
            share = min(share, max(longest, 0.2))
        if share == 1:
            share = _share_before_critical(chain, plan, progress, step, load, work.trial_rate[-1] * strain)
        if share == 0:
            push(chain, work, plan, progress, strain)
        elif share < 1:
            progress.step *= share
    if progress.squeezed < 0 and progress.step > _MOVED_ON * strain:
        progress.squeezes = 0
    _keep(chain, section, work, plan, progress.stage)
    if after > chain.structure.stiffens_at:
        tie_stations(chain, work.kept)
    record(chain, work.kept, progress.stage, (after, watched[1]), row)
    if progress.calm == before and shed < _CALM * plan.shed and after < chain.structure.stiffens_at:
        progress.calm = after
    growth = min(room, _GROWTH if count < _SLOW and progress.tries == 1 else 1.0)
    progress.step = min(progress.step * growth, plan.increment * max(after, plan.scale))
    progress.unstable, progress.pushed, progress.squeezed, progress.leap = unstable, -1, -1, 0.0
    return _outcome(chain, work, plan, progress, (after, watched[1]))
