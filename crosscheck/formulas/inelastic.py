"""Buckling of straight columns beyond the elastic limit."""

import math
from itertools import pairwise

import numpy as np

from crosscheck.formulas.roots import first_true
from fibre import Column, Material


def tangent_modulus(material: Material, stress: float) -> float:
    """The slope of first loading on the way up from `stress`. At the level of a plateau, that is 0."""
    curve = material.curve
    for (e0, s0), (e1, s1) in pairwise(curve.corners):
        if stress < s1 or stress == s1 == s0:
            return (s1 - s0) / (e1 - e0)
    return float(1 / curve.tail_compliance(np.array(stress - curve.corners[-1][1]))) if curve.slope else 0.0


def tangent_modulus_load(column: Column) -> float:
    """Engesser and Shanley's load, in N: the least A·σ for which σ ≥ π²·Et(σ)/λ². Residual stress is left out."""
    material = column.material

    def buckles(stress: float) -> bool:
        return stress * column.slenderness**2 >= math.pi**2 * tangent_modulus(material, stress)

    # The slope jumps at a corner, so each line is searched in turn.
    low, euler = 0.0, math.pi**2 * material.E / column.slenderness**2
    for high in [*(stress for _, stress in material.curve.corners if 0 < stress < euler), euler]:
        if buckles(high) or buckles(high * (1 - 1e-14)):
            break
        low = high
    return column.section.area * first_true(buckles, low, high)
