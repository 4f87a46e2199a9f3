"""From a machine's record to first loading: order, signs, stray readings and unloading loops."""

import numpy as np

from crosscheck.alloys.landmarks import elastic_strain
from fibre.errors import InputError
from fibre.runtime.compiling import Floats

_SPIKE = 0.25  # Of a channel's range.
_UNLOADING = 0.05  # Of the highest stress.
_STILL, _STILL_RISING = 0.005, 0.01  # No metal gains this share of its strength in that last share of its strain.
_FEWEST_LOST = 3


def is_scattered(values: Floats) -> bool:
    """Whether readings jump to and fro. Random ones fall back by a sixth of their range, on average."""
    steps = np.diff(values[np.isfinite(values)])
    if not steps.size:
        return False
    back = min(steps[steps > 0].sum(), -steps[steps < 0].sum())
    return bool(back > max(1.5, 0.04 * steps.size) * (np.nanmax(values) - np.nanmin(values)))


def not_a_curve(cause: str) -> InputError:
    """The refusal of numbers that no test of a metal gives."""
    fix = "check the file, or name other columns with --strain-column and --stress-column"
    return InputError("", f"this is not a stress-strain curve: {cause}", fix)


def first_loading(strain: Floats, stress: Floats, warnings: list[str]) -> tuple[Floats, Floats]:
    """The readings of first loading in their order, positive in compression too. The units do not matter."""
    if len(strain) < 2 or not np.ptp(strain) or not np.ptp(stress):
        raise not_a_curve("the readings do not change")
    strain, stress = _in_order(strain, stress, warnings)
    stray = _spikes(strain) | _spikes(stress)
    if stray.any():
        warnings.append(f"readings far from both their neighbours are left out: {stray.sum()}")
    strain, stress = strain[~stray], stress[~stray]
    if (measured := _while_measured(strain, stress)) < len(strain):
        warnings.append(
            f"the last {len(strain) - measured} readings are left out: the strain jumps back or stands still "
            "while the load goes on, as when an extensometer is taken off"
        )
    strain, stress = _positive(strain[:measured], stress[:measured], warnings)
    _require_one_test(strain, stress)
    unloaded = _unloaded(strain, stress)
    if unloaded[: np.argmax(stress)].any():
        warnings.append(f"readings of unloading and reloading are left out: {unloaded.sum()}")
    return strain[~unloaded], stress[~unloaded]


def _in_order(strain: Floats, stress: Floats, warnings: list[str]) -> tuple[Floats, Floats]:
    size = np.abs(stress)
    if is_scattered(strain):
        order = np.argsort(np.abs(strain), kind="stable")
        strain, stress = strain[order], stress[order]
        warnings.append("the rows are in no order, and are sorted by strain")
    elif abs(strain[0]) > abs(strain[-1]) and size[0] > max(2 * size[-1], size.max() / 4):
        strain, stress = strain[::-1], stress[::-1]
        warnings.append("the rows run from the end of the test to its start, and are reversed")
    if is_scattered(stress):
        raise not_a_curve("the readings jump to and fro")
    return strain, stress


def _spikes(values: Floats) -> np.ndarray:
    """Single readings that leap away from both neighbours. In a short table, every point is meant."""
    if len(values) < 30:
        return np.zeros(len(values), dtype=bool)
    rise, fall = values[1:-1] - values[:-2], values[1:-1] - values[2:]
    leap = _SPIKE * np.ptp(np.percentile(values, [2, 95]))
    return np.pad((rise * fall > 0) & (np.minimum(np.abs(rise), np.abs(fall)) > leap), 1)


def _while_measured(strain: Floats, stress: Floats) -> int:
    """How many readings there are before the extensometer is taken off, or runs out of travel."""
    load, backwards = np.abs(stress), strain[::-1]
    travel = (strain - strain[0]) * np.sign(strain[np.argmax(load > load.max() / 2)] - strain[0])
    reached, carried = np.maximum.accumulate(travel), np.maximum.accumulate(load)
    to_come = np.maximum.accumulate(load[::-1])[::-1] - load
    loaded = (load > (1 - _UNLOADING) * carried) & (load > load.max() / 2)
    jumps_back = np.maximum.accumulate(travel[::-1])[::-1] < reached / 2
    spread = (np.maximum.accumulate(backwards) - np.minimum.accumulate(backwards))[::-1]
    stands_still = spread < _STILL * np.ptp(strain)
    goes_on = loaded & np.roll(loaded, -_FEWEST_LOST)
    lost = np.flatnonzero(goes_on & (jumps_back | (stands_still & (to_come > _STILL_RISING * load.max()))))
    return int(lost[0]) if len(lost) and 1 < lost[0] < len(strain) - _FEWEST_LOST else len(strain)


def _positive(strain: Floats, stress: Floats, warnings: list[str]) -> tuple[Floats, Floats]:
    peak = np.argmax(np.abs(stress))
    strain_sign = np.sign(strain[peak] - strain[0]) or np.sign(strain[peak])
    if min(strain_sign, stress[peak]) < 0:
        warnings.append("negative readings are taken as a compression test, and their sign is dropped")
    if not strain_sign or (peak == 0 and abs(stress[-1]) < 0.8 * abs(stress[0])):
        raise not_a_curve("the stress does not rise with the strain")
    return strain * strain_sign, stress * np.sign(stress[peak])


def _require_one_test(strain: Floats, stress: Floats) -> None:
    """A bar that has yielded keeps a strain: one that starts again from nothing is another bar."""
    travel = strain - strain[0]
    reached = np.maximum.accumulate(travel)
    afresh = (reached > 1.5 * elastic_strain(strain, stress)) & (travel < 0.1 * reached) & (stress < 0.2 * stress.max())
    if afresh.any() and stress[np.argmax(afresh) :].max() > 0.5 * stress.max():
        problem = "the strain returns to zero after yield and the load rises again, as in several tests or cycles"
        raise InputError("", problem, "save each test as a file of its own, with first loading only")


def _unloaded(strain: Floats, stress: Floats) -> np.ndarray:
    """The spells in which the strain sets no new record while the stress falls by more than noise can explain."""
    record = np.r_[True, strain[1:] > np.maximum.accumulate(strain)[:-1]]
    starts = np.flatnonzero(record)
    falls = stress[starts] - np.minimum.reduceat(stress, starts) > _UNLOADING * stress.max()
    return np.asarray(falls[np.cumsum(record) - 1] & ~record)
