"""The stiffness of the straight, elastic member, and what the stresses of a linear analysis add to it.

The kernel's own functions give each station's part. They run as plain Python here, so nothing is compiled.
"""

from typing import NamedTuple

import numpy as np
import scipy

from fem.space.kernel import station
from fem.space.kernel.tables import GROWING, HELD, LOCALS, Fibres, Stations
from fem.space.mesh import Mesh
from fem.space.workspace import scratch_of
from fibre.runtime.compiling import Floats


class Linearised(NamedTuple):
    """The tangent of a member that has not yet moved is `elastic + held + load factor·growing`.

    The axial strains are condensed out, so their rows hold nothing but a diagonal.
    """

    elastic: Floats
    held: Floats
    growing: Floats


def linearised(mesh: Mesh, stations: Stations, fibres: Fibres) -> Linearised:
    """The matrices, without imperfections, residual stresses or the deflection before buckling."""
    scratch = scratch_of(0)
    station.add_section_stiffness(1.0, fibres.elastic, scratch)
    station.add_uniform_torsion(stations.torsion, scratch.local, scratch)
    elastic = _assembled(stations, stations.length[:, None, None] * scratch.hessian) + np.diag(stations.springs)
    factors, geometric = scipy.linalg.cho_factor(elastic), []
    for loads in HELD, GROWING:
        gradients, hessians = _terms_of_loads(stations.loads[loads])
        pushes = np.bincount(stations.unknown.ravel(), (stations.shape * gradients[..., None]).ravel(), mesh.unknowns)
        moved = scipy.linalg.cho_solve(factors, stations.forces[loads] - pushes)
        forces = np.sum(stations.shape * moved[stations.unknown], axis=-1) @ scratch.jacobian.T @ fibres.elastic
        geometric.append(_assembled(stations, hessians + _terms_of_forces(stations.length[:, None] * forces)))
    axial = mesh.axial_unknowns
    stretching = elastic[axial, axial]
    elastic -= elastic[:, axial] / stretching @ elastic[axial]
    elastic[axial, axial] = stretching
    return Linearised(elastic, *geometric)


def _terms_of_loads(loads: Floats) -> tuple[Floats, Floats]:
    """The gradient and the Hessian of the loads' potential, at each station."""
    gradients, hessians, scratch = np.zeros((len(loads), LOCALS)), np.zeros((len(loads), LOCALS, LOCALS)), scratch_of(0)
    for gradient, hessian, share in zip(gradients, hessians, loads, strict=True):
        station.add_loads(share, 1.0, scratch._replace(gradient=gradient, hessian=hessian))
    return gradients, hessians


def _terms_of_forces(forces: Floats) -> Floats:
    """The geometric stiffness at each station. It is linear in the section's forces."""
    units = [scratch_of(0)._replace(forces=unit) for unit in np.eye(forces.shape[1])]
    for scratch in units:
        station.add_section_forces(1.0, scratch)
    return np.asarray(np.tensordot(forces, [scratch.hessian for scratch in units], axes=1))


def _assembled(stations: Stations, hessians: Floats) -> Floats:
    """The matrix on the unknowns, from each station's on its local quantities."""
    size, (s, k, n) = len(stations.springs), np.nonzero(hessians)
    entries = stations.shape[s, k, :, None] * hessians[s, k, n, None, None] * stations.shape[s, n, None, :]
    places = stations.unknown[s, k, :, None] * size + stations.unknown[s, n, None, :]
    return np.asarray(np.bincount(places.ravel(), entries.ravel(), size**2), dtype=float).reshape(size, size)
