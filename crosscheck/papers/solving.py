"""Comparing many columns on threads, and keeping every comparison."""

import itertools
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from crosscheck.comparison import Comparison, compare
from fibre import Column
from fibre.collapse import require_tolerance

_MOST_THREADS = 4  # The kernels release the interpreter's lock, but the work between them does not.


class Solver:
    """The `Solve` that papers are given. It calls `tick` after each column.

    A column that is asked for again is not solved again. One that takes another's name is renamed.
    """

    def __init__(self, tolerance: float = 1e-3, tick: Callable[[], None] = lambda: None) -> None:
        require_tolerance(tolerance)
        self.tolerance, self._tick = tolerance, tick
        self._asked: dict[str, tuple[Column, float]] = {}
        self._solved: dict[str, Comparison] = {}

    @property
    def comparisons(self) -> tuple[Comparison, ...]:
        """Everything that has been solved, in the order in which it was asked for."""
        return tuple(self._solved.values())

    def __call__(self, columns: Sequence[Column], tolerance: float | None = None) -> list[Comparison]:
        names = [self._register(column, tolerance or self.tolerance) for column in columns]
        new = [name for name in dict.fromkeys(names) if name not in self._solved]
        with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as pool:
            for name, comparison in zip(new, pool.map(self._compare, new), strict=True):
                self._solved[name] = comparison
                self._tick()
        return [self._solved[name] for name in names]

    def _register(self, column: Column, tolerance: float) -> str:
        names = (column.name if count == 1 else f"{column.name} ({count})" for count in itertools.count(1))
        return next(name for name in names if self._asked.setdefault(name, (column, tolerance)) == (column, tolerance))

    def _compare(self, name: str) -> Comparison:
        column, tolerance = self._asked[name]
        return compare(column if column.name == name else replace(column, name=name), tolerance)
