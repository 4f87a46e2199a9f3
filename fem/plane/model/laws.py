"""A law as the kernel is given it: its corners, and the constants of a smooth tail. Stresses are over E."""

import math
from typing import Any

import numpy as np

from fibre import Curve, Material
from fibre.runtime.compiling import Floats

_KNEE = 4.0  # In yield strains. Half of a tail's cubics lie below this strain, where it bends most.
NEVER = 1e30, 1e30, 0.0  # The corner of an elastic material.


def corners(material: Material) -> list[float]:
    """Strain, stress and the slope that follows, of each corner from the elastic limit on. A smooth law has none."""
    curve, modulus = material.curve, material.E
    if len(curve.corners) == 1:
        return [] if curve.coefficient else [*NEVER]
    numbers: list[float] = []
    for (strain, stress), slope in zip(curve.corners[1:], curve.slopes[1:], strict=True):
        numbers += strain, stress / modulus, slope / modulus
    return numbers


def tail(material: Material) -> dict[str, Any]:
    """The fields of a `GROUP` that state the tail."""
    curve, modulus = material.curve, material.E
    start, coefficient, scale, exponent = curve.second or (math.inf, 0.0, 1.0, 1.0)
    first = {"slope": curve.slope / modulus, "power": (curve.coefficient, curve.scale / modulus, curve.exponent)}
    second = {"second_from": start / modulus, "second_power": (coefficient, scale / modulus, exponent)}
    return {**first, **second, "knee": _KNEE * material.fy / modulus}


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
