"""The first and second derivatives of the differenced energy: the residual, and the banded stiffness."""

import math

from fibre.classic.space.kernel.arrays import (
    AXIAL,
    MEASURES,
    PER_NODE,
    STENCIL,
    TWIST,
    Fibres,
    History,
    Loading,
    MemberTables,
    V,
    W,
    Workspace,
)
from fibre.classic.space.kernel.differences import fill_strains, shape_measures, share, slope
from fibre.classic.space.kernel.section import sum_stiffnesses, sum_stresses, update_stresses
from fibre.runtime.compiling import Floats, kernel

_OWN_TWIST = PER_NODE + TWIST  # Where a station's own φ lies in its stencil.


@kernel
def _add(band: Floats, row: int, column: int, value: float) -> None:
    band[min(row, column), abs(row - column)] += value


@kernel
def _add_slope_energy(
    member: MemberTables, gap: int, field: int, force: float, stiffness: float, work: Workspace
) -> None:
    """A term that depends on one gap's slope, with its first and second derivative by that slope."""
    first, behind, ahead = PER_NODE * gap + field, member.behind[gap], member.ahead[gap]
    work.residual[first] += force * behind
    work.residual[first + PER_NODE] += force * ahead
    work.band[first, 0] += stiffness * behind * behind
    work.band[first, PER_NODE] += stiffness * behind * ahead
    work.band[first + PER_NODE, 0] += stiffness * ahead * ahead


@kernel
def _fill_gradients(member: MemberTables, state: Floats, station: int, work: Workspace) -> None:
    """The derivatives of a station's generalised strains by the twelve unknowns of its stencil."""
    gradients, bend, length = work.gradients, work.stencils[0], share(member, station)
    bend[0] = -member.behind[station] / length
    bend[1] = (member.behind[station + 1] - member.ahead[station]) / length
    bend[2] = member.ahead[station + 1] / length
    twist = state[PER_NODE * station + _OWN_TWIST]
    cos, sin = math.cos(twist), math.sin(twist)
    for node in range(3):
        first = PER_NODE * node
        gradients[1, first + V], gradients[1, first + W] = cos * bend[node], sin * bend[node]
        gradients[2, first + V], gradients[2, first + W] = -sin * bend[node], cos * bend[node]
        gradients[3, first + TWIST], gradients[4, first + TWIST] = bend[node], 0.0
    along_y, along_z, _, _ = shape_measures(member, state, station)
    gradients[0, PER_NODE + AXIAL], gradients[1, _OWN_TWIST], gradients[2, _OWN_TWIST] = 1.0, along_z, -along_y
    for side in range(2):
        gap = station + side
        weight = member.gaps[gap] * slope(member, state, gap, TWIST) / (2 * length)
        gradients[4, PER_NODE * side + TWIST] += weight * member.behind[gap]
        gradients[4, PER_NODE * (side + 1) + TWIST] += weight * member.ahead[gap]


@kernel
def _add_fibres(member: MemberTables, station: int, work: Workspace) -> None:
    """A station's resultants, and the stiffness of its material."""
    gradients, section, sums, product = work.gradients, work.section, work.resultants[station], work.stencils[1]
    first, length = PER_NODE * station, share(member, station)
    for measure in range(MEASURES):
        for row in range(STENCIL):
            total = 0.0
            for other in range(MEASURES):
                total += section[measure, other] * gradients[other, row]
            product[row] = length * total
        for column in range(STENCIL):
            gradient = gradients[measure, column]
            if gradient != 0:
                work.residual[first + column] += length * sums[measure] * gradient
                for row in range(column, STENCIL):
                    work.band[first + column, row - column] += gradient * product[row]


@kernel
def _add_turning(member: MemberTables, station: int, work: Workspace) -> None:
    """The stiffness from resultants that turn with the section, and from the Wagner term."""
    gradients, sums, length = work.gradients, work.resultants[station], share(member, station)
    first = PER_NODE * station
    for local in range(STENCIL):
        if local == _OWN_TWIST or local % PER_NODE != TWIST:
            turned = sums[1] * gradients[2, local] - sums[2] * gradients[1, local]
            _add(work.band, first + local, first + _OWN_TWIST, length * turned)
    for gap in range(station, station + 2):
        _add_slope_energy(member, gap, TWIST, 0.0, sums[4] * member.gaps[gap] / 2, work)


@kernel
def _add_elastic_parts(member: MemberTables, state: Floats, work: Workspace) -> None:
    """Saint-Venant's torsion, and the springs and braces."""
    for gap in range(len(member.gaps)):
        stiffness = member.torsional_stiffness * member.gaps[gap]
        rate = slope(member, state, gap, TWIST) - slope(member, member.initial, gap, TWIST)
        _add_slope_energy(member, gap, TWIST, stiffness * rate, stiffness, work)
    for index in range(len(state)):
        work.residual[index] += member.springs[index] * (state[index] - member.initial[index])
        work.band[index, 0] += member.springs[index]


@kernel
def _add_end_force(member: MemberTables, state: Floats, end: int, force: float, factor: float, work: Workspace) -> None:
    """The axial force acts off the shear centre, at a point that turns with the end section."""
    slopes = len(state) - PER_NODE if end else 0
    twist = slopes + TWIST + (-PER_NODE if end else PER_NODE)
    cos, sin = math.cos(state[twist]), math.sin(state[twist])
    signed = -force if end else force
    moment = signed * (member.arms[end, 0] * cos - member.arms[end, 1] * sin)
    lateral = signed * (member.arms[end, 0] * sin + member.arms[end, 1] * cos)
    work.pattern[slopes + V] += moment
    work.pattern[slopes + W] += lateral
    work.pattern[twist] += moment * state[slopes + W] - lateral * state[slopes + V]
    _add(work.band, twist, slopes + V, -factor * lateral)
    _add(work.band, twist, slopes + W, factor * moment)
    work.band[twist, 0] -= factor * (moment * state[slopes + V] + lateral * state[slopes + W])


@kernel
def _add_loads(member: MemberTables, loading: Loading, factor: float, state: Floats, work: Workspace) -> None:
    """The potential of `factor` times a set of loads. Its gradient for a factor of 1 is left in `work.pattern`."""
    pattern = work.pattern
    for index in range(len(state)):
        pattern[index] = -loading.forces[index]
    for station in range(len(loading.raised)):
        own = PER_NODE * (station + 1)
        pattern[own + AXIAL] += loading.axial * share(member, station)
        pattern[own + TWIST] -= loading.raised[station] * math.sin(state[own + TWIST])
        work.band[own + TWIST, 0] -= factor * loading.raised[station] * math.cos(state[own + TWIST])
    for gap in range(len(member.gaps)):
        softening = -member.second_order * loading.axial * member.gaps[gap]
        for field in range(V, W + 1):
            force = softening * slope(member, state, gap, field)
            pattern[PER_NODE * gap + field] += force * member.behind[gap]
            pattern[PER_NODE * (gap + 1) + field] += force * member.ahead[gap]
            _add_slope_energy(member, gap, field, 0.0, factor * softening, work)
    for end in range(2):
        _add_end_force(member, state, end, loading.axial, factor, work)
    for index in range(len(state)):
        work.residual[index] += factor * pattern[index]


@kernel
def _hold(member: MemberTables, work: Workspace) -> None:
    """Turn the equation of every held unknown into "it does not change"."""
    for index in range(len(member.free)):
        if not member.free[index]:
            work.residual[index] = work.pattern[index] = 0.0
            for distance in range(STENCIL):
                work.band[index, distance] = 0.0
                if distance <= index:
                    work.band[index - distance, distance] = 0.0
            work.band[index, 0] = 1.0


@kernel
def assemble(
    member: MemberTables,
    fibres: Fibres,
    history: History,
    loads: tuple[Loading, Loading],
    factor: float,
    state: Floats,
    work: Workspace,
) -> None:
    """The residual, the load pattern and the stiffness, under the held loads and `factor` times the growing ones."""
    for index in range(len(state)):
        work.residual[index] = 0.0
        for distance in range(STENCIL):
            work.band[index, distance] = 0.0
    for station in range(len(work.scale)):
        fill_strains(member, state, station, work.strains)
        update_stresses(fibres, history, station, work, False)
        sum_stresses(fibres, station, work)
        sum_stiffnesses(fibres, work)
        _fill_gradients(member, state, station, work)
        _add_fibres(member, station, work)
        _add_turning(member, station, work)
    _add_elastic_parts(member, state, work)
    _add_loads(member, loads[0], 1.0, state, work)
    _add_loads(member, loads[1], factor, state, work)
    _hold(member, work)
