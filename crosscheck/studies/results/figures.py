"""The pictures of a study. They show only the columns on which the solvers agree."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtri

from crosscheck.case_tables.keys import Key
from crosscheck.curves.figure import M_BAR, N_BAR, SLENDERNESS_TITLE
from crosscheck.curves.named import draw_curves, named_curves
from crosscheck.display.style import COLOURS, MARKERS, line
from crosscheck.studies.planning.table import ROW
from crosscheck.studies.results.data import StudyData
from crosscheck.studies.results.labels import Labels, Measure
from crosscheck.studies.results.series import SLENDERNESS, axis_of, series, titled
from crosscheck.studies.results.statistics import Statistics
from fibre import InputError
from fibre.runtime.compiling import Floats

SIZE = (7.2, 5.6)
GRID_SIZE = (6.0, 4.2)
_MOST_POINTS, _MOST_LABELS = 2000, 12


class Choice(NamedTuple):
    """The names of the design `curves` to draw, and the title by which to `group` the points."""

    curves: str | Iterable[str] = ()
    group: str | None = None


def draw_study(figure: Figure, study: StudyData, labels: Labels, choice: Choice) -> None:
    """The results. A sample gets the inputs that matter most, and a single one its lower tail and strongest input."""
    measure = labels.measures[-1]
    load = getattr(study.groups[0], measure.name)
    if len(study.groups) == 1 and study.plan.randoms and load:
        (left, right), (below_left, below_right) = figure.subplots(2, 2)
        draw_results(left, study, labels, choice)
        _draw_tail(right, _values(study, measure)[study.used], load, measure)
        _draw_shares(below_left, study, labels)
        _draw_scatter(
            below_right, study, labels, load.influences[0].key if load.influences else study.plan.randoms[0].key.name
        )
    elif study.plan.randoms:
        above, below = figure.subplots(2, 1, height_ratios=(5, 2))
        draw_results(above, study, labels, choice)
        _draw_shares(below, study, labels)
    else:
        draw_results(figure.subplots(), study, labels, choice)
    if left_out := len(study) - int(study.used.sum()):
        figure.suptitle(
            f"{left_out:,} of {len(study):,} {study.plan.noun} have no confirmed load, and are left out", size="medium"
        )


def draw_results(ax: Axes, study: StudyData, labels: Labels, choice: Choice) -> Axes:
    """The histogram of a single sample's load, or else n_bar along the grid."""
    measure = labels.measures[-1]
    load = getattr(study.groups[0], measure.name)
    if not study.used.any():
        _note(ax, "no load is confirmed")
    elif len(study.groups) == 1 and study.plan.randoms and load:
        _draw_histogram(ax, _values(study, measure)[study.used], load, measure)
    else:
        _draw_grid(ax, study, labels, choice)
    return ax


def _values(study: StudyData, measure: Measure) -> Floats:
    return np.asarray(getattr(study, f"fem_{measure.name}") * measure.scale)


def _note(ax: Axes, text: str) -> None:
    ax.text(0.5, 0.5, text, ha="center", va="center", transform=ax.transAxes)
    ax.set_axis_off()


def _draw_histogram(ax: Axes, loads: Floats, of: Statistics, measure: Measure) -> None:
    margin = max(1e-6 * loads.max() - np.ptp(loads), 0)  # Equal loads still need a bin.
    bins = min(60, round(2 * len(loads) ** (1 / 3)))
    span = (loads.min() - margin, loads.max() + margin)
    ax.hist(loads, bins, range=span, color="#b9c9dc", edgecolor="white", lw=0.4)
    ax.axvline(of.mean * measure.scale, **line(0), label="mean")
    for index, fractile in enumerate(of.fractiles, start=1):
        if fractile.value and fractile.interval:
            ax.axvline(
                fractile.value * measure.scale, **line(index), label=f"{100 * fractile.probability:g} % fractile"
            )
            ax.axvspan(*np.multiply(fractile.interval, measure.scale), color=COLOURS[index], alpha=0.18, linewidth=0)
    ax.set(xlabel=measure.title, ylabel="count")
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, fontsize="small", columnspacing=1)


def _draw_tail(ax: Axes, loads: Floats, of: Statistics, measure: Measure) -> None:
    """Normal probability paper, on which a normal distribution is straight."""
    count = len(loads)
    ranks = np.unique(np.geomspace(1, (count + 1) / 2, 200).round().astype(int))
    ranks = np.union1d(ranks, count + 1 - ranks)
    height = ndtri((ranks - 1 / 3) / (count + 1 / 3))
    ax.plot(np.sort(loads)[ranks - 1], height, ".", color=COLOURS[0], ms=3, label="sample")
    if of.sd:
        ax.plot((of.mean + of.sd * height) * measure.scale, height, color="#999999", linewidth=0.8, label="normal")
    for index, fractile in enumerate(of.fractiles, start=1):
        if fractile.interval:
            ends, at = np.multiply(fractile.interval, measure.scale), [ndtri(fractile.probability)] * 2
            ax.plot(ends, at, "|-", color=COLOURS[index], ms=7, label="95 % confidence" if index == 1 else None)
    ticks = [p for p in (1e-5, 0.001, 0.05, 0.5, 0.95, 0.999) if min(p, 1 - p) * count >= 0.5]
    ax.set_yticks(ndtri(ticks), [f"{100 * p:g}" for p in ticks])
    ax.set(xlabel=measure.title, ylabel="probability of a lower load (%)")
    ax.legend(loc="upper left", fontsize="small")


def _draw_shares(ax: Axes, study: StudyData, labels: Labels) -> None:
    groups, shown, keys = study.groups, labels.measures[::-1], list[str]()
    for index, measure in enumerate(shown):
        name, results = measure.word, [getattr(group, measure.name) for group in groups]
        found = [{each.key: each.share for each in of.influences} for of in results if of and of.influences]
        shares = {key: 100 * float(np.mean([each.get(key, 0) for each in found])) for each in found for key in each}
        keys = keys or sorted(shares, key=lambda key: -shares[key])[:_MOST_LABELS]
        widths, colour = [shares.get(key, 0) for key in keys], (COLOURS[0], "#b9c9dc")[index]
        if shares:
            ax.barh(
                np.arange(len(keys)) + 0.38 * (index - (len(shown) - 1) / 2), widths, 0.38, color=colour, label=name
            )
    if not keys:
        return _note(ax, "too few columns to rank the inputs")
    ax.set_yticks(range(len(keys)), keys)
    ax.set(xlabel="share of variance (%)" + ", mean over the grid" * (len(groups) > 1), ylim=(len(keys) - 0.4, -0.6))
    ax.grid(visible=False, axis="y")
    ax.legend(loc="lower right", fontsize="small")
    return None


def _draw_scatter(ax: Axes, study: StudyData, labels: Labels, key: str) -> None:
    rows, measure = np.flatnonzero(study.used)[:_MOST_POINTS], labels.measures[-1]
    ax.plot(
        labels.unit(key).of(study.inputs[key][rows]),
        _values(study, measure)[rows],
        ".",
        color=COLOURS[0],
        ms=2.5,
        alpha=0.6,
    )
    ax.set(xlabel=labels.plain(key), ylabel=measure.title)
    ax.locator_params(axis="x", nbins=5)


def _draw_grid(ax: Axes, study: StudyData, labels: Labels, choice: Choice) -> None:
    """A line for each combination of the other keys. Where they are too many, or the rows of a table, only points."""
    plan, axis = study.plan, axis_of(study, labels)
    others = [grid.key.name for grid in plan.grids if len(grid.values) > 1 and grid.key.name != axis.key]
    if axis.key == SLENDERNESS:
        others = [name for name in others if not Key(name).sets_length]
    joined = not axis.words and (axis.key != SLENDERNESS or any(grid.key.sets_length for grid in plan.grids))
    groups = series(study, labels, others if joined or axis.words else [name for name in others if name != ROW.name])
    if choice.group or len(groups) > _MOST_LABELS:
        usual = [name for name in ("section.shape", *others) if name in plan.titles and name != ROW.name][:1]
        groups, joined = series(study, labels, [titled(choice.group, plan.titles)] if choice.group else usual), False
        groups = groups if len(groups) <= _MOST_LABELS else series(study, labels, [])
    title, (middle, low) = _strength(study, labels)
    for index, (label, rows) in enumerate(groups.items()):
        rows = rows[np.argsort(axis.x[rows])]
        style: dict[str, Any] = line(index)
        style |= {} if joined else {"linestyle": "none", "mfc": "none", "markeredgewidth": 0.8}
        style["marker"] = MARKERS[(index + index // 6) % len(MARKERS)] if len(rows) <= 40 or not joined else None
        ax.plot(axis.x[rows], middle[rows], **style, label=label or ("mean" if plan.randoms else "finite elements"))
        if np.isfinite(low[rows]).any():
            style |= {"linewidth": 0.7, "mfc": "white"}
            ax.plot(axis.x[rows], low[rows], **style, label=None if index else "5 % fractile")
    if axis.words:
        ax.set_xticks(range(len(axis.words)), axis.words, rotation=0 if len(axis.words) < 8 else 90)
    ax.set(xlabel=SLENDERNESS_TITLE if axis.key == SLENDERNESS else labels.plain(axis.key), ylabel=title)
    if axis.key in (SLENDERNESS, "column.lambda_bar") and title.startswith((N_BAR, M_BAR)):
        draw_curves(ax, choice.curves, last := 1.05 * float(np.nanmax(axis.x)))
        ax.set(xlim=(0, last), ylim=(0, 1.06 * float(np.nanmax(middle, initial=1))))
    elif named_curves(choice.curves):
        raise InputError("--curves", "this figure is not one of a reduction factor against λ̄", "leave them out")
    ax.legend(fontsize="small")


def _strength(study: StudyData, labels: Labels) -> tuple[str, tuple[Floats, Floats]]:
    """What is drawn; and for each row, its result or the mean of its sample, and the 5 % fractile of that."""
    measure = labels.measures[0]
    title = "load factor" if study.plan.has_load_factor else N_BAR
    if not study.plan.randoms:
        are_beams = np.isfinite(study.fem_m_bar[study.used]).all()
        values = study.fem_m_bar if are_beams else _values(study, measure)
        return M_BAR if are_beams else title, (np.where(study.used, values, np.nan), np.full(len(study), np.nan))
    results = [getattr(group, measure.name) for group in study.groups]
    pairs = [(of.mean, of.fractiles[0].value) if of else (None, None) for of in results]
    means, fractiles = np.repeat(np.array(pairs, float), study.plan.samples, axis=0).T
    return f"{title}, mean", (means, fractiles)
