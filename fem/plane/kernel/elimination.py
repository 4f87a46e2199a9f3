"""Symmetric elimination: first the nodes inside each member, one after another, and then the band of the joints.

So the time grows in proportion to the elements and to the storeys. Nothing is pivoted, and the negative
pivots count the unstable modes. A member's front holds three nodes: the one to go, the next, and its start.
"""

from fem.plane.kernel.records import FIRST_FREEDOM, FIXED
from fibre.runtime.compiling import Floats, Records, inlined, kernel

CURRENT, NEXT, START = 0, 3, 6


@inlined
def advance_front(front: Floats, continues: int) -> None:
    """Make the next node the current one, or begin a new member. Only the upper triangle is ever read."""
    for i in range(3):
        for j in range(3):
            front[i, j] = front[NEXT + i, NEXT + j] if continues else 0.0
            front[i, START + j] = front[NEXT + i, START + j] if continues else 0.0
            front[START + i, START + j] = front[START + i, START + j] if continues else 0.0
            front[i, NEXT + j] = front[NEXT + i, NEXT + j] = front[NEXT + i, START + j] = 0.0


@inlined
def eliminate_node(front: Floats, element: Records) -> int:
    """Eliminate the current node, and keep its rows in the element. Returns the negative pivots."""
    negatives = 0
    for pivot in range(3):
        negatives += front[pivot, pivot] < 0
        inverse = element.pivots[pivot, pivot] = 1 / front[pivot, pivot]
        for i in range(pivot + 1, 9):
            multiplier = element.pivots[pivot, i] = front[pivot, i] * inverse
            for j in range(i, 9):
                front[i, j] -= multiplier * front[pivot, j]
    return negatives


@inlined
def add_to_band(band: Floats, one: int, other: int, entry: float) -> None:
    band[min(one, other) - FIRST_FREEDOM, abs(one - other)] += entry


@kernel
def factorise(band: Floats, freedoms: Floats) -> int:
    """Hold the supports, and overwrite the band with L·D·Lᵀ, keeping 1/D. Returns the negative pivots."""
    size, width = band.shape
    negatives = 0
    for row in range(size):
        if freedoms[FIXED, FIRST_FREEDOM + row]:
            for i in range(width):
                band[row, i] = 0.0  # An infinite pivot: nothing passes through it, and it never moves.
            continue
        negatives += band[row, 0] < 0
        inverse = band[row, 0] = 1 / band[row, 0]
        for i in range(1, min(width, size - row)):
            multiplier = band[row, i] * inverse
            for j in range(i, width if multiplier else 0):
                band[row + i, j - i] -= multiplier * band[row, j]
            band[row, i] = multiplier
    return negatives


@kernel
def substitute(elements: Records, band: Floats, vector: Floats) -> None:
    """Overwrite the nodal forces in a state-shaped vector with the displacements that they cause."""
    size, width = band.shape
    for element in elements:
        for pivot in range(3 if element.continues else 0):
            value = vector[element.freedoms[pivot]]
            for i in range(pivot + 1, 9):
                vector[element.freedoms[i]] -= element.pivots[pivot, i] * value
    for row in range(size):
        for i in range(1, min(width, size - row)):
            vector[FIRST_FREEDOM + row + i] -= band[row, i] * vector[FIRST_FREEDOM + row]
    for row in range(size - 1, -1, -1):
        value = vector[FIRST_FREEDOM + row] * band[row, 0]
        for i in range(1, min(width, size - row)):
            value -= band[row, i] * vector[FIRST_FREEDOM + row + i]
        vector[FIRST_FREEDOM + row] = value
    for index in range(len(elements) - 1, -1, -1):
        element = elements[index]
        for pivot in range(2 if element.continues else -1, -1, -1):
            value = vector[element.freedoms[pivot]] * element.pivots[pivot, pivot]
            for i in range(pivot + 1, 9):
                value -= element.pivots[pivot, i] * vector[element.freedoms[i]]
            vector[element.freedoms[pivot]] = value
