"""The arrays that the kernels read and write."""

from typing import NamedTuple

from fibre.runtime.compiling import Floats, Integers

# What a station knows of the member's shape. AXIAL is the strain of the shear centre's axis, an unknown of its own.
# RIPPLE is the one mode of twist whose rate is zero at every station of an element.
SLOPE_Y, CURVATURE_Y, SLOPE_Z, CURVATURE_Z, TWIST, TWIST_RATE, TWIST_CURVATURE, AXIAL, RIPPLE = range(9)
LOCALS = 9

# A fibre's strain is its arms (1, -y, -z, -ω, r²) times these strains of its section.
STRETCH, BENDING_Y, BENDING_Z, WARPING, WAGNER = range(5)
STRAINS = 5

# A station's share of a set of loads: the axial force times its length, the transverse forces times their height,
# and at an end the moments of the axial force about the shear centre, which turn with the section.
THRUST, RAISED, END_Y, END_Z = range(4)
HELD, GROWING = range(2)

BAND = 26  # The unknowns of one element: ten at each node, and six inside.


class Laws(NamedTuple):
    """First loading beyond the elastic line. Material m has the rows `first[m]` to `first[m + 1]` of `pieces`.

    A row holds the strain at which a piece begins, and the four coefficients of its cubic in the strain from there.
    """

    modulus: Floats
    first: Integers
    pieces: Floats


class Fibres(NamedTuple):
    """A section's fibres, of which material m has those from `first[m]` to `first[m + 1]`.

    `arms` has a column for each fibre, and `corners` one for each corner of the outline. `plastic` and `hardening`
    are the plastic strain that leaves a fibre with its residual stress, and the sum of plastic strains behind it.
    `elastic` is the section's elastic stiffness, and `locked` its forces at no strain. No fibre yields while the
    strains, each times the `reach` of its arms, add up to less than the `margin`.
    """

    arms: Floats
    area: Floats
    first: Integers
    plastic: Floats
    hardening: Floats
    corners: Floats
    elastic: Floats
    locked: Floats
    reach: Floats
    margin: float


class Stations(NamedTuple):
    """The member. Local quantity k of station s is `initial[s, k]` plus `shape[s, k]` times the `unknown[s, k]`.

    `length` is a station's share of the member, and `torsion` is G·J. `springs` is a stiffness on each unknown.
    `loads[set, s]` is a station's share of the held or the growing loads, and `forces[set]` is the part of them that
    does not depend on the member's shape. `released` is 1 for the stations of `fem.space.kernel.free_end`.
    """

    shape: Floats
    unknown: Integers
    initial: Floats
    length: Floats
    torsion: float
    springs: Floats
    loads: Floats
    forces: Floats
    released: Integers


class MemberTables(NamedTuple):
    """One discretisation. `energy` is twice the elastic energy of the whole member at yield, which scales norms."""

    stations: Stations
    fibres: Fibres
    laws: Laws
    energy: float


class History(NamedTuple):
    """The plastic strain, and the sum of plastic strains, of every fibre at every station.

    Each station also has its `margin`, as in `Fibres`, and its last `warping` strain.
    """

    plastic: Floats
    hardening: Floats
    margin: Floats
    warping: Floats


class Scratch(NamedTuple):
    """Workspace for one station: see `fem.space.kernel.station`."""

    local: Floats
    strains: Floats
    at_rest: Floats
    jacobian: Floats
    forces: Floats
    stiffness: Floats
    gradient: Floats
    hessian: Floats
    columns: Floats
    stress: Floats
    flow: Floats
    modulus: Floats


class Equations(NamedTuple):
    """The equations at a trial state. Matrices are symmetric bands: row i holds the entries (i, i), (i, i + 1), ...

    `load` is the change of the external forces with the load factor. `metric` is the elastic stiffness, by which
    lengths along the path are measured. `resultants` has the section forces of each station.
    """

    residual: Floats
    load: Floats
    tangent: Floats
    factors: Floats
    metric: Floats
    metric_factors: Floats
    resultants: Floats


class Vectors(NamedTuple):
    """The last state of equilibrium, the trial state, the unit direction of the step, and workspace."""

    accepted: Floats
    trial: Floats
    direction: Floats
    normal: Floats
    correction: Floats
    rate: Floats
    spare: Floats


class Workspace(NamedTuple):
    """Everything that changes along a path."""

    history: History
    scratch: Scratch
    equations: Equations
    vectors: Vectors
