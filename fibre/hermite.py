"""Cubic beam elements, for the elastic analyses that state a problem: its modes, and its first-order stresses.

No solver uses them.
"""

from typing import Any

import numpy as np

from fibre.runtime.compiling import Floats

_POINTS = 0.5 + np.array([-1, 0, 1]) * np.sqrt(0.15)
_WEIGHTS = np.array([5, 8, 5]) / 18
_CUBICS = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]], float).T
_DENSE = 700  # Up to so many unknowns, a dense eigensolver is the quicker.
_ROUNDING = 1e-9  # An inverse load factor below this share of the largest term is no mode.


def gauss_points(nodes: Floats) -> tuple[Floats, Floats]:
    """The places of three points in each element, and the lengths that they stand for."""
    lengths = np.diff(nodes)[:, None]
    return (nodes[:-1, None] + lengths * _POINTS).ravel(), (lengths * _WEIGHTS).ravel()


def derivative(nodes: Floats, places: Floats, order: int) -> Floats:
    """The matrix that gives a derivative at some places, from the value and the slope at each node."""
    element = np.clip(np.searchsorted(nodes, places, "right") - 1, 0, len(nodes) - 2)
    length = np.diff(nodes)[element]
    cubics = np.polynomial.polynomial.polyder(_CUBICS, order)
    values = np.polynomial.polynomial.polyval((places - nodes[element]) / length, cubics).T
    matrix = np.zeros((len(places), 2 * len(nodes)))
    scales = length[:, None] ** (np.array([0, 1, 0, 1]) - order)
    matrix[np.arange(len(places))[:, None], 2 * element[:, None] + np.arange(4)] = values * scales
    return matrix


def solved(stiffness: Any, loads: Floats) -> Floats:
    """The displacements, for a sparse stiffness."""
    from scipy.sparse.linalg import spsolve

    return np.asarray(spsolve(stiffness.tocsc(), loads))


def lowest_modes(stiffness: Any, geometric: Any, count: int) -> list[tuple[float, Floats]]:
    """Up to `count` positive factors at which `stiffness + factor·geometric` is singular, with their modes."""
    from scipy import linalg, sparse
    from scipy.sparse.linalg import ArpackNoConvergence, eigsh

    scale = sparse.diags(1 / np.sqrt(stiffness.diagonal()))
    elastic, softening, size = scale @ stiffness @ scale, -(scale @ geometric @ scale), stiffness.shape[0]
    if not (largest := abs(softening).max()):
        return []
    if size <= max(_DENSE, 2 * count):
        wanted = max(size - count, 0), size - 1
        inverses, vectors = linalg.eigh(softening.toarray(), elastic.toarray(), subset_by_index=wanted)
    else:
        try:
            inverses, vectors = eigsh(
                softening, count, elastic.tocsc(), which="LA", v0=np.cos(np.arange(size) ** 2), maxiter=300
            )
        except ArpackNoConvergence as error:  # Where there are fewer modes, the rest cluster at 0.
            inverses, vectors = error.eigenvalues, error.eigenvectors
    return [
        (float(1 / inverses[i]), scale @ vectors[:, i])
        for i in np.argsort(-inverses)
        if inverses[i] > _ROUNDING * largest
    ]


def first_greatest(values: Any) -> int:
    """Where the sizes are greatest. Of those that are equal but for rounding and sampling, it is the first."""
    sizes = np.abs(values)
    return int(np.argmax(sizes >= (1 - 1e-3) * sizes.max()))
