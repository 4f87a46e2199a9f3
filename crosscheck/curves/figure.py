"""The picture of a column curve."""

import numpy as np
from matplotlib.axes import Axes

from crosscheck.curves.data import ColumnCurveData
from crosscheck.curves.kinds import Kind
from crosscheck.display.style import COLOURS, line
from crosscheck.display.units import Units

N_BAR = "N̄ = load / (A·fy)"
M_BAR = "greatest first-order moment / (Wpl·fy)"
SLENDERNESS_TITLE = "relative slenderness λ̄"
_STRENGTH = {Kind.COLUMN: N_BAR, Kind.BEAM: M_BAR, Kind.MEMBER: "load factor"}
_ROOM_FOR_LEGEND = 1.8  # A curve that runs on to this slenderness leaves the upper right corner free.
_WIDE_RANGE = 100  # Load factors that span more than this are drawn on a logarithmic scale.
_LENGTH_TICKS = 6  # More would run into one another.


def draw_curve(ax: Axes, curve: ColumnCurveData, units: Units = Units.SI) -> Axes:
    """The solvers as points, and the formulas as lines. The member's lengths stand along the top."""
    x, strength, agreed = curve.lambda_bar, curve.strength, curve.agreed
    elements, differences = strength["fem"], strength.get("classic-finite-rotation", strength["classic"])
    ax.plot(x, elements, "o", color=COLOURS[0], mfc="white", ms=5.5, zorder=4, label="finite elements")
    ax.plot(x, differences, "+", color=COLOURS[0], ms=4, zorder=5, label="finite differences")
    if not agreed.all():
        doubtful = np.nan_to_num(np.fmax(elements, differences))[~agreed]
        ax.plot(x[~agreed], doubtful, "x", color="#b3261e", ms=9, zorder=6, clip_on=False, label="not confirmed")
    (_draw_design_curves if curve.can_be_fitted else _draw_rules)(ax, curve)
    solved = np.concatenate([elements, differences])
    solved = solved[np.isfinite(solved)]
    if curve.kind is Kind.MEMBER and len(solved) and solved.max() > _WIDE_RANGE * solved.min():
        ax.set_yscale("log")
        ax.yaxis.set_major_formatter("{x:g}")
    else:
        ax.set_ylim(0, None if curve.kind is Kind.MEMBER else 1.06 * solved.max(initial=1))
    ax.set(xlim=(0, 1.04 * x[-1]), ylabel=_STRENGTH[curve.kind])
    symbol = r"\bar\lambda_{LT}" if curve.kind is Kind.BEAM else r"\bar\lambda"
    ax.set_xlabel(f"relative slenderness ${symbol}$" + " in the plane" * (not curve.can_be_fitted), parse_math=True)
    _draw_lengths(ax, curve, units)
    ax.legend(loc="upper right" if x[-1] >= _ROOM_FOR_LEGEND else "best", fontsize="small")
    return ax


def _draw_design_curves(ax: Axes, curve: ColumnCurveData) -> None:
    fine = np.linspace(0, 1.04 * curve.lambda_bar[-1], 400)[1:]
    if curve.fit:
        ax.plot(fine, [curve.fit.n_bar(each) for each in fine], **line(0), label=f"best fit, α = {curve.alpha:.3f}")
    for index, (label, formula) in enumerate(curve.design_curves.items(), start=1):
        ax.plot(fine, [formula(each) for each in fine], **line(index), linewidth=1, label=label)
    label = "elastic buckling" if curve.kind is Kind.BEAM else "Euler"
    ax.plot(fine, 1 / fine**2, color="#aaaaaa", linewidth=0.8, zorder=1, label=label)


def _draw_rules(ax: Axes, curve: ColumnCurveData) -> None:
    """Where no standard has a curve of this slenderness, its rule is applied to the member at each point."""
    rules = {name: values for name, values in curve.strength.items() if name not in curve.error}
    for index, (name, values) in enumerate(rules.items(), start=1):
        ax.plot(curve.lambda_bar, values, **line(index), linewidth=1, label=name)


def _draw_lengths(ax: Axes, curve: ColumnCurveData, units: Units) -> None:
    x = curve.lambda_bar
    shown = np.arange(0, len(x), -(-len(x) // _LENGTH_TICKS))
    top = ax.secondary_xaxis("top")
    lengths = [units.length.number(curve.comparisons[index].column.length, 3) for index in shown]
    top.set_xticks(x[shown], lengths, fontsize="small")
    top.set_xlabel(units.length.label("length"), fontsize="small")
