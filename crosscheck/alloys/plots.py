"""Fitted laws over their readings. Lines differ in dash and darkness, so that a grey print keeps them apart."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from crosscheck.alloys.least_squares import Constants
from crosscheck.display.text import printable
from fibre.materials import PROOF_STRAIN
from fibre.runtime.compiling import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MARGIN = 1.3  # The picture runs on past the fitted range, to show where the law leaves the readings.
_MOST_DOTS = 1500
_BLUE, _RED = "#08306b", "#b2401b"
_STYLES = {"fit": ("-", _BLUE), "upper": (":", "black"), "mean": ("-", _BLUE), "lower": ("--", _RED)}


class Fitted(NamedTuple):
    """A law, the range over which it was fitted, and the readings, with strains from the law's origin."""

    law: Constants
    unit: str | None
    strain_range: tuple[float, float]
    strain: Floats
    stress: Floats


def draw_fit(fit: Fitted, name: str, quality: str, ax: "Axes | None") -> "Axes":
    """One test, with the fitted range shaded."""
    ax = ax or _new_axes()
    first, last = fit.strain_range
    ax.axvspan(100 * first, 100 * last, facecolor="0.95", edgecolor="0.8", label="fitted range", zorder=0)
    _readings(ax, fit, _MARGIN * last, "readings")
    _law(ax, fit, _MARGIN * last, "fit")
    E, fy = fit.law[:2]
    ax.plot(100 * (PROOF_STRAIN + fy / E), fy, "D", color=_RED, mec="white", label="0.2 % proof stress")
    return _finish(ax, f"{printable(name)}\n{quality}".strip(), fit.unit, _MARGIN * last)


def draw_bundle(fits: Sequence[Fitted], laws: Mapping[str, Fitted], ax: "Axes | None") -> "Axes":
    """Every test, the "mean" law, and its "upper" and "lower" limits if it has them."""
    ax = ax or _new_axes()
    last = laws["mean"].strain_range[1]
    for index, fit in enumerate(fits):
        _readings(ax, fit, last, None if index else "readings")
    for name, law in laws.items():
        _law(ax, law, last, name)
    limits = " and 97.5 % limits" if "lower" in laws else ""
    return _finish(ax, f"Mean law{limits} of {len(fits)} tests", laws["mean"].unit, last)


def _new_axes() -> "Axes":
    """Axes that need no screen and leave nothing behind in pyplot."""
    from matplotlib.figure import Figure

    return Figure(figsize=(7, 4.6), dpi=130, layout="constrained").add_subplot()


def _readings(ax: "Axes", fit: Fitted, last: float, label: str | None) -> None:
    shown = np.flatnonzero(fit.strain <= last)
    shown = shown[:: len(shown) // _MOST_DOTS + 1]
    ax.plot(100 * fit.strain[shown], fit.stress[shown], "o", color="0.62", ms=3.5, mew=0, label=label)


def _law(ax: "Axes", fit: Fitted, last: float, name: str) -> None:
    strain, (dashes, colour) = last * np.linspace(0, 1, 400) ** 2, _STYLES[name]
    law, unit = fit.law, f" {fit.unit}" if fit.unit else ""
    label = f"{name}: E = {law.E:.6g}{unit}, fy = {law.fy:.4g}{unit}, n = {law.n:.4g}"
    label += "" if law.fu is None else f", fu = {law.fu:.4g}{unit}, m = {law.m:.3g}"
    ax.plot(100 * strain, law.stress(strain), dashes, color=colour, lw=1.4, label=label)


def _finish(ax: "Axes", title: str, unit: str | None, last: float) -> "Axes":
    ax.set_title(title, parse_math=False, usetex=False, fontsize="medium")
    ax.set(xlabel="strain (%)", ylabel=f"stress ({unit or 'unknown unit'})", xlim=(0, 100 * last), ylim=(0, None))
    ax.grid(color="0.88", lw=0.6)
    ax.legend(loc="lower right", fontsize="small")
    return ax
