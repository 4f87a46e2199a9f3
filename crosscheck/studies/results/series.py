"""How the rows of a grid fall into steps along one axis, and into series. Its table and its figure share these."""

from typing import Any, NamedTuple

import numpy as np

from crosscheck.studies.planning.table import ROW
from crosscheck.studies.results.data import StudyData
from crosscheck.studies.results.labels import Labels
from fibre import InputError
from fibre.errors import suggest
from fibre.runtime.compiling import Floats

SLENDERNESS = "lambda_bar"
MOST_STEPS = 30  # More slendernesses than these are gathered in bands.
_BAND = 0.2


class Axis(NamedTuple):
    """Each row's place `x` along a `key`, or along `SLENDERNESS`. If the key's values are `words`, x counts them."""

    key: str
    x: Floats
    words: list[str] | None = None


def axis_of(study: StudyData, labels: Labels) -> Axis:
    """The slenderness if the study sets out to vary it, or else the key with the most values."""
    plan, known = study.plan, study.lambda_bar[np.isfinite(study.lambda_bar)]
    along = max(plan.grids, key=lambda grid: (len(grid.values) > 1, grid.key.sets_length, len(grid.values)))
    if (along.key.sets_length or along.key == ROW) and not plan.randoms and len(known) and np.ptp(known) > 1e-6:
        return Axis(SLENDERNESS, study.lambda_bar)
    name, values = along.key.name, study.inputs[along.key.name]
    if values.dtype == float and np.isfinite(values).all():
        return Axis(name, labels.unit(name).of(values))
    levels = plan.levels(np.arange(len(study)))[name]
    return Axis(name, levels.astype(float), [labels.level(name, value) for value in along.values])


def steps(axis: Axis) -> dict[str, Any]:
    """The rows at each step along an axis, by its name. Many values are gathered in bands."""
    x = np.round(axis.x, 6) if axis.key == SLENDERNESS else axis.x
    values = np.unique(x[np.isfinite(x)])
    if axis.words:
        few = len(axis.words) <= MOST_STEPS
        return {word: x == number for number, word in enumerate(axis.words)} if few else {"all": x >= 0}
    if len(values) <= MOST_STEPS:
        return {f"{value:.4g}" if axis.key == SLENDERNESS else f"{value:g}": x == value for value in values}
    width = _BAND * np.ceil(np.ptp(values) / _BAND / MOST_STEPS) if axis.key == SLENDERNESS else np.ptp(values) / 10
    bands = np.floor(x / width + 1e-9)
    return {f"{n * width:.4g} to {(n + 1) * width:.4g}": bands == n for n in np.unique(bands[np.isfinite(bands)])}


def series(study: StudyData, labels: Labels, keys: list[str]) -> dict[str, Any]:
    """The rows that share each combination of these keys' values, by its name."""
    found: dict[str, list[int]] = {}
    columns = [study.inputs[key] for key in keys]
    for row in range(0, len(study), study.plan.samples):
        name = ", ".join(labels.in_words(key, values[row]) for key, values in zip(keys, columns, strict=True))
        found.setdefault(name, []).append(row)
    return {name: np.array(rows) for name, rows in found.items()}


def titled(wanted: str, titles: list[str]) -> str:
    """The title that is meant, given in full or by its last part, as "shape" is for "section.shape"."""
    for spell in str, str.lower, lambda title: title.lower().rpartition(".")[2]:
        if len(found := [title for title in titles if spell(title) in (wanted.strip(), wanted.strip().lower())]) == 1:
            return found[0]
    raise InputError("--group", f'no single column has the title "{wanted}"', suggest(wanted, titles))
