"""An interaction curve as numbers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from crosscheck.comparison import Comparison, Verdict
from crosscheck.formulas import plastic_modulus
from crosscheck.interaction.loading import Loading
from crosscheck.version import STAMP
from fibre import Column
from fibre.runtime.compiling import Floats

_WORDS_OF_KIND = 4  # Warnings that begin with so many of the same words are of one kind.
_BEYOND_PLASTIC = (
    "A moment is above the plastic one. It is that of elastic theory, and the member carries more than this "
    "theory allows, by hardening or by passing moment on to its restraints."
)


class Resistance(NamedTuple):
    """The `axial` force (N) and the size of the greatest first-order `moment` (N·mm) at collapse, by one method.

    Both are None where it gives no answer. `error` is a solver's relative bound on the loads that grew, and
    `form` is why it stopped, or a design rule's clause.
    """

    axial: float | None
    moment: float | None
    error: float | None
    form: str


@dataclass(frozen=True)
class Point:
    """One point: the force that was `held`, in N, or None where the force itself grew; and each method's answer."""

    held: float | None
    methods: Mapping[str, Resistance]
    comparison: Comparison = field(repr=False)

    @property
    def verdict(self) -> Verdict:
        """Whether the two solvers agree here."""
        return self.comparison.verdict


@dataclass(frozen=True, eq=False)
class InteractionData:
    """The `points` in order of their held force, and last that of the force alone. `InteractionCurve` shows them."""

    column: Column
    tolerance: float
    points: tuple[Point, ...] = field(repr=False)
    _loading: Loading = field(repr=False)

    @property
    def solvers(self) -> tuple[str, str]:
        """The names of the two solvers."""
        return solver_names(self.column)

    @property
    def rules(self) -> tuple[str, ...]:
        """The names of the design rules that apply at some point."""
        return tuple(dict.fromkeys(name for point in self.points for name in point.methods if name not in self.solvers))

    @property
    def axial(self) -> dict[str, Floats]:
        """By method, the axial force at each point in N: NaN where it gives no answer."""
        return self._arrays("axial")

    @property
    def moment(self) -> dict[str, Floats]:
        """By method, the greatest first-order moment at each point in N·mm: NaN where it gives no answer."""
        return self._arrays("moment")

    @property
    def plastic_moment(self) -> float | None:
        """Z·fy in N·mm, or None if the curve is that of a lateral moment."""
        return None if self._loading.lateral else self.column.material.fy * plastic_modulus(self.column.section)

    @property
    def verdict(self) -> Verdict:
        """The worst of the points' verdicts."""
        return Verdict.worst(point.verdict for point in self.points)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Each kind of warning once, as the first point words it, with the number of points that have it."""
        first, places, size = dict[str, str](), dict[str, set[int]](), len(self.points)
        for number, point in enumerate(self.points):
            for warning in point.comparison.warnings:
                kind = " ".join(warning.split()[:_WORDS_OF_KIND])
                first.setdefault(kind, warning)
                places.setdefault(kind, set()).add(number)
        return tuple(f"At {len(at)} of {size} points: " * (len(at) < size) + first[kind] for kind, at in places.items())

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, and needs no action."""
        notes = dict.fromkeys(note for point in self.points for note in point.comparison.notes)
        plastic = (self.plastic_moment or np.inf) * (1 + self.tolerance)
        return (*notes, *[_BEYOND_PLASTIC] * bool(self.moment["fem"][0] > plastic))

    def rows(self) -> list[dict[str, Any]]:
        """The rows of the CSV that `crosscheck interaction --out` writes, in N and mm."""
        rows = []
        for point in self.points:
            row: dict[str, Any] = {"held_axial": point.held, "verdict": str(point.verdict)}
            for name in (*self.solvers, *self.rules):
                found, key = point.methods.get(name, Resistance(None, None, None, "")), name.replace("-", "_")
                row |= {f"{key}_axial": found.axial, f"{key}_moment": found.moment}
                row |= {f"{key}_error": found.error, f"{key}_stop": found.form} if name in self.solvers else {}
            rows.append(row)
        return rows

    def to_dict(self) -> dict[str, Any]:
        """The object that `crosscheck interaction --json` prints, in N and mm."""
        return {
            **STAMP,
            "name": self.column.name,
            "verdict": str(self.verdict),
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "tolerance": self.tolerance,
            "loading": self._loading.words,
            "squash_load": self.column.squash_load,
            "plastic_moment": self.plastic_moment,
            "points": [self._entry(point) for point in self.points],
        }

    def _entry(self, point: Point) -> dict[str, Any]:
        methods = {
            name: {"axial": axial, "moment": moment}
            | ({"error": error, "stop": form} if name in self.solvers else {"clause": form})
            for name, (axial, moment, error, form) in point.methods.items()
        }
        return {"held_axial": point.held, "verdict": str(point.verdict), "methods": methods}

    def _arrays(self, quantity: str) -> dict[str, Floats]:
        return {
            name: np.array([getattr(point.methods.get(name), quantity, None) for point in self.points], float)
            for name in (*self.solvers, *self.rules)
        }


def solver_names(column: Column) -> tuple[str, str]:
    """`fem`, and the finite differences that solve the same equations."""
    return "fem", "classic" if column.lateral else "classic-finite-rotation"
