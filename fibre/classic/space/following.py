"""Following a path until the member collapses, or carries the load that was asked."""

from typing import NamedTuple

import numpy as np

from fibre.classic.space.bar import Bar
from fibre.classic.space.kernel import newton
from fibre.classic.space.kernel.arrays import Loading
from fibre.classic.space.stepping import Step, Stepper
from fibre.collapse import Stop
from fibre.local_buckling import AveragedLimit
from fibre.runtime.compiling import Floats
from fibre.thresholds import DEFINITE_FALL

_MOST_STEPS = 3000
_HINGE = 15  # In yield strains. A rectangle then lacks 0.15 % of its plastic moment.
_MOST_AIMS = 8  # At the strain limit. Only a station that snaps across it needs more than two.


class Rules(NamedTuple):
    """When a path ends.

    A maximum counts once the load has lost the share `fall` of it. With hardening, the strain of the `outline`
    may reach `strain_limit`. Without, that is None, and the path may instead level off. Any law may have an
    `averaged` limit.
    """

    fall: float
    strain_limit: float | None
    outline: Floats
    averaged: AveragedLimit | None


class Ending(NamedTuple):
    """Why a path ended, at which load factor, and in which of the bar's records. No `stop` means that it held."""

    stop: Stop | None
    factor: float
    row: int


def follow(stepper: Stepper, loads: tuple[Loading, Loading], rules: Rules, target: float, land: bool) -> Ending:
    """Raise the second of `loads` from nothing towards the factor `target`. With `land`, end exactly on it."""
    bar, precision = stepper.bar, stepper.accuracy.precision
    bar.loads = loads
    step = stepper.settle(bar.state, 0.0)
    best = Ending(Stop.PEAK, 0.0, len(bar.records))
    marked_strain = marked_factor = 0.0
    level = False
    for _ in range(_MOST_STEPS):
        if step is None:
            # Once all its fibres have yielded, a hinge has no stiffness, and there may be no step to find.
            return best._replace(stop=Stop.SECTION if level else Stop.NO_CONVERGENCE)
        before = bar.factor, bar.work.scale.max()
        stepper.take(step)
        level = rules.strain_limit is None and _is_level(bar, *before, precision)
        if bar.factor >= best.factor:
            best = Ending(Stop.PEAK, bar.factor, len(bar.records) - 1)
        elif bar.factor < best.factor * (1 - rules.fall):
            return best
        if rules.strain_limit is None and (strain := bar.work.scale.max()) > 2 * marked_strain:
            if -DEFINITE_FALL * bar.factor < bar.factor - marked_factor < precision * bar.factor:
                return best._replace(stop=Stop.SECTION)
            marked_strain, marked_factor = strain, bar.factor
        step, share = _within_limit(stepper, rules)
        if step is None:
            continue
        gain = step.point.factor - bar.factor
        if bar.factor + share * gain >= target:
            return _reach(stepper, step, target, land)
        if share < 1:
            factor = bar.factor + share * gain
            stepper.take(step)
            return Ending(Stop.STRAIN_LIMIT, factor, len(bar.records) - 1) if factor >= best.factor else best
    return best._replace(stop=Stop.STEP_LIMIT)


def _is_level(bar: Bar, factor: float, strain: float, precision: float) -> bool:
    """Whether a hinge has formed, and at the last step's rate, doubling its strain would not change the load."""
    hinged = strain > _HINGE * bar.fibres.yield_strain
    return bool(hinged and abs(bar.factor - factor) < precision * factor * (bar.work.scale.max() / strain - 1))


def _within_limit(stepper: Stepper, rules: Rules) -> tuple[Step | None, float]:
    """A step that goes at most a little beyond the strain limit, and the share of it that lies within."""
    bar, is_limited = stepper.bar, rules.strain_limit or rules.averaged
    step, share = stepper.propose(), 1.0
    for tried in range(1, _MOST_AIMS + 1):
        if step is None or not is_limited or (after := _used_share(bar, step.point.state, rules)) <= 1:
            return step, 1.0
        before = _used_share(bar, bar.state, rules)
        share, length = max(1 - before, 0) / (after - before), bar.size(step.point.state - bar.state)
        # Interpolation errs by the product of the two parts of the step.
        if share * (1 - share) * length**2 <= stepper.accuracy.precision or tried == _MOST_AIMS:
            break
        stepper.length = min(stepper.length, share * length + stepper.accuracy.precision)
        step = stepper.propose()
    return step, share


def _used_share(bar: Bar, state: Floats, rules: Rules) -> float:
    """How near a state is to a strain limit: 1 when it is there."""
    strains, limit = bar.strains(state) @ rules.outline, rules.averaged
    share = float(np.abs(strains).max()) / (rules.strain_limit or np.inf)
    if limit is None:
        return share
    watched = (np.abs(strains) if limit.tension else np.maximum(-strains, 0.0)).max(axis=1)
    return max(share, newton.mean_strain(np.cumsum(bar.member.gaps[:-1]), watched, float(limit.length)) / limit.strain)


def _reach(stepper: Stepper, step: Step, target: float, land: bool) -> Ending:
    """End a path whose next `step` passes the target."""
    bar = stepper.bar
    share = (target - bar.factor) / (step.point.factor - bar.factor)
    last = stepper.settle(bar.state + share * (step.point.state - bar.state), target) if land else step
    if last is None:
        return Ending(Stop.NO_CONVERGENCE, bar.factor, len(bar.records) - 1)
    stepper.take(last)
    return Ending(None, target, len(bar.records) - 1)
