"""The exchange method, for a linear programme with few unknowns and endless constraints.

It keeps as many constraints as there are unknowns, and swaps one of them for one that is broken. A constraint is a row
of terms whose product with the vertex is at most 0. The first term is a constant, and the second unknown is maximised.
"""

import math

from fibre.runtime.compiling import Floats, inlined, kernel

CONSTANT, FACTOR = range(2)

FAR = 1e6  # The unknowns start at this bound. Loads are scaled so that a load factor is near 1.
BROKEN = 1e-11  # A constraint holds if it is broken by less than this, or by less than this share of its terms.
_ROUNDING = 3e-14  # Of the largest unknown: what the sums that give a vertex lose.
_TIE_BREAK = 1e-13  # What the other unknowns count for beside the load factor, so that no exchange is in vain.
_LEAST_RELIEF = 1e-9  # The cosine between an edge and a constraint. Less is rounding, and would throw the vertex off.


@inlined
def dot(one: Floats, other: Floats) -> float:
    total = 0.0
    for index in range(len(one)):
        total += one[index] * other[index]
    return total


@kernel
def is_broken(terms: Floats, vertex: Floats) -> bool:
    """Beyond rounding, of which every unknown has some from those that are still far away."""
    size = largest = 0.0
    for index in range(len(terms)):
        size, largest = size + abs(terms[index] * vertex[index]), max(largest, abs(vertex[index]))
    return dot(terms, vertex) > BROKEN * max(size, 1.0) + _ROUNDING * largest


@inlined
def start_far_away(vertex: Floats, edges: Floats) -> None:
    """The first constraints only keep each unknown below `FAR`."""
    for k in range(len(vertex)):
        vertex[k], edges[k, k], edges[0, k] = FAR if k else 1.0, -1.0, -FAR


@inlined
def _length(terms: Floats) -> float:
    """Without the constant."""
    return math.sqrt(dot(terms[FACTOR:], terms[FACTOR:]))


@kernel
def exchange(vertex: Floats, edges: Floats, broken: Floats) -> bool:
    """Move from a vertex, along the edge that costs the least load, until the constraint `broken` holds.

    Row k of `edges` loosens the vertex's constraint k by 1, and row 0 holds those constraints' constants.
    Returns False if no edge helps, which means that the constraint is broken by rounding alone.
    """
    best, least, size = 0, math.inf, _length(broken)
    for k in range(FACTOR, len(edges)):
        relief, cost = -dot(broken, edges[k]), -edges[k, FACTOR]
        for other in range(FACTOR + 1, len(edges)):
            cost -= _TIE_BREAK * edges[k, other]
        if relief > _LEAST_RELIEF * size * _length(edges[k]) and cost / relief < least:
            best, least = k, cost / relief
    if not best:
        return False
    relief, edges[0, best] = -dot(broken, edges[best]), broken[CONSTANT]
    for index in range(FACTOR, len(edges)):
        edges[best, index], vertex[index] = edges[best, index] / relief, 0.0
    for k in range(FACTOR, len(edges)):
        share = dot(broken, edges[k]) if k != best else 0.0
        for index in range(FACTOR, len(edges)):
            edges[k, index] += share * edges[best, index]
            vertex[index] += edges[0, k] * edges[k, index]
    return True
