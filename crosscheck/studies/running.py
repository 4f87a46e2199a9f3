"""Running a study: handing out its rows, and writing them in order as they come back."""

from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import AbstractContextManager, ExitStack, closing, nullcontext
from functools import partial
from os import PathLike
from pathlib import Path

import numpy as np

from crosscheck.cases.toml_file import Source
from crosscheck.parallel import workers as pools
from crosscheck.parallel.dispatch import in_order
from crosscheck.studies.output import resumed
from crosscheck.studies.planning.job import solve
from crosscheck.studies.planning.study_file import read_plan, require_columns
from crosscheck.studies.planning.variables import whole_number
from crosscheck.studies.records import Records
from crosscheck.studies.results.view import Study
from fibre import InputError
from fibre.collapse import require_tolerance
from fibre.errors import require_positive


def study(
    file: Source,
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
    """Cross-check every column of a study file, or of a mapping in the form of one.

    Rows stream to the CSV `out`, if it is given, and a run that was stopped goes on from there.
    They are solved by `workers` processes (one a core by default), by any `executor`, or by the cluster of a
    Dask `scheduler` that must answer within `timeout` seconds. A small study stays in this process, unless
    `processes` is true. The rows are the same on all. `progress` is told how many are done, and of how many.
    """
    require_tolerance(tolerance)
    require_positive(timeout=timeout)
    if workers is not None:
        workers = whole_number("workers", workers, 1, 4096)
    if processes + (executor is not None) + (scheduler is not None) > 1:
        raise InputError("", "processes, a scheduler and an executor each say where to solve", "choose one")
    plan = read_plan(file)
    job = plan.job(tolerance)
    require_columns(plan, job)
    records = Records(len(plan), len(plan.titles))

    def pool() -> AbstractContextManager[pools.Pool]:
        if executor is not None:
            return nullcontext(pools.borrowed(executor, workers))
        if scheduler is not None:
            return pools.cluster(scheduler, timeout)
        return pools.local(workers, at_once=processes)

    def task(start: int, stop: int) -> Callable[[], str]:
        return partial(solve, job, plan.rows(np.arange(start, stop)))

    with ExitStack() as stack:
        append = stack.enter_context(resumed(Path(out), plan, job.mark, records)) if out else lambda text: None
        found, report = records.count, progress or (lambda done, total: None)
        report(found, len(plan))
        if found < len(plan):
            lines = in_order(stack.enter_context(pool()), task, range(found, len(plan)))
            for text in stack.enter_context(closing(lines)):
                append(text)
                records.add(text)
                report(records.count, len(plan))
    return Study.of(plan, tolerance, records, found)
