"""Where walls meet. They are joined only at nodes that they share, so every other contact is mended or reported."""

import warnings
from collections.abc import Sequence
from itertools import combinations, pairwise

import numpy as np
from scipy.sparse.csgraph import shortest_path

from fibre.errors import InputError
from fibre.runtime.compiling import Floats

Wall = tuple[int, int, float]

# Points closer than this share of the profile's extent differ only by rounding.
COINCIDENT = 1e-6
# A wall lies on the way to a node, and does not touch it anew, if it is within this many thicknesses along the sheet.
_NEIGHBOUR = 2.0


def split_at_nodes(nodes: Floats, walls: Sequence[Wall], gap: float) -> list[list[Wall]]:
    """Each wall, in pieces between the nodes that lie within `gap` of it, as a flange is split by its stem."""
    for first, second in combinations(range(len(nodes)), 2):
        if np.hypot(*(nodes[first] - nodes[second])) <= gap:
            fix = f"use node {first} for both walls; for a slit, leave a gap"
            raise InputError("walls", f"nodes {first} and {second} coincide", fix)
    pieces = []
    for first, second, thickness in walls:
        share, distance = _nearest_on(nodes[first], nodes[second], nodes)
        on_wall = sorted(np.flatnonzero(distance <= gap).tolist(), key=lambda node: share[node])
        pieces.append([(start, end, thickness) for start, end in pairwise(on_wall)])
    return pieces


def require_no_crossing(nodes: Floats, walls: Sequence[Wall]) -> None:
    """Refuse walls that pass through each other between their nodes."""
    for (a, b, _), (c, d, _) in combinations(walls, 2):
        if len({a, b, c, d}) == 4 and _separates(nodes, a, b, c, d) and _separates(nodes, c, d, a, b):
            problem = f"the walls {a}-{b} and {c}-{d} cross, but share no node"
            raise InputError("walls", problem, "add a node where they cross")


def warn_of_loose_walls(nodes: Floats, walls: Sequence[Wall]) -> None:
    """Warn of a free edge that lies in the metal of another wall, or else of walls that hang apart."""
    widths = np.zeros((len(nodes),) * 2)
    for first, second, _ in walls:
        widths[first, second] = np.hypot(*(nodes[first] - nodes[second]))
    along_sheet = shortest_path(widths, directed=False)
    free = np.bincount([node for wall in walls for node in wall[:2]]) == 1
    for first, second, thickness in walls:
        touching = _nearest_on(nodes[first], nodes[second], nodes)[1] <= thickness / 2 * (1 + COINCIDENT)
        far = np.minimum(along_sheet[first], along_sheet[second]) > _NEIGHBOUR * thickness
        if len(loose := np.flatnonzero(free & touching & far)):
            warnings.warn(
                f"Node {loose[0]} touches the wall {first}-{second}, but is not joined to it. "
                "If they are one piece, put the node on that wall's centre line.",
                stacklevel=4,
            )
            return
    if np.isinf(along_sheet).any():
        warnings.warn("The walls form separate pieces, each of which buckles on its own.", stacklevel=4)


def _nearest_on(start: Floats, end: Floats, points: Floats) -> tuple[Floats, Floats]:
    """For each point, the share of the way along a wall that is nearest, and the distance from there."""
    span = end - start
    share = np.clip((points - start) @ span / (span @ span), 0, 1)
    return share, np.linalg.norm(points - start - np.outer(share, span), axis=1)


def _separates(nodes: Floats, start: int, end: int, one: int, other: int) -> bool:
    """True if two nodes lie clearly on opposite sides of the line through two others."""
    z, y = nodes[end] - nodes[start]
    sides = (nodes[[one, other]] - nodes[start]) @ (-y, z) / (z * z + y * y)
    return bool(sides.min() < -COINCIDENT and sides.max() > COINCIDENT)
