"""Running a study: handing out its rows, and writing them in order as they come back."""

from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Executor, Future, wait
from contextlib import AbstractContextManager, ExitStack, closing, nullcontext
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from crosscheck.studies import workers as pools
from crosscheck.studies.output import resumed
from crosscheck.studies.plan import Plan
from crosscheck.studies.records import Records
from crosscheck.studies.relay import Relay
from crosscheck.studies.solving import Job, Solved, solve, solving
from crosscheck.studies.study_file import read_plan, require_columns
from crosscheck.studies.study_view import Study
from crosscheck.studies.variables import whole_number
from fibre import InputError
from fibre.collapse import require_tolerance
from fibre.errors import require_positive

_TASK_SECONDS = 0.2  # Long enough to hide the cost of a task, and short enough for Ctrl-C.
_MOST_ROWS = 128
_WATCH_SECONDS = 2.0


def study(
    file: str | PathLike[str],
    out: str | PathLike[str] | None = None,
    *,
    tolerance: float = 1e-3,
    workers: int | None = None,
    processes: bool = False,
    executor: Executor | None = None,
    scheduler: str | None = None,
    timeout: float = 15.0,
    progress: Callable[[int, int], object] | None = None,
) -> Study:
    """Cross-check every column of a study file.

    Rows stream to the CSV `out`, if it is given, and a run that was stopped goes on from there.
    They are solved by `workers` threads or `processes` (one a core by default), by any `executor`, or by
    the cluster of a Dask `scheduler` that must answer within `timeout` seconds. The rows are the same
    on all. `progress` is called with the number of rows done and the total.
    """
    require_tolerance(tolerance)
    require_positive(timeout=timeout)
    if workers is not None:
        workers = whole_number("workers", workers, 1, 4096)
    if processes + (executor is not None) + (scheduler is not None) > 1:
        raise InputError("", "processes, a scheduler and an executor each say where to solve", "choose one")
    plan = read_plan(Path(file))
    job = plan.job(tolerance)
    require_columns(plan, job)
    records = Records(len(plan), len(plan.variables))

    def pool() -> AbstractContextManager[pools.Pool]:
        if executor is not None:
            return nullcontext(pools.borrowed(executor, workers))
        if scheduler is not None:
            return pools.cluster(scheduler, timeout)
        solve(job, plan.rows(np.array([records.count])))  # If the solvers must be compiled, it happens once, here.
        return pools.local(min(workers or pools.cores(), len(plan) - records.count), processes)

    with ExitStack() as stack:
        append = stack.enter_context(resumed(Path(out), plan, job.mark, records)) if out else lambda text: None
        found, report = records.count, progress or (lambda done, total: None)
        report(found, len(plan))
        if found < len(plan):
            for text in stack.enter_context(closing(_in_order(stack.enter_context(pool()), plan, job, found))):
                append(text)
                records.add(text)
                report(records.count, len(plan))
    return Study.of(plan, tolerance, records, found)


def _in_order(pool: pools.Pool, plan: Plan, job: Job, start: int) -> Generator[str, None, None]:
    """The lines from row `start` on. Only a few tasks are out at a time, which bounds the memory.

    The first tasks have one row, and show how many rows make a batch. So the queue fills only as they come back.
    """
    pending: deque[Future[Solved]] = deque()
    size, total, room = 1, len(plan), 2 * pool.workers
    work: Callable[..., Any] = solving if isinstance(pool.executor, Relay) else solve
    try:
        while start < total or pending:
            while start < total and len(pending) < room:
                stop = start + max(1, min(size, (total - start) // (2 * pool.workers)))  # The last end together.
                pending.append(pool.executor.submit(work, job, plan.rows(np.arange(start, stop))))
                start = stop
            while not (wait([pending[0]], _WATCH_SECONDS).done or pending[0].done()):
                pool.watch()
            solved = pending.popleft().result()
            size = int(_TASK_SECONDS / max(solved.seconds_each, _TASK_SECONDS / _MOST_ROWS))
            room = min(room + 1, pool.tasks)
            yield solved.text
    except InputError:
        raise
    except Exception as error:  # A sample's own failure is in its row, so this is the workers'.
        pool.watch()
        problem = f"the workers failed ({type(error).__name__}: {str(error)[:200]})"
        fix = "check their memory and installation, and run the study again: it goes on where it stopped"
        raise InputError("", problem, fix) from error
    finally:
        for future in pending:
            future.cancel()
