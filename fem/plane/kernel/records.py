"""The arrays that the kernel works on. Every stress in them is over E, and so is a strain.

All unknowns form one state vector: the load factor; the freedoms of the joints; u, v and the rotation of
each node inside a member; and, for each element, its three basic forces and the strain and curvature at
each of its stations.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fibre.runtime.compiling import Floats, Records

STATIONS = 5
FIRST_FREEDOM = 1
STRAIN, CURVATURE = 3, 3 + STATIONS  # Places in an element's block, after N, M1 and M2.
BLOCK = 3 + 2 * STATIONS

COROTATIONAL, SECOND_ORDER, FIRST_ORDER = range(3)
HELD, GROWING, FIXED = range(3)  # What is known of a freedom: its two loads, and 1 if a support holds it.
ELASTIC, PERFECTLY_PLASTIC, HARDENING = range(3)  # The `response` of a member's section to a large strain.

# A slice of one part of a section, whose residual stress is linear in y.
BAND = np.dtype(
    [
        ("first", "i8"),  # Its rows in the table of widths.
        ("last", "i8"),
        ("low", "f8"),
        ("high", "f8"),
        ("stress_low", "f8"),
        ("stress_high", "f8"),
        ("spread", "f8"),  # Across the width, the stress runs evenly through ± spread.
        ("share", "f8"),  # The fraction of the part's width that it takes.
    ]
)

# What one material makes up of one section.
GROUP = np.dtype(
    [
        ("first_band", "i8"),
        ("last_band", "i8"),
        ("first_corner", "i8"),  # A law without corners is smooth.
        ("last_corner", "i8"),
        ("slope", "f8"),  # The tail, as in `fibre.Curve`. Each power is a coefficient, a scale and an exponent.
        ("power", "f8", 3),
        ("second_from", "f8"),
        ("second_power", "f8", 3),
        ("knee", "f8"),  # The cubics span even steps of x/(x + knee), where x is the strain of the tail.
        ("modulus", "f8"),
        ("area", "f8"),  # Of the whole section, as are the levels of its outline.
        ("bottom", "f8"),
        ("top", "f8"),
        ("first_cubic", "i8"),  # Once its tail is tabulated. A law without cubics is straight after its last corner.
        ("last_cubic", "i8"),
        ("first", "i8"),  # Its strips, once it is cut.
        ("last", "i8"),
    ]
)

MEMBER = np.dtype(
    [
        ("freedoms", "i8", 6),
        ("first_group", "i8"),
        ("last_group", "i8"),
        ("tapered", "i8"),  # 1 if each further station along it has as many groups of its own, after the first one's.
        ("response", "i8"),
        ("x", "f8"),  # Its start, and the way from there to its end, in the perfect frame.
        ("y", "f8"),
        ("dx", "f8"),
        ("dy", "f8"),
        ("shifts", "f8", 4),  # How far its start, and then its end, lie from there at rest, along x and y.
        ("limit", "f8", 2),  # The most that its outline's mean strain may be, or 0; and the length of that mean.
        ("joined", "i8"),  # 1 if the row before it is a part of the same member.
        ("share", "f8"),  # Its count of elements, over the level of the mesh.
        ("grading_start", "f8"),
        ("grading_end", "f8"),
        ("elastic", "f8", 2),  # The fractions of its length between which a coarser mesh stayed elastic.
        ("loads", "f8", 4),  # For each mm of its length: held along x and y, and then growing.
    ]
)

# A piece of a section over which everything is linear. Names that end in 0 and 1 are the values at its ends.
CELL = np.dtype(
    [
        ("y0", "f8"),
        ("y1", "f8"),
        ("rigidity", "f8"),  # E·A
        ("offset0", "f8"),  # The strain at which it is free of stress.
        ("offset1", "f8"),
        ("strength0", "f8"),  # The stress at which it yields.
        ("strength1", "f8"),
        ("reach0", "f8"),  # The strain at which first loading has that stress.
        ("reach1", "f8"),
        ("blur", "f8"),  # The force that merging has smeared within it.
        ("corner", "i8"),  # The last corner of its law that it has passed.
        ("joined", "i4"),  # 1 if it continues the cell before it.
        ("flow", "i4"),  # The sign of its last plastic strain, or 0 if the last step was elastic.
    ]
)

ELEMENT = np.dtype(
    [
        ("freedoms", "i8", 9),  # Places in the state of its two nodes, and of its member's start.
        ("block", "i8"),  # Where its own unknowns begin in the state.
        ("member", "i8"),
        ("continues", "i8"),  # 1 if the element before it belongs to the same member.
        ("closes", "i8"),  # 1 if it is its member's last.
        ("joined", "i8"),  # As `continues`, but across a member's point loads and braces too.
        ("limit", "f8", 2),  # Its member's.
        # Geometry.
        ("ends", "f8", 2),  # As fractions of its member.
        ("merged", "i8"),  # 1 if it stands for several, in a stretch that is to stay elastic.
        ("x", "f8", STATIONS),  # The stations at rest.
        ("y", "f8", STATIONS),
        ("dx", "f8"),
        ("dy", "f8"),
        ("length", "f8"),
        ("gauge", "f8"),  # The length over which a gap counts as a strain.
        ("tilt", "f8"),  # The bow's slope, where second-order kinematics keep the nodes on the straight axis.
        ("bow", "f8", STATIONS),  # The offset from the chord at rest.
        ("geometric", "f8"),  # 0 in a first-order analysis, and else 1.
        ("exact", "i8"),  # 1 with corotational kinematics.
        ("load", "f8", (2, 2)),  # The whole load on it, held and growing, along x and y.
        # The sections.
        ("bottom", "f8", STATIONS),
        ("top", "f8", STATIONS),
        ("response", "i8"),
        ("reach", "f8"),  # The largest distance from the centroid to the outline.
        ("axial", "f8"),  # EA and EI of one of its stations, as a scale.
        ("bending", "f8"),
        ("first_group", "i8", STATIONS),
        ("last_group", "i8", STATIONS),
        ("history", "i8", STATIONS),  # A station keeps the history of its fibre f at this plus f.
        ("fibres", "i8"),  # Their count, at one station.
        ("slot", "i8"),  # Station s keeps its cells in row slot + s.
        ("cells", "i8", STATIONS),
        ("elastic", "f8", (STATIONS, 3)),  # The cells' stiffness while none yields.
        ("locked", "f8", (STATIONS, 2)),  # Their force and moment at no strain.
        ("margin", "f8", STATIONS),  # The strain below which none of them yields.
        ("usage", "f8", STATIONS),  # The largest share of that strain so far.
        # What `linearise` leaves behind for the substitution that follows it.
        ("softness", "f8", STATIONS),  # The share of its bending stiffness that a station still has.
        ("compliance", "f8", STATIONS),
        ("shift", "f8", STATIONS),
        ("thrust", "f8", (2, STATIONS)),  # How a station's axial force grows with N, and with either end moment.
        ("swing", "f8", 2),  # See `turned_load`: its moment and its couple for a unit of load factor.
        ("stretch", "f8", (2, STATIONS)),  # For the unbalance, and for a unit of load factor. So are `forces`.
        ("curvatures", "f8", (5, STATIONS)),
        ("stiffness", "f8", (3, 3)),
        ("forces", "f8", (2, 3)),
        ("along", "f8", 2),  # How the chord stretches and turns as its ends part along x and y.
        ("turn", "f8", 2),
        ("pivots", "f8", (3, 9)),  # The rows that eliminate its first node.
    ]
)


class Cells(NamedTuple):
    """The laws with corners. `store` has a row for each station, and a last one to work in.

    `corners` has rows of strain, stress, the slope that follows, and the row at which that law ends.
    """

    store: Records
    corners: Floats
    cuts: Floats


class Fibres(NamedTuple):
    """The smooth laws.

    `table` has the rows y and E·A, and three to work in. `history` has, for each fibre at each station, the
    strain at which it is free of stress, and its plastic strain in all.
    """

    table: Floats
    history: Floats
    groups: Records
    cubics: Floats
    places: NDArray[np.uint64]


class Structure(NamedTuple):
    """A meshed frame. `band` holds the joints' stiffness, each row from its diagonal on."""

    elements: Records
    cells: Cells
    fibres: Fibres
    freedoms: Floats  # Rows HELD, GROWING and FIXED, with the places of a state.
    springs: Floats  # Rows of two places and a stiffness. The place 0 is the ground.
    band: Floats
    workspace: Floats
