"""A section cut into fibres across both its axes."""

import functools
import math

import numpy as np

from fem.space.kernel.tables import Fibres
from fibre import FibreSection, Material
from fibre.runtime.compiling import Floats, Integers
from fibre.torsion import Torsion

_GAUSS = (1 + np.array([-1, 1]) / math.sqrt(3)) / 2
_CELLS = 4  # Cells across the whole section, for each level of refinement.
_THIN = 0.4  # A wall that is the share s of the section gets 0.4·√s of its cells, so that refinement reaches it too.
_CORNER_SEGMENTS = 32  # The corners of this many chords a quarter circle see the largest strain within 3e-4.


@functools.lru_cache(maxsize=32)
def fibres_of(section: FibreSection, torsion: Torsion, level: int) -> Fibres:
    """Four fibres in each cell, at its Gauss points: they have its area and its second moments exactly."""
    patches = section.patches(level + 1)
    materials = section.materials
    patches = tuple(sorted(patches, key=lambda patch: materials.index(patch.material)))
    slabs = [_trapezoids(patch.ring) for patch in patches]
    outline = np.concatenate(section.section.outline(_CORNER_SEGMENTS))
    z, y, area, slab = _gauss_points(np.concatenate(slabs), np.ptp(outline, axis=0), _CELLS * level)
    owner = np.repeat(np.arange(len(patches)), [len(each) for each in slabs])[slab]
    stress, per_z, per_y = np.array([(patch.stress, patch.per_z, patch.per_y) for patch in patches])[owner].T
    material = np.array([materials.index(patch.material) for patch in patches])[owner]
    first = np.searchsorted(material, np.arange(len(materials) + 1))
    modulus, residual = np.array([each.E for each in materials])[material], stress + per_z * z + per_y * y
    hardening = [_hardening(each, residual[a:b]) for each, a, b in zip(materials, first, first[1:], strict=False)]
    arms = _arms(torsion, np.concatenate([z, outline[:, 0]]), np.concatenate([y, outline[:, 1]]))
    arms, corners = np.ascontiguousarray(arms[:, : len(z)]), np.ascontiguousarray(arms[:, len(z) :])
    # The fibres' own sums must find ω free of force and moment, or a straight member would twist as it bends.
    arms[3] -= np.linalg.solve((arms[:3] * area) @ arms[:3].T, (arms[:3] * area) @ arms[3]) @ arms[:3]
    elastic = (arms * modulus * area) @ arms.T
    limit = np.array([each.elastic_limit for each in materials])[material]
    at_rest = arms @ (area * residual), np.abs(arms).max(axis=1), float(np.min((limit - np.abs(residual)) / modulus))
    return Fibres(arms, area, first, -residual / modulus, np.concatenate(hardening), corners, elastic, *at_rest)


def _arms(torsion: Torsion, z: Floats, y: Floats) -> Floats:
    warping = torsion.warping(z, y) if torsion.warping_constant else np.zeros(len(z))
    z, y = z - torsion.shear_centre[0], y - torsion.shear_centre[1]
    return np.array([np.ones(len(z)), -y, -z, -warping, y**2 + z**2])


def _hardening(material: Material, residual: Floats) -> Floats:
    """A residual stress is the largest that its fibre has carried, which on a curved law has hardened it."""
    stress = np.minimum(np.abs(residual), material.fy * (1 - 1e-12))
    return np.maximum(material.strain(stress) - stress / material.E, 0.0)


def _trapezoids(ring: Floats) -> Floats:
    """A polygon that no level crosses twice, as rows of: two levels, the left side at each, the right side at each."""
    (z0, y0), (z1, y1) = ring.T, np.roll(ring, -1, axis=0).T
    levels = np.unique(y0)
    ends = np.column_stack([levels[:-1], levels[1:]])
    sides = []
    for edges in np.flatnonzero(y1 < y0), np.flatnonzero(y1 > y0):
        lowest = np.minimum(y0, y1)[edges]
        order = np.argsort(lowest)
        edge = edges[order][np.searchsorted(lowest[order], ends[:, :1], side="right") - 1]
        sides.append(z0[edge] + (z1 - z0)[edge] * (ends - y0[edge]) / (y1 - y0)[edge])
    return np.hstack([ends, *sides])


def _gauss_points(slabs: Floats, extent: Floats, cells: int) -> tuple[Floats, Floats, Floats, Integers]:
    """z, y, area and the number of the trapezoid, for the fibres of all trapezoids."""
    low, high, left_low, left_high, right_low, right_high = slabs.T
    drift = np.abs(left_high + right_high - left_low - right_low) / 2
    along = np.maximum((high - low) / extent[1], drift / extent[0])
    across = np.maximum(np.maximum(right_low - left_low, right_high - left_high), 0.0) / extent[0]
    rows, columns = (
        2 * np.ceil(cells * np.maximum(share, _THIN * np.sqrt(share)) - 1e-9).astype(np.int64)
        for share in (along, across)
    )
    slab = np.repeat(np.arange(len(slabs)), rows * columns)
    row, column = np.divmod(np.arange(len(slab)) - (np.cumsum(rows * columns) - rows * columns)[slab], columns[slab])
    s, t = ((index // 2 + _GAUSS[index % 2]) * 2 / count[slab] for index, count in ((row, rows), (column, columns)))
    y, left, right = (slabs[slab, k] + s * (slabs[slab, k + 1] - slabs[slab, k]) for k in (0, 2, 4))
    return left + t * (right - left), y, (right - left) * (high - low)[slab] / (rows * columns)[slab], slab
