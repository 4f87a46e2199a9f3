"""A comparison as it shows itself: in words, tables and a plot."""

from collections import Counter
from collections.abc import Iterator
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from crosscheck.comparison.results.frame import FrameData
from crosscheck.comparison.results.verdict import ComparisonData, Verdict
from crosscheck.comparison.wording import (
    bound,
    factor,
    force_number,
    fraction,
    held_collapse,
    loads_in_words,
    section_in_words,
)
from crosscheck.display.summary import Summarised, Summary
from crosscheck.display.text import Grid, percent, printable, some_of
from crosscheck.display.units import Units
from crosscheck.formulas import CriticalLoad, Estimate, greatest_moment
from crosscheck.reading.files import require_suffix, write_file
from fem.space import CriticalMode
from fibre import Collapse, Column

if TYPE_CHECKING:
    from matplotlib.axes import Axes

DISAGREEMENT = "methods that solve the same equations differ by more than their bounds. Trust neither load."


_PAGE = "crosscheck.comparison.report.page"  # It is built on these views, so it is found by name when it is needed.
AGREEMENT = "two independent solvers differ by no more than their error bounds."
IN_WORDS = {"fem": "finite elements", "classic-finite-rotation": "finite differences", "classic": "finite differences"}


class Shown(Summarised):
    """What the results for a member and for a frame can both do."""

    def write_report(self, path: str | PathLike[str], units: Units | str = Units.SI) -> None:
        """Write the HTML page of `crosscheck run --report`, in "si" or "us" `units`."""
        require_suffix(Path(path), "path", (".html", ".htm"))
        write_file(Path(path), import_module(_PAGE).run_page([self], units))


class Comparison(ComparisonData, Shown):
    """Every method's answer for one member, the differences between them, and the verdict."""

    def summary(self, units: Units | str = Units.SI, *, pairs: bool = False) -> Summary:
        """The answer, the solvers and the design rules, as `crosscheck run` prints them, in "si" or "us" `units`.

        With `pairs`, it has every method and every difference. A pair that fails is always there.
        """
        units = Units(units)
        methods = method_table(self, units) if pairs else short_table(self, units)
        grids = methods, difference_table(self, pairs), critical_table(self, units)
        top = self.column.name, heading(self, units), [grid for grid in grids if grid.rows]
        comment = self.measured.in_words(units) if self.measured else ""
        return Summary(*top, self.verdict, conclusion(self), self.warnings, self.notes, comment, finding(self, units))

    def plot(self, ax: "Axes | None" = None, units: Units | str = Units.SI) -> "Axes":
        """Draw each solver's load, or load factor, against deflection, and any measured curve."""
        from crosscheck.comparison.figures.paths import draw_paths
        from crosscheck.display.style import axes

        return draw_paths(axes(ax), self, Units(units))


def heading(comparison: ComparisonData, units: Units = Units.SI) -> str:
    """The member in one line, and its loads in another."""
    column = comparison.column
    lines = [member_in_words(column, comparison.solvers["fem"].bow, units)]
    if loads := column.loads:
        held = f"; held: {loads_in_words(loads.held, units)}" if loads.held else ""
        lines.append(f"growing loads: {loads_in_words(loads, units)}{held}")
    return "\n".join(lines)


def member_in_words(column: Column, bow: float, units: Units) -> str:
    """The section, the restraints and the imperfections, with the `bow` that was used."""
    shape = f"bow {fraction(bow, column.length)}" if bow else "straight"
    words = [
        section_in_words(column.section, column.end_section),
        f"{column.supports}, L = {units.length.text(column.length)}, λ̄ = {column.lambda_bar:.4f}",
        shape
        + " (equivalent)" * column.equivalent
        + " (the weaker side)" * (column.bow is None)
        + " (measured)" * (not isinstance(column.bow_shape, str)),
    ]
    return "; ".join([*words, *extras(column, units)])


def extras(column: Column, units: Units) -> Iterator[str]:
    """A phrase for each thing that sets a member apart from a plain column."""
    if column.sway:
        yield f"sway {fraction(column.sway, column.length)}"
    if any(column.eccentricity):
        yield f"e = {units.length.number(column.eccentricity[0])} and {units.length.text(column.eccentricity[1])}"
    if any(column.springs):
        yield f"springs {units.spring.number(column.springs[0])} and {units.spring.text(column.springs[1])}"
    for holds, count in Counter(brace.holds for brace in column.braces).items():
        yield f"{count} brace{'s' * (count > 1)} holding {some_of(list(holds))}"
    if column.lateral:
        yield f"in space, {column.lateral.supports}" + ", with a bow in the shape of its mode" * (
            column.lateral.bow_shape == "mode"
        )
    if limit := column.averaged_limit:
        yield f"strain limit {100 * limit.strain:.3g} % over {units.length.text(limit.length, 3)}" + " (csm)" * (
            not limit.tension
        )


def short_table(comparison: ComparisonData, units: Units) -> Grid:
    """The two solvers that confirm the answer, and then the design rules."""
    whole, gaps = (
        method_table(comparison, units),
        {d.method: d.value for d in comparison.differences if d.against == "fem"},
    )
    pair = "fem", "classic" if comparison.column.lateral else "classic-finite-rotation"
    rows = [
        [IN_WORDS.get(name, name), *loads, error, percent(gaps[name]) if name in gaps else "", remark]
        for name, *loads, error, remark in whole.rows
        if name in pair or name in gaps
    ]
    return Grid([*whole.header[:-1], "difference", "remark"], rows, range(1, len(whole.header)))


def method_table(comparison: ComparisonData, units: Units) -> Grid:
    """A row for each solver, formula and design rule. With [loads], the load factor leads."""
    column, rows = comparison.column, []
    for name, result in comparison.methods.items():
        force = "" if result.load is None else force_number(result.load, units)
        if column.loads:
            cells = [factor(result.load_factor) if result.load_factor or name in comparison.solvers else "", force]
        else:
            cells = ["none", ""] if result.load is None else [force, f"{result.n_bar:.5f}"]
        remark = [bound(result.error), _stop(result, units)] if isinstance(result, Collapse) else ["", _form(result)]
        rows.append([name, *cells[: 1 + _has_force(column)], *remark])
    titles = ["load factor", units.force.label("N")] if column.loads else [units.force.label("load"), "n_bar"]
    titles = titles[: 1 + _has_force(column)]
    return Grid(["method", *titles, "error bound", "remark"], rows, range(1, len(titles) + 2))


def _has_force(column: Column) -> bool:
    loads = column.growing_loads
    return bool(loads.axial or (loads.held and loads.held.axial))


def _stop(result: Collapse, units: Units) -> str:
    if result.carried is not None:
        return f"{result.stop}; {100 * result.carried:.5g} % carried"
    if result.highest_load_factor not in (None, result.load_factor):
        return f"{result.stop}; later {factor(result.highest_load_factor)}"
    if result.highest_load is not None and result.highest_load != result.load:
        return f"{result.stop}; later {force_number(result.highest_load, units)} {units.force.symbol}"
    return str(result.stop)


def _form(estimate: Estimate) -> str:
    return ", ".join(value if key == "clause" else f"{key} {value}" for key, value in estimate.details.items())


def difference_table(comparison: ComparisonData | FrameData, every: bool = True) -> Grid:
    """A row for each pair that was compared, or only for those that do not agree."""
    rows = [
        [f"{d.method} / {d.against}", percent(d.value), "" if d.allowed is None else percent(d.allowed, ""), d.cause]
        for d in comparison.differences
        if every or d.verdict is not Verdict.AGREE
    ]
    return Grid(["pair", "difference", "allowed", "cause"], rows, (1, 2))


def critical_table(comparison: ComparisonData, units: Units) -> Grid:
    """The elastic critical states of a member in space, from finite elements and from closed forms."""
    column, rows = comparison.column, []
    closed = {frozenset(state.moves): state for state in comparison.closed_form_modes}

    def size(state: CriticalMode | CriticalLoad | None) -> str:
        if state is None:
            return ""
        return f"{state.load_factor:#.5g}" if column.loads else units.force.number(state.load, 5)

    for mode in comparison.critical_modes:
        # A closed form is for the lowest mode of its kind, so a later one finds it taken.
        form = closed.pop(frozenset(mode.moves), None)
        gap = percent(mode.load_factor / form.load_factor - 1) if form and form.load_factor else ""
        rows.append([mode.mode, ", ".join(mode.moves), size(mode), size(form), gap])
    rows += [[form.mode, ", ".join(form.moves), "", size(form), ""] for form in closed.values()]
    titles = ("load factor, fem", "closed form") if column.loads else map(units.force.label, ("fem", "closed form"))
    return Grid(["elastic mode", "moves", *titles, "difference"], rows, (2, 3, 4))


def conclusion(result: ComparisonData | FrameData) -> str:
    """The verdict's sentence."""
    if result.verdict.confirms:
        return AGREEMENT
    return DISAGREEMENT if result.verdict is Verdict.DISAGREE else "no load is confirmed by a second method."


def finding(comparison: ComparisonData, units: Units = Units.SI) -> str:
    """The answer, with its bound."""
    column, result = comparison.column, comparison.solvers["fem"]
    name = printable(column.name)
    if result.load is None and result.carried is None:
        return f"{name} has no collapse load: {result.stop.meaning}."
    if not comparison.verdict.confirms:
        return f"{name} has no confirmed collapse load."
    if result.load is None:
        return f"{name}: {held_collapse(result.carried or 0.0)}"
    force = f"{force_number(result.load, units)} {units.force.symbol}"
    if result.load_factor is None:
        return f"{name} collapses at {force} {bound(result.error)}, {result.stop.meaning}."
    moment = greatest_moment(column, result.load_factor)
    forces = [f"N = {force}"] * _has_force(column) + [f"first-order M = {units.moment.text(moment, 5)}"] * (moment > 0)
    there = f" ({', '.join(forces)})" if forces else ""
    answer = f"a load factor of {factor(result.load_factor)} {bound(result.error)}{there}"
    return f"{name} collapses at {answer}, {result.stop.meaning}."
