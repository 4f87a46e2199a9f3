"""What a study finds."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from crosscheck.studies.planning.plan import Plan
from crosscheck.studies.records import NUMBERS, Records
from crosscheck.studies.results import statistics
from crosscheck.studies.results.statistics import Statistics
from crosscheck.studies.rows import CONFIRMED, RULE_FIELDS, VERDICTS
from crosscheck.version import STAMP
from fibre.runtime.compiling import Floats, Integers


@dataclass(frozen=True)
class Group:
    """The sample `at` one point of the grid, or the whole of a study that has only a grid or only a sample.

    Of its `columns`, only the `used` ones, whose verdict is "agree", enter the statistics. `load` is in N.
    A member with loads has a `load_factor`, and its `load` and `n_bar` are those of the axial force, if it has one.
    """

    at: Mapping[str, Any]
    columns: int
    used: int
    n_bar: Statistics | None
    load: Statistics | None
    load_factor: Statistics | None = None


@dataclass(frozen=True, eq=False)
class StudyData:
    """One entry a column in every array, in the order of the CSV. A number that is missing is NaN.

    `verdict` is "agree", "disagree", "inconclusive", "failed" (a solver gave no load) or "invalid" (no column).
    A frame is "bounded" in place of "agree". Loads are in N. `fem_carried` is the share of the held loads that was
    carried, where they alone bring collapse. `reasons` and `cautions` count the rows that have each kind of reason
    and warning. `resumed` is the number of rows that the output held already. `design` has the resistances by each
    rule that applies to some row: loads, or load factors. `lambda_bar` is that of the mode that governs.
    """

    plan: Plan = field(repr=False)
    tolerance: float
    fem_n_bar: Floats
    fem_error: Floats
    classic_n_bar: Floats
    classic_error: Floats
    fem_load: Floats
    verdict: NDArray[np.object_]
    reason: NDArray[np.object_]
    reasons: Mapping[str, int]
    cautions: Mapping[str, int]
    resumed: int
    classic_finite_rotation_n_bar: Floats
    classic_finite_rotation_error: Floats
    fem_load_factor: Floats
    classic_load_factor: Floats
    classic_finite_rotation_load_factor: Floats
    fem_highest_load: Floats
    fem_highest_load_factor: Floats
    fem_carried: Floats
    length: Floats = field(kw_only=True)
    lambda_bar: Floats = field(kw_only=True)
    section_class: Floats = field(kw_only=True)
    fem_m_bar: Floats = field(kw_only=True)
    design: Mapping[str, Floats] = field(kw_only=True)

    @classmethod
    def of(cls, plan: Plan, tolerance: float, records: Records, resumed: int) -> Self:
        """The study whose rows are in `records`."""
        tallies = (dict(tally.counts.most_common()) for tally in (records.reasons, records.warnings))
        fields: dict[str, Any] = dict(
            zip((*NUMBERS, "reasons", "cautions"), (*records.numbers.T, *tallies), strict=True)
        )
        rules = {rule: fields.pop(name) for rule, name in RULE_FIELDS.items()}
        fields["design"] = {rule: values for rule, values in rules.items() if np.isfinite(values).any()}
        return cls(plan, tolerance, verdict=records.verdict, reason=records.reason, resumed=resumed, **fields)

    def __len__(self) -> int:
        return len(self.verdict)

    @cached_property
    def inputs(self) -> dict[str, NDArray[Any]]:
        """The values of each varied key, in N, mm and MPa. A sampled bow written like "L/1000" is that fraction."""
        plan, rows = self.plan, np.arange(len(self))
        arrays: dict[str, NDArray[Any]] = {key: draws[rows % plan.samples] for key, draws in plan.draws.items()}
        for grid, level in zip(plan.grids, plan.levels(rows).values(), strict=True):
            numeric = all(isinstance(value, int | float) for value in grid.values)
            arrays[grid.key.name] = np.fromiter(grid.values, float if numeric else object)[level]
        if plan.table:
            level = plan.levels(rows)[plan.names[0]]
            for title, cells in zip(
                plan.table.units, zip(*(row.cells for row in plan.table.rows), strict=True), strict=True
            ):
                numeric = all(isinstance(cell, int | float) for cell in cells)
                arrays[title] = np.fromiter(cells, float if numeric else object)[level]
        return {name: arrays[name] for name in plan.titles}

    @cached_property
    def agreed(self) -> NDArray[np.bool_]:
        """Which rows the solvers agree on. For frames, which are bounded."""
        return np.isin(self.verdict, CONFIRMED)

    @cached_property
    def used(self) -> NDArray[np.bool_]:
        """Which rows enter the statistics: the agreed ones, but for those that collapse under their held loads."""
        return np.asarray(self.agreed & np.isnan(self.fem_carried))

    @cached_property
    def counts(self) -> dict[str, int]:
        """The number of rows with each verdict."""
        found = Counter(self.verdict)
        return {verdict: found[verdict] for verdict in VERDICTS if verdict != "bounded" or self.plan.is_frame}

    @cached_property
    def groups(self) -> tuple[Group, ...]:
        """The statistics. Samples at different points of a grid are never mixed."""
        size = self.plan.samples if self.plan.randoms else len(self)
        return tuple(self._group(np.arange(first, first + size)) for first in range(0, len(self), size))

    def _group(self, rows: Integers) -> Group:
        plan, used = self.plan, rows[self.used[rows]]
        first = dict(zip(plan.names, plan.rows(rows[:1])[0], strict=True))
        at = {grid.key.name: first[grid.key.name] for grid in plan.grids if plan.randoms}

        def of(values: Floats) -> Statistics | None:
            if np.isnan(values[used]).any() or not values[used].any():
                return None
            if not plan.randoms:
                return statistics.of_grid(values[used], plan.levels(used))
            return statistics.of_sample(values[used], {key: x[used % plan.samples] for key, x in plan.draws.items()})

        return Group(at, len(rows), len(used), of(self.fem_n_bar), of(self.fem_load), of(self.fem_load_factor))

    @property
    def warnings(self) -> tuple[str, ...]:
        """What a user must know before relying on the statistics."""
        whole = f"of {len(self):,} {self.plan.noun}"
        rows = (f"{count:,} {whole}, the first with: {text}" for text, count in self.cautions.items())
        return (*(self.plan.table.warnings if self.plan.table else ()), *_plan_warnings(self.plan), *rows)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, or may surprise, and needs no action."""
        found = list(self.plan.typical.remarks) if self.plan.typical else []
        found += self.plan.table.notes if self.plan.table else []
        higher = (self.fem_highest_load > self.fem_load) | (self.fem_highest_load_factor > self.fem_load_factor)
        if count := int(higher.sum()):
            title = "fem_highest_load" + "_factor" * self.plan.has_load_factor
            found.append(
                f"{count:,} {self.plan.noun} have two maxima. The first is the answer, and {title} the second."
            )
        return tuple(found)

    def to_dict(self) -> dict[str, Any]:
        """The object that `crosscheck study --json` prints."""
        plan = self.plan
        sample = {"samples": plan.samples, "seed": plan.seed, "sampling": plan.sampling} if plan.randoms else {}
        groups = [asdict(group) | {"at": {key: _strict(x) for key, x in group.at.items()}} for group in self.groups]
        return {
            **STAMP,
            "name": plan.name,
            "columns": len(self),
            "resumed": self.resumed,
            "tolerance": self.tolerance,
            **sample,
            "units": plan.units,
            "counts": self.counts,
            "reasons": dict(self.reasons),
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "confidence": statistics.CONFIDENCE,
            "groups": groups,
        }


def _strict(value: Any) -> Any:
    """JSON has no NaN, which a grid may list."""
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _plan_warnings(plan: Plan) -> Iterator[str]:
    sampled = [random.key.name for random in plan.randoms]
    varied = [variable.key.name.removeprefix("column.") for variable in plan.variables if variable.key.sets_length]
    given = varied or list(plan.case.get("column", {}))
    for key, causes in (("lambda_bar", ("section.", "material.E", "material.fy")), ("slenderness", ("section.",))):
        moving = [name for name in sampled if name.startswith(causes)]
        if key in given and moving:
            yield (
                f"Each sample has its {key} exactly, so its length changes with {' and '.join(moving)}. "
                "For the scatter of one member, give column.length."
            )
    if plan.randoms and plan.sampling == "sobol" and plan.samples & (plan.samples - 1):
        yield f"Sobol points are evenly spread only in powers of two, such as {1 << plan.samples.bit_length()} samples."
