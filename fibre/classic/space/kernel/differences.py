"""Slopes in the gaps, and curvatures and generalised strains at the stations."""

import math

from fibre.classic.space.kernel.arrays import AXIAL, PER_NODE, TWIST, MemberTables, V, W
from fibre.runtime.compiling import Floats, kernel


@kernel
def share(member: MemberTables, station: int) -> float:
    """The length that a station stands for: half of each gap beside it."""
    return float(member.gaps[station] + member.gaps[station + 1]) / 2


@kernel
def slope(member: MemberTables, state: Floats, gap: int, field: int) -> float:
    """The first derivative of v, w or φ in a gap."""
    first = PER_NODE * gap + field
    return float(member.behind[gap] * state[first] + member.ahead[gap] * state[first + PER_NODE])


@kernel
def curvature(member: MemberTables, state: Floats, station: int, field: int) -> float:
    """The second derivative of v, w or φ: the kink at a station, spread over its share of the length."""
    return (slope(member, state, station + 1, field) - slope(member, state, station, field)) / share(member, station)


@kernel
def shape_measures(member: MemberTables, state: Floats, station: int) -> tuple[float, float, float, float]:
    """The curvatures along the twisted section's own y and z, then φ″, and the mean of φ′²/2."""
    twist = state[PER_NODE * (station + 1) + TWIST]
    cos, sin = math.cos(twist), math.sin(twist)
    in_plane, lateral = curvature(member, state, station, V), curvature(member, state, station, W)
    squares = 0.0
    for gap in range(station, station + 2):
        squares += member.gaps[gap] * slope(member, state, gap, TWIST) ** 2
    return (
        cos * in_plane + sin * lateral,
        cos * lateral - sin * in_plane,
        curvature(member, state, station, TWIST),
        squares / (4 * share(member, station)),
    )


@kernel
def fill_strains(member: MemberTables, state: Floats, station: int, strains: Floats) -> None:
    """The five generalised strains, less those of the imperfect shape."""
    now, before = shape_measures(member, state, station), shape_measures(member, member.initial, station)
    strains[0] = state[PER_NODE * (station + 1) + AXIAL]
    for index in range(4):
        strains[index + 1] = now[index] - before[index]


@kernel
def rough_strain(member: MemberTables, change: Floats, station: int) -> float:
    """About the largest strain that a change of the unknowns causes at a station. It sizes steps, and no more."""
    total = member.leverage[0] * abs(change[PER_NODE * (station + 1) + AXIAL])
    for field in range(V, TWIST + 1):
        total += member.leverage[field] * abs(curvature(member, change, station, field))
        total += member.leverage[4 if field == TWIST else 5] * abs(slope(member, change, station, field))
    return float(total)
