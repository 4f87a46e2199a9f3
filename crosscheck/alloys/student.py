"""Limits from a small sample of a normal population."""

import statistics
from collections.abc import Iterable
from typing import NamedTuple

from fibre.errors import InputError, require_finite


class StudentLimits(NamedTuple):
    """Student's factor, the mean, the sample's standard deviation, and mean ∓ k·s."""

    k: float
    mean: float
    s: float
    lower: float
    upper: float


def student_limits(values: Iterable[float], confidence: float = 0.975) -> StudentLimits:
    """Bernard et al. (1973), equation (8.1): mean ∓ k·s.

    For N values, s divides by N - 1, and k is the one-sided quantile of Student's t with N - 1 degrees of freedom.
    """
    from scipy.special import stdtrit

    sample = [float(value) for value in values]
    for value in sample:
        require_finite(values=value)
    if len(sample) < 2:
        raise InputError("values", "a scatter needs at least two values", "give more tests")
    if not 0.5 < confidence < 1:
        raise InputError("confidence", f"{confidence:g} is not between 0.5 and 1", "give a fraction, such as 0.975")
    k, mean, s = float(stdtrit(len(sample) - 1, confidence)), statistics.fmean(sample), statistics.stdev(sample)
    return StudentLimits(k, mean, s, mean - k * s, mean + k * s)
