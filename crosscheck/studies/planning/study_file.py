"""From a study file to a `Plan`. A fault of the file is bad input; a fault of one sample is left to its row."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from crosscheck.case_tables.keys import Key
from crosscheck.cases.case_file import TOP, require_tables
from crosscheck.cases.frames import building, is_frame
from crosscheck.cases.hints import hint
from crosscheck.cases.suspect_inputs.stated import is_stated
from crosscheck.cases.toml_file import Source, quoting, read_source
from crosscheck.studies.planning.job import Job
from crosscheck.studies.planning.plan import SAMPLINGS, Plan
from crosscheck.studies.planning.table import ROW, CaseTable, read_case_table
from crosscheck.studies.planning.variables import Levels, Random, require_known, variable, whole_number
from crosscheck.studies.rows import TITLES
from fibre import InputError

MOST_COLUMNS = 10_000_000
_PROBES = 500  # Rows that are tried before a file is said to make no column.
_MEASURED = ("from", "to", "mean", "sd", "std", "low", "high", "min", "max")


def read_plan(source: Source) -> Plan:
    """The study that a file or a mapping describes."""
    case, file = read_source(source, "study")
    try:
        _require_tables(case)
        lines, options = list(_lines(case.pop("vary", {}))), case.pop("study", {})
        variables = _variables(lines, case)
        stated = frozenset(
            each.key.name for each, (_, given) in zip(variables, lines, strict=True) if _has_units(given)
        )
        try:
            settings = _settings(options, any(isinstance(each, Random) for each in variables))
        except InputError as error:
            raise error.within("study") from None
        if table := _table(options, case, file, variables):
            variables = (Levels(ROW, table.rows), *variables)
        size = math.prod(len(each.values) for each in variables if isinstance(each, Levels)) * settings[0]
        if size > MOST_COLUMNS:
            fix = f"a study holds {MOST_COLUMNS:,}: split it, or take fewer values or samples"
            raise InputError("vary", f"this makes {size:,} columns", fix)
    except InputError as error:
        raise error.within(file=str(file)) from None
    return Plan(str(case.get("name", file.stem.strip("<>"))), file, case, variables, *settings, stated, table)


def _table(
    options: Mapping[str, Any], case: Mapping[str, Any], file: Path, variables: Sequence[Levels | Random]
) -> CaseTable | None:
    if "table" not in options:
        return None
    if not isinstance(options["table"], str):
        raise InputError("study.table", "this is no name of a file", 'write table = "cases.csv"')
    sheet, taken = options.get("sheet"), [*TITLES, *(each.key.name for each in variables)]
    table = read_case_table(file.parent / options["table"], sheet and str(sheet), case, file, taken)
    for place, each in product(table.places, variables):
        if _overlap(Key(str(place)), each.key):
            raise InputError(
                f'vary."{each.key.name}"', f"the table gives {place}, which sets the same thing", "keep one"
            )
    return table


def require_columns(plan: Plan, job: Job) -> None:
    """Refuse a study that makes no column at all, unless the varied values are what is wrong."""
    indices = np.random.default_rng(0).choice(len(plan), min(len(plan), _PROBES), replace=False)
    faults: list[InputError] = []
    for row in plan.rows(np.sort(indices)):
        try:
            job.column(row)
        except InputError as error:
            faults.append(error)
        else:
            return
    varied = {name.lower() for each in plan.variables for name in (each.key.name, each.key.whole)}
    for fault in faults:
        if fault.key.lower() not in varied or fault.problem.startswith("this key"):
            if plan.table:
                problem = "\n  ".join(
                    [f"{fault.problem}, and no row of {plan.table.name} makes a case", *plan.table.warnings]
                )
                raise InputError(fault.key, problem, fault.fix, str(plan.file))
            with quoting(plan.file):
                raise InputError(fault.key, fault.problem, fault.fix, str(plan.file))


def _require_tables(case: Mapping[str, Any]) -> None:
    own = {key: table for key, table in case.items() if key not in ("vary", "study")}
    require_known(case, (*(building.TOP if is_frame(case) else TOP), "vary", "study"))
    if is_frame(case):
        building.require_tables(own)
    else:
        require_tables(own, needed=())
    for name in "vary", "study":
        if not isinstance(case.get(name, {}), dict):
            raise InputError(name, "this must be a table", f"write [{name}] on a line of its own, and its keys below")
    if not case.get("vary") and "table" not in case.get("study", {}):
        fix = 'add [vary] with a line such as "column.lambda_bar" = [0.5, 1.0], or a table, or use crosscheck run'
        raise InputError("vary", "nothing is varied", fix)


def _lines(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, object]]:
    """The lines of [vary]. TOML reads a dotted key without quotes as tables within tables."""
    for key, value in table.items():
        name = prefix + key
        if isinstance(value, dict) and value and _leads_on(name, value):
            yield from _lines(value, f"{name}.")
        else:
            yield name, value


def _leads_on(name: str, table: Mapping[str, Any]) -> bool:
    """Whether this table is a further part of a key's name, and not yet its range or its distribution."""
    if "distribution" in table:
        return False
    return "." not in name or any(isinstance(value, dict | list) for value in table.values())


def _has_units(given: object) -> bool:
    """Whether each value of a line of [vary] has a unit, or is 0."""
    values = [given[key] for key in _MEASURED if key in given] if isinstance(given, dict) else given
    return isinstance(values, list) and all(is_stated(value) or not value for value in values)


def _variables(lines: Sequence[tuple[str, object]], case: Mapping[str, Any]) -> tuple[Levels | Random, ...]:
    variables: list[Levels | Random] = []
    for name, given in lines:
        try:
            key = Key.known(name, case)
            for other in (each.key for each in variables):
                if _overlap(key, other):
                    raise InputError("", f"{other.name} is varied already, and sets the same thing", "keep one")
            variables.append(variable(key, given, case))
            if key.name.endswith((".case", ".type")) and isinstance(variables[-1], Random):
                raise InputError("", "this number names a choice, so it has no distribution", "list its values")
        except InputError as error:
            problem = f"{error.key}: {error.problem}" if error.key else error.problem
            raise InputError(f'vary."{name}"', problem, error.fix) from None
    return tuple(variables)


def _overlap(one: Key, other: Key) -> bool:
    shorter, longer = sorted([f"{one.name}.", f"{other.name}."], key=len)
    return longer.startswith(shorter) or (one.sets_length and other.sets_length)


def _settings(table: Mapping[str, Any], sampled: bool) -> tuple[int, int, str]:
    require_known(table, ("samples", "seed", "sampling", "table", "sheet"))
    if sampled and "samples" not in table:
        raise InputError("samples", "a distribution needs a number of samples", "add [study] with samples = 1000")
    samples = whole_number("samples", table.get("samples", 1), 1, MOST_COLUMNS)
    seed = whole_number("seed", table.get("seed", 0), 0, 2**63 - 1)
    sampling = re.sub(r"[\s_]+", "-", str(table.get("sampling", SAMPLINGS[0])).strip().lower())
    sampling = {"lhs": "latin-hypercube"}.get(sampling, sampling)
    if sampling not in SAMPLINGS:
        raise InputError("sampling", f'"{table["sampling"]}" is not known', hint(sampling, SAMPLINGS))
    return samples if sampled else 1, seed, sampling
