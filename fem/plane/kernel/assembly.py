"""The frame's equations: assembled, factorised and solved."""

from typing import NamedTuple

from fem.plane.kernel import corotation
from fem.plane.kernel.element import RATE, UNBALANCE, Triple, linearise, recover
from fem.plane.kernel.elimination import (
    CURRENT,
    NEXT,
    START,
    add_to_band,
    advance_front,
    eliminate_node,
    factorise,
    substitute,
)
from fem.plane.kernel.records import COROTATIONAL, FIRST_FREEDOM, FIXED, GROWING, HELD, Structure
from fibre.runtime.compiling import Floats, Records, inlined, kernel

_FRONT = 7  # The row of the workspace at which the front begins.


class Balance(NamedTuple):
    """How far a state is from equilibrium, and how many of its modes are unstable."""

    force: float  # The largest unbalanced force.
    misfit: float  # The largest incompatible strain.
    scale: float  # The largest force that an element carries.
    unstable: int


@inlined
def _add_springs(springs: Floats, band: Floats, state: Floats, lack: Floats) -> None:
    for row in range(len(springs)):
        one, other, stiffness = int(springs[row, 0]), int(springs[row, 1]), springs[row, 2]
        force = stiffness * (state[one] - (state[other] if other else 0.0))
        lack[one] -= force
        add_to_band(band, one, one, stiffness)
        if other:
            lack[other] += force
            add_to_band(band, other, other, stiffness)
            add_to_band(band, one, other, -stiffness)


@inlined
def _turn_loads(element: Records, state: Floats, held: float, lack: Floats) -> Triple:
    """Add `turned_load` to what is lacking. Returns its couple, and the two stiffnesses that it adds."""
    load = element.load
    if not (load[GROWING, 0] or load[GROWING, 1] or load[HELD, 0] or load[HELD, 1]):
        return 0.0, 0.0, 0.0
    element.swing[0], element.swing[1], _, _ = corotation.turned_load(
        element, state, load[GROWING, 0], load[GROWING, 1]
    )
    x, y = state[0] * load[GROWING, 0] + held * load[HELD, 0], state[0] * load[GROWING, 1] + held * load[HELD, 1]
    moment, couple, by_both, by_turn_twice = corotation.turned_load(element, state, x, y)
    corotation.add_turned_load(element, moment, couple, lack)
    return couple, -by_both, -by_turn_twice


@kernel
def assemble(s: Structure, control: Records, state: Floats, lack: Floats) -> Balance:
    """Linearise at a state and factorise. `lack` takes the nodal forces that are out of balance."""
    band, front, exact = s.band, s.workspace[_FRONT:], control.kinematics == COROTATIONAL
    for place in range(FIRST_FREEDOM, s.freedoms.shape[1]):
        lack[place] = state[0] * s.freedoms[GROWING, place] + control.held * s.freedoms[HELD, place]
    for row in range(len(band)):
        for i in range(band.shape[1]):
            band[row, i] = 0.0
    _add_springs(s.springs, band, state, lack)
    force = misfit = scale = 0.0
    unstable = 0
    for element in s.elements:
        basic, chord = corotation.corotate(element, state) if exact else corotation.small_rotations(element, state)
        unbalance, gap, hidden = linearise(s.cells, s.fibres, element, state, basic, control.held, s.workspace)
        axial, first, second = state[element.block], state[element.block + 1], state[element.block + 2]
        corotation.take_forces(element, axial, first, second, lack)
        advance_front(front, element.continues)
        couple, swing, string = _turn_loads(element, state, control.held, lack)
        string, shear = string + element.geometric * axial * chord, (first + second + couple) / chord if exact else 0.0
        corotation.add_stiffness(element, (string, shear, swing), CURRENT if element.continues else START, NEXT, front)
        unstable += hidden + (eliminate_node(front, element) if element.continues else 0)
        for i in range(NEXT, 9 if element.closes else 0):
            for j in range(i, 9):
                add_to_band(band, element.freedoms[i], element.freedoms[j], front[i, j])
        scale = max(scale, abs(axial) + max(abs(first), abs(second)) / element.reach)
        force, misfit = max(force, unbalance), max(misfit, gap)
    for element in s.elements:
        for i in range(6):
            place = element.freedoms[i]
            force = max(force, (1 - s.freedoms[FIXED, place]) * abs(lack[place]) / (element.reach if i % 3 == 2 else 1))
    return Balance(force, misfit, scale, unstable + factorise(band, s.freedoms))


@kernel
def solve(elements: Records, band: Floats, vector: Floats, cause: int, share: float) -> None:
    """Turn a state-shaped vector's nodal forces, and a share of the elements' own cause, into a change of state."""
    for element in elements:
        own = element.forces
        corotation.take_forces(element, share * own[cause, 0], share * own[cause, 1], share * own[cause, 2], vector)
    substitute(elements, band, vector)
    for element in elements:
        recover(element, corotation.basic_change(element, vector), cause, share, vector)


@inlined
def correction(s: Structure, lack: Floats) -> None:
    """Turn what `assemble` found lacking into Newton's correction at a constant load."""
    lack[0] = 0.0
    solve(s.elements, s.band, lack, UNBALANCE, 1.0)


@inlined
def load_rate(s: Structure, vector: Floats) -> None:
    """The change of state for a unit rise in the load factor."""
    vector[0] = 1.0
    for place in range(FIRST_FREEDOM, s.freedoms.shape[1]):
        vector[place] = s.freedoms[GROWING, place]
    for element in s.elements:
        corotation.add_turned_load(element, element.swing[0], element.swing[1], vector)
    solve(s.elements, s.band, vector, RATE, 1.0)
