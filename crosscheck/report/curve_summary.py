"""A column curve in words and tables, for the terminal and for HTML."""

import math

from crosscheck.formulas.european import ALPHA
from crosscheck.report.summary import Grid, percent, printable
from crosscheck.studies import ColumnCurve


def heading(curve: ColumnCurve) -> str:
    column = curve.column
    if column.bow is None:
        bow = "bow L/1000 on the weaker side"
    else:
        bow = f"bow {'-' * (column.bow < 0)}L/{column.length / abs(column.bow):.5g}" if column.bow else "straight"
    words = [column.section.description, str(column.supports), bow]
    return "; ".join(words + ["e = {:g} and {:g} mm".format(*column.eccentricity)] * any(column.eccentricity))


def _cell(n_bar: float) -> str:
    return "none" if math.isnan(n_bar) else f"{n_bar:#.4g}"


def tables(curve: ColumnCurve) -> list[Grid]:
    methods, design = [], []
    for index, (x, comparison) in enumerate(zip(curve.lambda_bar, curve.comparisons, strict=True)):
        bounds = [result.error for result in comparison.solvers.values() if result.error is not None]
        bound = "± " + percent(max(*bounds, 1e-6), sign="") if bounds else ""
        loads = [_cell(values[index]) for values in curve.n_bar.values()]
        methods.append([f"{x:g}", *loads, bound, str(comparison.solvers["fem"].stop), str(comparison.verdict)])
        fitted = _cell(curve.fit.n_bar(x) if curve.fit else math.nan)
        design.append([f"{x:g}", loads[0], fitted, *(_cell(values[index]) for values in curve.design.values())])
    return [
        Grid(["lambda_bar", *curve.n_bar, "bound", "stop", "verdict"], methods, range(len(curve.n_bar) + 2)),
        Grid(["lambda_bar", "fem", "best fit", *curve.design], design, range(len(curve.design) + 3)),
    ]


def fit_words(curve: ColumnCurve) -> str:
    fit = curve.fit
    if fit is None:
        return "No imperfection factor is fitted: that needs a point above λ̄ = 0.2 where the methods agree."
    nearest = min(ALPHA, key=lambda name: abs(ALPHA[name] - fit.alpha))
    remark = f"The nearest European curve is {nearest}, with α = {ALPHA[nearest]}."
    if fit.alpha == 0:
        remark = "That is the least that α can be: the column is stronger than this formula allows."
    return (
        f"Best fit: α = {fit.alpha:.3f}" + f", with e·A/W = {fit.eta:.3g} added to η" * bool(fit.eta) + f". {remark}\n"
        f"The fit lies from {percent(fit.lowest)} to {percent(fit.highest)} of fem, where + is on the unsafe side."
    )


def conclusion(curve: ColumnCurve) -> str:
    agreed, points = int(curve.agreed.sum()), len(curve.agreed)
    return f"the methods agree at {agreed} of {points} points." + " Only those are fitted." * (0 < agreed < points)


def as_text(curve: ColumnCurve, warnings: bool = True) -> str:
    top = f"{printable(curve.column.name)}\n{heading(curve)}\nLoads are n_bar = load / (A·fy)."
    notes = [f"Warning: {warning}" for warning in curve.warnings if warnings]
    verdict = "\n".join([f"{curve.verdict}: {conclusion(curve)}", *notes])
    return "\n\n".join([top, *map(str, tables(curve)), fit_words(curve), verdict])


def as_html(curve: ColumnCurve) -> str:
    from crosscheck.report.pages import page

    words = {
        "heading": f"{curve.column.name}: {heading(curve)}",
        "conclusion": f"{conclusion(curve)} {fit_words(curve)}",
    }
    return page("comparison.html", tables=tables(curve), verdict=curve.verdict, warnings=curve.warnings, **words)
