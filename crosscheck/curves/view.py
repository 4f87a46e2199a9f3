"""A column curve in words and tables, for the terminal and for HTML."""

import math
from typing import TYPE_CHECKING

from crosscheck.comparison.views.member import extras
from crosscheck.comparison.wording import bound, fraction, loads_in_words
from crosscheck.curves.data import ColumnCurveData
from crosscheck.curves.kinds import Kind
from crosscheck.display.summary import Summarised, Summary
from crosscheck.display.text import Grid, percent, printable
from crosscheck.display.units import Units
from crosscheck.formulas.european import ALPHA
from crosscheck.formulas.rules.applying import RULES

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
        """The best fit, the verdict and the table, as `crosscheck curve` prints them, in "si" or "us" `units`."""
        top = self.column.name, f"{heading(self, Units(units))}\n{_SHOWN[self.kind]}", [table(self, Units(units))]
        return Summary(*top, self.verdict, conclusion(self), self.warnings, self.notes, finding=fit_words(self))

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


def _cell(value: float) -> str:
    return "none" if math.isnan(value) else f"{value:#.4g}".rstrip(".")


def table(curve: ColumnCurveData, units: Units) -> Grid:
    """The answer with its bound, the best fit and the design rules. The CSV and the JSON have every method."""
    answers = [comparison.solvers["fem"] for comparison in curve.comparisons]
    columns = {"lambda_bar_lt" if curve.kind is Kind.BEAM else "lambda_bar": [f"{x:g}" for x in curve.lambda_bar]}
    columns[units.length.label("length")] = [units.length.number(each.column.length, 4) for each in curve.comparisons]
    if any(fem.load for fem in answers):
        columns[units.force.label("load")] = [units.force.number(f.load, 4) if f.load else "none" for f in answers]
    if curve.load_factor and curve.kind is not Kind.MEMBER:
        columns["load factor"] = [*map(_cell, curve.load_factor["fem"])]
    columns |= {"fem": [*map(_cell, curve.strength["fem"])], "bound": [bound(fem.error) for fem in answers]}
    if curve.fit:
        columns["best fit"] = [_cell(curve.fit.n_bar(x)) for x in curve.lambda_bar.tolist()]
    columns |= {name: [*map(_cell, values)] for name, values in curve.strength.items() if name in RULES}
    columns |= {"stop": [str(fem.stop) for fem in answers], "verdict": [str(c.verdict) for c in curve.comparisons]}
    return Grid([*columns], [*zip(*columns.values(), strict=True)], range(len(columns) - 2))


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
