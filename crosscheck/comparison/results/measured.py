"""A laboratory's readings, in the terms of the case that was tested."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from crosscheck.display.text import percent
from crosscheck.display.units import PLAIN, Unit, Units
from crosscheck.formulas import greatest_moment
from crosscheck.formulas.roots import first_true
from crosscheck.reading.load_curves import read_load_curve
from fibre import Column, Frame, InputError, MemberLoad
from fibre.loads import components
from fibre.runtime.compiling import Floats

FITTED = 0.2, 0.8  # Of the highest load. Below, readings are mostly noise, and above, the metal may have yielded.
_FEWEST_READINGS = 3
_STRAIGHT = 0.98  # The r² below which Southwell's plot is no line.
_UNLOADED = 1e-3  # Of the highest load.
_UNIT_ERROR = 3.0  # No model misses a test by this factor.


def factor_of_force(case: Column | Frame, force: float) -> float:
    """The load factor at which a member's axial force has this size in N; or else a case's only growing force."""
    if isinstance(case, Frame):
        growing = [load for load in case.loads if not load.held]
        is_force = len(growing) == 1 and not isinstance(growing[0], MemberLoad) and not growing[0].moment
        sizes = [float(np.hypot(growing[0].x, growing[0].y))] * is_force
    elif (loads := case.growing_loads).axial:
        return (force - (loads.held.axial if loads.held else 0.0)) / loads.axial
    else:
        own = list(components(loads))
        sizes = [abs(own[0].value)] * (len(own) == 1 and own[0].kind.form == "points")
    if not any(sizes):
        raise InputError("", "the growing loads are no single force, so a force is in doubt", "give the load factor")
    return force / sizes[0]


def factor_of_moment(case: Column | Frame, moment: float) -> float:
    """The load factor at which a member's greatest first-order moment in its plane has this size, in N·mm."""
    if isinstance(case, Frame) or greatest_moment(case, 0.0) == greatest_moment(case, 1e6):
        raise InputError("", "this is no member that its growing loads bend", "give it [loads], or give the force")
    held = greatest_moment(case, 0.0)
    if moment <= held:
        raise InputError("", "the held loads alone give more than this moment", "give the whole moment at collapse")
    high = 1.0
    while greatest_moment(case, high) < moment:
        high *= 2
    return first_true(lambda factor: greatest_moment(case, factor) >= moment, 0.0, high, halvings=80)


class Southwell(NamedTuple):
    """The line δ = `critical_load`·δ/P - `bow` through so many `points` (Southwell, 1932). `bow` is in mm."""

    critical_load: float
    bow: float
    points: int
    r_squared: float


@dataclass(frozen=True, eq=False)
class Measured:
    """The `displacement` in mm from the unloaded state, and the `load` in N, or if it `is_factor` the load factor.

    `predicted` is the answer of `fem`, if there is one.
    """

    displacement: Floats = field(repr=False)
    load: Floats = field(repr=False)
    is_factor: bool
    predicted: float | None

    @property
    def rising(self) -> Any:
        """Which readings lie on first loading, with a load and a deflection."""
        return (self.load >= np.maximum.accumulate(self.load)) & (self.load > 0) & (self.displacement > 0)

    @property
    def fitted(self) -> Any:
        """Which readings Southwell's line is fitted to. Where few lie in the usual range, all rising ones are."""
        low, high = np.multiply(FITTED, self.load.max())
        usual = self.rising & (self.load >= low) & (self.load <= high)
        return usual if usual.sum() >= _FEWEST_READINGS else self.rising

    @property
    def southwell(self) -> Southwell | None:
        """None if the readings do not bend towards a critical load above them."""
        moved, load = self.displacement[self.fitted], self.load[self.fitted]
        if len(load) < _FEWEST_READINGS or np.ptp(moved / load) < 1e-6 * (moved / load).max() or not np.ptp(moved):
            return None
        slope, intercept = np.polyfit(moved, moved / load, 1)
        if not (0 < slope < 1 / load.max() and intercept > 0):
            return None
        r_squared = float(np.corrcoef(moved, moved / load)[0, 1] ** 2)
        return Southwell(float(1 / slope), float(intercept / slope), len(load), r_squared)

    @property
    def warnings(self) -> list[str]:
        """What to act on."""
        found, line = [], self.southwell
        if self.predicted and not 1 / _UNIT_ERROR < (ratio := self.load.max() / self.predicted) < _UNIT_ERROR:
            advice = 'A bare load is in N, or is a load factor: give a title such as "load (kN)".'
            found.append(f"The highest measured load is {ratio:.3g} times the prediction. {advice}")
        if line and line.r_squared < _STRAIGHT:
            found.append(f"Southwell's plot is not straight (r² = {line.r_squared:.2f}), so do not rely on its line.")
        return found

    def unit(self, units: Units) -> Unit:
        """That in which its loads are shown."""
        return PLAIN if self.is_factor else units.force

    def in_words(self, units: Units) -> str:
        """Its highest load against ours, and Southwell's line."""
        highest, unit, line = float(self.load.max()), self.unit(units), self.southwell
        word = "load factor" if self.is_factor else "load"
        gap = f", which is {percent(highest / self.predicted - 1)} from ours" if self.predicted else ""
        found = "no critical load: the readings do not bend towards one"
        if line:
            found = f"a critical {word} of {unit.text(line.critical_load, 4)} and a bow of "
            found += f"{units.length.text(line.bow, 3)}, from {line.points} readings"
        return f"The highest measured {word} is {unit.text(highest, 4)}{gap}. Southwell's plot gives {found}."

    def to_dict(self) -> dict[str, Any]:
        """The keys that it adds to the JSON."""
        line = self.southwell
        return {
            "measured": {"highest": float(self.load.max()), "readings": len(self.load)},
            "southwell": line._asdict() if line else dict.fromkeys(Southwell._fields),
        }


def read_measured(path: Path, case: Column | Frame) -> tuple[Measured, tuple[str, ...]]:
    """A file's curve, and the warnings on reading it. Signs are dropped, and so is the reading at no load."""
    moved, load, is_force, warnings = read_load_curve(path)
    top = int(np.abs(load).argmax())
    load = load * np.sign(load[top])
    if not load.any():
        raise InputError("", "every load is 0", "check that it is the right column", str(path))
    if abs(load[0]) <= _UNLOADED * load[top]:
        moved = moved - moved[0]
    if is_force and case.loads:
        try:
            load = np.array([factor_of_force(case, force) for force in load.tolist()])
        except InputError as error:
            raise error.within(file=str(path)) from None
    return Measured(moved * (np.sign(moved[top]) or 1), load, bool(case.loads), None), warnings
