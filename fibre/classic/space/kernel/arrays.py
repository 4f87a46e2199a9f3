"""What the compiled code reads and writes.

The unknowns are one flat array, with four to a node: the axial strain at the shear centre, and v, w and φ,
each with its imperfection. The stations are nodes 1 to n + 1. Nodes 0 and n + 2 hold the slopes of the two ends.
"""

from typing import NamedTuple

from fibre.runtime.compiling import Floats, Integers

AXIAL, V, W, TWIST = range(4)
PER_NODE = 4
STENCIL = 3 * PER_NODE  # A station's energy depends on itself and its two neighbours.
MEASURES = 5  # The generalised strains: axial strain, two curvatures, φ″, and φ′²/2.


class MemberTables(NamedTuple):
    """The member on a grid, in N and mm.

    Gap j lies between nodes j and j + 1. Its slope is `behind`[j] times the first plus `ahead`[j] times the
    second, and the two outer gaps have no length. `free` is 0 for an unknown that is held, and 1 otherwise.
    `arms` is the (y, z) of the axial force at each end, from the shear centre. `leverage` turns the axial
    strain, v″, w″, φ″, φ′ and the slopes into about the strain that they cause. `second_order` is 1 or 0.
    """

    gaps: Floats
    behind: Floats
    ahead: Floats
    initial: Floats
    free: Floats
    springs: Floats
    arms: Floats
    leverage: Floats
    torsional_stiffness: float
    second_order: float


class Loading(NamedTuple):
    """One set of loads: the compression, the forces on the unknowns, and force times height at each station."""

    axial: float
    forces: Floats
    raised: Floats


class Fibres(NamedTuple):
    """Points of the section. The rows of `levers` are -y, -z, -ω and r², from the shear centre.

    A row of `laws` is a piece of first loading: its first and last strain, then the coefficients of a cubic.
    """

    levers: Floats
    area: Floats
    modulus: Floats
    laws: Floats
    yield_strain: float


class History(NamedTuple):
    """What each fibre of each station remembers.

    `unstrained` is the stress that elastic unloading to no strain would leave. `strength` is the stress at
    which it yields again, `plastic` the plastic strain summed without sign, and `piece` its row of the laws.
    """

    unstrained: Floats
    strength: Floats
    plastic: Floats
    piece: Integers


class Workspace(NamedTuple):
    """Arrays that every iteration fills anew. `band`[j, d] is the stiffness between unknowns j + d and j.

    `pattern` is the derivative of `residual` by the load factor, and `tangent` that of the unknowns.
    `scale` is the strain against which each station's changes are judged.
    """

    band: Floats
    residual: Floats
    pattern: Floats
    tangent: Floats
    correction: Floats
    scale: Floats
    resultants: Floats
    strains: Floats
    stress: Floats
    stiffness: Floats
    section: Floats
    stencils: Floats
    gradients: Floats
