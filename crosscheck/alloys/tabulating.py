"""The `table` law from a file: a clean table as it is, a machine's record as a short rising curve."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, TypedDict, Unpack

import numpy as np

from crosscheck.alloys import landmarks
from crosscheck.alloys.metals import modulus_warnings
from crosscheck.alloys.records import not_a_curve
from crosscheck.alloys.scales import Size
from crosscheck.alloys.stress_strain import UNKNOWN_UNIT, StressStrain, read_curve
from fibre.errors import InputError, require_positive
from fibre.materials import Tabulated
from fibre.runtime.compiling import Floats

_LONGEST_CLEAN = 1000
_TAKEN_AS_MPA = "the file gives no unit of stress, so it is taken as MPa"
_MOST_CHANGE = 0.3  # Of the proof stress: more than any yield drop.
_STEPS = 150
_TOLERANCE = 5e-4  # Of the proof stress: a point this close to the line between its neighbours adds nothing.


class Options(TypedDict, total=False):
    """The keyword arguments of `read_curve`."""

    area: Size
    diameter: Size
    gauge_length: Size
    stress_unit: str | None
    strain_unit: str | None
    stress_column: str | int | None
    strain_column: str | int | None
    sheet: str | None
    metal: str | None


class TableLaw(NamedTuple):
    """A law, and all that was assumed or changed on the way to it."""

    material: Tabulated
    warnings: tuple[str, ...]


def tabulated(
    path: Path | str | StressStrain, E: float | None = None, fy: float | None = None, **options: Unpack[Options]
) -> TableLaw:
    """A curve, or that in a file, as straight lines between points. Stresses without a unit are taken as MPa."""
    curve = path if isinstance(path, StressStrain) else read_curve(path, **options)
    warnings = [_TAKEN_AS_MPA if text == UNKNOWN_UNIT else text for text in curve.warnings]
    try:
        line = landmarks.elastic_line(curve.strain, curve.stress)
        points = _clean_points(curve, line) or _smoothed_points(curve, line, E, warnings)
        material = Tabulated(points, E, fy)
    except InputError as error:
        raise error.within(file=curve.file) from None
    return TableLaw(material, (*warnings, *modulus_warnings(material.E, "MPa", curve.metal)))


def _clean_points(curve: StressStrain, line: landmarks.Line) -> list[list[float]]:
    """The points themselves, if they are a law as they stand, and the first one lies on the elastic line."""
    if len(curve.strain) <= _LONGEST_CLEAN:
        points: list[list[float]] = np.column_stack([curve.strain, curve.stress]).tolist()
        with suppress(InputError):
            law = Tabulated(points)
            if law.elastic_limit > 0.05 * law.fy or abs(law.E / line.E - 1) < 0.05:
                return points
    return []


def _smoothed_points(
    curve: StressStrain, line: landmarks.Line, E: float | None, warnings: list[str]
) -> list[list[float]]:
    if not np.isfinite(line.E):
        raise InputError("", "the curve has no elastic line", "give strains that rise with the stress")
    modulus = line.E if E is None else E
    require_positive(E=modulus)
    strength = landmarks.offset_stress(curve.strain, curve.stress, line)
    end = landmarks.end_of_rise(curve.strain, curve.stress, line)
    strain, measured = _thinned(curve.strain[:end] - line.offset, curve.stress[:end], line, strength)
    plastic, stress = _rising(strain, measured, line)
    plastic, stress = _simplified(plastic, stress, line.E, strength)
    change = np.abs(np.interp(strain, np.r_[0, plastic + stress / line.E], np.r_[0, stress]) - measured).max()
    if change > _MOST_CHANGE * strength:
        raise not_a_curve(f"a rising curve misses it by {100 * change / strength:.0f} % of the proof stress")
    warnings.append(
        f"{end} readings become {len(stress)} rising points with E = {line.E:.6g}, "
        f"which moves the curve by up to {100 * change / strength:.1f} % of the proof stress"
    )
    if end < len(curve.strain):
        warnings.append(f"readings after the highest stress are left out: {len(curve.strain) - end}")
    warnings += landmarks.origin_warnings(line.offset, strength / line.E)
    if abs(modulus / line.E - 1) > 1e-3:
        warnings.append(f"the given E = {modulus:g} replaces the measured one, and the plastic strains are kept")
    return list(np.column_stack([plastic + stress / modulus, stress]).tolist())


def _thinned(strain: Floats, stress: Floats, line: landmarks.Line, strength: float) -> list[Floats]:
    """The readings above the toe, averaged in steps that are short at the knee and grow with the strain."""
    first = min(landmarks.first_at(stress, line.low), len(stress) - 1)
    strain, stress = strain[first:], stress[first:]
    if len(strain) < 30:
        return [strain, stress]
    return landmarks.averaged(np.arcsinh(strain * line.E / strength), _STEPS, strain, stress)


def _rising(strain: Floats, stress: Floats, line: landmarks.Line) -> tuple[Floats, Floats]:
    """The nearest plastic strains and stresses that never fall, from the end of the elastic line."""
    from scipy.optimize import isotonic_regression

    # Each point weighs as the strain that it covers, so a brief upper yield point hardly lifts the plateau.
    weights = np.abs(np.gradient(np.r_[0, strain])[1:]) + 1e-12
    stress = isotonic_regression(stress, weights=weights).x
    plastic = np.maximum(isotonic_regression(strain - stress / line.E).x, 0)
    plastic[: max(1, landmarks.first_at(stress, line.high))] = 0
    first = np.flatnonzero(plastic == 0)[-1]
    return plastic[first:], stress[first:]


def _simplified(plastic: Floats, stress: Floats, modulus: float, strength: float) -> tuple[Floats, Floats]:
    """The points that matter. A dent that noise can explain goes too: a column would take it for a plateau."""
    strain = plastic + stress / modulus
    dent = max(2 * landmarks.SIGNIFICANT * landmarks.noise_of(stress), 4 * _TOLERANCE * strength)

    def chord_serves(first: int, last: int) -> bool:
        span = slice(first, last + 1)
        above = stress[span] - np.interp(strain[span], strain[[first, last]], stress[[first, last]])
        return bool(above.max() <= _TOLERANCE * strength and above.min() >= -dent)

    kept = [0]
    while (later := np.flatnonzero(strain > strain[kept[-1]])).size:
        kept.append(next((last for last in later[::-1] if chord_serves(kept[-1], last)), later[0]))
    return plastic[kept], stress[kept]
