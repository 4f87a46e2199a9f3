"""Bernard's fit of the Ramberg-Osgood law to points: Bernard et al. (1973), §7.3."""

from typing import NamedTuple

import numpy as np

from crosscheck.alloys.laws import stress_at
from fibre.compiling import Floats
from fibre.errors import InputError

LEAST_EXPONENT, GREATEST_EXPONENT = 1.5, 1000.0


class Constants(NamedTuple):
    """A Ramberg-Osgood law whose origin lies at the strain `offset`."""

    E: float
    fy: float
    n: float
    offset: float = 0.0


def deviations(strain: Floats, stress: Floats, law: Constants) -> Floats:
    """The terms of §7.3: (σᵢ - σ(εᵢ))/σᵢ, for the points (εᵢ, σᵢ) and the law σ(ε)."""
    return 1 - stress_at(strain - law.offset, law.E, law.fy, law.n) / stress


def minimise(strain: Floats, stress: Floats, start: Constants, *, free_n: bool, free_offset: bool) -> Constants:
    """The law near `start` with the least sum of squared `deviations`."""
    from scipy.optimize import least_squares

    free = np.array([True, True, free_n, free_offset])

    def law(unknowns: Floats) -> Constants:
        # Logarithms and a scaled offset make every unknown of order 1, whatever the unit of stress.
        x = np.zeros(4)
        x[free] = unknowns
        E, fy, n = (np.array(start[:3]) * np.exp(x[:3])).tolist()
        return Constants(E, fy, min(n, GREATEST_EXPONENT), float(start.offset + x[3] * start.fy / start.E))

    lower = np.array([-3, -3, np.log(LEAST_EXPONENT / start.n), -np.inf])[free]
    upper = np.array([3, 3, np.log(GREATEST_EXPONENT / start.n), np.inf])[free]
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
