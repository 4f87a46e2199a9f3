"""From cells to named regions: only the edges with material on one side are kept."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fibre.runtime.compiling import Floats, Integers
from meshes.boundary import Boundary, uncancelled
from meshes.cells import NO_NODE, Mesh
from meshes.points import cross, distinct_rows, extent, plane_axes, welded

# Nodes closer than this share of the section's size are one. Single precision is a little finer.
_COINCIDENT = 1e-6


def mesh_shapes(mesh: Mesh) -> dict[str, Any]:
    """A shapely shape for each set of groups that some cell belongs to."""
    points, cells = _in_plane(mesh)
    first, place = distinct_rows(_corner_sets(cells))
    region, names = _regions({name: place[members] for name, members in mesh.groups.items()}, len(first))
    size = extent(points)
    boundary = Boundary.along(points, uncancelled(_edges(points, cells[first], region)), size)
    shapes = boundary.joined(_COINCIDENT * size).shapes()
    return {names[number]: shape for number, shape in shapes.items()}


def _in_plane(mesh: Mesh) -> tuple[Floats, Integers]:
    """The nodes in use, in two coordinates and with coincident ones merged, and the cells on them."""
    used = np.flatnonzero(np.bincount(mesh.cells[mesh.cells != NO_NODE]))
    flat = mesh.points[used][:, plane_axes(mesh.points[used])]
    points, merged = welded(flat, _COINCIDENT * extent(flat))
    index = np.full(len(mesh.points) + 1, NO_NODE)
    index[used] = merged
    return points, index[mesh.cells]


def _corner_sets(cells: Integers) -> Integers:
    """Rows that are equal for the same cell, wherever its list starts and whichever way it runs."""
    corners = np.sort(cells[:, :4], axis=1)
    corners[:, 1:][corners[:, 1:] == corners[:, :-1]] = NO_NODE
    return np.sort(corners, axis=1)


def _regions(groups: Mapping[str, Integers], count: int) -> tuple[Integers, list[str]]:
    """Each cell's region, and the regions' names. Every group splits the regions that it reaches into."""
    region = np.zeros(count, dtype=np.int64)
    memberships: list[tuple[str, ...]] = [()]
    for name in sorted(groups):
        reached, place = np.unique(region[groups[name]], return_inverse=True)
        region[groups[name]] = len(memberships) + place
        memberships += [(*memberships[old], name.replace("+", "_")) for old in reached]
    rest = "ungrouped" if region.any() else "all"
    names, number = np.unique(["+".join(names) or rest for names in memberships], return_inverse=True)
    return number[region], [str(name) for name in names]


def _edges(points: Floats, cells: Integers, region: Integers) -> Integers:
    """Rows of (start, end, region, middle node), running anticlockwise round every cell."""
    start, middle = cells[:, :4], cells[:, 4:]
    end = np.roll(start, -1, axis=1)
    area = np.zeros(len(cells))
    for side in range(4):
        here, there = points[start[:, side]], points[end[:, side]]
        bulge = 4 / 3 * cross(points[middle[:, side]] - here, there - here) * (middle[:, side] != NO_NODE)
        area += cross(here - points[start[:, 0]], there - here) + bulge
    clockwise = area[:, None] < 0
    columns = np.where(clockwise, end, start), np.where(clockwise, start, end), np.repeat(region, 4), middle
    return np.column_stack([column.ravel() for column in columns])
