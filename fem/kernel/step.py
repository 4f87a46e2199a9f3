"""One step along the path: a tangent predictor, and Newton's corrector on the plane normal to it."""

from typing import NamedTuple

from fem.kernel.assembly import assemble, respond_to, solve
from fem.kernel.corotation import basic_change
from fem.kernel.layout import FIRST_NODE, STATIONS, Structure
from fem.kernel.measures import deformation, inner, size
from fem.kernel.section import commit, missed_flow
from fibre.compiling import Floats, Records, kernel

LEVEL = 1e-7  # A path is level if its load changes by less than this as its strain doubles.


class Vectors(NamedTuple):
    """State-shaped work vectors. Tangents are scaled so that their largest strain is 1."""

    state: Floats
    tangent: Floats
    trial: Floats
    trial_tangent: Floats
    increment: Floats
    correction: Floats
    lack: Floats
    room: Floats


class Landing(NamedTuple):
    """Where a step ended. `slope` is the load factor's rate there, in the step's own measure of length."""

    converged: bool
    iterations: int
    slope: float
    unstable: int
    force: float


@kernel
def combine(out: Floats, base: Floats, factor: float, direction: Floats) -> None:
    for i in range(len(out)):
        out[i] = base[i] + factor * direction[i]


@kernel
def rescale(out: Floats, factor: float, source: Floats) -> None:
    for i in range(len(out)):
        out[i] = factor * source[i]


@kernel
def correct(structure: Structure, v: Vectors, control: Records, radius: float) -> Landing:
    """Bring the trial state to equilibrium. No correction may strain a section by more than `radius`."""
    elements, rate = structure.elements, v.trial_tangent
    strain = max(size(elements, v.trial), size(elements, v.state))
    previous, setbacks = 1e300, 0
    for iteration in range(control.iterations):
        balance = assemble(structure, v.trial, v.correction, v.lack, v.room)
        control.assemblies += 1
        respond_to(structure, structure.loads, rate)
        along = inner(elements, v.tangent, rate)
        force = max(balance.scale, control.force)
        error = max(balance.force / force, balance.misfit / strain)
        if not abs(along) + abs(v.trial[0]) < 1e300:
            break
        if error < control.residual:
            combine(v.increment, v.trial, -1.0, v.state)
            onward = 1.0 if inner(elements, v.increment, rate) > 0 else -1.0
            slope = onward * inner(elements, v.tangent, v.tangent) / abs(along)
            # A kink can turn the path by more than a right angle. Where the frame is stable, the load rises.
            rising = balance.unstable == 0 and (control.sense > 0 or control.onward)
            if rising and slope * strain < -LEVEL * abs(v.trial[0]):
                onward, slope = -onward, -slope
            rescale(rate, onward / size(elements, rate), rate)
            return Landing(True, iteration, slope, balance.unstable, force)
        setbacks += error > previous
        previous = error
        if setbacks > control.setbacks:
            break
        v.correction[0] = 0.0
        solve(structure, v.correction, 1.0)
        combine(v.correction, v.correction, -inner(elements, v.tangent, v.correction) / along, rate)
        combine(v.trial, v.trial, min(1.0, radius / size(elements, v.correction)), v.correction)
    return Landing(False, 0, 0.0, 0, 0.0)


@kernel
def reversal_error(structure: Structure, v: Vectors, length: float) -> float:
    """The largest force that the step just taken gets wrong in any section."""
    worst, travelled = 0.0, size(structure.elements, v.increment)
    for index in range(len(structure.elements)):
        element = structure.elements[index]
        for i in range(STATIONS):
            step = (
                deformation(element, v.state, i),
                deformation(element, v.trial, i),
                deformation(element, v.tangent, i, length),
                deformation(element, v.trial_tangent, i, travelled),
            )
            worst = max(worst, missed_flow(structure.sections, structure.history, element, i, step))
    return worst


@kernel
def accept(structure: Structure, v: Vectors) -> None:
    """Make the trial state the present one, for the fibres too."""
    for index in range(len(structure.elements)):
        element = structure.elements[index]
        for i in range(STATIONS):
            commit(structure.sections, structure.history, element, i, deformation(element, v.trial, i))
    rescale(v.state, 1.0, v.trial)
    rescale(v.tangent, 1.0, v.trial_tangent)


@kernel
def softest_mode(structure: Structure, v: Vectors, mode: Floats) -> None:
    """Inverse iteration on the stiffness as last factorised. As in buckling, only chords that turn push."""
    push = v.lack
    for dof in range(len(structure.loads)):
        mode[FIRST_NODE + dof] = 1 + (dof * 0.618034) % 1
    for _ in range(20):
        for dof in range(len(structure.loads)):
            push[dof] = 0.0
        for index in range(len(structure.elements)):
            element = structure.elements[index]
            turn = element.length * (basic_change(element, mode)[1] - mode[FIRST_NODE + element.dofs[0] + 2])
            for axis in range(2):
                push[element.dofs[0] + axis] += turn * element.transform[1, axis]
                push[element.dofs[1] + axis] += turn * element.transform[1, 3 + axis]
        respond_to(structure, push, mode)
        rescale(mode, 1 / size(structure.elements, mode), mode)
    mode[0] = 0.0
