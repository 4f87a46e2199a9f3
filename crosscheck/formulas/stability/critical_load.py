"""An elastic critical state, and the name of its mode."""

import math
from collections.abc import Collection
from dataclasses import dataclass

from fibre import Column
from fibre.loads import components

V, W, TWIST = "y", "z", "twist"  # The three movements, in the words of a brace.


@dataclass(frozen=True)
class CriticalLoad:
    """The factor on a member's growing loads at which it buckles elastically, and its axial force then, in N.

    Without [loads], the factor is on A·fy. It is 0 if the held loads alone buckle the member, or if it is
    a mechanism along z, as a "pinned-free" one is. `mode` is "flexural", "torsional", "flexural-torsional" or
    "lateral-torsional", and `moves` lists "y", "z" and "twist".
    """

    load_factor: float
    load: float
    mode: str
    moves: tuple[str, ...]


def critical_load(column: Column, factor: float, moves: Collection[str]) -> CriticalLoad:
    """A member's critical state at this load factor, in a mode that couples these movements."""
    growing = column.growing_loads
    if TWIST not in moves:
        mode = "flexural"
    elif len(moves) == 1:
        mode = "torsional"
    else:
        mode = "lateral-torsional" if has_bending_loads(column) else "flexural-torsional"
    axial = factor * growing.axial + (growing.held.axial if growing.held else 0.0)
    return CriticalLoad(factor, axial, mode, tuple(moves))


def is_flexure(factor: float, untwisted: float) -> bool:
    """Whether a mode is pure flexure: with its twist held, it comes at the same load factor."""
    return math.isclose(factor, untwisted, rel_tol=1e-6)


def has_bending_loads(column: Column) -> bool:
    """Whether it has transverse loads or end moments, as opposed to an axial force, however eccentric."""
    return any(each.kind.effect != "axial" for loads in column.growing_loads.sets for each in components(loads))
