"""A law as the kernel's tables: its corners, and the Hermite cubics of a smooth tail. Stresses are over E."""

import functools

import numpy as np

from fibre import Curve, Material
from fibre.compiling import Floats

_KNEE = 4.0  # In yield strains. Half of a tail's cubics lie below this strain, where it bends most.
_CUBICS, _CUBICS_PER_EXPONENT = 1024, 40  # The larger count keeps the stress within 3e-7.
NEVER = 1e30, 1e30, 0.0  # The corner of an elastic material.
NO_CUBICS = np.zeros(0)

Corner = tuple[float, float, float]


def corners(material: Material) -> list[Corner]:
    """Strain, stress and the slope that follows, from the elastic limit on. A smooth law has none."""
    curve, modulus = material.curve, material.E
    if len(curve.corners) == 1:
        return [] if curve.coefficient else [NEVER]
    pairs = zip(curve.corners[1:], curve.slopes[1:], strict=True)
    return [(strain, stress / modulus, slope / modulus) for (strain, stress), slope in pairs]


def knee(material: Material) -> float:
    return _KNEE * material.fy / material.E


def cubics(material: Material) -> Floats:
    """Four coefficients for each even step of x/(x + knee), where x is the strain beyond the last corner."""
    return _cubics(material) if material.curve.coefficient else NO_CUBICS


@functools.lru_cache(maxsize=64)
def _cubics(material: Material) -> Floats:
    curve, bend = material.curve, knee(material)
    size = max(_CUBICS, int(_CUBICS_PER_EXPONENT * curve.exponent))
    strains = bend * np.arange(size) / np.arange(size, 0, -1)
    excess = tail_stress(curve, strains)
    value, rate = (
        excess / material.E,
        (strains + bend) ** 2 / (size * bend * material.E * curve.tail_compliance(excess)),
    )
    table = np.zeros((size, 4))
    rise = value[1:] - value[:-1]
    table[:, 0], table[:, 1] = value, rate
    table[:-1, 2], table[:-1, 3] = 3 * rise - 2 * rate[:-1] - rate[1:], rate[:-1] + rate[1:] - 2 * rise
    return table.ravel()


def tail_stress(curve: Curve, strains: Floats) -> Floats:
    """The tail turned round: interpolation among points of known stress, polished by Newton's method."""
    if not curve.coefficient:
        return curve.slope * strains
    powers = np.exp(np.linspace(-28, np.log(strains.max(initial=1.0)), 400)) / curve.coefficient
    known = np.append(0.0, curve.scale * powers ** (1 / curve.exponent))
    excess = np.interp(strains, curve.tail_strain(known), known)
    for _ in range(50):
        change = (curve.tail_strain(excess) - strains) / curve.tail_compliance(excess)
        excess -= change
        if not np.any(np.abs(change) > 1e-7 * excess):
            break
    return np.asarray(excess)
