"""Ježek's problem: the collapse of a straight elastic-plastic rectangular bar under equal eccentricities.

n is the load over A·fy. m and φ are moment and curvature over their values at first yield in pure
bending. No fibre unloads on the way to collapse in the cases that this is used for.
"""

import math

import numpy as np

from fibre.runtime.compiling import Floats


def _energy(m: Floats, n: float) -> Floats:
    """∫φ dm from 0, for the exact law: elastic, then yielded on one side, then on both."""
    one, both, plastic = 1 - n, (1 - n) * (1 + 2 * n), 1.5 * (1 - n**2)
    elastic = np.minimum(m, one) ** 2 / 2
    one_side = 4 * one**3 * (1 / (3 * one - np.clip(m, one, both)) - 1 / (2 * one))
    two_sides = math.sqrt(2 * (plastic - both)) - np.sqrt(2 * (plastic - np.maximum(m, both)))
    return np.asarray(elastic + one_side + two_sides)


def _slenderness(n: float, end: float, middle: float) -> float:
    """λ̄ of the bar whose moment rises from `end` to `middle`. With s = x·√(P/EI), m'' = -φ(m)."""
    # The root at mid-length is taken out by m = middle - t², and each branch of the law has its own rule.
    corners = [m for m in ((1 - n) * (1 + 2 * n), 1 - n) if end < m < middle]
    edges = np.sqrt(middle - np.array([middle, *corners, end]))
    points, weights = _GAUSS
    t = edges[:-1, None] + np.diff(edges)[:, None] * (1 + points) / 2
    slope = np.sqrt(2 * (_energy(np.array(middle), n) - _energy(middle - t**2, n)))
    half = float(np.diff(edges) @ (t / slope) @ weights)
    return 2 * half / (math.pi * math.sqrt(n))


_GAUSS = np.polynomial.legendre.leggauss(24)


def jezek_load(lambda_bar: float, eccentricity_over_depth: float) -> float:
    """The n at which the longest bar in equilibrium, over every moment at mid-length, has this slenderness."""
    from scipy.optimize import brentq, minimize_scalar

    def longest(n: float) -> float:
        end, plastic = 6 * n * eccentricity_over_depth, 1.5 * (1 - n**2)
        best = minimize_scalar(lambda m: -_slenderness(n, end, m), bounds=(end, plastic), options={"xatol": 1e-9})
        return float(-best.fun)

    limit = math.hypot(1, 2 * eccentricity_over_depth) - 2 * eccentricity_over_depth
    return float(brentq(lambda n: longest(n) - lambda_bar, 0.01 * limit, 0.999 * limit, xtol=1e-12))
