"""A member's supports, imperfections and loads, as the tables of its stations."""

import math

import numpy as np

from fem.space.kernel import tables
from fem.space.kernel.tables import Stations
from fem.space.mesh import PHI, Mesh, V, W
from fibre import Column, InputError, Lateral, Loads
from fibre.loads import require_known
from fibre.runtime.compiling import Floats
from fibre.torsion import Torsion

_LOCALS = {
    tables.SLOPE_Y: (V, 1),
    tables.CURVATURE_Y: (V, 2),
    tables.SLOPE_Z: (W, 1),
    tables.CURVATURE_Z: (W, 2),
    tables.TWIST: (PHI, 0),
    tables.TWIST_RATE: (PHI, 1),
    tables.TWIST_CURVATURE: (PHI, 2),
}
MOVEMENTS = {"y": V, "z": W, "twist": PHI}


def lateral_of(column: Column) -> Lateral:
    """A member's freedom out of its plane."""
    if column.lateral is None:
        raise InputError("lateral", "the member is confined to its plane", "give it lateral=Lateral()")
    return column.lateral


def torsion_error(torsion: Torsion) -> float:
    """The share of a load that is in doubt: it grows at most in proportion to J, and as the inverse square of r0."""
    errors = torsion.errors
    return errors.torsion_constant / torsion.torsion_constant + 2 * errors.polar_radius / torsion.polar_radius


def stations_of(column: Column, mesh: Mesh, torsion: Torsion) -> Stations:
    """The tables of a member whose bows are definite. An unknown that is held is cut off, on a spring of its own."""
    require_known(column.growing_loads, "fem in space", "axial", "moments", "uniform", "points", "lateral_moments")
    count = len(mesh.x)
    shape, unknown = np.zeros((count, tables.LOCALS, 7)), np.empty((count, tables.LOCALS, 7), dtype=np.int64)
    for local, (field, order) in _LOCALS.items():
        shape[:, local], unknown[:, local] = mesh.shapes(order), mesh.unknowns_of(field)
    shape[:, tables.RIPPLE], unknown[:, tables.RIPPLE] = mesh.ripples, mesh.unknowns_of(PHI)
    shape[:, tables.AXIAL, 0], unknown[:, tables.AXIAL] = 1.0, mesh.axial_unknowns[:, None]
    springs = _restraints(column, mesh, torsion)
    free = np.isfinite(springs)
    sets = column.growing_loads.held or Loads(), column.growing_loads
    released = np.zeros(count, np.int64)
    if torsion.warping_constant and column.fibre_section.hardens:  # Otherwise the plastic mechanism sees to it.
        released[[0, -1]] = [end != "clamped" for end in lateral_of(column).ends]
    return Stations(
        shape * free[unknown],
        unknown,
        _imperfect_shape(column, mesh),
        mesh.weights,
        column.material.shear_modulus * torsion.torsion_constant,
        np.where(free, springs, 1.0),
        np.array([_station_loads(column, mesh, torsion, loads) for loads in sets]),
        np.array([_forces(mesh, loads) * free for loads in sets]),
        released,
    )


def _restraints(column: Column, mesh: Mesh, torsion: Torsion) -> Floats:
    """The stiffness that holds each unknown: infinite at a support."""
    springs = np.zeros(mesh.unknowns)
    for end, lateral in enumerate(lateral_of(column).ends):
        held = [(V, 0)] * (end == 0 or not column.supports.sways) + [(V, 1)] * column.supports.fixed[end]
        held += [(W, 0), (PHI, 0)] * (lateral != "free") + [(W, 1)] * (lateral == "clamped")
        # A section that does not warp has nothing for a clamp to hold.
        held += [(PHI, 1)] * (lateral == "clamped" and torsion.warping_constant > 0)
        springs[mesh.unknown_at(end, V, 1)] = column.springs[end]
        springs[[mesh.unknown_at(end, field, order) for field, order in held]] = math.inf
    for brace in column.braces:
        springs[[mesh.unknown_at(brace.at, MOVEMENTS[name]) for name in brace.holds]] += brace.stiffness
    return springs


def _imperfect_shape(column: Column, mesh: Mesh) -> Floats:
    samples = mesh.samples
    shapes = dict(zip((V, W, PHI), column.initial_shape(samples.ravel()).reshape(3, *samples.shape), strict=True))
    initial = np.zeros((len(mesh.x), tables.LOCALS))
    for local, (field, order) in _LOCALS.items():
        initial[:, local] = mesh.derivative(shapes[field], order)
    return initial


def _station_loads(column: Column, mesh: Mesh, torsion: Torsion, loads: Loads) -> Floats:
    table = np.zeros((len(mesh.x), 4))
    table[:, tables.THRUST] = loads.axial * mesh.weights
    table[:, tables.RAISED] = loads.uniform * loads.height * mesh.weights
    for at, force in loads.points:
        table[4 * mesh.node_at(at), tables.RAISED] += force * loads.height
    centre_z, centre_y = torsion.shear_centre
    thrust = loads.axial * np.array([1.0, -1.0])
    table[[0, -1], tables.END_Y] = thrust * (np.array(column.eccentricity) - centre_y)
    table[[0, -1], tables.END_Z] = thrust * (np.array(lateral_of(column).eccentricities) - centre_z)
    return table


def _forces(mesh: Mesh, loads: Loads) -> Floats:
    """The forces on the unknowns from transverse loads and end moments."""
    spread = -loads.uniform * mesh.weights[:, None] * mesh.shapes(0)
    forces = np.asarray(np.bincount(mesh.unknowns_of(V).ravel(), spread.ravel(), mesh.unknowns), dtype=float)
    for at, force in loads.points:
        forces[mesh.unknown_at(at, V)] -= force
        forces[mesh.unknown_at(at, V, 1)] -= force * (at - mesh.nodes[mesh.node_at(at)]) * mesh.length
    for field, moments in (V, loads.moments), (W, loads.lateral_moments):
        forces[mesh.unknown_at(0, field, 1)] -= moments[0]
        forces[mesh.unknown_at(1, field, 1)] += moments[1]
    return forces
