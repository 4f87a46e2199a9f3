"""What a validation finds."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from crosscheck.comparison import Verdict
from crosscheck.validation.annex_d import Assumptions
from crosscheck.validation.predictions import FEM, Specimen
from crosscheck.validation.scatter import Scatter, scatters
from crosscheck.version import STAMP

_NAMED_ROWS = 3  # A remark on more rows than this names these, and counts the rest.


@dataclass(frozen=True)
class ValidationData:
    """Every specimen of a table with its predictions, and their statistics. `Validation` shows it.

    `group` is the title by which the specimens are grouped. The table's own notes and warnings are on its titles.
    `keys` has each key of the case file that was given, and where its values were read from.
    """

    name: str
    rows: tuple[Specimen, ...]
    group: str | None
    tolerance: float
    assumptions: Assumptions
    table_notes: tuple[str, ...] = ()
    table_warnings: tuple[str, ...] = ()
    keys: tuple[tuple[str, str], ...] = ()

    @cached_property
    def methods(self) -> tuple[str, ...]:
        """The solvers, with `fem` first, and then the design rules that apply to any specimen."""
        names = dict.fromkeys(name for row in self.rows for name in row.predictions)
        return tuple(sorted(names, key=lambda name: (name != FEM, name not in self.solvers)))

    @cached_property
    def solvers(self) -> frozenset[str]:
        """The methods that are solvers, and no design rules."""
        return frozenset(name for row in self.rows for name in row.errors)

    @cached_property
    def statistics(self) -> dict[str, Scatter]:
        """Test over prediction for all the specimens that count, by method."""
        return scatters(self.rows, self.methods, self.assumptions)

    @cached_property
    def groups(self) -> dict[str, dict[str, Scatter]]:
        """The same for each group, in the order of the table."""
        members: dict[str, list[Specimen]] = {}
        for row in self.rows:
            if row.group is not None and row.counts:
                members.setdefault(row.group, []).append(row)
        return {name: scatters(rows, self.methods, self.assumptions) for name, rows in members.items()}

    @property
    def count(self) -> int:
        """How many specimens enter the statistics."""
        return len(self.rows) - len(self.left_out)

    @property
    def mean(self) -> float | None:
        """The mean of test over `fem`."""
        return self.statistics[FEM].mean if self.count else None

    @property
    def cov(self) -> float | None:
        """The coefficient of variation of test over `fem`."""
        return self.statistics[FEM].cov if self.count else None

    @property
    def left_out(self) -> list[Specimen]:
        """The rows that are bad, or on which the solvers do not agree."""
        return [row for row in self.rows if not row.counts]

    @property
    def verdict(self) -> Verdict:
        """That of the worst row. A bad row leaves the whole inconclusive."""
        known = set(map(str, Verdict))
        return Verdict.worst(
            Verdict(row.verdict) if row.verdict in known else Verdict.INCONCLUSIVE for row in self.rows
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        """What to act on. A warning that many rows share stands once."""
        missing = [f"Left out of the statistics: {_named([row.name for row in self.left_out])}."] * bool(self.left_out)
        twice = [name for name, count in Counter(row.name for row in self.rows).items() if count > 1]
        doubles = [f"Several rows have one name, and each is taken as a test: {_named(twice)}."] * bool(twice)
        return (*self.table_warnings, *missing, *doubles, *self._gathered(lambda row: row.warnings))

    @property
    def notes(self) -> tuple[str, ...]:
        """What is merely worth knowing."""
        return (*self.table_notes, *self._gathered(lambda row: row.notes))

    def to_dict(self) -> dict[str, Any]:
        """The object that `crosscheck validate --json` prints. Loads are in N."""
        return {
            **STAMP,
            "name": self.name,
            "verdict": str(self.verdict),
            "count": self.count,
            "mean": self.mean,
            "cov": self.cov,
            "left_out": [row.name for row in self.left_out],
            "methods": _entries(self.statistics),
            "group": self.group,
            "groups": {name: _group_entry(own) for name, own in self.groups.items()},
            "keys": dict(self.keys),
            "assumptions": asdict(self.assumptions),
            "tolerance": self.tolerance,
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "rows": [{**asdict(row), "ratio": row.ratio, "ratios": row.ratios} for row in self.rows],
        }

    def _gathered(self, remarks: Callable[[Specimen], Iterable[str]]) -> list[str]:
        """Each remark once, as its first row has it, however its numbers differ from row to row."""
        kinds: dict[str, list[tuple[str, str]]] = {}
        for row in self.rows:
            for text in dict.fromkeys(remarks(row)):
                kinds.setdefault(re.sub(r"[-+]?\d[\d.e+-]*", "", text), []).append((row.name, text))
        gathered = []
        for cases in kinds.values():
            names, texts = zip(*cases, strict=True)
            same = len(set(texts)) == 1
            whose = "Every row" if same and 1 < len(names) == len(self.rows) else _named(list(names))
            gathered.append(f"{whose}: {texts[0]}" + ("" if same else " (The numbers are the first row's.)"))
        return gathered


def _named(names: list[str]) -> str:
    rest = len(names) - _NAMED_ROWS
    return ", ".join(names[:_NAMED_ROWS]) + (f" and {rest:,} more" if rest > 0 else "")


def _entries(statistics: dict[str, Scatter]) -> dict[str, Any]:
    return {method: asdict(scatter) for method, scatter in statistics.items()}


def _group_entry(statistics: dict[str, Scatter]) -> dict[str, Any]:
    fem = statistics[FEM]
    return {"count": fem.count, "mean": fem.mean, "cov": fem.cov, "methods": _entries(statistics)}
