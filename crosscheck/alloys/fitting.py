"""The Ramberg-Osgood law of one test: which points are fitted, and how well."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from crosscheck.alloys.fits import Fit
from crosscheck.alloys.landmarks import (
    SIGNIFICANT,
    Line,
    averaged,
    elastic_line,
    end_of_rise,
    first_at,
    noise_of,
    offset_stress,
    origin_warnings,
)
from crosscheck.alloys.laws import SutterClass
from crosscheck.alloys.least_squares import GREATEST_EXPONENT, LEAST_EXPONENT, Constants, deviations, minimise
from crosscheck.alloys.metals import modulus_warnings
from crosscheck.alloys.stress_strain import StressStrain
from fibre.errors import InputError
from fibre.materials import PROOF_STRAIN
from fibre.runtime.compiling import Floats

_LAST_PLASTIC_STRAIN = 0.01  # Beyond it a column has long failed, and a tensile curve follows another exponent.
_MOST_POINTS = 400
# Bernard accepts deviations of up to 4.2 % (Table 7). Beyond that a fit is rough, and at twice that it is poor.
_ROUGH, _POOR_LARGEST, _POOR_RMS, _YIELD_DROP = 0.042, 0.084, 0.04, 0.02
_OTHER_LAWS = 'use law = "table" or "plateau"'


class Points(NamedTuple):
    """The points that enter the sum of squares."""

    strain: Floats
    stress: Floats

    def above(self, floor: float) -> "Points":
        """Those from the first that reaches a stress, provided that enough are left."""
        first = first_at(self.stress, floor)
        return Points(self.strain[first:], self.stress[first:]) if len(self.strain) - first >= 8 else self


def fit(curve: StressStrain, n: float | None = None) -> Fit:
    """The law with the least relative deviation in stress (Bernard et al. 1973, §7.3), with n free or fixed."""
    try:
        points, law, line = first_stage(curve, n)
        return judged(curve, points, law, measured_proof_stress(curve, line))
    except InputError as error:
        raise error.within(file=curve.file) from None


def first_stage(curve: StressStrain, n: float | None) -> tuple[Points, Constants, Line]:
    """The points round the knee, the law that fits them, and the curve's elastic line."""
    if n is not None and not LEAST_EXPONENT <= n <= GREATEST_EXPONENT:
        raise InputError("--n", f"{n:g} is out of range", f"give {LEAST_EXPONENT:g} to {GREATEST_EXPONENT:g}")
    line = elastic_line(curve.strain, curve.stress)
    points, law = _free_fit(curve, line, fewest=4 if n is None else 3)
    if n is not None:  # The origin stays that of the free fit, so that it cannot make up for a wrong exponent.
        law = minimise(*points, law._replace(n=float(n)), free_n=False, free_offset=False)
    return points, law, line


def fit_class(curve: StressStrain) -> Fit:
    """The best of the fits with the fixed exponents of the four classes (Bernard et al. 1973, §7.6)."""
    return min((fit(curve, each.exponent) for each in SutterClass), key=lambda result: result.rms)


def judged(
    curve: StressStrain, points: Points, law: Constants, measured_fy: float | None = None, cautions: Sequence[str] = ()
) -> Fit:
    """A law, with the measures of how it follows the points, and what the user should know of it."""
    misses = deviations(*points, law)
    rms = float(np.sqrt(np.mean(misses**2)))
    upper = misses[points.stress >= min(law.fy, points.stress.max()) / 2]
    largest = float(np.abs(upper).max())
    noise = noise_of(upper)
    faults = list(_faults(points, rms, largest, noise))
    warnings = [*curve.warnings, *modulus_warnings(law.E, curve.unit, curve.metal)]
    if faults:
        warnings.append(f"Ramberg-Osgood fits poorly, since {' and '.join(faults)}: {_OTHER_LAWS}")
    elif largest > _ROUGH + SIGNIFICANT * noise:
        warnings.append(f'the law misses the stress by up to {100 * largest:.1f} %: law = "table" is closer')
    warnings += [*_cautions(points, law, measured_fy), *cautions]
    span = float(points.strain.min() - law.offset), float(points.strain.max() - law.offset)
    quality = rms, largest, len(misses), span, measured_fy, bool(faults), tuple(warnings)
    return Fit(law.E, law.fy, law.n, law.offset, *quality, curve, law.fu, law.m)


def _free_fit(curve: StressStrain, line: Line, fewest: int) -> tuple[Points, Constants]:
    strength = offset_stress(curve.strain, curve.stress, line)
    points = _points(curve, line, strength)
    if len(points.strain) < fewest:
        problem = f"there are too few points between the origin and the highest stress: {len(points.strain)}"
        raise InputError("", problem, f'give at least {fewest}, or use them as they are with law = "table"')
    law = with_best_origin(points, Constants(line.E, strength, 15.0), line)
    # Noise of a fixed size swamps the relative deviations at low stresses: fit a noisy record from higher up.
    noise = noise_of(deviations(*points, law) * points.stress)
    quieter = points.above(min(200 * noise, 0.3 * strength))
    if len(quieter.strain) == len(points.strain):
        return points, law
    return quieter, with_best_origin(quieter, law._replace(n=15.0, offset=0.0), line)


def _points(curve: StressStrain, line: Line, strength: float) -> Points:
    """The readings from above the toe to a plastic strain of 1 %, averaged in equal steps if they are many."""
    end = end_of_rise(curve.strain, curve.stress, line)
    strain, stress = curve.strain[:end], curve.stress[:end]
    plastic = line.plastic(strain, stress)
    first = first_at(stress, min(max(line.low, 0.1 * strength), 0.5 * strength))
    if plastic[first:].max(initial=0) < PROOF_STRAIN / 4:
        problem = "the curve ends before the metal yields, so it shows neither fy nor n"
        raise InputError("", problem, "give a test that runs past the proof stress, or check --strain-unit")
    # A short table needs a few points past the knee, however far out they lie.
    knee, last = (first + first_at(plastic[first:], p) for p in (PROOF_STRAIN / 2, _LAST_PLASTIC_STRAIN))
    kept = np.arange(first, min(max(last, knee + 4), end))
    kept = kept[stress[kept] > 0.05 * strength]
    if len(kept) <= _MOST_POINTS:
        return Points(strain[kept], stress[kept])
    return Points(*averaged(strain[kept], _MOST_POINTS, strain[kept], stress[kept]))


def with_best_origin(points: Points, start: Constants, line: Line, free_fu: bool = False) -> Constants:
    """The law through the origin, unless the elastic line misses that and an F-test favours moving it."""
    search = partial(minimise, *points, free_n=True, free_fu=free_fu)
    least = 1e-3 if line.error else 1e-2  # A chord between two readings misses the origin by their noise alone.
    if abs(line.offset) < least * start.fy / start.E or len(points.strain) < 6:
        return search(start, free_offset=False)
    moved = search(start._replace(offset=line.offset), free_offset=True)
    try:
        through = search(start, free_offset=False)
    except InputError:  # No law through the origin comes near these points.
        return moved
    # The noise may be a share of the stress or have a fixed size, so the gain must show on both scales.
    for scale in 1.0, points.stress / start.fy:
        before, after = (np.sum((scale * deviations(*points, law)) ** 2) for law in (through, moved))
        if (before - after) * (len(points.strain) - 4) <= SIGNIFICANT**2 * after + 1e-12:
            return through
    return moved


def measured_proof_stress(curve: StressStrain, line: Line) -> float | None:
    """The 0.2 % proof stress read off the curve, if that reaches it."""
    reached = line.plastic(curve.strain, curve.stress)[-1] >= PROOF_STRAIN
    return offset_stress(curve.strain, curve.stress, line) if reached else None


def _faults(points: Points, rms: float, largest: float, noise: float) -> Iterator[str]:
    drop = np.max(1 - points.stress / np.maximum.accumulate(points.stress))
    if drop > _YIELD_DROP + 2 * SIGNIFICANT * noise:
        yield f"the stress drops by {100 * drop:.1f} % after yield, which the law cannot do"
    if largest > _POOR_LARGEST + SIGNIFICANT * noise:
        yield f"it misses the stress by up to {100 * largest:.1f} %"
    elif rms > _POOR_RMS:
        yield f"it misses the stress by {100 * rms:.1f} % r.m.s."


def _cautions(points: Points, law: Constants, measured_fy: float | None) -> Iterator[str]:
    yield from origin_warnings(law.offset, law.fy / law.E)
    if points.strain.max() - law.offset < PROOF_STRAIN + law.fy / law.E:
        yield "the curve ends before the 0.2 % proof stress, so fy is extrapolated"
    elif measured_fy and abs(law.fy / measured_fy - 1) > 0.02 and len(points.strain) >= 20:
        yield f"the curve's own 0.2 % proof stress is {measured_fy:.4g}, against the law's {law.fy:.4g}"
    if points.stress.min() > 0.75 * law.fy:
        yield "no point lies well inside the elastic range, so E is uncertain"
    if law.n > 0.99 * GREATEST_EXPONENT:
        yield "n is at its upper limit: the curve has a corner, and then a plateau"
