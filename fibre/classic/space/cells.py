"""Cutting the patches of a section into cells, and each cell into four fibres."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fibre import Patch
from fibre.runtime.compiling import Floats

# A wall is cut through its thickness as if that were this share of the section, so that every refinement reaches it.
_LEAST_THICKNESS = 0.2
_ROUNDING = 1e-9
_GAUSS = np.array([-1, 1]) / math.sqrt(3)


class Points(NamedTuple):
    """Fibres at (z, y) from the centroid, which share the material and the residual stress of `patch`."""

    z: Floats
    y: Floats
    area: Floats
    patch: Patch


def cut(patches: Sequence[Patch], cells: int) -> Iterator[Points]:
    """Fibres for `cells` cells across the section, each way. They keep every cell's area, centroid and inertia."""
    size = np.ptp(np.concatenate([patch.ring for patch in patches]), axis=0)
    specks: dict[tuple[object, ...], list[tuple[Patch, Floats]]] = defaultdict(list)
    for patch in patches:
        shares = np.ptp(patch.ring, axis=0) / size
        counts = np.ceil(cells * np.maximum(shares, np.minimum(shares[::-1], _LEAST_THICKNESS)) - _ROUNDING)
        # An even count leaves no cell astride the middle of a plate, where a symmetric section has its neutral axis.
        counts = np.where(counts > 1, counts + counts % 2, 1)
        moments = _cell_moments(patch.ring, *counts.astype(int))
        if counts.max() > 1:
            yield Points(*_fibres(moments), patch)
        else:  # The many small patches of a drawing share cells, or a coarse cut would cost as much as a fine one.
            place = np.floor(cells * patch.ring.mean(axis=0) / size).tolist()
            specks[*place, patch.material, patch.stress, patch.per_z, patch.per_y].append((patch, moments))
    for group in specks.values():
        yield Points(*_fibres(np.sum([moments for _, moments in group], axis=0)), group[0][0])


def _cell_moments(ring: Floats, across: int, up: int) -> Floats:
    """∫1, ∫z, ∫y, ∫z², ∫y·z and ∫y² over the part of a ring in each cell of a grid on its bounding box."""
    low, high = ring.min(axis=0), ring.max(axis=0)
    columns, rows = np.linspace(low[0], high[0], across + 1), np.linspace(low[1], high[1], up + 1)
    levels = np.unique(np.concatenate([rows, ring[:, 1]]))
    middles, halves = (levels[1:] + levels[:-1]) / 2, np.diff(levels) / 2
    y = (middles[:, None] + halves[:, None] * _GAUSS).reshape(-1, 1)
    left, right = (np.clip(side[:, None], columns[:-1], columns[1:]) for side in _chords(ring, y[:, 0]))
    area, z = (right - left) * np.repeat(halves, 2)[:, None], (right + left) / 2
    sums = np.array([area, area * z, area * y, area * (z**2 + (right - left) ** 2 / 12), area * z * y, area * y**2])
    return np.add.reduceat(sums, 2 * np.searchsorted(levels, rows[:-1]), axis=1).reshape(6, -1)


def _chords(ring: Floats, levels: Floats) -> tuple[Floats, Floats]:
    """Where each level enters and leaves an anticlockwise ring that it crosses twice."""
    ring = np.roll(ring, -int(np.argmin(ring[:, 1])), axis=0)
    top = int(np.argmax(ring[:, 1]))
    right, left = ring[: top + 1], np.vstack([ring[:1], ring[: top - 1 : -1]])
    return np.interp(levels, left[:, 1], left[:, 0]), np.interp(levels, right[:, 1], right[:, 0])


def _fibres(moments: Floats) -> tuple[Floats, Floats, Floats]:
    """Four equal fibres with a cell's moments. In a rectangle they are Gauss's points."""
    moments = moments[:, moments[0] > _ROUNDING * moments[0].max()]
    area, (z, y, zz, zy, yy) = moments[0], moments[1:] / moments[0]
    zz, zy, yy = np.maximum(zz - z * z, 0), zy - z * y, np.maximum(yy - y * y, 0)
    # The symmetric square root of the cell's covariance, which keeps every symmetry of the section.
    root = np.sqrt(np.maximum(zz * yy - zy * zy, 0))
    norm = np.sqrt(zz + yy + 2 * root) + np.finfo(float).tiny
    first, second = np.array([[1], [1], [-1], [-1]]), np.array([[1], [-1], [1], [-1]])
    spread_z, spread_y = first * (zz + root) + second * zy, first * zy + second * (yy + root)
    return (z + spread_z / norm).ravel(), (y + spread_y / norm).ravel(), np.tile(area / 4, 4)
