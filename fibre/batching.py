"""Solving many members in few calls of a kernel, so that threads seldom wait for the interpreter's lock.

A solver is written for one member, as a task: a coroutine that awaits `call` wherever it needs its kernel. `in_step`
runs many tasks, and gives each kernel all their tables at once. It is itself a batch: a coroutine that sets such long
calls `aside`, for whoever runs it to make, on this thread or another. There are no numerics here, and no event loop.
"""

import time
import types
from collections.abc import Callable, Collection, Coroutine, Generator, Iterable
from functools import lru_cache, partial
from itertools import islice
from typing import Any, TypeVar, cast

import numpy as np

from fibre.compiling import Integers, Records
from fibre.garbage import without_collecting

_AT_ONCE = 384  # Tasks. Each holds all its meshes until it ends, and more of them would be no quicker.

Result = TypeVar("Result")
Task = Coroutine[Any, Any, Result]
Batch = Coroutine[Callable[[], Any], Any, Result]  # It is sent what each function that it yields returns.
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
        found = kernel(tables, _one_job(*map(len, tables)))


@lru_cache(maxsize=256)
def _one_job(*lengths: int) -> Integers:
    return np.array([(0,) * len(lengths), lengths], np.int64)


def together(tasks: Iterable[Task[Result]]) -> list[Result]:
    """The results of many tasks, each exactly as it would be `alone`."""
    results: list[Result] = []
    tasks = iter(tasks)
    while found := finish(in_step(islice(tasks, _AT_ONCE))):
        results += found
    return results


async def in_step(tasks: Iterable[Task[Result]]) -> list[Result]:
    """The same, as a batch."""
    results: dict[int, Result] = {}
    ready: Iterable[tuple[int, Task[Result], Any]] = ((number, task, None) for number, task in enumerate(tasks))
    while True:
        waiting: dict[Kernel[Any], list[tuple[int, Task[Result], Tables]]] = {}
        for number, task, found in ready:
            try:
                kernel, tables = task.send(found)
                waiting.setdefault(kernel, []).append((number, task, tables))
            except StopIteration as end:
                results[number] = end.value
        if not waiting:
            return [results[number] for number in range(len(results))]
        calls = [(kernel, *_stacked([tables for _, _, tables in jobs])) for kernel, jobs in waiting.items()]
        rows = iter(await aside(partial(_one_after_another, calls)))
        ready = [(n, task, list(islice(rows, len(own[-1])))) for jobs in waiting.values() for n, task, own in jobs]


@types.coroutine
def aside(work: Callable[[], Result]) -> Generator[Callable[[], Any], Any, Result]:
    """Within a batch, await work that hardly needs the interpreter. What it raises is raised here."""

    def attempt() -> tuple[Result | None, Exception | None]:
        try:
            return work(), None
        except Exception as error:
            return None, error

    found, error = yield attempt
    if error:
        raise error
    return cast(Result, found)


def finish(batch: Batch[Result]) -> Result:
    """The result of a batch, all on this thread."""
    found = None
    while True:
        try:
            work = batch.send(found)
        except StopIteration as end:
            return cast(Result, end.value)
        found = work()


@types.coroutine
def timed(batch: Batch[Result]) -> Generator[Callable[[], Any], Any, tuple[Result, float]]:
    """Await a batch, and the seconds that were spent on it, without those in which it waited for a thread."""
    seconds, found = 0.0, None

    def clocked(work: Callable[[], Any]) -> Any:
        nonlocal seconds
        start = time.perf_counter()
        try:
            return work()
        finally:
            seconds += time.perf_counter() - start

    while True:
        try:
            with without_collecting():  # A batch keeps many objects alive, and they have no cycles.
                work = clocked(partial(batch.send, found))
        except StopIteration as end:
            return end.value, seconds
        found = yield partial(clocked, work)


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
