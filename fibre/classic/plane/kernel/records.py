"""The tables of a plane structure, as chains of straight links with a section at each station between two of them.

A *segment* is one chain: a member, or its part between two loads or braces. Its first and its last link have no length,
and stand for its ends. A rigid link is a segment of one link and no station. Each segment has axes of its own, in
which angles and forces are positive towards -y, and axial forces in compression.

Statics gives the force in every segment from the loads and a few redundant forces. These, and the angles of the joints
that segments share, are the *border* unknowns. A column has one segment, and at most one of them.

A state is one array: the angle by which each link has turned, each station's axial strain, the border unknowns, and
last the load factor. Lengths are in radii of gyration of a reference section, forces in its squash loads, and strains
in yield strains. A station's curvature and section forces are in the units of its own section.
"""

from typing import NamedTuple, cast

import numpy as np

from fibre.runtime.compiling import Floats, Records

HELD, GROWING = range(2)
FIXED = 1e30  # The spring of an end that cannot turn.
# The columns of the equations: what is out of balance, and its change with the load factor, with a segment's two
# forces, and with the angles of its ends. numba would compile a function anew for each plain integer that it is given.
UNBALANCE, LOAD, ACROSS, ALONG, START, END, WIDTH = cast(list[int], list(np.arange(7)))
BORDER = ACROSS  # In the border's own equations, the unknowns follow the load.

STRUCTURE = np.dtype(
    [
        ("length", "f8"),  # Of its longest member.
        ("yield_strain", "f8"),
        ("stiffens_at", "f8"),  # The least strain at which a plateau ends, which is infinite if there is none.
        ("compressed", "i8"),  # Whether any of its loads may compress it.
        ("forces", "i8"),  # How many of the border unknowns are forces. They come before the angles.
        ("width", "i8"),  # The columns that it needs.
        ("mixed", "i8"),  # Whether the strain limit watches only some of its sections.
        ("tension", "i8"),  # Whether the segments' limits watch that as well as compression.
        ("finite", "f8"),  # 1 for finite rotations, and 0 for small ones. The kernel takes it from the plan.
    ]
)

SEGMENT = np.dtype(
    [
        ("length", "f8"),
        ("lean", "f8", 2),  # The shifts of its ends lengthen it by the first share, and give it the second as a slope.
        ("shared", "i8", 2),  # Whether the angle of its start, and that of its end, is a border unknown.
        ("springs", "f8", 2),  # If not, that end has this spring to the ground,
        ("couples", "f8", (2, 2)),  # and these anticlockwise moments, HELD and GROWING.
        ("loaded", "i8", 2),  # Whether an end has an applied moment, and nothing that restrains its turning.
        ("axial", "f8", 2),  # The forces at its end without any redundant, HELD and GROWING as are the next three.
        ("across", "f8", 2),
        ("along", "f8", 2),  # The loads on each unit of its length, towards its start and towards -y.
        ("uniform", "f8", 2),
        ("terms", "i8", 2),  # Its first `TERM`, and the one after its last.
        ("bodies", "i8", 2),  # For the mechanism, the joint of each end. It is -1 if the ground resists its turning.
        ("limit", "f8", 2),  # The most that the mean strain of its member's outline may be, or 0; and over what length.
        ("joined", "i8"),  # Whether the segment before it is a part of the same member.
        ("first_station", "i8"),  # These four depend on the mesh.
        ("stop_station", "i8"),
        ("first_link", "i8"),
        ("last_link", "i8"),
    ]
)

# One of a segment's four quantities, ACROSS to END, has this `share` of a border unknown.
TERM = np.dtype([("unknown", "i8"), ("column", "i8"), ("share", "f8")])

STATION = np.dtype(
    [
        ("link", "i8"),  # The one before it.
        ("x", "f8"),  # Along all the segments, end to end.
        ("weight", "f8"),  # The length of axis that it stands for.
        ("left", "f8"),  # The share of that length that lies in the link before it.
        ("bowing", "f8"),  # Numerov's term: the links are longer than the arc by this times half the kink squared.
        ("per_kink", "f8"),  # The curvature for a kink of one radian.
        ("bottom", "f8"),  # These six are its section's: see `PROFILE`.
        ("top", "f8"),
        ("area", "f8"),
        ("size", "f8"),
        ("stiffens_at", "f8"),
        ("response", "i8"),
        ("yielded", "i8"),  # Until it yields, a section keeps its memory at rest.
        ("elastic", "i8"),  # Whether it is still so in the trial state.
        ("force", "f8"),
        ("moment", "f8"),
        ("axial", "f8"),  # The tangent: axial stiffness, its centroid, and bending stiffness about that.
        ("centre", "f8"),
        ("bending", "f8"),
        ("kept", "f8", 3),  # The same three at the last equilibrium.
        ("stretch", "f8"),  # The change in length of its axis, and what that and its kink add to its links.
        ("elongation", "f8"),
        ("by_turn", "f8", 2),  # The change in its compression with the turn of each link.
        ("by", "f8", 4),  # Its axial UNBALANCE, and the change of that with the LOAD and the forces ACROSS and ALONG.
    ]
)

LINK = np.dtype(
    [
        ("rest_length", "f8"),
        ("rest_angle", "f8"),
        ("rest_run", "f8"),
        ("rest_rise", "f8"),
        ("axial", "f8", 2),  # The HELD and the GROWING forces in it, without any redundant.
        ("across", "f8", 2),
        ("length", "f8"),
        ("sine", "f8"),
        ("cosine", "f8"),
        ("compression", "f8"),
        ("shear", "f8"),
        ("tie", "f8"),  # The stiffness that ties the curvatures at its two ends together: see `fronts`.
        ("pull", "f8"),  # The tie's force, if those curvatures were equal.
        ("pivot", "f8"),  # Its row of the tangent: the diagonal, and the two entries to the right of that.
        ("coupling", "f8"),
        ("far", "f8"),
    ]
)


class Chain(NamedTuple):
    """A structure on one mesh.

    `springs` has a row for each border unknown: the HELD and the GROWING loads on it, and then the stiffness of the
    springs, which for a force is minus their flexibility. For `stubs`, see `chain`, and for the rest, `tangent`.
    """

    structure: Records
    segments: Records
    terms: Records
    springs: Floats
    stations: Records
    links: Records
    stubs: Records
    columns: Floats
    condensed: Floats
    border: Floats
