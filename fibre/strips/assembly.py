"""A profile's strips, joined at one degree, and their eigenvalue problem."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import linalg

from fibre.runtime.compiling import Floats, Integers
from fibre.strips.profile import FREEDOMS, Profile
from fibre.strips.strip import EDGE_FREEDOMS, bubble_count, fields, gauss, geometric_stiffness, stiffness_root

_DRAWN = tuple(np.linspace(-1, 1, 41))


@dataclass(frozen=True, eq=False)
class Assembly:
    """The stiffness is kept as its square root, a polynomial in the wave number, on the `free` freedoms.

    In a long wave, bending stores so much less energy than stretching that the stiffness itself would round it away.
    """

    profile: Profile
    degree: int
    free: NDArray[np.bool_]
    root: Floats
    geometric: Floats

    def solve(self, half_wavelength: float) -> tuple[float, Floats]:
        """The lowest positive factor, infinite if these polynomials find none, and its mode."""
        k, size = math.pi / half_wavelength, len(self.geometric)
        upper = linalg.qr(self.root[0] + k * self.root[1] + k**2 * self.root[2], mode="r")[0][:size]
        inverse = linalg.lapack.dtrtri(upper)[0]
        (largest,), vector = linalg.eigh(inverse.T @ self.geometric @ inverse, subset_by_index=(size - 1, size - 1))
        mode = np.zeros(len(self.free))
        mode[self.free] = inverse @ vector[:, 0]
        return float(1 / (k**2 * largest)) if largest > 0 else math.inf, mode

    def movements(self, mode: Floats) -> Floats:
        """The movement (z, y) of even points across each wall, scaled so that the largest is 1."""
        walls = []
        for index in range(len(self.profile.walls)):
            tangent = _direction(self.profile, index)
            _, v, w = fields(self.degree, self.profile.widths[index], tangent, _DRAWN)
            amplitudes = mode[_freedoms(self.profile, self.degree, index)]
            walls.append(np.outer(v[0] @ amplitudes, tangent) + np.outer(w[0] @ amplitudes, (-tangent[1], tangent[0])))
        moved = np.array(walls)
        # An eigenvector's sign is arbitrary: take it from the first large movement, which rounding cannot swap.
        first = moved.flat[np.argmax(np.abs(moved) >= 0.9 * np.abs(moved).max())]
        return np.asarray(moved / math.copysign(np.linalg.norm(moved, axis=2).max() or 1.0, first))


def assemble(profile: Profile, compression: Floats, degree: int) -> Assembly:
    """Join the walls and the restraints, under a compressive stress at each node."""
    points, weights = gauss(degree)
    size = EDGE_FREEDOMS * len(profile.nodes) + bubble_count(degree) * len(profile.walls)
    roots, geometric = [], np.zeros((size, size))
    for index, ((first, second, thickness), width) in enumerate(zip(profile.walls, profile.widths, strict=True)):
        shapes, at = fields(degree, width, _direction(profile, index), points), _freedoms(profile, degree, index)
        lengths, stress = weights * width / 2, np.interp(points, (-1, 1), compression[[first, second]])
        local = stiffness_root(shapes, lengths, thickness, profile.moduli[index])
        roots.append(np.zeros((3, local.shape[1], size)))
        roots[-1][:, :, at] = local
        geometric[np.ix_(at, at)] += geometric_stiffness(shapes, stress * thickness * lengths)
    springs = _springs(profile, size)
    free = np.isfinite(springs)
    elastic = np.diag(np.sqrt(springs))[free & (springs > 0)]
    roots.append(np.array([elastic, 0 * elastic, 0 * elastic]))
    return Assembly(profile, degree, free, np.concatenate(roots, axis=1)[:, :, free], geometric[np.ix_(free, free)])


def _springs(profile: Profile, size: int) -> Floats:
    springs = np.zeros(size)
    for restraint in profile.restraints:
        for offset, name in enumerate(FREEDOMS):
            springs[EDGE_FREEDOMS * restraint.node + offset] += getattr(restraint, name)
    return springs


def _direction(profile: Profile, wall: int) -> Floats:
    first, second, _ = profile.walls[wall]
    span = profile.nodes[second] - profile.nodes[first]
    return np.asarray(span / math.hypot(*span))


def _freedoms(profile: Profile, degree: int, wall: int) -> Integers:
    each, bubbles = EDGE_FREEDOMS, bubble_count(degree)
    edges = [each * node + np.arange(each) for node in profile.walls[wall][:2]]
    return np.concatenate([*edges, each * len(profile.nodes) + bubbles * wall + np.arange(bubbles)])
