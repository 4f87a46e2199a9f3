"""A study in words and tables, for the terminal and for HTML."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from crosscheck.comparison import Verdict
from crosscheck.display.summary import Summarised, Summary
from crosscheck.display.text import Grid, printable
from crosscheck.display.units import Units
from crosscheck.studies.results.data import Group, StudyData
from crosscheck.studies.results.labels import Labels, Measure
from crosscheck.studies.results.series import SLENDERNESS, axis_of, steps
from crosscheck.studies.results.statistics import Fractile, Statistics
from crosscheck.studies.rows import CONFIRMED
from fibre.runtime.compiling import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_GROUPS, _MOST_REASONS = 40, 10
_SAMPLINGS = {"latin-hypercube": "Latin hypercube", "sobol": "Sobol", "random": "independent"}


class Study(StudyData, Summarised):
    """The rows of a study as arrays, one entry a column in the order of the CSV, and their statistics.

    Loads are in N.
    """

    def summary(self, units: Units | str = Units.SI) -> Summary:
        """The statistics and the verdict, as `crosscheck study` prints them, in "si" or "us" `units`."""
        labels = Labels(self.plan, Units(units))
        top = self.plan.name, heading(self, labels), tables(self, labels)
        return Summary(*top, verdict(self), conclusion(self), self.warnings, self.notes)

    def plot(
        self,
        ax: "Axes | None" = None,
        units: Units | str = Units.SI,
        *,
        curves: str | Sequence[str] = (),
        group: str | None = None,
    ) -> "Axes":
        """Draw a sample's distribution, or the result along the grid.

        A grid of slendernesses may have design `curves`, such as "b" or "aisc", and a marker for each value of `group`.
        """
        from crosscheck.display.style import axes
        from crosscheck.studies.results.figures import Choice, draw_results

        return draw_results(axes(ax), self, Labels(self.plan, Units(units)), Choice(curves, group))


def heading(study: StudyData, labels: Labels) -> str:
    plan = study.plan
    parts = [f"{len(grid.values):,} values of {labels.title(grid.key.name)}" for grid in plan.grids]
    if plan.table:
        parts[0] = f"{len(plan.table.rows):,} rows of {printable(plan.table.name)}"
    if plan.randoms:
        keys = ", ".join(labels.title(random.key.name) for random in plan.randoms)
        parts.append(f"{plan.samples:,} {_SAMPLINGS[plan.sampling]} samples (seed {plan.seed}) of {keys}")
    return f"{len(study):,} {plan.noun}: {' × '.join(parts)}"


def _figures(value: float, count: int = 4) -> str:
    return f"{value:.0f}" if 10 ** (count - 1) - 0.05 <= abs(value) < 1e9 else f"{value:#.{count}g}"


def _span(interval: tuple[float, float] | None, scale: float) -> str:
    return "" if interval is None else f"{_figures(interval[0] * scale)} to {_figures(interval[1] * scale)}"


def _fractile(fractile: Fractile, scale: float) -> list[str]:
    if fractile.value is None:
        return ["too few", f"needs {fractile.needs:,} columns"]
    return [_figures(fractile.value * scale), _span(fractile.interval, scale)]


def _lines(of: Statistics, scale: float) -> dict[str, list[str]]:
    """A value and its interval, by name."""
    lines = {"mean": [_figures(of.mean * scale), _span(of.mean_interval, scale)]}
    lines["standard deviation"] = ["" if of.sd is None else _figures(of.sd * scale, 3), ""]
    lines["coefficient of variation"] = ["" if of.cov is None else f"{100 * of.cov:.2f} %", ""]
    lines |= {f"{100 * each.probability:g} % fractile": _fractile(each, scale) for each in of.fractiles}
    return lines | {"lowest": [_figures(of.lowest * scale), ""], "highest": [_figures(of.highest * scale), ""]}


def _one_group(shown: Mapping[Measure, Statistics]) -> Iterator[Grid]:
    lines = [_lines(of, measure.scale) for measure, of in shown.items()]
    header = [title for measure in shown for title in (measure.title, "95 % confidence")]
    rows = [[name, *(cell for each in lines for cell in each[name])] for name in lines[0]]
    yield Grid(["fem", *header], rows, range(1, len(header) + 1, 2))
    influences = [{each.key: each for each in of.influences} for of in shown.values()]
    rows, strength = [], influences[-1]
    for key in strength | influences[0]:
        shares = [f"{100 * each[key].share:.1f} %" if key in each else "" for each in influences]
        correlation = strength[key].correlation if key in strength else None
        rows.append([key, *shares, "" if correlation is None else f"{correlation:+.2f}"])
    if rows:
        first, *others = names = [measure.word for measure in shown]
        header = ["input", f"share of variance: {first}", *others, f"rank correlation with {names[-1]}"]
        yield Grid(header, rows, (1, 2, 3))


def _many_groups(groups: Sequence[Group], labels: Labels) -> Iterator[Grid]:
    for result, _, unit, scale in labels.measures:
        rows = []
        for group in groups:
            cells = [""] * 6
            if (of := getattr(group, result)) is not None:
                lines = _lines(of, scale)
                fractiles = ["{} ({})".format(*_fractile(each, scale)) for each in of.fractiles]
                top = [f"{each.key} {100 * each.share:.0f} %" for each in of.influences[:1]] or [""]
                mean = "{} ({})".format(*lines["mean"]).removesuffix(" ()")
                cells = [mean, lines["coefficient of variation"][0], *fractiles, *top]
            rows.append([labels.place(group.at), f"{group.used:,}", *cells[:5]])
        header = [f"{unit}, with 95 % confidence", "used", "mean", "cov", "5 % fractile", "0.1 % fractile"]
        yield Grid([*header, "largest share"], rows, (1, 3))


def _along_the_grid(study: StudyData, labels: Labels) -> Grid:
    """The range of the results at each step, and how safe each design rule is there."""
    axis, measure = axis_of(study, labels), labels.measures[0]
    values, rows = getattr(study, f"fem_{measure.name}"), []
    answers = np.where(np.isnan(study.fem_load_factor), study.fem_load, study.fem_load_factor)
    for name, chosen in steps(axis).items():
        if (own := chosen & study.used).any():
            ranges = (_range(answers[own] / resistances[own], 3) for resistances in study.design.values())
            rows.append([name, f"{own.sum():,}", _figures(values[own].mean()), _range(values[own], 4), *ranges])
    first = axis.key if axis.key == SLENDERNESS else labels.title(axis.key)
    header = [first, study.plan.noun, f"mean {measure.word}", "range", *(f"fem / {rule}" for rule in study.design)]
    return Grid(header, rows, range(len(header)))


def _range(values: Floats, count: int) -> str:
    known = values[np.isfinite(values)]
    return " to ".join(dict.fromkeys(_figures(end(known), count) for end in (min, max))) if len(known) else ""


def tables(study: StudyData, labels: Labels) -> list[Grid]:
    grids = list[Grid]()
    if len(study.groups) > 1:
        grids += _many_groups(study.groups[:_MOST_GROUPS], labels)
    elif study.used.any() and not study.plan.randoms:
        grids.append(_along_the_grid(study, labels))
    elif study.used.any():
        grids += _one_group({measure: getattr(study.groups[0], measure.name) for measure in labels.measures})
    reasons = [[f"{count:,}", reason] for reason, count in study.reasons.items()]
    if rest := sum(list(study.reasons.values())[_MOST_REASONS:]):
        reasons[_MOST_REASONS:] = [[f"{rest:,}", "others: see the CSV"]]
    return grids + [Grid(["left out", "reason (of the first such row)"], reasons, (0,))] * bool(reasons)


def verdict(study: StudyData) -> Verdict:
    if study.counts["disagree"]:
        return Verdict.DISAGREE
    return Verdict(study.verdict[0]) if study.agreed.all() else Verdict.INCONCLUSIVE


def conclusion(study: StudyData) -> str:
    agreed, first = int(study.agreed.sum()), getattr(study.groups[0], Labels(study.plan).measures[-1].name)
    good = "the load factor is bounded for" if study.plan.is_frame else "the solvers agree on"
    words = [f"{good} {agreed:,} of {len(study):,} {study.plan.noun}."]
    if held := agreed - int(study.used.sum()):
        words.append(f"In {held:,} the held loads alone bring collapse, so those have no load factor.")
        words += ["The statistics are those of the stronger rest."] * (held < agreed)
    if agreed < len(study):
        others = ", ".join(
            f"{count:,} {name}" for name, count in study.counts.items() if count and name not in CONFIRMED
        )
        words.append(f"The statistics leave out {len(study) - agreed:,} ({others}).")
        words += ["If those are the weak ones, the statistics are too high."] * bool(agreed)
    if len(study.groups) > _MOST_GROUPS:
        words.append(f"Of {len(study.groups):,} points, {_MOST_GROUPS} are shown, and --json has all.")
    elif study.plan.randoms and first and first.sd and not first.influences and first.cov and first.cov > 1e-9:
        words.append("The sample is too small to say which inputs matter most.")
    return " ".join(words)
