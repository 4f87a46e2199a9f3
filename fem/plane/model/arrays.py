"""A structure as the arrays that the kernel meshes and solves."""

from collections.abc import Callable, Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from fem.plane.kernel import records
from fem.plane.kernel.spacing import station_places
from fem.plane.model import laws
from fibre import FibreSection, InputError
from fibre.errors import suggest
from fibre.frame import Node
from fibre.local_buckling import AveragedLimit
from fibre.residual import Layer
from fibre.runtime.compiling import Floats, Records
from fibre.runtime.packing import Packer

BOW_PLACES = np.linspace(0, 1, 257)  # Cubics through so many points follow a full wave to 1e-8.
SUPPORTED = 0.0, 0.0, 1.0  # The row of `joints` for a freedom that is held. Its loads go into the support.
MEMBERS, _GROUPS, _BANDS = Packer(records.MEMBER), Packer(records.GROUP, up_to="first_cubic"), Packer(records.BAND)


class Kinematics(StrEnum):
    """Corotational is exact for any rotation. Second-order is the classical small-rotation theory."""

    COROTATIONAL = "corotational"
    SECOND_ORDER = "second-order"

    @classmethod
    def _missing_(cls, value: object) -> "Kinematics":
        raise InputError("kinematics", f'"{value}" is not known', suggest(str(value), map(str, cls)))


KINEMATICS = {Kinematics.COROTATIONAL: records.COROTATIONAL, Kinematics.SECOND_ORDER: records.SECOND_ORDER}


def theory_of(kinematics: Kinematics | str) -> int:
    """The kernel's number for some kinematics."""
    return KINEMATICS[Kinematics(kinematics)]


class Spacing(NamedTuple):
    """A member's count of elements over the level of the mesh, and the gradings at its start and its end."""

    share: float
    start: float = 0.0
    end: float = 0.0


ONE_ELEMENT = Spacing(1e-3)


class Arrays(NamedTuple):
    """The kernel's tables. For the records, see `fem.plane.kernel.records`."""

    members: Records
    bows: Floats  # Each member's offsets at `BOW_PLACES`.
    joints: Floats  # For each place in a state: HELD, GROWING and FIXED.
    springs: Floats  # Two places and a stiffness. The place 0 is the ground.
    groups: Records
    bands: Records
    pieces: Floats
    corners: Floats


class Model(NamedTuple):
    """`places` has, for the x and y of each joint of a frame, where a state keeps the first of its freedoms.

    A row of `arrays.members` is a span: a member, or its part between two loads or braces. `owners` numbers the member
    of each span of a frame. `tapers` gives, for a span that has one, its section at a fraction of its length.
    """

    arrays: Arrays
    sections: Sequence[FibreSection]
    bandwidth: int
    places: Mapping[tuple[float, float], int]
    owners: Sequence[int] = ()
    tapers: Mapping[int, Callable[[float], FibreSection]] = {}
    elastic: bool = False  # Whether imperfections, residual stresses and yielding are left out.

    def arrays_at(self, level: float) -> Arrays:
        """The tables for one mesh. Each station of a taper has a section of its own."""
        arrays = self.arrays
        if self.tapers:
            members, sections, rows = arrays.members.copy(), [*self.sections], {}
            for span, section_at in self.tapers.items():
                rows[span] = len(sections)
                sections += map(section_at, station_places(members.view(np.recarray)[span], level))
            tables, first_groups = section_tables(sections)
            for span, row in rows.items():
                members["first_group"][span], members["last_group"][span] = first_groups[row : row + 2]
                members["tapered"][span] = True
            arrays = Arrays(members, arrays.bows, arrays.joints, arrays.springs, *tables)
        return _straight_and_elastic(arrays) if self.elastic else arrays

    def place(self, node: Node, freedom: int) -> int:
        """Where a state keeps a node's freedom: 0 for x, 1 for y, 2 for its rotation."""
        if (node.x, node.y) not in self.places:
            raise InputError("node", f"no member ends at {node.label}", "split a member at that point")
        return self.places[node.x, node.y] + freedom

    def for_mechanism(self) -> "Model":
        """A spring never yields, so in a plastic mechanism it is a support or a rigid joint.

        A hinge at a joint is placed exactly on any mesh, so the elements are even. A span without a load or a taper
        has its hinges there, and needs only one.
        """
        members, joints, springs = self.arrays.members.copy(), self.arrays.joints.copy(), self.arrays.springs
        members["grading_start"] = members["grading_end"] = 0.0
        plain = ~members["loads"].any(axis=1)
        plain[list(self.tapers)] = False
        members["share"][plain] = ONE_ELEMENT.share
        for own, other, _ in springs.tolist():
            joints[int(own)] = SUPPORTED
            if other:
                members["freedoms"][members["freedoms"] == own] = other
        return self._replace(arrays=self.arrays._replace(members=members, joints=joints, springs=springs[:0]))

    def with_held_loads_growing(self) -> "Model":
        """The held and the growing loads change places."""
        members = self.arrays.members.copy()
        members["loads"] = np.roll(members["loads"], 2, axis=1)
        joints = np.ascontiguousarray(self.arrays.joints[:, [records.GROWING, records.HELD, records.FIXED]])
        return self._replace(arrays=self.arrays._replace(members=members, joints=joints))


def _straight_and_elastic(arrays: Arrays) -> Arrays:
    members, groups, bands = arrays.members.copy(), arrays.groups.copy(), arrays.bands.copy()
    members["shifts"] = bands["stress_low"] = bands["stress_high"] = bands["spread"] = 0.0
    groups["first_corner"], groups["last_corner"], groups["power"] = 0, 1, 0.0
    straight = arrays._replace(members=members, bows=0 * arrays.bows)
    return straight._replace(groups=groups, bands=bands, corners=np.array([laws.NEVER]))


def part_of(section_at: Callable[[float], FibreSection], first: float, last: float) -> Callable[[float], FibreSection]:
    """The sections of the span between two fractions of a tapered member."""
    return lambda at: section_at(first + (last - first) * at)


def member_row(
    freedoms: Sequence[int],
    section: FibreSection,
    first_group: int,
    axis: Sequence[float],
    spacing: Spacing,
    loads: Sequence[float],
    limit: AveragedLimit | None,
    joined: bool,
    shifts: Sequence[float] = (0.0,) * 4,
) -> bytes:
    """A `MEMBER`. Its `axis` is the x and y of its start, and the way from there to its end."""
    return MEMBERS.row(
        freedoms=freedoms,
        first_group=first_group,
        last_group=first_group + len(section.materials),
        tapered=False,
        response=records.ELASTIC
        if not section.yields
        else records.HARDENING
        if section.hardens
        else records.PERFECTLY_PLASTIC,
        **dict(zip(("x", "y", "dx", "dy"), axis, strict=True)),
        shifts=shifts,
        limit=limit[:2] if limit else (0.0, 0.0),
        joined=joined,
        share=spacing.share,
        grading_start=spacing.start,
        grading_end=spacing.end,
        elastic=(0.0, 0.0),
        loads=loads,
    )


def _band(layer: Layer, first: int, last: int, modulus: float) -> bytes:
    return _BANDS.row(
        first=first,
        last=last,
        low=layer.low,
        high=layer.high,
        stress_low=layer.stress_low / modulus,
        stress_high=layer.stress_high / modulus,
        spread=layer.spread / modulus,
        share=layer.share,
    )


def section_tables(sections: Sequence[FibreSection]) -> tuple[tuple[Records, Records, Floats, Floats], list[int]]:
    """Groups, bands, widths and corners; and the first group of each section."""
    groups: list[bytes] = []
    bands: list[bytes] = []
    corners: list[float] = []
    pieces: list[Sequence[float]] = []
    first_groups = []
    for section in sections:
        first_groups.append(len(groups))
        spans, outline = {}, section.section
        for part in section.parts:
            spans[part] = len(pieces), len(pieces) + len(part.rows)
            pieces += part.rows
        for material in section.materials:
            first_band, first_corner, modulus = len(bands), len(corners) // 3, material.E
            for part, layer, own in section.bands:
                if own is material or own == material:
                    bands.append(_band(layer, *spans[part], modulus))
            corners += laws.corners(material)
            own_bands = {"first_band": first_band, "last_band": len(bands)}
            law = {"first_corner": first_corner, "last_corner": len(corners) // 3, **laws.tail(material)}
            size = {"area": outline.area, "bottom": outline.bottom, "top": outline.top}
            groups.append(_GROUPS.row(**own_bands, **law, modulus=modulus, **size))
    tables = (
        _GROUPS.table(groups),
        _BANDS.table(bands),
        np.array(pieces, float),
        np.array(corners, float).reshape(-1, 3),
    )
    return tables, first_groups
