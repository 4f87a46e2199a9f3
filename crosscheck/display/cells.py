"""A section as small quadrilaterals, each with its residual stress and material, for pictures."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibre import FibreSection
from fibre.runtime.compiling import Floats, Integers


class Cells(NamedTuple):
    """`corners` is [cell, corner, (z, y)], anticlockwise. `material` indexes `FibreSection.materials`."""

    corners: Floats
    residual: Floats
    material: Integers

    @property
    def y(self) -> Floats:
        return np.asarray(self.corners[:, :, 1].mean(axis=1))


def cells(fibre_section: FibreSection, count: int) -> Cells:
    """Cells about 1/`count` of the section's size across."""
    patches, pieces = fibre_section.patches(segments=max(2, count // 6)), []
    size = float(np.ptp(np.concatenate([patch.ring for patch in patches]), axis=0).max()) / count
    for patch in patches:
        corners = _slice(patch.ring, size)
        material = np.full(len(corners), fibre_section.materials.index(patch.material))
        pieces.append((corners, patch.residual(*corners.mean(axis=1).T), material))
    corners, stress, material = (np.concatenate(field) for field in zip(*pieces, strict=True))
    return Cells(corners, stress, material)


def _slice(ring: Floats, size: float) -> Floats:
    """Trapezoids between levels that pass through every corner, each cut into cells. No level crosses a ring twice."""
    start, end, quads = ring, np.roll(ring, -1, axis=0), [np.empty((0, 4, 2))]
    for bottom, top in pairwise(np.unique(ring[:, 1])):
        if top - bottom < 1e-6 * size:
            continue
        crossing = (start[:, 1] - (bottom + top) / 2) * (end[:, 1] - (bottom + top) / 2) < 0
        a, b, y = start[crossing], end[crossing], np.linspace(bottom, top, 1 + int(np.ceil((top - bottom) / size)))
        left, right = np.sort(a[:, 0] + (y[:, None] - a[:, 1]) * (b - a)[:, 0] / (b - a)[:, 1], axis=1).T
        z = np.linspace(left, right, 1 + max(1, int(np.ceil((right - left).max() / size))))
        grid = np.stack([z, np.broadcast_to(y, z.shape)], axis=-1)
        quads.append(np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2).reshape(-1, 4, 2))
    return np.concatenate(quads)
