"""The frame's equations: assembled, factorised and solved."""

from typing import NamedTuple

from fem.kernel.banded import factorise, substitute
from fem.kernel.corotation import (
    Chord,
    basic_change,
    corotated,
    geometric_stiffness,
    second_order,
    store_transform,
)
from fem.kernel.element import linearise, recover
from fem.kernel.layout import FIRST_NODE, Structure
from fibre.compiling import Floats, Records, inlined, kernel


class Balance(NamedTuple):
    """How far a state is from equilibrium, and how many of its modes are unstable."""

    force: float  # The largest unbalanced force.
    misfit: float  # The largest incompatible strain.
    scale: float  # The largest force that an element carries.
    unstable: int


@inlined
def _dof(element: Records, i: int) -> int:
    return int(element.dofs[0] + i if i < 3 else element.dofs[1] + i - 3)


@inlined
def _scatter(structure: Structure, element: Records, chord: Chord, state: Floats, lack: Floats, rhs: Floats) -> None:
    t, k, block = element.transform, element.stiffness, element.block
    for i in range(6):
        row = _dof(element, i)
        a, b, c = t[0, i], t[1, i], t[2, i]
        lack[row] -= a * state[block] + b * state[block + 1] + c * state[block + 2]
        rhs[row] -= a * element.forces[0] + b * element.forces[1] + c * element.forces[2]
        ka = a * k[0, 0] + b * k[1, 0] + c * k[2, 0]
        kb = a * k[0, 1] + b * k[1, 1] + c * k[2, 1]
        kc = a * k[0, 2] + b * k[1, 2] + c * k[2, 2]
        for j in range(i, 6):
            column = _dof(element, j)
            entry = ka * t[0, j] + kb * t[1, j] + kc * t[2, j] + geometric_stiffness(element, chord, state, i, j)
            structure.band[min(row, column), abs(column - row)] += entry


@inlined
def _hold_supports(structure: Structure, lack: Floats, rhs: Floats) -> None:
    band = structure.band
    for dof in structure.fixed:
        for i in range(band.shape[1]):
            band[dof, i] = 0.0
            band[max(dof - i, 0), min(i, dof)] = 0.0
        band[dof, 0], lack[dof], rhs[dof] = 1.0, 0.0, 0.0


@kernel
def assemble(structure: Structure, state: Floats, correction: Floats, lack: Floats, room: Floats) -> Balance:
    """Linearise at a state and factorise. The nodal part of `correction` takes the right-hand side."""
    band, rhs = structure.band, correction[FIRST_NODE:]
    for row in range(len(band)):
        lack[row], rhs[row] = state[0] * structure.loads[row], 0.0
        for i in range(band.shape[1]):
            band[row, i] = 0.0
    force = misfit = scale = 0.0
    unstable = 0
    for index in range(len(structure.elements)):
        element = structure.elements[index]
        chord = second_order(element, state) if structure.second_order else corotated(element, state)
        store_transform(element, chord)
        unbalance, gap, hidden = linearise(structure.sections, structure.history, element, state, chord.basic, room)
        _scatter(structure, element, chord, state, lack, rhs)
        moment = max(abs(state[element.block + 1]), abs(state[element.block + 2]))
        scale = max(scale, abs(state[element.block]) + moment / element.reach)
        force, misfit, unstable = max(force, unbalance), max(misfit, gap), unstable + hidden
    _hold_supports(structure, lack, rhs)
    for index in range(len(structure.elements)):
        element = structure.elements[index]
        for dof in element.dofs:
            force = max(force, abs(lack[dof]) + abs(lack[dof + 1]) + abs(lack[dof + 2]) / element.reach)
    for row in range(len(band)):
        rhs[row] += lack[row]
    return Balance(force, misfit, scale, unstable + factorise(band))


@kernel
def solve(structure: Structure, vector: Floats, unbalanced: float) -> None:
    """Turn the nodal forces in a state-shaped vector into the change of state that they cause."""
    substitute(structure.band, vector[FIRST_NODE:])
    for index in range(len(structure.elements)):
        element = structure.elements[index]
        recover(element, basic_change(element, vector), unbalanced, vector)


@kernel
def respond_to(structure: Structure, loads: Floats, vector: Floats) -> None:
    """The change of state for a unit rise in the factor on these loads."""
    vector[0] = 1.0
    for row in range(len(structure.loads)):
        vector[FIRST_NODE + row] = loads[row]
    for dof in structure.fixed:
        vector[FIRST_NODE + dof] = 0.0
    solve(structure, vector, 0.0)
