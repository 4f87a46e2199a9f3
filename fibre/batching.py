"""Solving many members in few calls of a kernel, so that threads seldom wait for the interpreter's lock.

A solver is written for one member, as a coroutine that awaits `call` wherever it needs its kernel. `together` runs
many such tasks in step, and gives each kernel all their tables at once. It holds no numerics, and no event loop.
"""

import types
from collections.abc import Callable, Collection, Coroutine, Generator, Iterable
from itertools import islice
from typing import Any, TypeVar

import numpy as np

from fibre.compiling import Integers, Records
from fibre.turns import out_of_turn

_AT_ONCE = 384  # Tasks. Each holds all its meshes until it ends, and more of them would be no quicker.

Result = TypeVar("Result")
Task = Coroutine[Any, Any, Result]
Tables = tuple[Any, ...]  # Arrays. The last has a row for each result that is wanted.

# It takes the tables of several jobs, end to end. Row j of the integers has the row at which job j begins in each.
Kernel = Callable[[Any, Integers], list[Result]]


@types.coroutine
def call(kernel: Kernel[Result], tables: Tables) -> Generator[Any, list[Result], list[Result]]:
    """Await a kernel's results for one job."""
    return (yield kernel, tables)


def alone(task: Task[Result]) -> Result:
    """The result of one task."""
    found = None
    while True:
        try:
            kernel, tables = task.send(found)
        except StopIteration as end:
            return end.value  # type: ignore[no-any-return]
        found = out_of_turn(kernel, tables, np.array([(0,) * len(tables), tuple(map(len, tables))], np.int64))


def together(tasks: Iterable[Task[Result]]) -> list[Result]:
    """The results of many tasks, each exactly as it would be `alone`."""
    results: list[Result] = []
    tasks = iter(tasks)
    while found := _in_step(islice(tasks, _AT_ONCE)):
        results += found
    return results


def _in_step(tasks: Iterable[Task[Result]]) -> list[Result]:
    results: dict[int, Result] = {}
    ready: Iterable[tuple[int, Task[Result], Any]] = ((number, task, None) for number, task in enumerate(tasks))
    while ready:
        waiting: dict[Kernel[Any], list[tuple[int, Task[Result], Tables]]] = {}
        for number, task, found in ready:
            try:
                kernel, tables = task.send(found)
                waiting.setdefault(kernel, []).append((number, task, tables))
            except StopIteration as end:
                results[number] = end.value
        calls = [(kernel, *_stacked([tables for _, _, tables in jobs])) for kernel, jobs in waiting.items()]
        rows = iter(out_of_turn(_one_after_another, calls) if calls else ())
        ready = [
            (n, task, list(islice(rows, len(tables[-1])))) for jobs in waiting.values() for n, task, tables in jobs
        ]
    return [results[number] for number in range(len(results))]


def _one_after_another(calls: Iterable[tuple[Kernel[Any], Tables, Integers]]) -> list[Any]:
    return [row for kernel, tables, starts in calls for row in kernel(tables, starts)]


def _stacked(jobs: Collection[Tables]) -> tuple[Tables, Integers]:
    kinds = list(zip(*jobs, strict=True))
    sizes = np.array([(0, *map(len, kind)) for kind in kinds], np.int64)
    return tuple(map(_joined, kinds)), np.ascontiguousarray(sizes.cumsum(axis=1).T)


def _joined(tables: Tables) -> Records:
    """`numpy.concatenate` would take many times as long, to compare the fields of every record."""
    joined = bytearray().join(map(np.ndarray.tobytes, tables))
    return np.frombuffer(joined, tables[0].dtype).reshape(-1, *tables[0].shape[1:])
