"""Sets of points: their plane, their size, and which of them coincide."""

import numpy as np

from fibre.errors import InputError, require_positive
from fibre.runtime.compiling import Floats, Integers

_FLAT = 1e-5


def extent(points: Floats) -> float:
    """The longest side of the bounding box."""
    return float(np.ptp(points, axis=0).max())


def plane_axes(points: Floats) -> list[int]:
    """The two coordinates that vary, in their order."""
    if not np.isfinite(points).all():
        raise InputError("", "a coordinate is not a finite number", "export the section again")
    sides = np.ptp(points, axis=0)
    require_positive(size=float(sides.max()))
    if sides.min() > _FLAT * sides.max():
        problem = "the section does not lie in a coordinate plane: it spans {:g} × {:g} × {:g}".format(*sides)
        raise InputError("", problem, "give a flat cross-section, parallel to the x-y, x-z or y-z plane")
    return [axis for axis in range(3) if axis != sides.argmin()]


def distinct_rows(table: Floats | Integers) -> tuple[Integers, Integers]:
    """One index for each distinct row, and every row's place among these. Faster than `np.unique`."""
    order = np.lexsort(table.T[::-1])
    rows = table[order]
    new = np.ones(len(table), dtype=bool)
    new[1:] = (rows[1:] != rows[:-1]).any(axis=1)
    place = np.empty(len(table), dtype=np.int64)
    place[order] = np.cumsum(new) - 1
    return order[new], place


def welded(points: Floats, gap: float) -> tuple[Floats, Integers]:
    """The points with those within `gap` of each other made one, and the new index of each."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial import KDTree

    first, place = distinct_rows(points)
    apart = points[first]
    tree = KDTree(apart, balanced_tree=False)
    while True:
        pairs = tree.query_pairs(gap, output_type="ndarray")
        links = coo_array((np.ones(len(pairs), dtype=bool), pairs.T), shape=(len(apart), len(apart)))
        cluster = connected_components(links, directed=False)[1].astype(np.int64)
        kept = apart[np.unique(cluster, return_index=True)[1]]
        # A long chain of close points is fine detail, which must not shrink to a point.
        if np.abs(kept[cluster] - apart).max() <= 3 * gap:
            return kept, cluster[place]
        gap /= 10


def cross(first: Floats, second: Floats) -> Floats:
    """Twice the signed area between plane vectors."""
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]
