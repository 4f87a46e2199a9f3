"""One step along the path: a tangent predictor, and Newton's corrector on the plane normal to it."""

from typing import NamedTuple

from fem.plane.kernel.assembly import assemble, correction, load_rate, solve
from fem.plane.kernel.measures import deformation, inner, size, size_changes
from fem.plane.kernel.records import FIRST_FREEDOM, STATIONS, Structure
from fem.plane.kernel.section import Increment, commit, missed_flow
from fibre.runtime.compiling import Floats, Records, inlined, kernel

LEVEL = 1e-7  # A path is level if its load changes by less than this as its strain doubles. Less is rounding.
AFTER_FAILURE = 0.3  # What a step is cut to when Newton fails.
_TRUST = 2.0  # No correction may strain a section by more than this many steps.
_SETBACKS = 3  # Newton's method is given up once its error has grown more often than this.
_BLUR = 0.1  # Merging cells may smear this share of the force that a step may get wrong.
_INVERSE_ITERATIONS = 20
_GOLDEN = 0.618034  # Its multiples make a first guess that is square to no mode.


class Vectors(NamedTuple):
    """State-shaped work vectors. Tangents are scaled so that their largest strain is 1."""

    state: Floats
    tangent: Floats
    trial: Floats
    trial_tangent: Floats
    change: Floats
    guess: Floats  # Where a leap is to end.
    spare: Floats


class Landing(NamedTuple):
    """Where a step ended. `slope` is the load factor's rate there, in the step's own measure of length."""

    converged: bool
    iterations: int
    slope: float
    unstable: int
    force: float
    length: float


@kernel
def combine(out: Floats, base: Floats, factor: float, direction: Floats) -> None:
    for i in range(len(out)):
        out[i] = base[i] + factor * direction[i]


@kernel
def rescale(out: Floats, factor: float, source: Floats) -> None:
    for i in range(len(source)):
        out[i] = factor * source[i]


@inlined
def predict(v: Vectors, control: Records) -> None:
    """Go along the tangent. If a longer step has been tried, bend towards its end, which `v.change` still holds."""
    if control.leap:
        rescale(v.trial, 1.0, v.guess)
        return
    combine(v.trial, v.state, control.length, v.tangent)
    if control.tried > control.length:
        combine(v.change, v.change, -control.tried, v.tangent)
        combine(v.trial, v.trial, (control.length / control.tried) ** 2, v.change)


@inlined
def _improve(s: Structure, v: Vectors, control: Records, along: float) -> None:
    """Make one of Newton's corrections, which keeps the arc length or else meets the target."""
    correction(s, v.change)
    if control.target:
        strain, by_change, by_rate = size_changes(s.elements, v.trial, v.change, v.trial_tangent)
        rise = (control.target - strain - by_change) / by_rate
    else:
        rise = -inner(s.elements, v.tangent, v.change) / along
    combine(v.change, v.change, rise, v.trial_tangent)
    combine(v.trial, v.trial, min(1.0, _TRUST * control.length / size(s.elements, v.change)), v.change)


@kernel
def correct(s: Structure, v: Vectors, control: Records) -> Landing:
    """Bring the trial state to equilibrium, and leave the whole step in `v.change`."""
    elements, rate = s.elements, v.trial_tangent
    strain = max(size(elements, v.trial), size(elements, v.state))
    previous, setbacks = 1e300, 0
    for iteration in range(control.iterations):
        balance = assemble(s, control, v.trial, v.change)
        control.assemblies += 1
        load_rate(s, rate)
        along = inner(elements, v.tangent, rate)
        force = max(balance.scale, control.force)
        error = max(balance.force / force, balance.misfit / strain)
        if not abs(along) + abs(v.trial[0]) < 1e300:
            break
        if error < control.residual:
            combine(v.change, v.trial, -1.0, v.state)
            onward, unit = 1.0 if inner(elements, v.change, rate) > 0 else -1.0, inner(elements, v.tangent, v.tangent)
            slope = onward * unit / abs(along)
            # A kink can turn the path by more than a right angle. Where the frame is stable, the load rises.
            rising = balance.unstable == 0 and (control.sense > 0 or control.onward)
            if rising and slope * strain < -LEVEL * abs(v.trial[0]):
                onward, slope = -onward, -slope
            rescale(rate, onward / size(elements, rate), rate)
            length = inner(elements, v.tangent, v.change) / unit if control.target else control.length
            return Landing(length > 0, iteration, slope, balance.unstable, force, length)
        previous, setbacks = error, setbacks + (error > previous)
        if setbacks > _SETBACKS:
            break
        _improve(s, v, control, along)
    return Landing(False, 0, 0.0, 0, 0.0, 0.0)


@kernel
def reversal_error(s: Structure, v: Vectors, length: float) -> float:
    """The largest force that the step just taken gets wrong in any section."""
    worst, travelled = 0.0, size(s.elements, v.change)
    for element in s.elements:
        for i in range(STATIONS):
            step = Increment(
                deformation(element, v.state, i, 1.0),
                deformation(element, v.change, i, 1.0),
                deformation(element, v.tangent, i, length),
                deformation(element, v.trial_tangent, i, travelled),
            )
            worst = max(worst, missed_flow(s.cells, s.fibres, element, i, step))
    return worst


@kernel
def accept(s: Structure, v: Vectors, allowed: float) -> bool:
    """Make the trial state the present one, for the sections too. Returns whether their cells still fit."""
    for element in s.elements:
        for i in range(STATIONS):
            if not commit(s.cells, s.fibres, element, i, deformation(element, v.trial, i, 1.0), _BLUR * allowed):
                return False
    rescale(v.state, 1.0, v.trial)
    rescale(v.tangent, 1.0, v.trial_tangent)
    return True


@inlined
def softest_mode(s: Structure, mode: Floats, push: Floats) -> None:
    """Inverse iteration on the stiffness as last factorised. As in buckling, only chords that turn push."""
    for place in range(FIRST_FREEDOM, s.freedoms.shape[1]):
        mode[place] = 1 + (place * _GOLDEN) % 1
    for _ in range(_INVERSE_ITERATIONS):
        for place in range(s.freedoms.shape[1]):
            push[place] = 0.0
        for element in s.elements:
            at, turn = element.freedoms, 0.0
            for axis in range(2):
                turn += element.length * element.turn[axis] * (mode[at[3 + axis]] - mode[at[axis]])
            for axis in range(2):
                push[at[axis]] -= turn * element.turn[axis]
                push[at[3 + axis]] += turn * element.turn[axis]
        solve(s.elements, s.band, push, 0, 0.0)
        rescale(mode, 1 / size(s.elements, push), push)
