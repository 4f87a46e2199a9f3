"""Equilibrium at one value of the control.

The control is the outline strain that grows fastest. It is chosen anew at each iteration, so it
keeps growing in double curvature, and moves to a hinge as soon as one forms.
"""

from typing import NamedTuple

from fibre.classic.kernel.differences import (
    CURVATURE,
    DEFLECTION,
    LOAD,
    MOMENT,
    PARAMETERS,
    SHEAR,
    START,
    STRAIN,
    UNBALANCE,
    Bar,
    deflect,
    end_conditions,
    linearise,
    march,
    minor,
    solution,
)
from fibre.compiling import Floats, inlined, kernel


class Control(NamedTuple):
    """A weighted sum of one station's strain, curvature and deflection. A station of -1 leaves the choice open."""

    station: int
    strain: float
    curvature: float
    deflection: float


class Room(NamedTuple):
    """The last equilibrium and its tangent, the trial and its tangent, and work space."""

    old: Floats
    old_rate: Floats
    new: Floats
    new_rate: Floats
    change: Floats
    rows: Floats


@inlined
def read(control: Control, state: Floats) -> float:
    j = control.station
    bending = control.curvature * state[CURVATURE, j] + control.deflection * state[DEFLECTION, j]
    return float(control.strain * state[STRAIN, j] + bending)


@kernel
def fastest_edge(bar: Bar, state: Floats) -> Control:
    """The point of the outline with the largest strain, with the sign that makes it positive."""
    best, largest = Control(0, 1.0, 0.0, 0.0), -1.0
    for j in range(len(bar.stations)):
        for y in bar.edges:
            strain = state[STRAIN, j] - y * state[CURVATURE, j]
            if abs(strain) > largest:
                sign = 1.0 if strain > 0 else -1.0
                best, largest = Control(j, sign, -sign * y, 0.0), abs(strain)
    return best


@kernel
def largest_strain(bar: Bar, state: Floats) -> float:
    return read(fastest_edge(bar, state), state)


@kernel
def add(out: Floats, base: Floats, factor: float, other: Floats) -> None:
    for row in range(out.shape[0]):
        for j in range(out.shape[1]):
            out[row, j] = base[row, j] + factor * other[row, j]


@kernel
def copy(out: Floats, source: Floats, factor: float) -> None:
    for row in range(out.shape[0]):
        for j in range(out.shape[1]):
            out[row, j] = factor * source[row, j]


@kernel
def _freest(rows: Floats) -> int:
    """The parameter that the end conditions bind least."""
    best, largest = LOAD, -1.0
    for held in range(4):
        size = abs(minor(rows, (held + 1) % 4, (held + 2) % 4, (held + 3) % 4))
        if size > largest:
            best, largest = held, size
    return best


@kernel
def examine(bar: Bar, room: Room, state: Floats) -> tuple[float, bool]:
    """Linearise at a state, and leave its tangent in `new_rate`. Returns its unbalance, and whether it is stable."""
    deflect(bar, state)
    unbalance = linearise(bar, room.old, state)
    nodes = march(bar, state)
    end_conditions(bar, state, room.rows)
    held = _freest(room.rows)
    solution(bar, room.rows, held, held, room.new_rate)
    return unbalance, _is_stable(bar, room.rows, nodes)


@kernel
def _is_stable(bar: Bar, rows: Floats, nodes: int) -> bool:
    """The determinant under a constant load changes sign at each critical state. Sturm's count tells none from two."""
    redundant = int(bar.fixed[0]) + int(bar.fixed[1]) - int(bar.free)
    if nodes == redundant == 2:
        # Releasing end 2 must then give one unstable mode, and not two.
        released = (rows[0, MOMENT] - rows[0, SHEAR]) * rows[2, START] + rows[0, START] * (
            rows[2, SHEAR] - rows[2, MOMENT]
        )
        if released > 0:
            return False
    return nodes <= redundant and minor(rows, MOMENT, SHEAR, START) > 0


@kernel
def settle(
    bar: Bar, room: Room, chosen: Control, step: float, tolerance: float, iterations: int
) -> tuple[int, bool, Control]:
    """Newton's method on the trial state. Returns the iterations (0 if it failed), stability, and the control."""
    control = chosen
    for iteration in range(1, iterations + 1):
        unbalance, stable = examine(bar, room, room.new)
        if chosen.station < 0:
            control = fastest_edge(bar, room.new_rate)
        # The first iteration takes up the products that the predictor leaves out of the end conditions.
        if iteration > 1 and unbalance < tolerance * abs(room.new[PARAMETERS, LOAD]):
            return iteration, stable, control
        solution(bar, room.rows, _freest(room.rows), UNBALANCE, room.change)
        add(room.change, room.change, -read(control, room.change) / read(control, room.new_rate), room.new_rate)
        size = largest_strain(bar, room.change)
        if not size + abs(room.change[PARAMETERS, LOAD]) < 1e100:
            break
        add(room.new, room.new, min(1.0, 3 * step / size), room.change)
    return 0, False, control
