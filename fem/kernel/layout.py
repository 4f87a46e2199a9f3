"""The arrays that the kernel works on.

All unknowns form one state vector: the load factor; then u, v and the rotation of each node; then,
for each element, its three basic forces and the strain and curvature at each of its stations.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fibre.compiling import Floats, Integers, Records

STATIONS = 5
FIRST_NODE = 1
STRAIN, CURVATURE = 3, 3 + STATIONS  # Offsets in an element's block, after N, M1 and M2.
BLOCK = 3 + 2 * STATIONS

# The fibres of one material in one section. Stresses are kept as stress over E.
GROUP = np.dtype(
    [
        ("first", "i8"),
        ("last", "i8"),
        ("ramps", "i8", 2),  # Its rows in `Laws`. A bilinear law has none.
        ("cubics", "i8", 2),
        ("yield_strain", "f8"),
        ("hardening", "f8"),
        ("modulus", "f8"),
    ]
)

ELEMENT = np.dtype(
    [
        ("dofs", "i8", 2),  # The first freedom of each end node.
        ("block", "i8"),  # Where its unknowns begin in the state vector.
        ("groups", "i8", 2),
        ("first", "i8"),  # Its first fibre, and how many it has.
        ("fibres", "i8"),
        ("history", "i8"),  # Station s keeps its fibre f at history + s·fibres + f.
        ("continues", "i8"),  # 1 if the element before it belongs to the same member.
        ("dx", "f8"),
        ("dy", "f8"),
        ("length", "f8"),
        ("tilt", "f8"),  # The bow's slope, where second-order kinematics keep the nodes on the straight axis.
        ("bow", "f8", STATIONS),  # The offset from the chord at rest.
        ("bottom", "f8"),
        ("top", "f8"),
        ("reach", "f8"),  # The larger distance from the centroid to the outline.
        ("axial", "f8"),  # EA and EI
        ("bending", "f8"),
        # What `linearise` leaves behind for the substitution that follows it.
        ("hinge", "i8", STATIONS),
        ("compliance", "f8", STATIONS),
        ("shift", "f8", STATIONS),
        ("stretch", "f8", STATIONS),
        ("curvatures", "f8", (4, STATIONS)),
        ("stiffness", "f8", (3, 3)),
        ("forces", "f8", 3),
        ("transform", "f8", (3, 6)),
    ]
)


class Laws(NamedTuple):
    """The laws that are not bilinear: see `fem.kernel.law`."""

    ramps: Floats
    cubics: Floats


class Room(NamedTuple):
    """Space to work on the fibres of one group."""

    strains: Floats
    limits: Floats
    slopes: Floats
    cells: NDArray[np.uint64]


class Sections(NamedTuple):
    """The fibres of every section, end to end. `rigidity` is a fibre's E·A."""

    y: Floats
    rigidity: Floats
    groups: Records
    laws: Laws
    room: Room


class History(NamedTuple):
    """For each fibre at each station: the strain at which it is free of stress, and its plastic strain in all."""

    offset: Floats
    hardened: Floats


class Structure(NamedTuple):
    """A meshed frame. `band` is room for the stiffness: row i holds the entries from the diagonal on."""

    elements: Records
    sections: Sections
    history: History
    loads: Floats
    fixed: Integers
    band: Floats
    second_order: bool
