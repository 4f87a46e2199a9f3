"""What a sample says, and how surely."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import scipy  # It loads scipy.stats, which is slow, on first use: workers never need it.

from fibre.runtime.compiling import Floats, Integers

CONFIDENCE = 0.95
PROBABILITIES = (0.05, 0.001)
_TAIL = (1 - CONFIDENCE) / 2
_ROWS_A_TERM = 10
_MOST_FITTED = 50_000

Interval = tuple[float, float]


@dataclass(frozen=True)
class Fractile:
    """The value below which a share `probability` of all columns lies, with its 95 % confidence interval.

    Both are None if the sample has fewer than the `needs` columns that can bound it from below.
    """

    probability: float
    value: float | None
    interval: Interval | None
    needs: int


@dataclass(frozen=True)
class Influence:
    """The `share` of a result's variance that one key explains alone, and their rank correlation."""

    key: str
    share: float
    correlation: float | None


@dataclass(frozen=True)
class Statistics:
    """One result over some columns. A grid is no random sample, so it has no intervals and no fractiles."""

    mean: float
    mean_interval: Interval | None
    sd: float | None
    cov: float | None
    lowest: float
    highest: float
    fractiles: tuple[Fractile, ...]
    influences: tuple[Influence, ...]


def fractile(values: Floats, probability: float) -> Fractile:
    """A fractile below the median, with an interval that assumes no distribution.

    The number of values below the true fractile is binomial. So the rth smallest value lies above it, and
    the sth below it, with a probability of at most 2.5 % each, where r and s come from that law's tails.
    """
    needs = math.ceil(math.log(_TAIL) / math.log1p(-probability))
    if len(values) < needs:
        return Fractile(probability, None, None, needs)
    ordered = np.sort(values)
    low, high = scipy.stats.binom.ppf([_TAIL, 1 - _TAIL], len(values), probability).astype(int)
    value = float(np.quantile(ordered, probability, method="median_unbiased"))
    return Fractile(probability, value, (float(ordered[low - 1]), float(ordered[high])), needs)


def of_sample(values: Floats, inputs: Mapping[str, Floats]) -> Statistics:
    """The statistics of a random sample. The mean's interval is Student's."""
    count, (mean, sd, cov) = len(values), _moments(values)
    half = None if sd is None else float(scipy.stats.t.ppf(1 - _TAIL, count - 1)) * sd / math.sqrt(count)
    interval = None if half is None else (mean - half, mean + half)
    fractiles = tuple(fractile(values, probability) for probability in PROBABILITIES)
    influences = _fitted_effects(values[:_MOST_FITTED], {key: x[:_MOST_FITTED] for key, x in inputs.items()})
    return Statistics(mean, interval, sd, cov, float(values.min()), float(values.max()), fractiles, influences)


def of_grid(values: Floats, levels: Mapping[str, Integers]) -> Statistics:
    """The statistics of a grid. A key's share is the variance of the means at its levels, over the whole variance."""
    (mean, sd, cov), influences = _moments(values), []
    for key, level in levels.items() if _varies(values) else ():
        means = np.bincount(level, values) / np.maximum(np.bincount(level), 1)
        influences.append(Influence(key, float(means[level].var() / values.var()), None))
    return Statistics(mean, None, sd, cov, float(values.min()), float(values.max()), (), _ranked(influences))


def _moments(values: Floats) -> tuple[float, float | None, float | None]:
    mean = float(values.mean())
    sd = float(values.std(ddof=1)) if len(values) > 1 else None
    return mean, sd, None if sd is None or not mean else sd / abs(mean)


def _varies(values: Floats) -> bool:
    return bool(np.ptp(values) > 1e-9 * np.abs(values).max())


def _ranked(influences: list[Influence]) -> tuple[Influence, ...]:
    return tuple(sorted(influences, key=lambda influence: -influence.share))


def _fitted_effects(values: Floats, inputs: Mapping[str, Floats]) -> tuple[Influence, ...]:
    """First-order shares of the variance, from a sum of one broken line for each input, fitted by least squares.

    Unlike a correlation, this finds an input such as a bow of either sign, which weakens the column both ways.
    """
    inputs = {key: x for key, x in inputs.items() if _varies(x)}
    pieces = next((n for n in (6, 4, 2) if len(values) >= _ROWS_A_TERM * n * len(inputs)), 0)
    if not (pieces and inputs and _varies(values)):
        return ()
    bases = [_hinges(x, pieces) for x in inputs.values()]
    centred = values - values.mean()
    weights = np.linalg.lstsq(np.hstack(bases), centred)[0].reshape(len(bases), pieces)
    effects = [basis @ weight for basis, weight in zip(bases, weights, strict=True)]
    # Chance correlations between the inputs are left out of the whole, so that the shares sum to at most 1.
    whole = sum(effect.var() for effect in effects) + (centred - sum(effects)).var()
    return _ranked(
        [
            Influence(key, float(effect.var() / whole), float(scipy.stats.spearmanr(x, values)[0]))
            for (key, x), effect in zip(inputs.items(), effects, strict=True)
        ]
    )


def _hinges(x: Floats, pieces: int) -> Floats:
    """Centred functions that span the broken lines with corners at equally likely values of x."""
    hinges = np.maximum(x[:, None] - np.quantile(x, np.arange(pieces) / pieces), 0) / x.std()
    return np.asarray(hinges - hinges.mean(axis=0))
