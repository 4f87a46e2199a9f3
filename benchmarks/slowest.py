"""How much longer than the median the slowest of many cases takes. A column is cross-checked as a row of a study is.

    python -m benchmarks.slowest [--columns 1000] [--frames 0] [--seed S]

One sample has the four kinds of column of `study_scaling`. The other is that of `honest_bounds`, which reaches from
stubs to very slender columns. A time is the better of two, on a column that is stated anew. Random frames
are solved by `fem` alone, and a second time only if the first took under a second.
"""

import argparse
import statistics
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

import fem
from benchmarks.frame_sampling import draw_frame
from benchmarks.sampling import draw
from benchmarks.study_scaling import KINDS, STUDY
from crosscheck.comparison.accounting import cross_check
from crosscheck.studies.planning.study_file import read_plan


def study_columns(count):
    with tempfile.TemporaryDirectory() as folder:
        for kind, tables in KINDS.items():
            file = Path(folder, f"{kind}.toml")
            file.write_text(STUDY.format(*tables, max(count // (2 * len(KINDS)), 1)), encoding="utf-8")
            plan = read_plan(file)
            yield from map(plan.job(1e-3).column, plan.rows(np.arange(len(plan))))


def seconds(column):
    start = time.perf_counter()
    cross_check(replace(column))
    return time.perf_counter() - start


def by_fem(make):
    """The seconds, and the case."""
    times = []
    while len(times) < 2 and sum(times) < 1:
        case, start = make(), time.process_time()
        fem.collapse(case)
        times.append(time.process_time() - start)
    return min(times), case


def has_plateau(case):
    return (case.deformable[0].section if isinstance(case, fem.Frame) else case.fibre_section).has_plateau


def report(label, timed):
    times = [each for each, _ in timed]
    median, (longest, column) = statistics.median(times), max(timed, key=lambda pair: pair[0])
    print(
        f"{label}: {len(times)} cases, median {1e3 * median:.1f} ms. The slowest takes {longest / median:.0f} times "
        f"that ({column.name}), and {sum(t > 30 * median for t in times)} take over 30."
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--columns", type=int, default=1000)
    parser.add_argument("--frames", type=int, default=0)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    samples = {
        "A study's columns": study_columns(options.columns),
        "Random columns": (draw(options.seed, index) for index in range(options.columns)),
    }
    timings = {
        label: [(min(seconds(column), seconds(column)), column) for column in columns]
        for label, columns in (samples.items() if options.columns else ())
    }
    if options.frames:
        fem.collapse(draw_frame(0, 0))  # Compiling is not timed.
        timings["Frames"] = [by_fem(partial(draw_frame, options.seed, index)) for index in range(options.frames)]
    for label, timed in timings.items():
        report(label, timed)
        report("  without a plateau", [pair for pair in timed if not has_plateau(pair[1])])


if __name__ == "__main__":
    main()
