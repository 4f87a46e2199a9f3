"""The Ramberg-Osgood law in its two forms, and Sutter's classes: Bernard et al. (1973), §3 and §7.6.

ε is the strain, σ the stress, E Young's modulus, n the exponent, fy the 0.2 % proof stress, and B the
stress at which the plastic strain would be 1.
"""

import math
from enum import Enum

import numpy as np
from numpy.typing import ArrayLike

from fibre.errors import InputError, require_positive
from fibre.materials import PROOF_STRAIN
from fibre.runtime.compiling import Floats


def strain_at(stress: ArrayLike, E: float, B: float, n: float) -> Floats:
    """Equation (3.1): ε = σ/E + (σ/B)ⁿ, with the sign of σ. `fibre.RambergOsgood` is the other form, (3.4).

    σ, E and B share one unit, such as MPa.
    """
    require_positive(E=E, B=B, n=n)
    size = np.abs(np.asarray(stress, dtype=float))
    return np.asarray(np.copysign(size / E + (size / B) ** n, stress))


def stress_at(strain: ArrayLike, E: float, fy: float, n: float) -> Floats:
    """Equation (3.4), ε = σ/E + 0.002·(σ/fy)ⁿ, solved for σ."""
    size = np.abs(np.asarray(strain, dtype=float))
    # Either term alone gives too high a stress, and from above Newton's method cannot overshoot a convex law.
    stress = np.minimum(E * size, fy * (size / PROOF_STRAIN) ** (1 / n))
    for _ in range(100):
        plastic_secant = PROOF_STRAIN / fy * (stress / fy) ** (n - 1)
        step = (stress * (1 / E + plastic_secant) - size) / (1 / E + n * plastic_secant)
        stress = stress - step
        if np.all(np.abs(step) <= 1e-13 * stress):
            break
    return np.asarray(np.copysign(stress, strain))


def two_stage_stress_at(strain: ArrayLike, E: float, fy: float, n: float, fu: float, m: float) -> Floats:
    """Rasmussen's (2003) law, solved for σ: (3.4) up to fy, and then a second such curve that starts from there.

    ε - ε02 = (σ - fy)/E02 + εu·((σ - fy)/(fu - fy))^m, with the tangent E02 at fy, and εu = 1 - fy/fu.
    """
    size, knee = np.abs(np.asarray(strain, dtype=float)), PROOF_STRAIN + fy / E
    tangent = E / (1 + PROOF_STRAIN * n * E / fy)
    proof = (fu - fy) * (PROOF_STRAIN / (1 - fy / fu)) ** (1 / m)
    stress = stress_at(np.minimum(size, knee), E, fy, n) + stress_at(np.maximum(size - knee, 0), tangent, proof, m)
    return np.asarray(np.copysign(stress, strain))


def proof_stress(B: float, n: float, plastic_strain: float = PROOF_STRAIN) -> float:
    """Equation (3.2): B·εp^(1/n) leaves the plastic strain εp. The default gives fy, equation (3.3).

    It has the unit of B.
    """
    require_positive(B=B, n=n, plastic_strain=plastic_strain)
    return B * math.pow(plastic_strain, 1 / n)


def b_from_proof_stress(fy: float, n: float) -> float:
    """Equation (3.3), solved for B: fy / 0.002^(1/n). B has the unit of fy."""
    require_positive(fy=fy)
    return fy / proof_stress(1.0, n)


def sutter_ratio(n: float) -> float:
    """Equation (3.5): the 0.2 % proof stress over the 0.1 % one is 2^(1/n)."""
    require_positive(n=n)
    return math.pow(2, 1 / n)


def exponent_from_ratio(ratio: float) -> float:
    """Equation (3.5), solved for n: ln 2 / ln S, with S Sutter's ratio."""
    require_positive(ratio=ratio)
    if ratio <= 1:
        raise InputError("ratio", f"{ratio:g} is not above 1", "divide the 0.2 % proof stress by the 0.1 % one")
    return math.log(2) / math.log(ratio)


class SutterClass(Enum):
    """Sutter's three classes (Table 2) and the fourth of §7.6: the least ratio of each, and its fixed exponent.

    Table 7 prints three of the exponents. That of class II follows from the middle of its range of ratios.
    """

    I = (1.06, 9.01)  # noqa: E741
    II = (1.045, exponent_from_ratio((1.06 + 1.045) / 2))
    III = (1.03, 18.83)
    IV = (1.0, 46.53)

    def __init__(self, least_ratio: float, exponent: float) -> None:
        self.least_ratio, self.exponent = least_ratio, exponent

    @classmethod
    def of(cls, n: float) -> "SutterClass":
        """The class of a law with the exponent n."""
        return next(member for member in cls if sutter_ratio(n) >= member.least_ratio)
