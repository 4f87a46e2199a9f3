"""An interaction curve in words, tables and a plot."""

from typing import TYPE_CHECKING

from crosscheck.comparison.views.member import member_in_words
from crosscheck.comparison.wording import bound
from crosscheck.display.summary import Summarised, Summary
from crosscheck.display.text import Grid
from crosscheck.display.units import Units
from crosscheck.interaction.data import InteractionData, Point

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FIGURES = 5


class InteractionCurve(InteractionData, Summarised):
    """The axial force and the moment at collapse, from both solvers and the design rules, with a verdict a point."""

    def summary(self, units: Units | str = Units.SI) -> Summary:
        """The tables and the verdict, as `crosscheck interaction` prints them, in "si" or "us" `units`."""
        units, alone = Units(units), self.points[-1]
        moment = "lateral moment" if self._loading.lateral else "moment"
        heading = [
            member_in_words(self._loading.member, self.points[0].comparison.solvers["fem"].bow, units),
            f"N is held; then {self._loading.words}.",
            f"The table gives the greatest first-order {moment} at collapse, in {units.moment.symbol}.",
        ]
        agreed = sum(point.verdict.confirms for point in self.points)
        conclusion = f"the solvers agree at {agreed} of {len(self.points)} points."
        tables = [_held_table(self, units), _alone_table(alone, units)]
        return Summary(
            self.column.name, "\n".join(heading), tables, self.verdict, conclusion, self.warnings, self.notes
        )

    def plot(self, ax: "Axes | None" = None, units: Units | str = Units.SI) -> "Axes":
        """Draw N against M: the solvers as points, and the design rules and the section's plastic limit as lines."""
        from crosscheck.display.style import axes
        from crosscheck.interaction.figure import draw_interaction

        return draw_interaction(axes(ax), self, self._loading, Units(units))


def _held_table(curve: InteractionData, units: Units) -> Grid:
    points, rows = curve.points[:-1], []
    rules = [name for name in curve.rules if any(name in point.methods for point in points)]
    moments = [found.moment or 0.0 for point in points for found in point.methods.values()]
    greatest = max(abs(point.held or 0.0) for point in points)
    for point in points:
        answers = [getattr(point.methods.get(name), "moment", None) for name in (*curve.solvers, *rules)]
        cells = ["none" if each is None else units.moment.rounded(each, max(moments), _FIGURES) for each in answers]
        errors = [error for name in curve.solvers if (error := point.methods[name].error) is not None]
        force = units.force.rounded(point.held or 0.0, greatest, _FIGURES)
        judged = [bound(max(errors, default=None)), point.methods["fem"].form, str(point.verdict)]
        rows.append([force, *cells[:2], *judged, *cells[2:]])
    header = [units.force.label("N"), *curve.solvers, "bound", "stop", "verdict", *rules]
    return Grid(header, rows, (*range(4), *range(6, len(header))))


def _alone_table(point: Point, units: Units) -> Grid:
    rows = [
        [name, "none" if axial is None else units.force.rounded(axial, axial, _FIGURES), bound(error), form]
        for name, (axial, _, error, form) in point.methods.items()
    ]
    return Grid([f"N alone: {point.verdict}", units.force.label("N"), "bound", "stop or clause"], rows, (1, 2))
