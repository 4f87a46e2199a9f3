"""Starting a mesh from the one before.

While no fibre unloads, a state does not depend on the way to it. So a finer mesh leaps there in its first
step, with the coarser mesh's state as the predictor. That step is judged like any other.
"""

import math

from fem.plane.kernel.element import WEIGHTS, XI, deflection
from fem.plane.kernel.measures import size
from fem.plane.kernel.records import CURVATURE, FIRST_FREEDOM, STATIONS, STRAIN, Structure
from fibre.runtime.compiling import Floats, Records, inlined, kernel

_SHORT_OF_END = 0.99  # A leap ends below this share of the strain at the coarser mesh's collapse load.
# The leap's largest strain is at most this times stride·fy/E. So finer meshes see a fibre that unloads and reloads.
_LONGEST = 2.5


@inlined
def guide_row(elements: Records, path: Floats, control: Records, top: int) -> int:
    """The row of a path to which the next mesh can leap, or 0."""
    if control.forked or control.held_rows or control.limit_points < 0:
        return 0
    row = min(control.calm_rows, top)
    longest = min(_SHORT_OF_END * size(elements, path[top]), _LONGEST * control.stride * control.yield_strain)
    while row and size(elements, path[row]) > longest:
        row -= 1
    return int(row)


@kernel
def _quartic(guide: Floats, first: int, xi: float) -> float:
    """Lagrange's polynomial through the values at an element's stations, which begin at `first`."""
    total = 0.0
    for i in range(STATIONS):
        term = guide[first + i]
        for j in range(STATIONS):
            term *= (xi - XI[j]) / (XI[i] - XI[j]) if i != j else 1.0
        total += term
    return total


@inlined
def _place_end(element: Records, state: Floats, exact: bool) -> None:
    """Put an element's second node where its strains take it from the first."""
    at, elongation, first, second = element.freedoms, 0.0, 0.0, 0.0
    for i in range(STATIONS):
        weight, curvature = WEIGHTS[i] * element.length, state[element.block + CURVATURE + i]
        bowing = curvature * (deflection(element, state, i) + element.bow[i]) / 2
        elongation += weight * (state[element.block + STRAIN + i] + bowing)
        first, second = first + weight * (XI[i] - 1) * curvature, second + weight * XI[i] * curvature
    turn, stretch = state[at[2]] - first, elongation / element.length
    along, across = stretch - element.geometric * turn * (element.tilt + turn / 2), turn
    if exact:
        along, across = (1 + stretch) * math.cos(turn) - 1, (1 + stretch) * math.sin(turn)
    state[at[3]] = state[at[0]] + along * element.dx - across * element.dy
    state[at[4]] = state[at[1]] + along * element.dy + across * element.dx
    state[at[5]] = turn + second


@kernel
def spread(s: Structure, coarser: Records, guide: Floats, state: Floats, exact: bool) -> None:
    """Carry the state `guide`, of the elements of a `coarser` mesh, over to this mesh."""
    for place in range(FIRST_FREEDOM + len(s.band)):
        state[place] = guide[place]
    index = 0
    for element in s.elements:
        for i in range(STATIONS):
            along = element.ends[0] * (1 - XI[i]) + element.ends[1] * XI[i]
            while coarser[index].member < element.member or (
                not coarser[index].closes and coarser[index].ends[1] <= along
            ):
                index += 1
            old = coarser[index]
            xi = (along - old.ends[0]) / (old.ends[1] - old.ends[0])
            for field in (STRAIN, CURVATURE):
                state[element.block + field + i] = _quartic(guide, old.block + field, xi)
            state[element.block] = guide[old.block]
        if not element.closes:
            _place_end(element, state, exact)
