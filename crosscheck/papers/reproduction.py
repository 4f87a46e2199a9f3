"""What a run of the papers finds."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from crosscheck.comparison import Comparison, Verdict
from crosscheck.papers.findings import Check, Claim, Findings, Kind, Status
from crosscheck.version import STAMP


@dataclass(frozen=True, repr=False)
class ReproductionData:
    """The findings of each paper, the checks of our own methods, and the columns that each of them solved."""

    tolerance: float
    papers: tuple[Findings, ...]
    checks: tuple[Check, ...]
    columns: Mapping[str, tuple[Comparison, ...]]

    @property
    def comparisons(self) -> list[Comparison]:
        """Every column that was solved."""
        return [comparison for part in self.columns.values() for comparison in part]

    @property
    def claims(self) -> list[tuple[str, Claim]]:
        """Every claim, after the name of its paper."""
        return [(found.paper, claim) for found in self.papers for claim in found.claims]

    @property
    def kinds(self) -> dict[Kind, dict[Status, int]]:
        """How many claims have each status, by their kind of evidence."""
        counts = Counter((claim.kind, claim.status) for _, claim in self.claims)
        return {kind: {status: counts[kind, status] for status in Status} for kind in Kind}

    @property
    def failures(self) -> list[str]:
        """The checks of our own methods that failed."""
        return [failure for check in self.checks for failure in check.failures]

    @property
    def verdict(self) -> Verdict:
        """Whether our own methods agree. A claim that differs has no part in it."""
        verdicts = [comparison.verdict for comparison in self.comparisons]
        return Verdict.worst([Verdict.AGREE, *verdicts, *[Verdict.DISAGREE] * len(self.failures)])

    def to_dict(self) -> dict[str, Any]:
        """The contents of results.json."""
        keys = ("paper", "title", "citation", "question", "conclusion", "inputs", "background")
        papers = [{key: getattr(found, key) for key in keys} for found in self.papers]
        checks = [
            {
                "name": check.table.name,
                "failures": check.failures,
                "rows": [dict(zip(check.table.header, row, strict=True)) for row in check.table.rows],
            }
            for check in self.checks
        ]
        whole = {
            **STAMP,
            "tolerance": self.tolerance,
            "verdict": self.verdict,
            "papers": papers,
            "claims": [_claim_entry(paper, claim) for paper, claim in self.claims],
            "kinds": self.kinds,
            "checks": checks,
            "columns": [each.to_dict() | {"paper": part} for part, solved in self.columns.items() for each in solved],
        }
        return {key: _plain(value) for key, value in whole.items()}


def _claim_entry(paper: str, claim: Claim) -> dict[str, Any]:
    keys = ("id", "status", "statement", "printed", "computed", "criterion", "note", "kind", "post_hoc", "hindsight")
    return {"paper": paper} | {key: getattr(claim, key) for key in keys}


def _plain(value: Any) -> Any:
    """Strict JSON has neither NumPy's types nor NaN."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, str):
        return str(value)
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, Sequence):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
