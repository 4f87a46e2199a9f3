"""The pictures of a study. They show only the columns on which the solvers agree."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtri

from crosscheck.curves.figure import N_BAR
from crosscheck.display.style import COLOURS, MARKERS, line
from crosscheck.studies.planning.variables import Levels
from crosscheck.studies.results.data import StudyData
from crosscheck.studies.results.labels import Labels, Measure
from crosscheck.studies.results.statistics import Statistics
from fibre.runtime.compiling import Floats

SIZE = (7.2, 5.6)
_MOST_POINTS, _MOST_LINES, _MOST_LABELS = 2000, 60, 12


def draw_study(figure: Figure, study: StudyData, labels: Labels) -> None:
    """The results, and which inputs matter most. A single sample also gets its lower tail and its strongest input."""
    measure = labels.measures[-1]
    load = getattr(study.groups[0], measure.name)
    if len(study.groups) == 1 and study.plan.randoms and load:
        (left, right), (below_left, below_right) = figure.subplots(2, 2)
        draw_results(left, study, labels)
        _draw_tail(right, _values(study, measure)[study.used], load, measure)
        _draw_shares(below_left, study, labels)
        _draw_scatter(
            below_right, study, labels, load.influences[0].key if load.influences else study.plan.randoms[0].key.name
        )
    else:
        above, below = figure.subplots(2, 1, height_ratios=(5, 2))
        draw_results(above, study, labels)
        _draw_shares(below, study, labels)
    if left_out := len(study) - int(study.used.sum()):
        figure.suptitle(
            f"{left_out:,} of {len(study):,} {study.plan.noun} have no confirmed load, and are left out", size="medium"
        )


def draw_results(ax: Axes, study: StudyData, labels: Labels) -> Axes:
    """The histogram of a single sample's load, or else n_bar along the grid."""
    measure = labels.measures[-1]
    load = getattr(study.groups[0], measure.name)
    if not study.used.any():
        _note(ax, "no load is confirmed")
    elif len(study.groups) == 1 and study.plan.randoms and load:
        _draw_histogram(ax, _values(study, measure)[study.used], load, measure)
    else:
        _draw_grid(ax, study, labels)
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
    ax.set(xlabel=labels.title(key), ylabel=measure.title)
    ax.locator_params(axis="x", nbins=5)


def _is_numeric(grid: Levels) -> bool:
    return all(isinstance(value, int | float) and abs(value) < np.inf for value in grid.values)


def _draw_grid(ax: Axes, study: StudyData, labels: Labels) -> None:
    """One line along the slenderness, or the key with most values, for each combination of the other keys."""
    grids = study.plan.grids
    along = max(grids, key=lambda grid: (len(grid.values) > 1, grid.key.sets_length, len(grid.values)))
    others, shape = [grid for grid in grids if grid is not along], [len(grid.values) for grid in grids]
    x = (
        labels.unit(along.key.name).of(np.array(along.values, float))
        if _is_numeric(along)
        else np.arange(len(along.values))
    )
    order = np.argsort(x)
    middle, low = (
        np.moveaxis(values.reshape(shape), grids.index(along), -1).reshape(-1, len(x))[:, order]
        for values in _grid_values(study, labels)
    )
    for index, picks in zip(range(_MOST_LINES), np.ndindex(*(len(grid.values) for grid in others)), strict=False):
        label = labels.place({grid.key.name: grid.values[pick] for grid, pick in zip(others, picks, strict=True)})
        style = line(index)
        style["marker"] = MARKERS[(index + index // 6) % len(MARKERS)] if len(x) <= 40 else None
        style |= {} if _is_numeric(along) else {"linestyle": "none"}
        ax.plot(x[order], middle[index], **style, label=label or ("mean" if study.plan.randoms else None))
        if np.isfinite(low[index]).any():
            ax.plot(x[order], low[index], **style, linewidth=0.7, mfc="white", label=None if index else "5 % fractile")
    if not _is_numeric(along):
        ax.set_xticks(
            x, [labels.level(along.key.name, value) for value in along.values], rotation=0 if len(x) < 8 else 90
        )
    title = "load factor" if study.plan.has_load_factor else N_BAR
    ax.set(xlabel=labels.title(along.key.name), ylabel=title + ", mean" * bool(study.plan.randoms and others))
    if len(middle) > _MOST_LINES:
        ax.set_title(f"the first {_MOST_LINES} of {len(middle):,} lines")
    if 0 < len(ax.get_legend_handles_labels()[0]) <= _MOST_LABELS:
        ax.legend(fontsize="small")


def _grid_values(study: StudyData, labels: Labels) -> tuple[Floats, Floats]:
    """At each point of the grid, the result or its mean, and its 5 % fractile."""
    measure = labels.measures[0]
    if not study.plan.randoms:
        return np.where(study.used, _values(study, measure), np.nan), np.full(len(study), np.nan)
    results = [getattr(group, measure.name) for group in study.groups]
    pairs = [(of.mean, of.fractiles[0].value) if of else (None, None) for of in results]
    means, fractiles = np.array(pairs, float).T
    return means, fractiles
