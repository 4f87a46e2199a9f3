"""Directed edges with the material on their left, and the areas that they enclose."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fibre.errors import InputError
from fibre.runtime.compiling import Floats, Integers
from meshes.cells import NO_NODE
from meshes.outline_curves import equal_area, span_counts
from meshes.points import distinct_rows, welded


def uncancelled(edges: Integers) -> Integers:
    """The rows (start, end, ...) left when those that differ only in direction cancel in pairs."""
    edges = edges[edges[:, 0] != edges[:, 1]]
    direction = np.sign(edges[:, 1] - edges[:, 0])
    edges[:, :2].sort(axis=1)
    first, place = distinct_rows(edges)
    net = np.bincount(place, direction, len(first)).astype(np.int64)
    left = edges[first]
    left[net < 0, :2] = left[net < 0, 1::-1]
    return np.repeat(left, np.abs(net), axis=0)


@dataclass(frozen=True, eq=False)
class Boundary:
    """Points, and straight edges between them as rows of (start, end, region)."""

    points: Floats
    edges: Integers

    @staticmethod
    def along(points: Floats, edges: Integers, size: float) -> "Boundary":
        """From rows of (start, end, region, middle node), with each parabola made a polygon."""
        if not len(edges):
            raise _no_area()
        middle = np.where(edges[:, 3] == NO_NODE, edges[:, 0], edges[:, 3])
        spans = points[np.column_stack([edges[:, 0], middle, edges[:, 1]])]
        # Both sides of a border between regions must cut it alike, so they count from the same end.
        counts = span_counts(np.where((edges[:, 0] < edges[:, 1])[:, None, None], spans, spans[:, ::-1]), size)
        chains = [
            _parabola(span, int(count)) if count else span[::2] for span, count in zip(spans, counts, strict=True)
        ]
        owner = np.repeat(np.arange(len(chains)), [len(chain) for chain in chains])
        return Boundary(np.concatenate(chains), _linked(np.arange(len(owner)), owner, edges[:, 2]))

    def joined(self, gap: float) -> "Boundary":
        """With every edge split at the nodes that lie on it, so that parts meshed apart grow together."""
        import shapely

        points, index = welded(self.points, gap)
        ends = index[self.edges[:, :2]]
        lines = shapely.linestrings(points[ends])
        edge, node = shapely.STRtree(shapely.points(points)).query(lines, "dwithin", distance=gap)
        start, chord = points[ends[edge, 0]], points[ends[edge, 1]] - points[ends[edge, 0]]
        along = ((points[node] - start) * chord).sum(axis=1)
        between = (along >= 0) & (along <= (chord * chord).sum(axis=1))
        order = np.flatnonzero(between)[np.lexsort((along[between], edge[between]))]
        return Boundary(points, uncancelled(_linked(node[order], edge[order], self.edges[:, 2])))

    def shapes(self) -> dict[int, Any]:
        """The shapely shape of each region."""
        if not len(self.edges):
            raise _no_area()
        edges = self.edges[np.argsort(self.edges[:, 2], kind="stable")]
        regions, starts = np.unique(edges[:, 2], return_index=True)
        segments = np.split(self.points[edges[:, :2]], starts[1:])
        return {int(region): _enclosed(own) for region, own in zip(regions, segments, strict=True)}


def _parabola(span: Floats, count: int) -> Floats:
    share = np.linspace(0, 1, 2 * count + 1)[:, None]
    start, middle, end = span
    bow = 4 * share * (1 - share) * (middle - (start + end) / 2)
    return equal_area((1 - share) * start + share * end + bow)


def _linked(nodes: Integers, chain: Integers, region: Integers) -> Integers:
    """The edges between successive nodes of the same chain, each in its chain's region."""
    first = np.flatnonzero(chain[:-1] == chain[1:])
    return np.column_stack([nodes[first], nodes[first + 1], region[chain[first]]])


def _enclosed(segments: Floats) -> Any:
    """The area on the left of directed segments.

    Cells cover it exactly once if, and only if, it is a valid shape whose outline is all of the segments.
    """
    import shapely
    from shapely.geometry.polygon import orient

    directed = set(map(tuple, segments.reshape(-1, 4).tolist()))
    faces = map(orient, shapely.get_parts(shapely.polygonize(shapely.linestrings(segments))))
    filled = [face for face in faces if (*face.exterior.coords[0], *face.exterior.coords[1]) in directed]
    shape = shapely.MultiPolygon(filled)
    rings = len(filled) + shapely.get_num_interior_rings(shapely.get_parts(shape)).sum()
    if shapely.get_num_coordinates(shape) - rings != len(segments) or not shape.is_valid:
        fix = "mesh each area once, and check that every cell lists its nodes in order round it"
        raise InputError("", "cells of the mesh overlap, or are twisted", fix)
    return shape


def _no_area() -> InputError:
    return InputError("", "the cells have no area", "mesh the section's area, not its centre line")
