"""What the verification of another program finds."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from crosscheck.checking.convergence import Convergence
from crosscheck.checking.mistakes import Mistake
from crosscheck.checking.paths import PathCheck
from crosscheck.checking.references import Case, Confirmation, Reference
from crosscheck.comparison import Verdict
from crosscheck.version import STAMP
from fibre import InputError


class Status(StrEnum):
    """`CONVERGES` passes too: the finest mesh is too coarse, but the observed order leads to the right load."""

    PASS = "pass"
    CONVERGES = "converges"
    FAIL = "fail"
    INCONCLUSIVE = "inconclusive"
    MISSING = "missing"

    @property
    def verdict(self) -> Verdict:
        """What it adds to the verdict on the whole program."""
        if self in (Status.PASS, Status.CONVERGES):
            return Verdict.AGREE
        return Verdict.DISAGREE if self is Status.FAIL else Verdict.INCONCLUSIVE


@dataclass(frozen=True)
class CaseCheck:
    """One case. `loads` are the other program's, by number of elements, and `load` is that of the finest mesh.

    `reference` is our answer, which `comparison` cross-checks. `mistakes` are those that would give
    the program's load, the likeliest first. `input` is the key of the case file that a failure points
    to, and `base` is a case that passes and differs from this one in that input alone. If the case
    states its loads, then `is_factor` is true, and every load here is a load factor. Otherwise it is in N.
    `path` is the check of its path, if it gave one.
    """

    name: str
    status: Status
    note: str
    loads: Mapping[int | None, float]
    rows: tuple[int, ...] = ()
    comparison: Confirmation | None = None
    reference: Reference | None = None
    convergence: Convergence | None = None
    mistakes: tuple[Mistake, ...] = ()
    input: str = ""
    base: str = ""
    is_factor: bool = False
    path: PathCheck | None = None
    case: Case | None = field(default=None, repr=False)

    @property
    def load(self) -> float | None:
        """The other program's load on its finest mesh: in N, or a load factor."""
        return self.loads[max(self.loads, key=lambda elements: elements or 0)] if self.loads else None

    @property
    def expected(self) -> float | None:
        """Our load."""
        return self.reference.capacity if self.reference else None

    @property
    def difference(self) -> float | None:
        """The load over the expected one, less 1."""
        return self._off(self.load)

    @property
    def extrapolated_difference(self) -> float | None:
        """The same for the load that its meshes converge to."""
        return self._off(self.convergence.extrapolated if self.convergence else None)

    @property
    def passed(self) -> bool:
        """Whether the status is `pass` or `converges`."""
        return self.status.verdict is Verdict.AGREE

    def to_dict(self) -> dict[str, Any]:
        """An entry of `cases` in the JSON."""
        return {
            "case": self.name,
            "status": str(self.status),
            "passed": self.passed,
            "load": self.load,
            "expected": self.expected,
            "expected_error": self.reference.error if self.reference else None,
            "difference": self.difference,
            "order": self.convergence.order if self.convergence else None,
            "extrapolated": self.convergence.extrapolated if self.convergence else None,
            "mistakes": [{"name": m.name, "description": m.description, "input": m.input} for m in self.mistakes],
            "input": self.input or None,
            "quantity": "load_factor" if self.is_factor else "load",
            "note": self.note,
            "meshes": [{"elements": elements, "load": load} for elements, load in self.loads.items()],
            "rows": list(self.rows),
            "path": self.path.to_dict() if self.path else None,
        }

    def _off(self, load: float | None) -> float | None:
        return None if load is None or self.expected is None else load / self.expected - 1


@dataclass(frozen=True)
class VerificationData:
    """Every case's check. `problems` are the rows of a table that could not be used.

    `lacking` names the suite's cases to which a table has no answer. `notes` tell of these, and of rows passed over.
    """

    cases: tuple[CaseCheck, ...]
    tolerance: float
    problems: tuple[InputError, ...] = ()
    notes: tuple[str, ...] = ()
    lacking: tuple[str, ...] = ()
    small_rotations: bool = False

    @property
    def inputs(self) -> tuple[str, ...]:
        """The keys of a case file that the failures point to. That which explains most cases comes first."""
        return tuple(key for key, _ in Counter(case.input for case in self.cases if case.input).most_common())

    @property
    def verdict(self) -> Verdict:
        """The worst of the cases'. A row that could not be used makes it inconclusive."""
        verdicts = [case.status.verdict for case in self.cases]
        return Verdict.worst(verdicts + [Verdict.INCONCLUSIVE] * bool(self.problems))

    @property
    def passed(self) -> bool:
        """Whether there are cases, all of them pass, and every row was used."""
        return self.verdict is Verdict.AGREE

    def __bool__(self) -> bool:
        """So that `assert verify(table)` can fail."""
        return self.passed

    def to_dict(self) -> dict[str, Any]:
        """The object that `crosscheck verify --json` prints."""
        return {
            **STAMP,
            "verdict": str(self.verdict),
            "passed": self.passed,
            "tolerance": self.tolerance,
            "cases": [case.to_dict() for case in self.cases],
            "problems": [f"{problem.key}: {problem.problem}" for problem in self.problems],
            "inputs": list(self.inputs),
            "notes": list(self.notes),
            "lacking": list(self.lacking),
        }
