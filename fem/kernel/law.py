"""The fibre law: elastic unloading and isotropic hardening on any first-loading curve.

A fibre that has hardened by the plastic strain p, and whose elastic trial stress is t, stands where
first loading stands at the strain p + |t|. So the return map needs no iteration: it reads the curve.
The curve is a sum of ramps, one for each corner, and of a smooth tail held as Hermite cubics.
"""

import functools
import math

import numpy as np

from fem.kernel.layout import Laws, Room
from fibre import Curve, Material
from fibre.compiling import Floats, Records, inlined

# The tail's cells are even in x/(x + knee), where x is its strain, and the knee is this many yield strains.
_KNEE = 4.0


@inlined
def bilinear(group: Records, strain: float) -> tuple[float, float]:
    """Stress and slope of the hardening line, which lies above the elastic line before yield."""
    return group.yield_strain + group.hardening * (strain - group.yield_strain), group.hardening


@inlined
def return_map(trial: float, limit: float, slope: float) -> tuple[float, float]:
    """Stress and tangent, given what first loading allows. It compiles without a branch."""
    plastic = abs(trial) > limit
    return math.copysign(limit, trial) if plastic else trial, slope if plastic else 1.0


@inlined
def _read_tail(laws: Laws, group: Records, room: Room, count: int) -> None:
    strains, limits, slopes, cells = room
    start, knee = laws.ramps[group.ramps[1] - 1, 0], _KNEE * group.yield_strain
    first, size = group.cubics[0], float(group.cubics[1] - group.cubics[0])
    for i in range(count):
        place = size - size * knee / (max(strains[i] - start, 0.0) + knee)
        cell = int(place if place < size - 1 else size - 1)
        limits[i], cells[i] = place - cell, 4 * (first + cell)
    # Only this loop is not vectorised, so it does as little as it can.
    cubics, one, two, three = laws.cubics, np.uint64(1), np.uint64(2), np.uint64(3)
    for i in range(count):
        t, at = limits[i], cells[i]
        high = cubics[at + two] + t * cubics[at + three]
        middle = cubics[at + one] + t * high
        limits[i], slopes[i] = cubics[at] + t * middle, middle + t * (high + t * cubics[at + three])
    for i in range(count):
        beyond = strains[i] - start
        slopes[i] *= size * knee / (beyond + knee) ** 2 if beyond >= 0 else 0.0


@inlined
def first_loading(laws: Laws, group: Records, room: Room, count: int) -> None:
    """Fill in the stress and slope of first loading at each of `room.strains`."""
    strains, limits, slopes, _ = room
    if group.cubics[0] < group.cubics[1]:
        _read_tail(laws, group, room, count)
    else:
        for i in range(count):
            limits[i], slopes[i] = 0.0, 0.0
    for row in range(group.ramps[0], group.ramps[1] - 1):
        start, end, slope = laws.ramps[row, 0], laws.ramps[row + 1, 0], laws.ramps[row, 1]
        if slope != 0:
            for i in range(count):
                limits[i] += slope * (min(max(strains[i], start), end) - start)
                slopes[i] += slope if (start <= strains[i]) & (strains[i] < end) else 0.0


def is_bilinear(material: Material) -> bool:
    curve = material.curve
    return len(curve.corners) <= 2 and not curve.coefficient


def hardened_by(material: Material, residual: Floats) -> Floats:
    """A residual stress (over E) counts as carried, so beyond the elastic limit it has hardened its fibre."""
    size = np.abs(residual) * (1 - 1e-12)
    return np.asarray(np.maximum(material.strain(size * material.E) - size, 0.0))


@functools.lru_cache(maxsize=64)
def tabulate(material: Material) -> Laws:
    """A law's ramps, as rows of start and slope, and the cubics of its tail."""
    curve = material.curve
    strain, stress = np.array(curve.corners).T
    ramps = np.column_stack([strain, np.append(np.diff(stress / material.E) / np.diff(strain), 0.0)])
    if not curve.coefficient:
        ramps[-1, 1] = curve.slope / material.E
        return Laws(np.vstack([ramps, (1e100, 0.0)]), np.zeros(0))
    size, knee = max(1024, int(40 * curve.exponent)), _KNEE * material.fy / material.E
    strains = knee * np.arange(size) / np.arange(size, 0, -1)
    excess = _tail_stress(curve, strains)
    value, rate = (
        excess / material.E,
        (strains + knee) ** 2 / (size * knee * material.E * curve.tail_compliance(excess)),
    )
    cubics = np.column_stack([value, rate, np.zeros((size, 2))])
    rise = np.diff(value)
    cubics[:-1, 2], cubics[:-1, 3] = 3 * rise - 2 * rate[:-1] - rate[1:], rate[:-1] + rate[1:] - 2 * rise
    return Laws(ramps, cubics.ravel())


def _tail_stress(curve: Curve, strains: Floats) -> Floats:
    """The tail turned round: interpolation among points of known stress, polished by Newton's method."""
    powers = np.geomspace(1e-12, strains[-1], 400) / curve.coefficient
    known = np.append(0.0, curve.scale * powers ** (1 / curve.exponent))
    excess = np.interp(strains, curve.tail_strain(known), known)
    for _ in range(3):
        excess -= (curve.tail_strain(excess) - strains) / curve.tail_compliance(excess)
    return np.asarray(excess)
