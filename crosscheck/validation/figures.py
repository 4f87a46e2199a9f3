"""Test against prediction, and their ratio against slenderness. Groups differ in marker, for a grey print."""

from collections.abc import Iterator
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from crosscheck.display.style import COLOURS, MARKERS
from crosscheck.display.units import Units
from crosscheck.validation.findings import ValidationData
from crosscheck.validation.grids import group_name, shown
from crosscheck.validation.predictions import FEM, Specimen

PANEL, BOTH = (4.2, 4.4), (8.4, 4.6)  # In inches.
_MOST_GROUPS = 18  # Beyond these, markers cannot be told apart, and the specimens are drawn as one series.
_WIDE_RANGE = 30  # Loads that span more than this factor get logarithmic axes.
_MANY_POINTS = 2000  # More are drawn as an image, which keeps a PDF small.


def draw_both(figure: Figure, data: ValidationData, units: Units, method: str = FEM) -> None:
    """Both charts of a method, side by side."""
    left, right = figure.subplots(1, 2)
    draw_against_prediction(left, data, units, method)
    draw_against_slenderness(right, data, method)
    add_groups_legend(figure, left, columns=6)


def add_groups_legend(figure: Figure, ax: Axes, columns: int) -> None:
    """Name the groups below the charts, where the names hide no point."""
    if series := [own for own in ax.collections if own.get_gid()]:
        names = [str(own.get_gid()) for own in series]
        columns = min(columns, max(1, columns * 16 // max(map(len, names))))
        figure.legend(series, names, loc="outside lower center", ncols=columns, fontsize="small")


def draw_against_prediction(ax: Axes, data: ValidationData, units: Units, method: str = FEM) -> Axes:
    """Each test over its prediction, with the line on which they are equal and that of EN 1990's b."""
    values = []
    for rows, style in _series(data, method):
        tests = [shown(row.test or 0.0, row, units) for row in rows]
        predictions = [shown(row.predictions[method], row, units) for row in rows]
        ax.scatter(predictions, tests, **style)
        values += tests + predictions
    wide = max(values) > _WIDE_RANGE * min(values)
    ends = (min(values) / 1.3, max(values) * 1.3) if wide else (0, max(values) * 1.06)
    ax.plot(ends, ends, color="black", linewidth=0.8, label="test = prediction")
    if calibration := data.statistics[method].annex_d:
        slope = calibration.b
        ax.plot(ends, [slope * end for end in ends], "--", color="0.4", linewidth=0.8, label=f"b = {slope:.3f}")
    kinds = sorted({row.is_factor for row in data.rows if method in row.ratios})
    quantity = " or ".join("load factor" if is_factor else units.force.symbol for is_factor in kinds)
    if wide:
        _use_logarithms(ax, ends[1] / ends[0])
    ax.set(xlim=ends, ylim=ends, xlabel=f"predicted by {method} ({quantity})", ylabel=f"test ({quantity})")
    ax.legend(loc="upper left", fontsize="small")
    return ax


def draw_against_slenderness(ax: Axes, data: ValidationData, method: str = FEM) -> Axes:
    """Test over prediction against λ̄, with the mean and one standard deviation either side.

    A frame has no λ̄, and stands at the number of its row.
    """
    by_row = all(row.lambda_bar is None for row in data.rows)
    for rows, style in _series(data, method):
        ax.scatter(
            [row.row if by_row else row.lambda_bar or 0.0 for row in rows],
            [row.ratios[method] for row in rows],
            **style,
        )
    scatter = data.statistics[method]
    ax.axhline(1, color="black", linewidth=0.8)
    ax.axhline(scatter.mean, linestyle="--", color="0.4", linewidth=0.8, label=f"mean {scatter.mean:.3f}")
    if scatter.cov:
        low, high = scatter.mean * (1 - scatter.cov), scatter.mean * (1 + scatter.cov)
        ax.axhspan(low, high, color="0.92", zorder=0, label=f"± one s.d. (CoV {scatter.cov:.3f})")
    low, high = ax.get_ylim()
    ax.set(
        xlabel="row of the table" if by_row else "relative slenderness λ̄",
        ylabel=f"test / {method}",
        ylim=(low, high + (high - low) / 6),
    )
    ax.set_xlim(0, ax.get_xlim()[1] * 1.03)
    ax.legend(loc="upper left", fontsize="small")
    return ax


def _use_logarithms(ax: Axes, span: float) -> None:
    """Logarithmic axes with plain numbers on them, since the figures' style typesets no mathematics."""
    ax.set(xscale="log", yscale="log")
    for axis in ax.xaxis, ax.yaxis:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if span < _WIDE_RANGE**2 else (1,)))
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())


def _series(data: ValidationData, method: str) -> Iterator[tuple[list[Specimen], dict[str, Any]]]:
    """The specimens of each group that have this prediction, and how they are drawn."""
    rows = [row for row in data.rows if method in row.ratios]
    groups = list(data.groups) if 0 < len(data.groups) <= _MOST_GROUPS else [None]
    for number, group in enumerate(groups):
        # Each round of the markers shifts their colours. The second is filled, and its cross, which cannot be, turns.
        lap, place = divmod(number, len(MARKERS))
        colour, marker, filled = COLOURS[(place + lap) % len(COLOURS)], MARKERS[place], lap == 1
        paint = {"color": colour} if filled or marker == "x" else {"facecolors": "none", "edgecolors": colour}
        style = {"marker": "+" if filled and marker == "x" else marker, "s": 22, "linewidths": 0.9, "zorder": 3}
        style |= {"gid": None if group is None else group_name(group), "rasterized": len(rows) > _MANY_POINTS}
        if own := [row for row in rows if group is None or row.group == group]:
            yield own, style | paint
