"""The fibre law: elastic unloading and isotropic hardening on any first-loading curve.

A fibre that has hardened by the plastic strain p, and whose elastic trial stress is t, stands where
first loading stands at the strain p + |t|. So the return map needs no iteration: it reads the curve.
"""

import functools
import math

import numpy as np

from fem.kernel.layout import Laws
from fibre import Material
from fibre.compiling import Floats, Integers, Records, kernel

BUCKETS = 2048
_GROWTH = 0.08  # The logarithm of the plastic strain grows by this in a segment: an error near 1e-8.


@kernel
def bilinear(group: Records, strain: float) -> tuple[float, float]:
    """Stress and slope of the hardening line, which lies above the elastic line before yield."""
    return group.yield_strain + group.hardening * (strain - group.yield_strain), group.hardening


@kernel
def tabulated(laws: Laws, group: Records, strain: float) -> tuple[float, float]:
    """Stress and slope of first loading, from the cubic segments."""
    place = strain / (strain + group.yield_strain)
    row = np.uint64(laws.buckets[np.uint64(group.table), np.uint64(BUCKETS * place if place < 1 else BUCKETS)])
    table, one = laws.segments, np.uint64(1)
    while strain > table[row + one, 0]:
        row += one
    x = strain - table[row, 0]
    stress = table[row, 1] + x * (table[row, 2] + x * (table[row, 3] + x * table[row, 4]))
    return stress, table[row, 2] + x * (2 * table[row, 3] + 3 * x * table[row, 4])


@kernel
def return_map(trial: float, limit: float, slope: float) -> tuple[float, float]:
    """Stress and tangent, given what first loading allows. It compiles without a branch."""
    plastic = abs(trial) > limit
    return math.copysign(limit, trial) if plastic else trial, slope if plastic else 1.0


@kernel
def flow(laws: Laws, group: Records, trial: float, hardened: float) -> float:
    """The plastic strain that a trial stress causes."""
    strain = hardened + abs(trial)
    limit, slope = bilinear(group, strain) if group.table < 0 else tabulated(laws, group, strain)
    return trial - return_map(trial, limit, slope)[0]


def is_bilinear(material: Material) -> bool:
    curve = material.curve
    return len(curve.corners) <= 2 and not curve.coefficient


@functools.lru_cache(maxsize=64)
def tabulate(materials: tuple[Material, ...]) -> Laws:
    """The tables of these materials, in their order. Corners are kept exactly."""
    segments, buckets, rows = [np.zeros((0, 5))], [np.zeros((0, BUCKETS + 1), np.int64)], 0
    for material in materials:
        segments.append(_segments(material))
        buckets.append(rows + _buckets(segments[-1][:, 0], material.fy / material.E)[None])
        rows += len(segments[-1])
    return Laws(np.concatenate(segments), np.concatenate(buckets))


def _segments(material: Material) -> Floats:
    curve = material.curve
    strain, stress = np.array(curve.corners).T
    stress = stress / material.E
    start = end = np.diff(stress) / np.diff(strain)
    last = curve.slope / material.E
    if curve.coefficient:
        powers = np.exp(np.arange(math.log(1e-9 * material.fy / material.E), 1.0, _GROWTH))
        excess = np.append(0.0, curve.scale * (powers / curve.coefficient) ** (1 / curve.exponent))
        slopes = 1 / (material.E * curve.tail_compliance(excess))
        strain = np.append(strain[:-1], strain[-1] + curve.tail_strain(excess))
        stress = np.append(stress[:-1], stress[-1] + excess / material.E)
        start, end, last = np.append(start, slopes[:-1]), np.append(end, slopes[1:]), slopes[-1]
    width = np.diff(strain)
    mean = np.diff(stress) / width
    table = np.zeros((len(strain) + 1, 5))
    table[:-1, 0], table[:-1, 1], table[:-2, 2], table[-2, 2] = strain, stress, start, last
    table[:-2, 3] = (2 * (mean - start) + (mean - end)) / width
    table[:-2, 4] = ((start - mean) + (end - mean)) / width**2
    table[-1, 0] = np.inf
    return table


def _buckets(starts: Floats, yield_strain: float) -> Integers:
    place = np.minimum(np.arange(BUCKETS + 1), BUCKETS - 1) / BUCKETS
    return np.searchsorted(starts, yield_strain * place / (1 - place), side="right").astype(np.int64) - 1
