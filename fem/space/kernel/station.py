"""The theory at one station: its strains, and the gradient and Hessian of its energy in its local quantities."""

import math

from fem.space.kernel.tables import (
    AXIAL,
    BENDING_Y,
    BENDING_Z,
    CURVATURE_Y,
    CURVATURE_Z,
    END_Y,
    END_Z,
    LOCALS,
    RAISED,
    RIPPLE,
    SLOPE_Y,
    SLOPE_Z,
    STRAINS,
    STRETCH,
    THRUST,
    TWIST,
    TWIST_CURVATURE,
    TWIST_RATE,
    WAGNER,
    WARPING,
    Scratch,
    Stations,
)
from fibre.runtime.compiling import Floats, kernel


@kernel
def _strains_of(local: Floats, strains: Floats) -> None:
    cos, sin = math.cos(local[TWIST]), math.sin(local[TWIST])
    strains[STRETCH] = local[AXIAL]
    strains[BENDING_Y] = local[CURVATURE_Y] * cos + local[CURVATURE_Z] * sin
    strains[BENDING_Z] = local[CURVATURE_Z] * cos - local[CURVATURE_Y] * sin
    strains[WARPING] = local[TWIST_CURVATURE]
    strains[WAGNER] = local[TWIST_RATE] ** 2 / 2


@kernel
def deform(stations: Stations, station: int, unknowns: Floats, scratch: Scratch) -> None:
    """Fill in a station's local quantities, and its strains less those of the imperfect shape."""
    for k in range(LOCALS):
        value = stations.initial[station, k]
        for a in range(stations.shape.shape[2]):
            value += stations.shape[station, k, a] * unknowns[stations.unknown[station, k, a]]
        scratch.local[k] = value
    _strains_of(scratch.local, scratch.strains)
    _strains_of(stations.initial[station], scratch.at_rest)
    for i in range(STRAINS):
        scratch.strains[i] -= scratch.at_rest[i]


@kernel
def clear(scratch: Scratch) -> None:
    """Empty the gradient and the Hessian."""
    for k in range(LOCALS):
        scratch.gradient[k] = 0.0
        for n in range(LOCALS):
            scratch.hessian[k, n] = 0.0


@kernel
def _add_turning(along_y: int, along_z: int, moment_y: float, moment_z: float, scratch: Scratch) -> None:
    """Add the work of two moments that turn with the section, on a pair of slopes or of curvatures."""
    local, gradient, hessian = scratch.local, scratch.gradient, scratch.hessian
    cos, sin = math.cos(local[TWIST]), math.sin(local[TWIST])
    on_y, on_z = moment_y * cos - moment_z * sin, moment_y * sin + moment_z * cos
    gradient[along_y] += on_y
    gradient[along_z] += on_z
    gradient[TWIST] += on_y * local[along_z] - on_z * local[along_y]
    hessian[TWIST, TWIST] -= on_y * local[along_y] + on_z * local[along_z]
    hessian[TWIST, along_y] -= on_z
    hessian[along_y, TWIST] -= on_z
    hessian[TWIST, along_z] += on_y
    hessian[along_z, TWIST] += on_y


@kernel
def add_section_forces(length: float, scratch: Scratch) -> None:
    """Add the work of the section's forces, with its geometric stiffness."""
    forces = scratch.forces
    scratch.gradient[AXIAL] += length * forces[STRETCH]
    _add_turning(CURVATURE_Y, CURVATURE_Z, length * forces[BENDING_Y], length * forces[BENDING_Z], scratch)
    scratch.gradient[TWIST_CURVATURE] += length * forces[WARPING]
    scratch.gradient[TWIST_RATE] += length * forces[WAGNER] * scratch.local[TWIST_RATE]
    scratch.hessian[TWIST_RATE, TWIST_RATE] += length * forces[WAGNER]


@kernel
def add_section_stiffness(length: float, stiffness: Floats, scratch: Scratch) -> None:
    """Add Bᵀ·stiffness·B, where B is the derivative of the strains by the local quantities."""
    local, b = scratch.local, scratch.jacobian
    cos, sin = math.cos(local[TWIST]), math.sin(local[TWIST])
    b[STRETCH, AXIAL] = b[WARPING, TWIST_CURVATURE] = 1.0
    b[BENDING_Y, CURVATURE_Y] = b[BENDING_Z, CURVATURE_Z] = cos
    b[BENDING_Y, CURVATURE_Z], b[BENDING_Z, CURVATURE_Y] = sin, -sin
    b[BENDING_Y, TWIST] = local[CURVATURE_Z] * cos - local[CURVATURE_Y] * sin
    b[BENDING_Z, TWIST] = -local[CURVATURE_Y] * cos - local[CURVATURE_Z] * sin
    b[WAGNER, TWIST_RATE] = local[TWIST_RATE]
    for i in range(STRAINS):
        for k in range(LOCALS):
            if b[i, k] != 0.0:
                for j in range(STRAINS):
                    for n in range(LOCALS):
                        scratch.hessian[k, n] += length * b[i, k] * stiffness[i, j] * b[j, n]


@kernel
def add_uniform_torsion(stiffness: float, initial: Floats, scratch: Scratch) -> None:
    """Add Saint-Venant's energy, where `stiffness` is G·J times the station's length."""
    for k in (TWIST_RATE, RIPPLE):
        scratch.gradient[k] += stiffness * (scratch.local[k] - initial[k])
        scratch.hessian[k, k] += stiffness


@kernel
def add_loads(loads: Floats, factor: float, scratch: Scratch) -> None:
    """Add the potential of a station's share of a set of loads, times a factor."""
    thrust, raised, twist = factor * loads[THRUST], factor * loads[RAISED], scratch.local[TWIST]
    scratch.gradient[AXIAL] += thrust
    for k in (SLOPE_Y, SLOPE_Z):
        scratch.gradient[k] -= thrust * scratch.local[k]
        scratch.hessian[k, k] -= thrust
    if raised != 0.0:
        scratch.gradient[TWIST] -= raised * math.sin(twist)
        scratch.hessian[TWIST, TWIST] -= raised * math.cos(twist)
    if loads[END_Y] != 0.0 or loads[END_Z] != 0.0:
        _add_turning(SLOPE_Y, SLOPE_Z, factor * loads[END_Y], factor * loads[END_Z], scratch)
