"""What a comparison finds."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from enum import StrEnum
from functools import cached_property
from typing import Any

from crosscheck.comparison.results.measured import Measured
from crosscheck.formulas import CriticalLoad, Estimate, buckling_loads
from crosscheck.version import STAMP
from fem.space import CriticalMode, critical_loads
from fibre import Collapse, Column, LocalBuckling


class Verdict(StrEnum):
    """`bounded` is the word for a frame on which the solvers agree."""

    AGREE = "agree"
    DISAGREE = "disagree"
    INCONCLUSIVE = "inconclusive"
    BOUNDED = "bounded"

    @property
    def confirms(self) -> bool:
        """Whether the load can be relied on."""
        return self in (Verdict.AGREE, Verdict.BOUNDED)

    @classmethod
    def worst(cls, verdicts: Iterable["Verdict"]) -> "Verdict":
        """One disagreement outweighs everything, and no evidence at all is inconclusive."""
        found = set(verdicts)
        order = cls.DISAGREE, cls.INCONCLUSIVE, cls.BOUNDED, cls.AGREE
        return next((verdict for verdict in order if verdict in found), cls.INCONCLUSIVE)


@dataclass(frozen=True)
class Difference:
    """`value` is `method`'s load over that of `against`, less 1. `allowed` is the most that `cause` can explain.

    A model difference has no limit, and never fails.
    """

    method: str
    against: str
    value: float
    allowed: float | None
    cause: str
    verdict: Verdict


@dataclass(frozen=True)
class ComparisonData:
    """Every method's answer for one column, the differences between them, and the verdict. `Comparison` shows it."""

    column: Column
    tolerance: float
    solvers: Mapping[str, Collapse]
    formulas: Mapping[str, Estimate]
    differences: tuple[Difference, ...]
    verdict: Verdict
    warnings: tuple[str, ...]
    notes: tuple[str, ...] = ()
    measured: Measured | None = None

    @property
    def methods(self) -> dict[str, Collapse | Estimate]:
        """Solvers and formulas by name: "fem", "fem-second-order", "classic", "ayrton-perry" and so on."""
        return {**self.solvers, **self.formulas}

    @property
    def load(self) -> float | None:
        """The collapse load in N, from `fem`."""
        return self.solvers["fem"].load

    @property
    def n_bar(self) -> float | None:
        """That load over A·fy."""
        return self.solvers["fem"].n_bar

    @property
    def load_factor(self) -> float | None:
        """For a member with loads, the factor on them at collapse, from `fem`."""
        return self.solvers["fem"].load_factor

    @cached_property
    def critical_modes(self) -> tuple[CriticalMode, ...]:
        """For a member in space, its three lowest elastic critical states by finite elements."""
        return critical_loads(self.column) if self.column.lateral else ()

    @cached_property
    def closed_form_modes(self) -> tuple[CriticalLoad, ...]:
        """For a member in space, the lowest elastic critical state of each kind for which a closed form holds."""
        return buckling_loads(self.column) if self.column.lateral else ()

    def to_dict(self) -> dict[str, Any]:
        """The object that `crosscheck run --json` prints."""
        methods = {name: _solver_entry(result, self.column) for name, result in self.solvers.items()}
        methods |= {name: _formula_entry(estimate) for name, estimate in self.formulas.items()}
        return {
            **STAMP,
            "name": self.column.name,
            "lambda_bar": self.column.lambda_bar,
            "verdict": str(self.verdict),
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "methods": methods,
            "differences": [asdict(difference) for difference in self.differences],
            "tolerance": self.tolerance,
            "local_buckling": local_entry(self.column.local_buckling),
            **({"critical_loads": self._critical_entries()} if self.column.lateral else {}),
            **(self.measured.to_dict() if self.measured else {}),
        }

    def _critical_entries(self) -> dict[str, list[dict[str, Any]]]:
        def entry(state: CriticalMode | CriticalLoad) -> dict[str, Any]:
            factor = {"load_factor": state.load_factor} if self.column.loads else {}
            return {"mode": state.mode, "moves": list(state.moves), "load": state.load, **factor}

        return {
            "fem": [entry(mode) | {"error": mode.error} for mode in self.critical_modes],
            "closed-form": [entry(state) for state in self.closed_form_modes],
        }


def local_entry(found: LocalBuckling | None) -> dict[str, float] | None:
    """A section's local buckling, as the JSON has it."""
    return {key: value for key, value in asdict(found).items() if key != "in_range"} if found else None


def _solver_entry(result: Collapse, column: Column) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "load": result.load,
        "n_bar": result.n_bar,
        "error": result.error,
        "stop": str(result.stop),
        "bow": result.bow,
    }
    if column.loads:
        entry |= {"load_factor": result.load_factor}
    if result.carried is not None:
        entry |= {"carried": result.carried}
    if result.close_call is not None:
        entry |= {"close_call": _solver_entry(result.close_call, column)}
    if column.fibre_section.has_plateau:
        entry |= {"highest_load": result.highest_load, "highest_error": result.highest_error}
        entry |= {"highest_load_factor": result.highest_load_factor} if column.loads else {}
    return entry


def _formula_entry(estimate: Estimate) -> dict[str, Any]:
    factor = {} if estimate.load_factor is None else {"load_factor": estimate.load_factor}
    return {"load": estimate.load, "n_bar": estimate.n_bar, **factor, **estimate.details}
