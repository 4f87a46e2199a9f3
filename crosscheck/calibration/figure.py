"""The picture of a calibration."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from crosscheck.calibration.factors import Factors
from crosscheck.calibration.rows import Rows
from crosscheck.curves.figure import M_BAR, N_BAR, SLENDERNESS_TITLE
from crosscheck.curves.imperfection import european
from crosscheck.curves.named import draw_curves
from crosscheck.display.style import COLOURS, MARKERS
from crosscheck.validation.grids import group_name

_MANY_POINTS = 2000  # More are drawn as an image, which keeps a PDF small.


def draw_calibration(
    ax: Axes, rows: Rows, whole: Factors, groups: Mapping[str, Factors], curves: str | Sequence[str]
) -> Axes:
    """Each group has a marker and a colour. Where there are too many to tell apart, the rows are drawn as one."""
    x = np.linspace(0, last := 1.05 * rows.points.lambda_bar.max(), 300)
    shown = {group_name(name): (rows.points.of(name), own) for name, own in groups.items()}
    shown = shown if 0 < len(shown) <= len(MARKERS) else {"finite elements": (rows.points, whole)}
    for (name, (points, own)), colour, marker in zip(shown.items(), COLOURS, MARKERS, strict=False):
        label = name if own.alpha_fit is None else f"{name}: best fit α = {own.alpha_fit:.3f}"
        many = len(points.chi) > _MANY_POINTS
        ax.plot(points.lambda_bar, points.chi, marker, color=colour, mfc="none", mew=0.8, rasterized=many)
        fitted = np.nan * x if own.alpha_fit is None else european(x, own.alpha_fit)
        ax.plot(x, fitted, color=colour, linewidth=1.1, marker=marker, mfc="none", markevery=[], label=label)
    safe = whole.alpha_safe or 0.0
    ax.plot(x, european(x, safe), "--", color="black", linewidth=1.3, label=f"safe on every row: α = {safe:.3f}")
    draw_curves(ax, curves, last)
    ax.set(xlim=(0, last), ylim=(0, 1.06 * rows.points.chi.max(initial=1)))
    ax.set(xlabel=SLENDERNESS_TITLE, ylabel=M_BAR if rows.are_beams else N_BAR)
    ax.legend(fontsize="small")
    return ax
