"""Handing rows out to workers, and taking their results back in order."""

import time
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Future, wait
from functools import partial
from typing import TypeVar

from crosscheck.parallel.workers import Pool
from fibre import InputError

_TASK_SECONDS = 0.2  # Long enough to hide the cost of a task, and short enough for Ctrl-C.
_MOST_ROWS = 128  # In a task.
_MOST_WAITING = 32  # Tasks that this process may finish ahead of a slow one, which bounds the memory.
_WATCH_SECONDS = 2.0

Result = TypeVar("Result")


def in_order(
    pool: Pool, task: Callable[[int, int], Callable[[], Result]], rows: range
) -> Generator[Result, None, None]:
    """The result of `task(start, stop)()` for successive parts of `rows`. A task must be picklable.

    The first tasks have one row, and show how many rows make a task. A pool that `takes_part` solves them in this
    process. Its other processes start only once the time that is left is worth it.
    """
    pending: deque[Future[tuple[Result, float]]] = deque()
    start, size, returned, seconds_each = rows.start, 1, 0, 0.0

    def next_task() -> Callable[[], tuple[Result, float]]:
        nonlocal start
        count = max(1, min(size, (rows.stop - start) // (6 * pool.workers)))  # The last tasks end together.
        start += count
        return partial(_timed, task(start - count, start), count)

    try:
        while start < rows.stop or pending:
            if seconds_each * (rows.stop - start) >= pool.least_seconds:
                room = min(2 * pool.workers + returned, pool.tasks) - sum(not future.done() for future in pending)
                for _ in range(min(room, pool.tasks + _MOST_WAITING - len(pending))):
                    if start < rows.stop:
                        pending.append(pool.executor.submit(next_task()))
                pool = pool._replace(least_seconds=0.0)
            if pending and pending[0].done():
                result, seconds = pending.popleft().result()
                # The first task of all may have had to compile the solvers.
                seconds_each, returned = seconds if returned else 0.0, returned + 1
                size = int(_TASK_SECONDS / max(seconds, _TASK_SECONDS / _MOST_ROWS))
                yield result
            elif pool.takes_part and start < rows.stop and len(pending) < pool.tasks + _MOST_WAITING:
                pending.append(Future())
                pending[-1].set_result(next_task()())
                size = int(_TASK_SECONDS / max(pending[-1].result()[1], _TASK_SECONDS / _MOST_ROWS))
            elif not (wait([pending[0]], _WATCH_SECONDS).done or pending[0].done()):
                pool.watch()
    except InputError:
        raise
    except Exception as error:  # A row's own failure is in its result, so this is the workers'.
        pool.watch()
        problem = f"the workers failed ({type(error).__name__}: {str(error)[:200]})"
        fix = "check their memory and installation, and run it again: a study goes on where it stopped"
        raise InputError("", problem, fix) from error
    finally:
        for future in pending:
            future.cancel()


def _timed(task: Callable[[], Result], rows: int) -> tuple[Result, float]:
    """A task's result, and the seconds that each of its rows took."""
    start = time.perf_counter()
    return task(), (time.perf_counter() - start) / rows
