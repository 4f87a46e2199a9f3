"""A column curve in words and tables, for the terminal and for HTML."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from crosscheck.comparison.views.member import extras
from crosscheck.comparison.wording import bound, fraction, loads_in_words
from crosscheck.curves.data import ColumnCurveData
from crosscheck.curves.kinds import Kind
from crosscheck.display.summary import Summarised, Summary
from crosscheck.display.text import Grid, percent, printable
from crosscheck.display.units import Units
from crosscheck.formulas.european import ALPHA
from fibre.runtime.compiling import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SHOWN = {
    Kind.COLUMN: "Loads are n_bar = load / (A·fy).",
    Kind.BEAM: "Loads are m_bar = the greatest first-order moment / (Wpl·fy).",
    Kind.MEMBER: "Loads are load factors.",
}


class ColumnCurve(ColumnCurveData, Summarised):
    """One comparison for each `lambda_bar`, in rising order. The arrays have NaN where a method gave no load."""

    def summary(self, units: Units | str = Units.SI) -> Summary:
        """The tables, the best fit and the verdict, as `crosscheck curve` prints them, in "si" or "us" `units`."""
        top = self.column.name, f"{heading(self, Units(units))}\n{_SHOWN[self.kind]}", tables(self, Units(units))
        return Summary(*top, self.verdict, conclusion(self), self.warnings, self.notes, fit_words(self))

    def plot(self, ax: "Axes | None" = None, units: Units | str = Units.SI) -> "Axes":
        """Draw the solvers' points, the best fit and the design curves."""
        from crosscheck.curves.figure import draw_curve
        from crosscheck.display.style import axes

        return draw_curve(axes(ax), self, Units(units))


def heading(curve: ColumnCurveData, units: Units) -> str:
    """What the points share."""
    column = curve.column
    if column.bow is None:
        bow = f"{'equivalent bow' if column.equivalent else 'bow L/1000'} on the weaker side"
    else:
        bow = f"bow {fraction(column.bow, column.length)}" if column.bow else "straight"
    text = "; ".join([printable(column.section.description), str(column.supports), bow, *extras(column, units)])
    if loads := column.loads:
        held = f"; held: {loads_in_words(loads.held, units)}" if loads.held else ""
        text += f"\ngrowing loads: {loads_in_words(loads, units)}{held}"
    return text


def tables(curve: ColumnCurveData, units: Units) -> list[Grid]:
    """The solvers, the formulas, and the curves of the slenderness."""
    fem = {"fem": curve.strength["fem"]}
    formulas = {name: values for name, values in curve.strength.items() if name not in curve.error}
    fitted = np.array([curve.fit.n_bar(x) if curve.fit else math.nan for x in curve.lambda_bar.tolist()])
    grids = [_solver_table(curve, units)]
    if formulas and not (curve.kind is Kind.BEAM and curve.design):  # A beam's rules are those very curves.
        grids.append(_table(curve, fem | formulas))
    return grids + ([_table(curve, fem | {"best fit": fitted} | curve.design)] if curve.can_be_fitted else [])


def _cell(value: float) -> str:
    return "none" if math.isnan(value) else f"{value:#.4g}".rstrip(".")


def _table(curve: ColumnCurveData, columns: Mapping[str, Floats]) -> Grid:
    title = "lambda_bar_lt" if curve.kind is Kind.BEAM else "lambda_bar"
    rows = [[f"{x:g}", *map(_cell, values)] for x, *values in zip(curve.lambda_bar, *columns.values(), strict=True)]
    return Grid([title, *columns], rows, range(len(columns) + 1))


def _solver_table(curve: ColumnCurveData, units: Units) -> Grid:
    solvers = _table(curve, {name: curve.strength[name] for name in curve.error})
    titles, rows = [units.length.label("length")], []
    titles += [units.force.label("load")] * (has_force := bool(np.nan_to_num(curve.n_bar["fem"]).any()))
    titles += ["load factor"] * (has_factor := bool(curve.load_factor) and curve.kind is not Kind.MEMBER)
    for cells, comparison in zip(solvers.rows, curve.comparisons, strict=True):
        fem = comparison.solvers["fem"]
        sizes = [units.length.number(comparison.column.length, 4)]
        sizes += ["none" if fem.load is None else units.force.number(fem.load, 4)] * has_force
        sizes += [_cell(fem.load_factor or math.nan)] * has_factor
        error = max((each.error for each in comparison.solvers.values() if each.error is not None), default=None)
        rows.append([*cells, bound(error), *sizes, str(fem.stop), str(comparison.verdict)])
    header = [*solvers.header, "bound", *titles, "stop", "verdict"]
    return Grid(header, rows, range(len(header) - 2))


def fit_words(curve: ColumnCurveData) -> str:
    """The imperfection factor, and how well its curve fits."""
    fit = curve.fit
    if not curve.can_be_fitted:
        return ""
    if fit is None:
        return (
            f"No imperfection factor is fitted: that needs a point above {curve.symbol} = 0.2 where the methods agree."
        )
    factors = {name: alpha for name, alpha in ALPHA.items() if name != "a0" or curve.kind is Kind.COLUMN}
    nearest = min(factors, key=lambda name: abs(factors[name] - fit.alpha))
    remark = f"The nearest European curve is {nearest}, with α = {factors[nearest]}."
    if fit.alpha == 0:
        remark = f"That is the least that α can be: the {curve.kind} is stronger than this formula allows."
    return (
        f"Best fit: α = {fit.alpha:.3f}" + f", with e·A/W = {fit.eta:.3g} added to η" * bool(fit.eta) + f". {remark}\n"
        f"The fit lies from {percent(fit.lowest)} to {percent(fit.highest)} of fem, where + is on the unsafe side."
    )


def conclusion(curve: ColumnCurveData) -> str:
    """The verdict's sentence."""
    agreed, points = int(curve.agreed.sum()), len(curve.agreed)
    partly = curve.fit is not None and agreed < points
    return f"the methods agree at {agreed} of {points} points." + " Only those are fitted." * partly
