"""How much longer than the median the slowest of many columns takes to cross-check, as a row of a study.

    python -m benchmarks.slowest [--columns 1000] [--seed S]

One sample has the four kinds of column of `study_scaling`. The other is that of `honest_bounds`, which reaches from
stubs to very slender columns. A time is the better of two, on a column that is stated anew.
"""

import argparse
import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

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


def report(label, timed):
    times = [each for each, _ in timed]
    median, (longest, column) = statistics.median(times), max(timed, key=lambda pair: pair[0])
    print(
        f"{label}: {len(times)} columns, median {1e3 * median:.1f} ms. The slowest takes {longest / median:.0f} times "
        f"that ({column.name}, λ̄ = {column.lambda_bar:.2f}), and {sum(t > 30 * median for t in times)} take over 30."
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--columns", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    samples = {
        "A study's columns": study_columns(options.columns),
        "Random columns": (draw(options.seed, index) for index in range(options.columns)),
    }
    for label, columns in samples.items():
        timed = [(min(seconds(column), seconds(column)), column) for column in columns]
        report(label, timed)
        report("  without a plateau", [pair for pair in timed if not pair[1].fibre_section.has_plateau])


if __name__ == "__main__":
    main()
