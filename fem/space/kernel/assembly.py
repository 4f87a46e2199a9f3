"""The member's equations, summed over its stations. They are divided by the member's `energy`."""

from fem.averaging import ROW, greatest_mean
from fem.space.kernel import station
from fem.space.kernel.banded import factorise
from fem.space.kernel.free_end import condense_warping, release_warping
from fem.space.kernel.section import commit, largest_compression, largest_strain, respond
from fem.space.kernel.tables import (
    BAND,
    GROWING,
    HELD,
    LOCALS,
    SLOPE_Y,
    SLOPE_Z,
    STRAINS,
    WARPING,
    MemberTables,
    Scratch,
    Stations,
    Workspace,
)
from fibre.runtime.compiling import Floats, kernel


@kernel
def _scatter_vector(out: Floats, stations: Stations, s: int, gradient: Floats, scale: float) -> None:
    for k in range(LOCALS):
        for a in range(stations.shape.shape[2]):
            out[stations.unknown[s, k, a]] += scale * gradient[k] * stations.shape[s, k, a]


@kernel
def _scatter_matrix(band: Floats, stations: Stations, s: int, scratch: Scratch, scale: float) -> None:
    """Add shapeᵀ·hessian·shape. `columns` takes hessian·shape, over the unknowns of the station's element."""
    shape, unknown, columns = stations.shape[s], stations.unknown[s], scratch.columns
    first = unknown[0, 0]
    for k in range(LOCALS):
        for column in range(BAND):
            columns[k, column] = 0.0
    for n in range(LOCALS):
        for b in range(shape.shape[1]):
            for k in range(LOCALS if shape[n, b] else 0):
                columns[k, unknown[n, b] - first] += scratch.hessian[k, n] * shape[n, b]
    for k in range(LOCALS):
        for a in range(shape.shape[1]):
            row, rest, factor = band[unknown[k, a]], columns[k, unknown[k, a] - first :], scale * shape[k, a]
            for column in range(len(rest) if factor else 0):
                row[column] += factor * rest[column]


@kernel
def _start_with_springs(band: Floats, springs: Floats, scale: float) -> None:
    for i in range(band.shape[0]):
        for k in range(band.shape[1]):
            band[i, k] = 0.0
        band[i, 0] = scale * springs[i]


@kernel
def assemble_metric(member: MemberTables, work: Workspace) -> None:
    """The elastic stiffness of the straight member, and its factors."""
    stations, scratch, metric = member.stations, work.scratch, work.equations.metric
    _start_with_springs(metric, stations.springs, 1 / member.energy)
    for k in range(LOCALS):
        scratch.local[k] = 0.0
    for s in range(len(stations.length)):
        station.clear(scratch)
        station.add_section_stiffness(stations.length[s], member.fibres.elastic, scratch)
        station.add_uniform_torsion(stations.torsion * stations.length[s], scratch.local, scratch)
        _scatter_matrix(metric, stations, s, scratch, 1 / member.energy)
    factorise(work.equations.metric_factors, metric, 0.0, metric)


@kernel
def _deform(member: MemberTables, work: Workspace, s: int) -> float:
    """Fill in a station's strains at the trial state. Returns the curvature that the loads have given its twist."""
    station.deform(member.stations, s, work.vectors.trial, work.scratch)
    curvature = work.scratch.strains[WARPING]
    if member.stations.released[s]:
        release_warping(member.fibres, member.laws, work.history, s, work.scratch)
    return float(curvature)


@kernel
def assemble(member: MemberTables, work: Workspace, rising: int, factor: float) -> None:
    """The equations at the trial state, with the set of loads `rising` at `factor`, after any held ones."""
    stations, scratch, equations, trial = member.stations, work.scratch, work.equations, work.vectors.trial
    held, scale = 1.0 if rising == GROWING else 0.0, 1 / member.energy
    _start_with_springs(equations.tangent, stations.springs, scale)
    for i in range(len(trial)):
        external = held * stations.forces[HELD, i] + factor * stations.forces[rising, i]
        equations.residual[i] = scale * (stations.springs[i] * trial[i] - external)
        equations.load[i] = scale * stations.forces[rising, i]
    for s in range(len(stations.length)):
        curvature = _deform(member, work, s)
        station.clear(scratch)
        station.add_loads(stations.loads[rising, s], 1.0, scratch)
        _scatter_vector(equations.load, stations, s, scratch.gradient, -scale)
        respond(member.fibres, member.laws, work.history, s, scratch)
        if stations.released[s]:
            condense_warping(member.fibres, curvature, scratch)
        for i in range(STRAINS):
            equations.resultants[s, i] = scratch.forces[i]
        station.clear(scratch)
        station.add_section_forces(stations.length[s], scratch)
        station.add_section_stiffness(stations.length[s], scratch.stiffness, scratch)
        station.add_uniform_torsion(stations.torsion * stations.length[s], stations.initial[s], scratch)
        station.add_loads(stations.loads[HELD, s], held, scratch)
        station.add_loads(stations.loads[rising, s], factor, scratch)
        _scatter_vector(equations.residual, stations, s, scratch.gradient, scale)
        _scatter_matrix(equations.tangent, stations, s, scratch, scale)


@kernel
def commit_trial(member: MemberTables, work: Workspace) -> None:
    """Make the trial state part of every section's history."""
    for s in range(len(member.stations.length)):
        _deform(member, work, s)
        commit(member.fibres, member.laws, work.history, s, work.scratch)
        work.history.warping[s] = work.scratch.strains[WARPING]


@kernel
def extremes(member: MemberTables, work: Workspace) -> tuple[float, float]:
    """The largest strain of the outline, and the largest slope, at the trial state."""
    strain = slope = 0.0
    for s in range(len(member.stations.length)):
        _deform(member, work, s)
        strain = max(strain, largest_strain(member.fibres.corners, work.scratch.strains))
        slope = max(slope, abs(work.scratch.local[SLOPE_Y]), abs(work.scratch.local[SLOPE_Z]))
    return strain, slope


@kernel
def mean_strain(member: MemberTables, work: Workspace, length: float, tension: bool, table: Floats) -> float:
    """The greatest mean over a `length` of the trial outline's compression, or with `tension` its strain."""
    for row in range(len(table) // ROW):
        for i in range(ROW - 1):
            _deform(member, work, 4 * row + i)
            corners, strains = member.fibres.corners, work.scratch.strains
            table[ROW * row + 1 + i] = (
                largest_strain(corners, strains) if tension else largest_compression(corners, strains)
            )
    return greatest_mean(table, len(table) // ROW, length)
