"""One strip, which spans a whole wall. It is refined by raising the degree of its polynomials.

With s across the wall and k = π over the half-wavelength, the wall moves by U(s)·cos kx along the member,
V(s)·sin kx across itself, and W(s)·sin kx out of its plane. The freedoms are U, V, W and W' at each edge, and then
the amplitudes of bubbles, which vanish at both edges.
"""

import functools
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Legendre, Polynomial, legendre

from fibre.runtime.compiling import Floats
from fibre.strips.profile import Moduli

EDGE_FREEDOMS = 4


class Fields(NamedTuple):
    """U, V and W, each by order of derivative, point and freedom."""

    u: Floats
    v: Floats
    w: Floats


def bubble_count(degree: int) -> int:
    return 2 * (degree - 1) + degree - 3


def fields(degree: int, width: float, direction: Floats, points: tuple[float, ...]) -> Fields:
    """The shape functions at `points` from -1 to 1, for edge freedoms in the profile's axes."""
    half = width / 2
    values = _reference(degree, points) / half ** np.arange(3)[:, None, None]
    cosine, sine = direction
    turn = np.array([[1, 0, 0, 0], [0, cosine, sine, 0], [0, -sine, cosine, 0], [0, 0, 0, half]])
    for edge in slice(0, EDGE_FREEDOMS), slice(EDGE_FREEDOMS, 2 * EDGE_FREEDOMS):
        values[..., edge] = values[..., edge] @ turn
    return Fields(*values)


@functools.cache
def gauss(degree: int) -> tuple[tuple[float, ...], Floats]:
    """Points and weights that integrate both energies exactly."""
    points, weights = legendre.leggauss(degree + 1)
    return tuple(points), weights


def stiffness_root(shapes: Fields, lengths: Floats, thickness: float, moduli: Moduli) -> Floats:
    """B₀, B₁ and B₂ such that the stiffness is BᵀB, with B = B₀ + k·B₁ + k²·B₂. `lengths` are the points' weights."""
    u, v, w = shapes
    zero = np.zeros_like(u[0])
    membrane = np.array([[zero, v[1], u[1]], [-u[0], zero, v[0]], [zero, zero, zero]])
    bending = np.array([[zero, -w[2], zero], [zero, zero, -2 * w[1]], [w[0], zero, zero]])
    root = np.linalg.cholesky(moduli.matrix).T
    parts = [
        np.einsum("ij,p,kjpf->kipf", root, np.sqrt(lengths * depth), strains)
        for strains, depth in ((membrane, thickness), (bending, thickness**3 / 12))
    ]
    return np.concatenate(parts, axis=1).reshape(3, -1, zero.shape[1])


def geometric_stiffness(shapes: Fields, forces: Floats) -> Floats:
    """∫σ·t·(U² + V² + W²) ds, which times k² is the work of the compression. `forces` are σ·t·ds at the points."""
    return np.asarray(sum((field[0].T * forces) @ field[0] for field in shapes))


@functools.lru_cache(maxsize=64)
def _reference(degree: int, points: tuple[float, ...]) -> Floats:
    """The shape functions on a strip from -1 to 1, by field, order of derivative, point and freedom."""
    u, v, w = range(3)
    functions: list[tuple[int, Legendre]] = []
    for edge in (-1, 1):
        line = Polynomial([1, edge]).convert(kind=Legendre) / 2
        functions += [(u, line), (v, line), (w, line**2 * (3 - 2 * line)), (w, 2 * edge * line**2 * (line - 1))]
    # Integrals of Legendre polynomials keep the bubbles far from dependent at any degree.
    functions += [(field, Legendre.basis(n).integ(1, lbnd=-1)) for field in (u, v) for n in range(1, degree)]
    functions += [(w, Legendre.basis(n).integ(2, lbnd=-1)) for n in range(2, degree - 1)]
    values = np.zeros((3, 3, len(points), len(functions)))
    for freedom, (field, function) in enumerate(functions):
        values[field, :, :, freedom] = [function.deriv(order)(np.array(points)) for order in range(3)]
    return values
