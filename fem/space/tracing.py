"""A member's path on one mesh: first its held loads, then the growing ones."""

import math
from typing import NamedTuple

import numpy as np

from fem.averaging import ROW
from fem.space.fibres import fibres_of
from fem.space.kernel import tables
from fem.space.kernel.path import PROGRESS, Control, Event, Trace, follow
from fem.space.kernel.tables import GROWING, HELD, STRAINS, MemberTables
from fem.space.laws import laws_of
from fem.space.mesh import PHI, Mesh, V, W, mesh_of
from fem.space.stations import stations_of
from fem.space.workspace import workspace_of
from fibre import Column, LoadPath, Stop
from fibre.runtime.compiling import Floats
from fibre.torsion import Torsion

_MOST_STATES = 2000
_HINGE = 20.0  # In yield strains. A rectangle then carries its plastic moment to within 1e-3.
_STOPS = {
    Event.GOAL: Stop.SECTION,
    Event.FALLEN: Stop.PEAK,
    Event.LEVEL: Stop.PEAK,
    Event.STRAIN_LIMIT: Stop.STRAIN_LIMIT,
    Event.SLOPE: Stop.NO_MAXIMUM,
    Event.STUCK: Stop.NO_CONVERGENCE,
    Event.FULL: Stop.STEP_LIMIT,
}


class Stepping(NamedTuple):
    """How closely a path is followed: see `fem.space.kernel.path.Control`."""

    deviation: float
    stride: float
    precision: float
    fall: float
    iterations: int


class Run(NamedTuple):
    """The answer on one mesh: the load `factor`, or if `held`, the share of the held loads that was carried.

    `slope` is the largest that the loads have added by then. `forked` tells that the path left a bifurcation,
    `hinged` that a section has all but yielded through, and `work` counts steps times fibres. From `first_row` on,
    `factors` are on the loads that were growing at the end, whose first-order `mechanism` may be infinite.
    """

    stop: Stop
    factor: float
    held: bool
    path: LoadPath
    slope: float
    forked: bool
    hinged: bool
    work: int
    mechanism: float
    factors: Floats
    first_row: int


def run(column: Column, torsion: Torsion, level: int, stepping: Stepping, mechanisms: tuple[float, float]) -> Run:
    """The path up to collapse, or to the `mechanisms` of the held and the growing loads.

    At a bifurcation, the weaker branch counts.
    """
    mesh, material = mesh_of(column, level), column.material
    fibres, laws = fibres_of(column.fibre_section, torsion, level), laws_of(column.fibre_section.materials)
    energy = material.fy**2 / material.E * column.section.area * column.length
    member = MemberTables(stations_of(column, mesh, torsion), fibres, laws, energy)
    first = _branch(column, mesh, member, stepping, mechanisms, 1.0)
    if not first.forked:
        return first
    second = _branch(column, mesh, member, stepping, mechanisms, -1.0)
    return min(first, second, key=lambda each: (each.stop.gives_load, not each.held, each.factor))


def _branch(
    column: Column, mesh: Mesh, member: MemberTables, stepping: Stepping, mechanisms: tuple[float, float], side: float
) -> Run:
    work, trace = workspace_of(member, mesh.unknowns), _trace(mesh)
    at, hardens = trace.progress[0], column.fibre_section.hardens
    deviation, stride, precision, fall, iterations = stepping
    yield_strain = column.material.fy / column.material.E
    strains = (float(column.point_limit), math.inf) if hardens else (math.inf, _HINGE * yield_strain)
    limit, length, tension = column.averaged_limit or (0.0, 0.0, False)
    averaged = float(limit), float(length), tension
    for rising in (HELD, GROWING) if column.growing_loads.held else (GROWING,):
        start, limit = int(at.rows), mechanisms[rising]
        goal = min(limit * (1 - precision), 1.0 if rising == HELD else math.inf)
        control = Control(
            rising, goal, deviation, stride, precision, fall, strains[0], strains[1], *averaged, side, iterations
        )
        event = Event(follow(member, work, control, trace))
        if event != Event.GOAL or goal != 1.0:
            break
    stop, held = _STOPS[event], rising == HELD
    factor = limit if stop is Stop.SECTION else float(at.highest)
    path = _path(column, mesh, member, trace, math.inf if held else start)
    slope = max(np.abs(mesh.values(trace.unknowns[at.top], field, 1)).max() for field in (V, W)) if at.rows else 0.0
    hinged = bool(at.strain > _HINGE / 2 * yield_strain) and stop is not Stop.STRAIN_LIMIT
    updates = int(at.attempts) * work.history.plastic.size
    return Run(
        stop, factor, held, path, float(slope), bool(at.forked), hinged, updates, limit, trace.factors[: at.rows], start
    )


def _trace(mesh: Mesh) -> Trace:
    unknowns, resultants = np.empty((_MOST_STATES, mesh.unknowns)), np.empty((_MOST_STATES, len(mesh.x), STRAINS))
    return Trace(np.empty(_MOST_STATES), unknowns, resultants, np.zeros(1, PROGRESS).view(np.recarray), _table(mesh))


def _table(mesh: Mesh) -> Floats:
    """For `fem.averaging`, with each element's length filled in."""
    return np.repeat(np.diff(mesh.nodes) * mesh.length, ROW)


def _path(column: Column, mesh: Mesh, member: MemberTables, trace: Trace, first_growing: float) -> LoadPath:
    """The states as a `LoadPath`, whose strain and moment are those of the centroid, in the section's own axes."""
    at, loads, initial = trace.progress[0], column.growing_loads, member.stations.initial.T
    factors, unknowns, resultants = (field[: at.rows] for field in trace[:3])
    growing = np.arange(at.rows) >= first_growing
    factor = np.where(growing, factors, 0.0)
    load = factor * loads.axial + np.where(growing, 1.0, factors) * (loads.held.axial if loads.held else 0.0)
    twist, rate = mesh.values(unknowns, PHI), mesh.values(unknowns, PHI, 1)
    at_rest = initial[tables.CURVATURE_Y] + 1j * initial[tables.CURVATURE_Z]
    bent = at_rest + mesh.values(unknowns, V, 2) + 1j * mesh.values(unknowns, W, 2)
    curvature = (bent * np.exp(-1j * twist) - at_rest) * np.exp(-1j * initial[tables.TWIST])
    centre_y, centre_z = member.fibres.arms[1:3] @ member.fibres.area / member.fibres.area.sum()
    return LoadPath(
        load,
        mesh.x,
        mesh.values(unknowns, V),
        unknowns[:, mesh.axial_unknowns] + centre_y * curvature.real + centre_z * curvature.imag,
        curvature.real.copy(),
        int(at.top),
        load_factor=None if column.loads is None else factor,
        moment=resultants[:, :, tables.BENDING_Y] - centre_y * resultants[:, :, tables.STRETCH],
        lateral=mesh.values(unknowns, W),
        twist=twist,
        lateral_curvature=curvature.imag.copy(),
        twist_curvature=mesh.values(unknowns, PHI, 2),
        wagner_strain=rate * (initial[tables.TWIST_RATE] + rate / 2),
        lateral_moment=resultants[:, :, tables.BENDING_Z] - centre_z * resultants[:, :, tables.STRETCH],
    )
