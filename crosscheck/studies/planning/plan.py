"""A study's columns, in their fixed order: the grid as nested loops, and within each of its points the samples."""

import hashlib
import json
import math
import warnings
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from crosscheck.case_tables.keys import Key
from crosscheck.cases.frames import is_frame
from crosscheck.studies.planning.job import Job, digest
from crosscheck.studies.planning.suspect_distributions import suspect_distributions, typical
from crosscheck.studies.planning.table import ROW, CaseTable
from crosscheck.studies.planning.variables import Levels, Random
from crosscheck.version import VERSION
from fibre import Column, Frame, InputError
from fibre.runtime.compiling import Floats, Integers

SAMPLINGS = ("latin-hypercube", "sobol", "random")
_FILE_KEYS = ("mesh", "file")
_MAY_BE_SMALL = ("column.", "loads.", "lateral.", "brace.")  # Here a unit tells a small value from a mistake.

Row = tuple[Any, ...]


@dataclass(frozen=True, eq=False)
class Plan:
    """A study file, read and checked. Every point of the grid gets the same `samples` random values.

    The keys in `stated` had a unit on each of their values. The rows of a `table` are the first variable.
    """

    name: str
    file: Path
    case: Mapping[str, Any]
    variables: tuple[Levels | Random, ...]
    samples: int
    seed: int
    sampling: str
    stated: frozenset[str] = frozenset()
    table: CaseTable | None = None

    @cached_property
    def grids(self) -> tuple[Levels, ...]:
        return tuple(variable for variable in self.variables if isinstance(variable, Levels))

    @cached_property
    def randoms(self) -> tuple[Random, ...]:
        return tuple(variable for variable in self.variables if isinstance(variable, Random))

    @property
    def names(self) -> list[str]:
        return [variable.key.name for variable in self.variables]

    @property
    def titles(self) -> list[str]:
        """Those of the varied values in the CSV."""
        return [*self.names[:1], *(self.table.units if self.table else ()), *self.names[1:]]

    @cached_property
    def units(self) -> dict[str, str]:
        """The unit in which the CSV has each varied key. "L" stands for fractions of the length, and "" for none."""
        fractions = [random.key.name for random in self.randoms if random.of_length]
        words = [grid.key.name for grid in self.grids if all(isinstance(value, str) for value in grid.values)]
        units = {each.key.name: each.key.unit(self.case) for each in self.variables if each.key != ROW}
        return (
            units
            | dict(self.table.units if self.table else {})
            | dict.fromkeys(fractions, "L")
            | dict.fromkeys(words, "")
        )

    @property
    def is_frame(self) -> bool:
        """Whether each row is a frame."""
        return is_frame(self.case)

    @property
    def noun(self) -> str:
        """What its rows are."""
        return "frames" if self.is_frame else "members" if self.has_load_factor else "columns"

    @property
    def has_load_factor(self) -> bool:
        """Whether the results are load factors, as they are with [loads]."""
        if self.table and all(any(place.table.startswith("loads") for place in row.own) for row in self.table.rows):
            return True
        return self.is_frame or "loads" in self.case or any(name.startswith("loads.") for name in self.names)

    def __len__(self) -> int:
        return math.prod(len(grid.values) for grid in self.grids) * self.samples

    @cached_property
    def draws(self) -> dict[str, Floats]:
        """The sample of each random key. It has nine figures, so that the CSV shows exactly what was solved."""
        if not self.randoms:
            return {}
        probabilities = np.clip(self._unit_cube(), 2.0**-53, 1 - 2.0**-53)
        return {
            random.key.name: np.fromiter((float(f"{value:.9g}") for value in random.quantile(p)), float)
            for random, p in zip(self.randoms, probabilities.T, strict=True)
        }

    def _unit_cube(self) -> Floats:
        generator = np.random.default_rng(self.seed)
        if self.sampling == "random":
            return generator.random((self.samples, len(self.randoms)))
        from scipy.stats import qmc

        engine = qmc.Sobol if self.sampling == "sobol" else qmc.LatinHypercube
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "The balance properties")  # The study's own warnings say so.
            return np.asarray(engine(len(self.randoms), seed=generator).random(self.samples))

    def levels(self, indices: Integers) -> dict[str, Integers]:
        """For each key of the grid, which of its values these rows have."""
        places = np.unravel_index(indices, [*(len(grid.values) for grid in self.grids), self.samples])
        return {grid.key.name: place for grid, place in zip(self.grids, places, strict=False)}

    def rows(self, indices: Integers) -> list[Row]:
        """The values of the varied keys in these rows."""
        levels = self.levels(indices)
        columns = [
            [variable.values[level] for level in levels[name].tolist()]
            if isinstance(variable, Levels)
            else self.draws[name][indices % self.samples].tolist()
            for name, variable in zip(self.names, self.variables, strict=True)
        ]
        return list(zip(*columns, strict=True))

    def job(self, tolerance: float) -> Job:
        """What a worker needs beside its rows, with a mark that tells this study from every other."""
        files = {name: digest(self.file.parent / name) for name in self._file_names()}
        case = {key: value for key, value in self.case.items() if key != "name"}
        variables = [asdict(variable) for variable in self.variables]
        settings = [self.samples, self.seed, self.sampling] if self.randoms else []
        # Not the version: a later one must still open this study's rows, each of which has its own error bound.
        whole = [case, variables, settings, tolerance, files]
        whole += [[self.titles, [row.cells for row in self.table.rows]]] if self.table else []
        mark = "s" + hashlib.sha256(json.dumps(whole, sort_keys=True, default=str).encode()).hexdigest()[:11]
        suspect_inputs = (
            suspect_distributions(self.randoms, self.case, self.typical, self.stated) if self.typical else ()
        )
        return Job(
            self.case,
            self.file.absolute(),
            self._targets,
            tolerance,
            files,
            VERSION,
            mark,
            tuple(suspect_inputs),
            self._stated_units,
        )

    @cached_property
    def typical(self) -> Column | Frame | None:
        """The case with the first value of each grid and a typical one of each distribution, if that makes one."""
        row = [typical(each) if isinstance(each, Random) else each.values[0] for each in self.variables]
        try:
            return Job(self.case, self.file, self._targets, stated=self._stated_units).column(row)
        except InputError:  # The rows will say what is wrong.
            return None

    @property
    def _targets(self) -> tuple[Key | Random, ...]:
        return tuple(variable if isinstance(variable, Random) else variable.key for variable in self.variables)

    @property
    def _stated_units(self) -> dict[str, str]:
        return {
            name: self.units[name] for name in self.stated if name.startswith(_MAY_BE_SMALL) and self.units[name] != "L"
        }

    def _file_names(self) -> list[str]:
        """The meshes and test curves that the columns are read from."""
        tables = [table for value in self.case.values() for table in (value if isinstance(value, list) else [value])]
        members = [table for table in tables if isinstance(table, dict) and self.is_frame]
        tables += [member.get(name) for member in members for name in ("section", "material")]
        names = [table.get(key) for table in tables if isinstance(table, dict) for key in _FILE_KEYS]
        names += [name for grid in self.grids if grid.key.name.endswith(_FILE_KEYS) for name in grid.values]
        for row in self.table.rows if self.table else ():
            names += [value for place, value in row.own.items() if place.key in _FILE_KEYS]
        return [name for name in names if isinstance(name, str)]
