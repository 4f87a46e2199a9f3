"""The smooth tail of a law, turned round into Hermite's cubics for the stress."""

import math

import numpy as np

from fibre.runtime.compiling import Floats, Records, allocating, inlined, kernel

_CUBICS, _CUBICS_PER_EXPONENT = 1024, 40  # The larger count keeps the stress within `_ERROR`.
_ERROR = 3e-7
_SHARE = 0.25  # Of the precision. If that is more than `_ERROR`, fewer cubics will do: they err as their width⁴.
_WIDEST = 2.0
_SETTLED = 1e-6  # The last change in the power term. Newton's method leaves the square of it.
_ITERATIONS = 100  # Two or three are usual.


@kernel
def _power(term: Floats, stress: float) -> tuple[float, float]:
    """coefficient·(stress/scale)^exponent, and its derivative."""
    secant = term[0] / term[1] * (stress / term[1]) ** (term[2] - 1)
    return secant * stress, secant * term[2]


@inlined
def _strain(group: Records, stress: float) -> tuple[float, float]:
    """What a stress above the last corner adds to the strain, and the compliance there. See `fibre.Curve`."""
    strain, compliance = _power(group.power, min(stress, group.second_from))
    if stress > group.second_from:
        beyond = stress - group.second_from
        second = _power(group.second_power, beyond)
        strain, compliance = strain + beyond * compliance + second[0], compliance + second[1]
    return strain + stress / group.slope, compliance + 1 / group.slope


@inlined
def _fill(group: Records, cubics: Floats) -> None:
    """March along the tail. It is convex, so Newton's method falls to each stress from the tangent at the last."""
    size, stress, reached, compliance = len(cubics) // 4, 0.0, 0.0, 1.0
    for index in range(size):
        strain = group.knee * index / (size - index)
        stress += (strain - reached) / compliance
        for _ in range(_ITERATIONS):
            reached, compliance = _strain(group, stress)
            change = (reached - strain) / compliance
            stress, reached = stress - change, strain
            if not group.power[2] * abs(change) > _SETTLED * stress:
                break
        at = 4 * index
        cubics[at], cubics[at + 1] = stress, (strain + group.knee) ** 2 / (size * group.knee * compliance)
        if index:
            rise, before, after = stress - cubics[at - 4], cubics[at - 3], cubics[at + 1]
            cubics[at - 2], cubics[at - 1] = 3 * rise - 2 * before - after, before + after - 2 * rise


@allocating
def tabulate(groups: Records, precision: float) -> Floats:
    """Four coefficients for each even step of x/(x + knee), where x is a tail's strain. Groups are pointed to them."""
    width, count = min(max(_SHARE * precision / _ERROR, 1.0) ** 0.25, _WIDEST), 0
    for group in groups:
        group.first_cubic = count
        count += math.ceil(max(_CUBICS, _CUBICS_PER_EXPONENT * group.power[2]) / width) if group.power[0] else 0
        group.last_cubic = count
    cubics = np.zeros(4 * count)
    for group in groups:
        _fill(group, cubics[4 * group.first_cubic : 4 * group.last_cubic])
    return cubics
