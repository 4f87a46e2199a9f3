"""The mean and 97.5 % laws of several tests: Bernard et al. (1973), §7.4."""

from collections.abc import Iterable, Sequence

import numpy as np

from crosscheck.alloys.fits import Bundle, Fit
from crosscheck.alloys.fitting import Points, fit, judged
from crosscheck.alloys.least_squares import Constants, minimise
from crosscheck.alloys.second_stage import fit_two_stage
from crosscheck.alloys.stress_strain import StressStrain
from crosscheck.alloys.student import student_limits
from fibre.errors import InputError
from fibre.materials import PROOF_STRAIN
from fibre.runtime.compiling import Floats

_STRAINS = 100


def fit_bundle(curves: Iterable[StressStrain], n: float | None = None, *, two_stage: bool = False) -> Bundle:
    """Fit each test, and then the mean and Student's limits of their stresses at equal strains."""
    fits = tuple((fit_two_stage if two_stage else fit)(curve, n) for curve in curves)
    _require_comparable(fits)
    strain = _common_strains(fits)
    stresses = np.array([each.constants.stress(strain) for each in fits])
    k, mean, _, lower, upper = np.array([student_limits(sample) for sample in stresses.T]).T
    warnings = [f"{each.curve.file or f'test {i}'}: {text}" for i, each in enumerate(fits, 1) for text in each.warnings]
    middle = _law(strain, mean, fits[0], n)
    limits = _limits(strain, lower, upper, middle, n)
    if limits is None:
        warnings.append(f"{len(fits)} tests that scatter so much give no 97.5 % laws (k = {k[0]:.3g}): add tests")
    below, above = limits or (None, None)
    warnings += [
        f"the {name} law misses its curve by up to {100 * law.largest:.1f} %: add tests, all of one alloy"
        for name, law in (("mean", middle), ("lower", below), ("upper", above))
        if law and law.poor
    ]
    return Bundle(fits, middle, below, above, float(k[0]), tuple(warnings))


def _require_comparable(fits: Sequence[Fit]) -> None:
    if len(fits) < 2:
        raise InputError("", "a bundle needs at least two curves", "give more tests, or fit the one alone")
    unknown = [each for each in fits if each.unit is None]
    if 0 < len(unknown) < len(fits):
        problem = "the unit of stress is unknown here, but known in other files"
        raise InputError("", problem, "give --stress-unit, or write it in the header", unknown[0].curve.file)
    softest, stiffest = min(fits, key=lambda each: each.E), max(fits, key=lambda each: each.E)
    if stiffest.E > 2 * softest.E:
        problem = f"E is {softest.E:.4g} here and {stiffest.E:.4g} in {stiffest.curve.file or 'another test'}"
        raise InputError("", problem, "give tests of one alloy, in one unit", softest.curve.file)


def _common_strains(fits: Sequence[Fit]) -> Floats:
    """Steps over the range of the shortest test, but at least up to every proof stress."""
    last = max(min(each.strain_range[1] for each in fits), *(PROOF_STRAIN + each.fy / each.E for each in fits))
    # The second stage is long, and equal steps would pass over the knee.
    steps = np.linspace if fits[0].fu is None else np.geomspace
    return np.asarray(steps(0.1 * min(each.fy / each.E for each in fits), last, _STRAINS))


def _limits(strain: Floats, lower: Floats, upper: Floats, mean: Fit, n: float | None) -> tuple[Fit, Fit] | None:
    if lower.min() <= 0:
        return None
    try:
        return _law(strain, lower, mean, n), _law(strain, upper, mean, n)
    except InputError:
        return None


def _law(strain: Floats, stress: Floats, near: Fit, n: float | None) -> Fit:
    start = Constants(near.E, near.fy, 15.0 if n is None else float(n), 0.0, near.fu, near.m)
    law = minimise(strain, stress, start, free_n=n is None, free_offset=False, free_fu=near.fu is not None)
    return judged(StressStrain(strain, stress, near.unit), Points(strain, stress), law)
