"""What a ruler finds on a curve, with no law assumed: the elastic line, the proof stress, the end of the rise."""

from typing import NamedTuple

import numpy as np

from fibre.materials import PROOF_STRAIN
from fibre.runtime.compiling import Floats

# Shares of the proof stress between which a line is tried. The later ones serve a curve with a toe.
_WINDOWS = ((0.1, 0.4), (0.2, 0.5), (0.3, 0.6), (0.4, 0.7), (0.5, 0.8))
SIGNIFICANT = 4.0  # Standard errors, beyond which a difference is no noise.


class Line(NamedTuple):
    """σ = E·(ε - offset), drawn between the stresses `low` and `high`. `error` is the standard error of E."""

    E: float
    offset: float
    low: float
    high: float
    error: float = 0.0

    def plastic(self, strain: Floats, stress: Floats) -> Floats:
        """The strain to the right of the line."""
        return strain - self.offset - stress / self.E


def origin_warnings(offset: float, yield_strain: float) -> list[str]:
    """What to say of moving the origin, if the move is large enough to see."""
    moved = abs(offset) > 0.01 * yield_strain
    return [f"the curve misses the origin, so strains are counted from {100 * offset:.3g} %"] if moved else []


def first_at(values: Floats, level: float) -> int:
    """The index of the first value that reaches a level, or the count of values if none does."""
    reached = values >= level
    return int(np.argmax(reached)) if reached.any() else len(values)


def elastic_strain(strain: Floats, stress: Floats) -> float:
    """The highest stress over the early slope, in the unit of `strain`, whatever that is."""
    return float(stress.max() / _rough_line(strain, stress).E)


def elastic_line(strain: Floats, stress: Floats) -> Line:
    """The line through the lowest stretch of the curve that is as steep as any."""
    line = _rough_line(strain, stress)
    for _ in range(2):
        strength = offset_stress(strain, stress, line)
        tried = [_regression(strain, stress, low * strength, high * strength) for low, high in _WINDOWS]
        lines = [each for each in tried if each]
        if lines:
            steepest = max(each.E - SIGNIFICANT * each.error for each in lines)
            has_toe = lines[0].E + lines[0].error < 0.97 * steepest
            line = next(each for each in lines if not has_toe or each.E + each.error >= 0.999 * steepest)
    return line


def offset_stress(strain: Floats, stress: Floats, line: Line) -> float:
    """The stress where the curve crosses the line moved by 0.2 %, or the highest if it never does."""
    plastic = line.plastic(strain, stress)
    before = np.flatnonzero((plastic < PROOF_STRAIN) & (stress >= line.low))
    if not before.size or before[-1] == len(strain) - 1:
        return float(stress.max())
    pair = slice(before[-1], before[-1] + 2)
    return float(np.interp(PROOF_STRAIN, plastic[pair], stress[pair]))


def end_of_rise(strain: Floats, stress: Floats, line: Line) -> int:
    """The count of readings before necking or local buckling. An upper yield point does not end the rise."""
    peak = int(np.argmax(stress))
    yielded = line.plastic(strain, stress)[peak] > PROOF_STRAIN
    level = stress[peak] - SIGNIFICANT * noise_of(stress[peak // 2 :]) if yielded else 0.8 * stress[peak]
    return int(np.flatnonzero(stress >= level)[-1]) + 1


def noise_of(values: Floats) -> float:
    """The standard deviation of the noise on a smooth record, from the median of its second differences."""
    if len(values) < 20:
        return 0.0
    return float(np.median(np.abs(np.diff(values, 2))) / (0.6745 * np.sqrt(6)))


def _rough_line(strain: Floats, stress: Floats) -> Line:
    """The steepest of a few long chords: a soft metal yields far below its highest stress, a hard one near it."""
    if stress[0] > 0.1 * stress.max() and strain[0] > 0 and len(strain) < 30:
        strain, stress = np.r_[0.0, strain], np.r_[0.0, stress]
    lines = []
    for low, high in (0.03, 0.15), (0.1, 0.3), (0.2, 0.6), (0.4, 0.8), (0.0, 1.0):
        end = first_at(stress, high * stress.max())
        start = min(first_at(stress, low * stress.max()), max(end - 1, 0))
        if strain[end] > strain[start]:
            slope = float((stress[end] - stress[start]) / (strain[end] - strain[start]))
            lines.append(Line(slope, strain[start] - stress[start] / slope, stress[start], stress[end]))
    return max(lines, default=Line(np.inf, strain[0], 0.0, 0.0))


def _regression(strain: Floats, stress: Floats, low: float, high: float) -> Line | None:
    """The least-squares line of strain on stress, through the origin unless the readings clearly miss it."""
    window = slice(first_at(stress, low), first_at(stress, high))
    x, y = stress[window], strain[window]
    if len(x) < 3 or np.ptp(x) < (high - low) / 3:
        return None
    spread = np.sum((x - x.mean()) ** 2)
    compliance = np.sum((x - x.mean()) * y) / spread
    offset = y.mean() - compliance * x.mean()
    error = np.sqrt(np.sum((y - offset - compliance * x) ** 2) / (len(x) - 2) / spread)
    if abs(offset) <= SIGNIFICANT * error * np.sqrt(np.mean(x**2)):
        compliance, offset = np.sum(x * y) / np.sum(x * x), 0.0
    if compliance <= 0:
        return None
    return Line(float(1 / compliance), float(offset), low, high, float(error / compliance**2))


def averaged(position: Floats, count: int, *channels: Floats) -> list[Floats]:
    """The mean of each channel in each of `count` equal steps of position that holds a reading."""
    step = np.minimum((position - position.min()) / np.ptp(position) * count, count - 1).astype(int)
    readings = np.bincount(step)
    return [np.bincount(step, values)[readings > 0] / readings[readings > 0] for values in channels]
