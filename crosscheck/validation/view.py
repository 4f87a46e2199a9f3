"""A validation in words, tables and figures."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from crosscheck.display.summary import Summarised, Summary
from crosscheck.display.units import Units
from crosscheck.reading.files import write_file
from crosscheck.validation.findings import ValidationData
from crosscheck.validation.grids import assumptions_text, groups_grid, left_out_grid, statistics_grid
from crosscheck.validation.outputs import paper_files, report_page, rows_csv
from crosscheck.validation.predictions import FEM
from fibre import InputError
from fibre.errors import suggest

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LEFT_OUT = 30  # More rows than these would push the statistics off a terminal's screen.


class Validation(ValidationData, Summarised):
    """A table of tests against the solvers and the design rules. Printed, it gives the statistics.

    `units` is "si" or "us", wherever a method takes it.
    """

    def summary(self) -> Summary:
        """The statistics, the rows that are left out of them, and the verdict."""
        return self._summary(_MOST_LEFT_OUT)

    def plot(self, ax: "Axes | None" = None, method: str = FEM, units: str = "si") -> "Axes":
        """Draw each test against its prediction by a method."""
        from crosscheck.display.style import axes
        from crosscheck.validation.figures import draw_against_prediction

        return draw_against_prediction(axes(ax), self, Units(units), self._known(method))

    def plot_ratios(self, ax: "Axes | None" = None, method: str = FEM) -> "Axes":
        """Draw test over prediction against the relative slenderness."""
        from crosscheck.display.style import axes
        from crosscheck.validation.figures import draw_against_slenderness

        return draw_against_slenderness(axes(ax), self, self._known(method))

    def write_csv(self, path: str | PathLike[str]) -> None:
        """Write every row with its predictions and ratios. Loads are in N."""
        write_file(Path(path), rows_csv(self))

    def write_report(self, path: str | PathLike[str], units: str = "si") -> None:
        """Write an HTML page with the statistics, the figures and every specimen."""
        write_file(Path(path), report_page(self, self._summary(None), Units(units)))

    def write_paper(self, folder: str | PathLike[str], units: str = "si") -> None:
        """Write figures as PDF and PNG, and tables as LaTeX and CSV, into a folder."""
        for name, content in paper_files(self, Units(units)):
            write_file(Path(folder) / name, content)

    def _summary(self, most_left_out: int | None) -> Summary:
        grids = statistics_grid(self), groups_grid(self), left_out_grid(self, most_left_out)
        heading = f"{self.count:,} of {len(self.rows):,} tests in the statistics"
        conclusion = f"the two solvers agree on {self.count:,} of {len(self.rows):,} specimens."
        if self.verdict.confirms:
            heading, conclusion = (
                f"{self.count:,} tests",
                "the two solvers agree on every specimen. That checks the computation, and says nothing of the tests.",
            )
        comment = assumptions_text(self) if self.count else ""
        tables = [grid for grid in grids if grid.rows]
        return Summary(
            self.name, heading, tables, self.verdict, conclusion, self.warnings, self.notes, comment, self._finding()
        )

    def _finding(self) -> str:
        """How the tests compare with the prediction. The verdict says nothing of that."""
        ratios = [row.ratio for row in self.rows if row.ratio]
        if not ratios or self.mean is None:
            return ""
        below = sum(ratio < 1 for ratio in ratios)
        side = "below the prediction, which is the unsafe side" if self.mean < 1 else "above the prediction"
        return (
            f"On average, the tests lie {100 * abs(self.mean - 1):.1f} % {side}. Test over fem runs from "
            f"{min(ratios):.3f} to {max(ratios):.3f}, and is below 1 in {below:,} of {len(ratios):,}."
        )

    def _known(self, method: str) -> str:
        if method not in self.statistics:
            fix = suggest(method, self.statistics) if self.count else "mend the rows that are left out"
            raise InputError("method", f'no specimen that counts has a prediction by "{method}"', fix)
        return method
