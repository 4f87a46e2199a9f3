"""A calibration, in words, a table and a figure."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crosscheck.calibration.factors import LARGEST_ALPHA, Factors, factors_of
from crosscheck.calibration.rows import Rows, read_rows
from crosscheck.curves.imperfection import feels_alpha
from crosscheck.display.summary import Summarised, Summary
from crosscheck.display.text import Grid, printable
from crosscheck.formulas.standards import STEEL_ALPHA
from crosscheck.reading.files import write_file
from crosscheck.validation.annex_d import FEWEST_TESTS, Assumptions
from crosscheck.validation.grids import group_name
from crosscheck.validation.latex import tabular
from crosscheck.version import STAMP
from fibre import InputError
from fibre.arguments import require_type
from fibre.errors import require_positive

if TYPE_CHECKING:
    from matplotlib.axes import Axes

EUROPEAN = "a0,a,b,c,d"
_MOST_GROUPS = 200


@dataclass(frozen=True)
class CurveCalibration(Factors, Summarised):
    """The `Factors` of all rows, and those of the `groups`. `gamma` is the partial factor that was asked for."""

    name: str = field(kw_only=True)
    groups: Mapping[str, Factors] = field(kw_only=True)
    gamma: float = field(kw_only=True)
    assumptions: Assumptions = field(kw_only=True)
    _rows: Rows = field(kw_only=True, repr=False, compare=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What to act on."""
        return tuple(self._rows.warnings)

    @property
    def notes(self) -> tuple[str, ...]:
        """What is merely worth knowing."""
        points, found = self._rows.points, []
        stocky = points.chi[~feels_alpha(points.lambda_bar) & (points.chi < 1)]
        if len(stocky):
            found.append(
                f"Up to λ̄ = 0.2 the curve is 1 whatever α is. {len(stocky):,} rows there lie below it, by up to "
                f"{100 * (1 - stocky.min()):.2g} %, and α safe leaves them out."
            )
        if any(own.gamma_fit and own.alpha_gamma is None for own in (self, *self.groups.values())):
            found.append(f"Where α γ is missing, no α up to {LARGEST_ALPHA:g} has a partial factor of {self.gamma:g}.")
        if any(own.count < FEWEST_TESTS for own in (self, *self.groups.values())):
            found.append("A partial factor needs four rows.")
        return tuple(found)

    def summary(self) -> Summary:
        """The factors, as `crosscheck calibrate` prints them."""
        fit = f"α = {_figure(self.alpha_fit)} fits best, and α = {_figure(self.alpha_safe)} is safe on every row."
        covering = next((name for name, alpha in STEEL_ALPHA.items() if alpha >= (self.alpha_safe or 0) - 1e-6), None)
        conclusion = f"curve {covering} of EN 1993-1-1 is the highest" if covering else "no curve of EN 1993-1-1 is one"
        comment = (
            f"α γ is the least α whose partial factor γM is at most {self.gamma:g} (--gamma).\nγM follows EN 1990, "
            f"Annex D, with each row as a test, Vrt = {self.assumptions.basic_cov:g} (--basic-cov),\nand a mean over "
            f"nominal resistance of {self.assumptions.overstrength:g} (--overstrength)."
        )
        heading, end = f"{self.count:,} rows", (self.warnings, self.notes, comment, fit)
        return Summary(self.name, heading, [self._grid()], "calibrated", f"{conclusion} that is safe on all.", *end)

    def to_dict(self) -> dict[str, Any]:
        """The object that `crosscheck calibrate --json` prints."""
        return {
            **STAMP,
            "name": self.name,
            **{key: getattr(self, key) for key in asdict(Factors(0))},
            "group": self._rows.group,
            "groups": {name: asdict(own) for name, own in self.groups.items()},
            "gamma": self.gamma,
            "assumptions": asdict(self.assumptions),
            "warnings": list(self.warnings),
            "notes": list(self.notes),
        }

    def plot(self, ax: "Axes | None" = None, curves: str | Sequence[str] = EUROPEAN) -> "Axes":
        """Draw the rows, the fitted curve of each group, the safe one of all, and the named design `curves`."""
        from crosscheck.calibration.figure import draw_calibration
        from crosscheck.display.style import axes

        return draw_calibration(axes(ax), self._rows, self, self.groups, curves)

    def write_latex(self, path: str | PathLike[str]) -> None:
        """Write the table as a `tabular`, for the package booktabs."""
        write_file(Path(path), tabular(self._grid()))

    def _grid(self) -> Grid:
        rows = [
            [
                name,
                f"{own.count:,}",
                _figure(own.alpha_fit),
                _figure(own.gamma_fit, 2),
                _figure(own.alpha_safe),
                _figure(own.gamma_safe, 2),
                _figure(own.alpha_gamma),
            ]
            for name, own in [*((group_name(name), own) for name, own in self.groups.items()), ("all", self)]
        ]
        first = printable(self._rows.group or "").rpartition(".")[2]
        return Grid([first, "rows", "α fit", "γM fit", "α safe", "γM safe", "α γ"], rows, range(1, 7))


def _figure(value: float | None, decimals: int = 3) -> str:
    return "-" if value is None else f"{value:.{decimals}f}"


def calibrate(
    rows: str | PathLike[str],
    group: str | None = None,
    gamma: float = 1.0,
    *,
    basic_cov: float = Assumptions.basic_cov,
    overstrength: float = Assumptions.overstrength,
) -> CurveCalibration:
    """Find the imperfection factor of the European curve from the CSV of a study, for all its rows and for each group.

    `group` is the title of a column, and `gamma` the partial factor for `alpha_gamma`. `basic_cov` and `overstrength`
    are the `Assumptions` of Annex D.
    """
    require_type("rows", rows, str | PathLike, '"rows.csv", which study(file, "rows.csv") writes')
    require_positive(gamma=gamma)
    assumptions, read = Assumptions(basic_cov, overstrength), read_rows(Path(rows), group)
    names = dict.fromkeys(read.points.groups) if group else {}
    if len(names) > _MOST_GROUPS:
        raise InputError("--group", f"it has {len(names):,} values", "choose a column with a few", str(rows))
    if not feels_alpha(read.points.lambda_bar).any():
        raise InputError("", "no row lies above λ̄ = 0.2, where α begins to act", "add longer members", str(rows))
    groups = {name: factors_of(read.points.of(name), gamma, assumptions) for name in names}
    whole = asdict(factors_of(read.points, gamma, assumptions))
    return CurveCalibration(
        **whole, name=Path(rows).name, groups=groups, gamma=gamma, assumptions=assumptions, _rows=read
    )
