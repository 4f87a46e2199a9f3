"""Bernard's fit of the Ramberg-Osgood law to points: Bernard et al. (1973), §7.3."""

import math
from typing import NamedTuple

import numpy as np

from crosscheck.alloys.laws import stress_at, two_stage_stress_at
from fibre.errors import InputError
from fibre.runtime.compiling import Floats

LEAST_EXPONENT, GREATEST_EXPONENT = 1.5, 1000.0
# The second exponent is 1 + 3.5·fy/fu by default. These limits lie far outside what tests give.
_SECOND_EXPONENTS = (1.01, 30.0)


class Constants(NamedTuple):
    """A Ramberg-Osgood law whose origin lies at the strain `offset`. With `fu` and `m`, it has a second stage."""

    E: float
    fy: float
    n: float
    offset: float = 0.0
    fu: float | None = None
    m: float | None = None

    def stress(self, strain: Floats) -> Floats:
        """The stress at strains that are counted from the law's origin."""
        if self.fu is None or self.m is None:
            return stress_at(strain, self.E, self.fy, self.n)
        return two_stage_stress_at(strain, self.E, self.fy, self.n, self.fu, self.m)


def deviations(strain: Floats, stress: Floats, law: Constants) -> Floats:
    """The terms of §7.3: (σᵢ - σ(εᵢ))/σᵢ, for the points (εᵢ, σᵢ) and the law σ(ε)."""
    return 1 - law.stress(strain - law.offset) / stress


def minimise(
    strain: Floats, stress: Floats, start: Constants, *, free_n: bool, free_offset: bool, free_fu: bool = False
) -> Constants:
    """The law near `start` with the least sum of squared `deviations`."""
    from scipy.optimize import least_squares

    free = np.array([True, True, free_n, free_offset, free_fu, start.m is not None])

    def law(unknowns: Floats) -> Constants:
        # Logarithms and a scaled offset make every unknown of order 1, whatever the unit of stress.
        x = np.zeros(len(free))
        x[free] = unknowns
        E, fy, n = (np.array(start[:3]) * np.exp(x[:3])).tolist()
        first = Constants(E, fy, min(n, GREATEST_EXPONENT), float(start.offset + x[3] * start.fy / start.E))
        if start.fu is None or start.m is None:
            return first
        fu = fy + (start.fu - start.fy) * math.exp(x[4]) if free_fu else start.fu
        return first._replace(fu=fu, m=start.m * math.exp(x[5]))

    least_m, greatest_m = np.log(np.array(_SECOND_EXPONENTS) / (start.m or 1))
    greatest_fy = 3 if start.fu is None or free_fu else np.log(start.fu / start.fy) - 1e-6
    lower = np.array([-3, -3, np.log(LEAST_EXPONENT / start.n), -np.inf, -5, least_m])[free]
    upper = np.array([3, greatest_fy, np.log(GREATEST_EXPONENT / start.n), np.inf, 5, greatest_m])[free]
    result = least_squares(
        lambda x: deviations(strain, stress, law(x)),
        np.zeros(free.sum()),
        bounds=(lower, upper),
        gtol=1e-14,
        ftol=1e-12,
    )
    if not result.success or result.active_mask[:2].any():
        fix = 'check the columns and their units, or use the points themselves with law = "table"'
        raise InputError("", "no Ramberg-Osgood law follows these points", fix)
    return law(result.x)
