"""The stress left in a flange that is bent plastically and released: Frey's (1969) problem, §4.3.

It is integrated directly here. Frey's closed forms, in `crosscheck.formulas`, are a check on it.
As in the paper, u is the distance from the web over b/2, stress is over fy, and moment and
curvature are over their values at first yield without residual stress.
"""

import functools
from collections.abc import Callable
from itertools import pairwise


@functools.lru_cache(maxsize=256)
def flange_after_straightening(k: float, permanent_curvature: float) -> tuple[tuple[float, float], ...]:
    """Corners (u, stress) of the final stress, from cooling stresses ±k. The tip at +1 ends in tension."""

    def bent(curvature: float) -> list[tuple[float, float]]:
        stretch = _root(lambda strain: _resultants(_stress(k, strain, curvature))[0], -2.0, 2.0)
        return _stress(k, stretch, curvature)

    # Release is elastic, so it takes back a curvature equal to the moment, which is below 1.5.
    curvature = _root(
        lambda chi: chi - _resultants(bent(chi))[1] - permanent_curvature,
        permanent_curvature,
        permanent_curvature + 1.5,
    )
    corners = bent(curvature)
    moment = _resultants(corners)[1]
    return tuple((u, stress + moment * u) for u, stress in corners)


def _stress(k: float, stretch: float, curvature: float) -> list[tuple[float, float]]:
    """Corners of the elastic-plastic stress across the flange, for a plane strain."""
    corners = {}
    for tip in (-1.0, 1.0):
        middle, rise = k + stretch, -2 * k - curvature * tip
        fronts = [(limit - middle) / rise for limit in (-1, 1)] if rise else []
        for t in (0.0, 1.0, *(t for t in fronts if 0 < t < 1)):
            corners[t * tip + 0.0] = max(-1.0, min(1.0, middle + rise * t))
    return sorted(corners.items())


def _resultants(corners: list[tuple[float, float]]) -> tuple[float, float]:
    force = moment = 0.0
    for (u0, s0), (u1, s1) in pairwise(corners):
        force += (u1 - u0) * (s0 + s1) / 2
        moment -= (u1 - u0) * (s0 * (2 * u0 + u1) + s1 * (u0 + 2 * u1)) / 4
    return force, moment


def _root(rising: Callable[[float], float], low: float, high: float) -> float:
    # The Illinois rule. Importing scipy.optimize for this would take longer than a whole run's solving.
    at_low, at_high = rising(low), rising(high)
    for _ in range(100):
        guess = (low * at_high - high * at_low) / (at_high - at_low)
        value = rising(guess)
        if abs(value) < 1e-14 * (1 + abs(guess)):
            break
        low, at_low = (high, at_high) if value * at_high < 0 else (low, at_low / 2)
        high, at_high = guess, value
    return guess
