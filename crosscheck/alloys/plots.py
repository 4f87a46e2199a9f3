"""Fitted laws over their readings. Lines differ in dash and darkness, so that a grey print keeps them apart."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from crosscheck.alloys.laws import stress_at
from fibre.materials import PROOF_STRAIN

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from crosscheck.alloys.results import Bundle, Fit

_MARGIN = 1.3  # The picture runs on past the fitted range, to show where the law leaves the readings.
_MOST_DOTS = 1500
_BLUE, _RED = "#08306b", "#b2401b"


def draw_fit(fit: "Fit", ax: "Axes | None") -> "Axes":
    """One test, with the fitted range shaded."""
    ax = ax or _new_axes()
    first, last = fit.strain_range
    ax.axvspan(100 * first, 100 * last, color="0.95", label="fitted range", zorder=0)
    _readings(ax, fit, _MARGIN * last, "readings")
    _law(ax, fit, _MARGIN * last, "fit", "-", _BLUE)
    ax.plot(100 * (PROOF_STRAIN + fit.fy / fit.E), fit.fy, "D", color=_RED, mec="white", label="0.2 % proof stress")
    quality = f"{'Poor fit' if fit.poor else 'Fit'} of Ramberg-Osgood: {100 * fit.rms:.2f} % r.m.s. deviation"
    return _finish(ax, f"{_printable(Path(fit.curve.file).name)}\n{quality}".strip(), fit.unit, _MARGIN * last)


def draw_bundle(bundle: "Bundle", ax: "Axes | None") -> "Axes":
    """Every test, the mean law and its limits."""
    ax = ax or _new_axes()
    last = bundle.mean.strain_range[1]
    for index, fit in enumerate(bundle.fits):
        _readings(ax, fit, last, None if index else "readings")
    styles = (
        (bundle.upper, "upper", ":", "black"),
        (bundle.mean, "mean", "-", _BLUE),
        (bundle.lower, "lower", "--", _RED),
    )
    for law, name, dashes, colour in styles:
        if law:
            _law(ax, law, last, name, dashes, colour)
    limits = " and 97.5 % limits" if bundle.lower else ""
    return _finish(ax, f"Mean law{limits} of {len(bundle.fits)} tests", bundle.unit, last)


def _new_axes() -> "Axes":
    """Axes that need no screen and leave nothing behind in pyplot."""
    from matplotlib.figure import Figure

    return Figure(figsize=(7, 4.6), dpi=130, layout="constrained").add_subplot()


def _readings(ax: "Axes", fit: "Fit", last: float, label: str | None) -> None:
    strain = fit.curve.strain - fit.offset
    shown = np.flatnonzero(strain <= last)
    shown = shown[:: len(shown) // _MOST_DOTS + 1]
    ax.plot(100 * strain[shown], fit.curve.stress[shown], "o", color="0.62", ms=3.5, mew=0, label=label)


def _law(ax: "Axes", law: "Fit", last: float, name: str, dashes: str, colour: str) -> None:
    strain = np.linspace(0, last, 400)
    unit = f" {law.unit}" if law.unit else ""
    label = f"{name}: E = {law.E:.6g}{unit}, fy = {law.fy:.4g}{unit}, n = {law.n:.4g}"
    ax.plot(100 * strain, stress_at(strain, law.E, law.fy, law.n), dashes, color=colour, lw=1.4, label=label)


def _finish(ax: "Axes", title: str, unit: str | None, last: float) -> "Axes":
    ax.set_title(title, parse_math=False, usetex=False, fontsize="medium")
    ax.set(xlabel="strain (%)", ylabel=f"stress ({unit or 'unknown unit'})", xlim=(0, 100 * last), ylim=(0, None))
    ax.grid(color="0.88", lw=0.6)
    ax.legend(loc="lower right", fontsize="small")
    return ax


def _printable(name: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in name)
