"""Reading displacements and shapes out of state vectors."""

import numpy as np

from fem.kernel.element import SAG, XI
from fem.kernel.layout import BLOCK, CURVATURE, FIRST_NODE, STRAIN
from fem.mesh import Mesh
from fem.model import Node
from fibre.compiling import Floats


def nodal_values(mesh: Mesh, states: Floats, node: Node) -> Floats:
    """u, v and rotation of one of the model's nodes, along the last axis."""
    mesh.frame.require_node(node)
    first = FIRST_NODE + mesh.dof(node, 0)
    return states[..., first : first + 3]


def station_values(mesh: Mesh, states: Floats) -> tuple[Floats, Floats, Floats]:
    """Strain, curvature, and movement away from the chord, each as [..., element, station]."""
    blocks = states[..., FIRST_NODE + len(mesh.loads) :].reshape(*states.shape[:-1], -1, BLOCK)
    strain, curvature = blocks[..., STRAIN:CURVATURE], blocks[..., CURVATURE:]
    sag = np.zeros_like(curvature)
    sag[..., 1:-1] = curvature[..., 1:-1] @ SAG.T * -(mesh.elements["length"][:, None] ** 2)
    return strain, curvature, sag


def deformed_axes(mesh: Mesh, state: Floats) -> list[Floats]:
    """For each member, the (x, y) points of its stations."""
    moved = state[FIRST_NODE : FIRST_NODE + len(mesh.loads)].reshape(-1, 3) @ (1, 1j, 0)
    offsets = station_values(mesh, state)[2] + mesh.elements["bow"]
    axes, first = [], 0
    for member, xi, chain in zip(mesh.frame.members, mesh.xi, mesh.chains, strict=True):
        start, end = complex(member.start.x, member.start.y), complex(member.end.x, member.end.y)
        ends = np.append(xi[:, 0], 1.0)
        nodes = start + (end - start) * (ends + 1j * member.offsets(ends) / member.length) + moved[chain]
        chords = np.diff(nodes)[:, None]
        points = nodes[:-1, None] + chords * (XI + 1j * offsets[first : first + len(xi)] / np.abs(chords))
        line = np.append(points[:, :-1], points[-1, -1])
        axes.append(np.column_stack([line.real, line.imag]))
        first += len(xi)
    return axes
