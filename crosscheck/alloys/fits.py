"""A fitted law, how well it fits, and the forms in which it is handed on."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crosscheck.alloys.laws import SutterClass, b_from_proof_stress, sutter_ratio
from crosscheck.alloys.least_squares import Constants
from crosscheck.alloys.plots import Fitted, draw_bundle, draw_fit
from crosscheck.alloys.stress_strain import StressStrain
from crosscheck.version import STAMP
from fibre.materials import RambergOsgood, TwoStage

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Fit:
    """ε = σ/E + 0.002·(σ/fy)ⁿ, with stresses in `unit`: "MPa", or None for a file's own, unknown unit.

    The law's origin lies at the strain `offset` of the readings, and `strain_range` is counted from there.
    `rms` is the relative deviation in stress over the `points` fitted. `largest` is the greatest such
    deviation above fy/2, where columns fail. `measured_fy` is read off the curve, if that reaches it.
    A two-stage law also has `fu` and `m`, as in `fibre.TwoStage`.
    """

    E: float
    fy: float
    n: float
    offset: float
    rms: float
    largest: float
    points: int
    strain_range: tuple[float, float]
    measured_fy: float | None
    poor: bool
    warnings: tuple[str, ...]
    curve: StressStrain = field(repr=False, compare=False)
    fu: float | None = None
    m: float | None = None

    @property
    def law(self) -> str:
        """The law's name in a case file."""
        return "ramberg-osgood" if self.fu is None else "two-stage"

    @property
    def constants(self) -> Constants:
        """The law, with its origin at no strain."""
        return Constants(self.E, self.fy, self.n, 0.0, self.fu, self.m)

    @property
    def notes(self) -> tuple[str, ...]:
        """Where in its file the curve was found."""
        return self.curve.notes

    @property
    def unit(self) -> str | None:
        """The unit of E, fy and B."""
        return self.curve.unit

    @property
    def B(self) -> float:
        """The constant of the other form, ε = σ/E + (σ/B)ⁿ."""
        return b_from_proof_stress(self.fy, self.n)

    @property
    def sutter_class(self) -> SutterClass:
        """The class in which n falls."""
        return SutterClass.of(self.n)

    @property
    def material(self) -> RambergOsgood | TwoStage:
        """The law for a column, which takes its stresses as MPa."""
        if self.fu is None:
            return RambergOsgood(self.E, self.fy, self.n)
        return TwoStage(self.E, self.fy, self.n, self.fu, self.m)

    def to_dict(self) -> dict[str, Any]:
        """Everything but the readings, ready for JSON."""
        names = "E", "fy", "n", "B", "unit", "rms", "largest", "poor", "points", "offset", "measured_fy"
        return {
            **STAMP,
            "file": self.curve.file,
            **{name: getattr(self, name) for name in names},
            "strain_range": list(self.strain_range),
            "sutter_ratio": sutter_ratio(self.n),
            "sutter_class": self.sutter_class.name,
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "law": self.law,
            **_constants(self),
        }

    def to_toml(self) -> str:
        """A `[material]` table for a case file."""
        unit = self.unit or "in the file's unit, which is unknown: a case file reads a bare number as MPa"
        lines = [
            "[material]",
            f'law = "{self.law}"',
            f"E = {self.E:.6g}  # {unit}",
            f"fy = {self.fy:.5g}  # {unit}",
            f"n = {self.n:.4g}",
        ]
        if self.fu is not None:
            lines += [f"fu = {self.fu:.5g}  # {unit}", f"m = {self.m:.4g}"]
        return "\n".join([*lines, ""])

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the law over the readings, on a new figure unless axes are given."""
        name = "Ramberg-Osgood" + " in two stages" * (self.fu is not None)
        quality = f"{'Poor fit' if self.poor else 'Fit'} of {name}: {100 * self.rms:.2f} % r.m.s. deviation"
        return draw_fit(_fitted(self), Path(self.curve.file).name, quality, ax)


@dataclass(frozen=True)
class Bundle:
    """The mean law of several tests, and the laws of its limits, k standard deviations either side.

    The limits are None where so few tests scatter so much that the lower one is no stress-strain curve.
    """

    fits: tuple[Fit, ...]
    mean: Fit
    lower: Fit | None
    upper: Fit | None
    k: float
    warnings: tuple[str, ...]

    @property
    def unit(self) -> str | None:
        """The unit of stress, which all the tests share."""
        return self.mean.unit

    @property
    def notes(self) -> tuple[str, ...]:
        """Where in its file each curve was found."""
        return tuple(f"{fit.curve.file}: {note}" for fit in self.fits for note in fit.notes)

    def to_dict(self) -> dict[str, Any]:
        """The mean law's constants, then the three laws and each test's own, ready for JSON."""
        laws = {"mean": self.mean, "lower": self.lower, "upper": self.upper}
        return {
            **STAMP,
            **_constants(self.mean),
            "unit": self.unit,
            "k": self.k,
            **{name: law and _constants(law) for name, law in laws.items()},
            "fits": [each.to_dict() for each in self.fits],
            "warnings": list(self.warnings),
        }

    def to_toml(self) -> str:
        """A `[material]` table with the mean law, and the lower law as a comment."""
        text = f"# The mean law of {len(self.fits)} tests.\n{self.mean.to_toml()}"
        if self.lower:
            law = self.lower
            second = "" if law.fu is None else f", fu = {law.fu:.5g}, m = {law.m:.4g}"
            text += f"# The lower 97.5 % law: E = {law.E:.6g}, fy = {law.fy:.5g}, n = {law.n:.4g}{second}\n"
        return text

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the three laws over the readings of every test, on a new figure unless axes are given."""
        laws = {"upper": self.upper, "mean": self.mean, "lower": self.lower}
        shown = {name: _fitted(law) for name, law in laws.items() if law}
        return draw_bundle([_fitted(fit) for fit in self.fits], shown, ax)


def _fitted(fit: Fit) -> Fitted:
    readings = fit.curve.strain - fit.offset, fit.curve.stress
    return Fitted(fit.constants, fit.unit, fit.strain_range, *readings)


def _constants(law: Fit) -> dict[str, float]:
    second = {} if law.fu is None or law.m is None else {"fu": law.fu, "m": law.m}
    return {"E": law.E, "fy": law.fy, "n": law.n, "B": law.B, **second}
