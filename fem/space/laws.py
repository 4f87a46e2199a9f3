"""Stress-strain laws as tables of cubics."""

import functools

import numpy as np

from fem.space.kernel.tables import Laws
from fibre import Curve, Material
from fibre.runtime.compiling import Floats

_MISFIT = 1e-7  # As a share of fy: how far a cubic may miss a curved law at the middle of its stresses.
_LARGEST_STRAIN = 2.0  # Beyond this, four times any strain limit, a law goes on along its tangent.
_MOST_HALVINGS = 30


@functools.lru_cache(maxsize=32)
def laws_of(materials: tuple[Material, ...]) -> Laws:
    """The materials' curves beyond their elastic lines."""
    pieces = [_pieces(material) for material in materials]
    first = np.cumsum([0, *map(len, pieces)])
    return Laws(np.array([material.E for material in materials], dtype=float), first, np.concatenate(pieces))


def _pieces(material: Material) -> Floats:
    curve = material.curve
    lines = np.array([(*corner, slope, 0.0, 0.0) for corner, slope in zip(curve.corners, curve.slopes, strict=True)])
    if not (curve.coefficient and curve.slope):
        return lines[min(1, len(lines) - 1) :]
    excess = np.linspace(0.0, 1.0, 9) * curve.tail_ceiling(np.array([_LARGEST_STRAIN]))
    for _ in range(_MOST_HALVINGS):
        cubics, middle = _cubics(curve, excess), (excess[1:] + excess[:-1]) / 2
        start, *coefficients = cubics[:-1].T
        fitted = np.polynomial.polynomial.polyval(curve.tail_strain(middle) - start, coefficients, tensor=False)
        missed = np.abs(fitted - middle) > _MISFIT * material.fy
        if not missed.any():
            break
        excess = np.union1d(excess, middle[missed])
    cubics[:, :2] += curve.corners[-1]
    return np.vstack([lines[1:-1], cubics])


def _cubics(curve: Curve, excess: Floats) -> Floats:
    """Hermite's cubics between these stresses of the tail, in the strain and stress beyond the last corner."""
    strain, slope = curve.tail_strain(excess), 1 / curve.tail_compliance(excess)
    step = np.diff(strain)
    chord = np.diff(excess) / step
    square = np.append((3 * chord - 2 * slope[:-1] - slope[1:]) / step, 0.0)
    cube = np.append((slope[:-1] + slope[1:] - 2 * chord) / step**2, 0.0)
    return np.column_stack([strain, excess, slope, square, cube])
