"""A column curve: one case at many slendernesses, by every method, beside the design curves."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crosscheck import formulas
from crosscheck.cases.suspect_inputs import input_warnings
from crosscheck.comparison import Comparison, Verdict
from crosscheck.curves.imperfection import Fit, best_alpha
from crosscheck.curves.kinds import Kind, kind_of, relative_moment
from crosscheck.display.tally import Tally
from crosscheck.formulas import Estimate
from crosscheck.version import STAMP
from fibre import Collapse, Column
from fibre.runtime.compiling import Floats

# The methods that come first in the CSV, so that a reader of its first columns always finds the same ones.
_FIRST_METHODS = ("fem", "fem-second-order", "classic", "ayrton-perry", "first-yield", "euler", "tangent-modulus")


@dataclass(frozen=True, eq=False)
class ColumnCurveData:
    """One comparison for each `lambda_bar`, in rising order. The arrays have NaN where a method gave no load.

    For a beam in space, `lambda_bar` is λ̄LT.
    """

    column: Column
    lambda_bar: Floats
    comparisons: tuple[Comparison, ...] = field(repr=False)

    @cached_property
    def kind(self) -> Kind:
        """What the curve is of: a "column", a "beam" in space, or any other "member" with loads."""
        return kind_of(self.column)

    @cached_property
    def n_bar(self) -> dict[str, Floats]:
        """The axial force over A·fy, by method: "fem", "classic", "ayrton-perry" and so on."""
        return self._by_method(lambda _, result: result.n_bar)

    @cached_property
    def load_factor(self) -> dict[str, Floats]:
        """The load factor, by each method that gives one. It is empty without loads."""
        return self._by_method(lambda _, result: result.load_factor) if self.column.loads else {}

    @cached_property
    def m_bar(self) -> dict[str, Floats]:
        """For a beam in space, the greatest first-order moment over Wpl·fy, by method. It is empty for any other."""
        if self.kind is not Kind.BEAM:
            return {}
        return self._by_method(lambda beam, result: relative_moment(beam, result.load_factor))

    @property
    def strength(self) -> dict[str, Floats]:
        """What the curve shows: `n_bar` for a column, `m_bar` for a beam, and else `load_factor`."""
        return self.n_bar if self.kind is Kind.COLUMN else self.m_bar or self.load_factor

    @cached_property
    def error(self) -> dict[str, Floats]:
        """Each solver's relative error bound."""
        solvers = [comparison.solvers for comparison in self.comparisons]
        return {name: np.array([each[name].error for each in solvers], float) for name in solvers[0]}

    @cached_property
    def design_curves(self) -> dict[str, Callable[[float], float]]:
        """The standards' curves of the slenderness, by label: for a beam in space, or a centred load in the plane."""
        if self.kind is Kind.BEAM:
            return formulas.beam_curves(self.column)
        return formulas.design_curves(self.column) if self._is_plane_column else {}

    @cached_property
    def design(self) -> dict[str, Floats]:
        """The values of `design_curves` at the points."""
        points = self.lambda_bar.tolist()
        return {label: np.array([curve(x) for x in points]) for label, curve in self.design_curves.items()}

    @cached_property
    def agreed(self) -> NDArray[np.bool_]:
        """At which points the methods agree."""
        return np.array([comparison.verdict is Verdict.AGREE for comparison in self.comparisons])

    @property
    def verdict(self) -> Verdict:
        """The worst of the points' verdicts."""
        return Verdict.worst(comparison.verdict for comparison in self.comparisons)

    @property
    def can_be_fitted(self) -> bool:
        """Whether its slenderness is that of the mode in which it buckles, as a European curve's is."""
        return self.kind is Kind.BEAM or self._is_plane_column

    @cached_property
    def fit(self) -> Fit | None:
        """The European curve nearest to `fem`, where the methods agree. It needs such a point above λ̄ = 0.2."""
        if not self.can_be_fitted:
            return None
        section, values = self.column.section, self.strength["fem"]
        lever = max(map(abs, self.column.eccentricity)) if self.kind is Kind.COLUMN else 0.0
        used = self.agreed & np.isfinite(values)
        return best_alpha(self.lambda_bar[used], values[used], lever * section.area / section.elastic_modulus)

    @property
    def alpha(self) -> float | None:
        """The imperfection factor that fits best."""
        return None if self.fit is None else self.fit.alpha

    @property
    def symbol(self) -> str:
        """That of its slenderness."""
        return "λ̄LT" if self.kind is Kind.BEAM else "λ̄"

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those on the case, and then each other kind once, with the points that have it."""
        own = input_warnings(self.column)
        others = ([text for text in each.warnings if text not in own] for each in self.comparisons)
        return (*own, *self._tallied(others))

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, or may surprise, and needs no action."""
        each = [comparison.notes for comparison in self.comparisons]
        found = [note for note in each[0] if all(note in own for own in each)]
        found += self._tallied([note for note in own if note not in found] for own in each)
        if self.design and self.kind is Kind.COLUMN and any(self.column.eccentricity):
            found.append("The design curves are for a centred load, and this one is eccentric.")
        return tuple(found)

    def rows(self) -> list[Mapping[str, Any]]:
        """The rows of the CSV that `crosscheck curve --out` writes."""
        return [self._row(index) for index in range(len(self.comparisons))]

    def to_dict(self) -> dict[str, Any]:
        """The object that `crosscheck curve --json` prints."""
        found = {
            **STAMP,
            "name": self.column.name,
            "kind": str(self.kind),
            "verdict": str(self.verdict),
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "alpha": self.alpha,
            "fit": asdict(self.fit) if self.fit else None,
            "lambda_bar": self.lambda_bar.tolist(),
            "length": [comparison.column.length for comparison in self.comparisons],
            "design": {label: values.tolist() for label, values in self.design.items()},
            "columns": [comparison.to_dict() for comparison in self.comparisons],
        }
        for key, methods in ("load_factor", self.load_factor), ("m_bar", self.m_bar):
            if methods:
                found[key] = {name: [_or_none(value) for value in values] for name, values in methods.items()}
        return found | ({"lambda_bar_lt": found["lambda_bar"]} if self.kind is Kind.BEAM else {})

    @property
    def _is_plane_column(self) -> bool:
        return self.kind is Kind.COLUMN and self.column.lateral is None

    def _by_method(self, value: Callable[[Column, Collapse | Estimate], float | None]) -> dict[str, Floats]:
        """A formula is left out if it has no such value anywhere."""
        points = [{name: value(c.column, result) for name, result in c.methods.items()} for c in self.comparisons]
        names = dict.fromkeys(name for point in points for name in point)
        arrays = {name: np.array([point.get(name) for point in points], float) for name in names}
        return {name: values for name, values in arrays.items() if name in self.error or np.isfinite(values).any()}

    def _tallied(self, messages: Iterable[Sequence[str]]) -> Iterator[str]:
        tally, first = Tally(), dict[str, float]()
        for x, own in zip(self.lambda_bar, messages, strict=True):
            for message in own:
                tally.add(message)
                first.setdefault(message, x)
        for text, count in tally.counts.items():
            start = f"{self.symbol} = {first.get(text, math.nan):g}"
            yield f"At {count} of {len(self.lambda_bar)} points, first at {start}: {text}"

    def _row(self, index: int) -> dict[str, Any]:
        x, comparison = float(self.lambda_bar[index]), self.comparisons[index]
        measure = {Kind.COLUMN: "n_bar", Kind.BEAM: "m_bar", Kind.MEMBER: "load_factor"}[self.kind]
        first: dict[str, Any] = {"lambda_bar_lt" if self.kind is Kind.BEAM else "lambda_bar": x}
        later: dict[str, Any] = {}
        for name, values in self.strength.items():
            row, title = first if name in _FIRST_METHODS else later, name.replace("-", "_")
            row[f"{title}_{measure}"] = _or_none(values[index])
            if name in self.error:
                row[f"{title}_error"] = _or_none(self.error[name][index])
        first |= {"verdict": str(comparison.verdict), "stop": str(comparison.solvers["fem"].stop)}
        first |= {"length": comparison.column.length, "fem_load": comparison.load}
        if self.can_be_fitted:
            first[f"best_fit_{measure}"] = self.fit.n_bar(x) if self.fit else None
        first |= {label: float(values[index]) for label, values in self.design.items()}
        return first | later | ({"fem_load_factor": comparison.load_factor} if self.column.loads else {})


def _or_none(value: float) -> float | None:
    return None if math.isnan(value) else float(value)
