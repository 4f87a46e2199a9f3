"""How the time and memory of reading and fitting a test curve grow with its rows.

Run `python benchmarks/table_scaling.py [ROWS...]`. Ten times the rows should cost at most twelve times as much.
"""

import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import numpy as np

from crosscheck.alloys import fit, read_curve, strain_at
from crosscheck.reading.tables import read_table

TASKS: dict[str, Callable[[Path], object]] = {"read_table": read_table, "fit": lambda path: fit(read_curve(path))}


def write_export(path: Path, rows: int) -> Path:
    """A noisy curve in three columns, with semicolons and decimal commas."""
    stress = np.linspace(0, 330, rows)
    noisy = stress + np.random.default_rng(0).normal(0, 0.6, rows)
    readings = zip(np.arange(rows) / 100, strain_at(stress, 70_000, 410, 20), noisy, strict=True)
    lines = (f"{t:.2f};{e:.7f};{s:.4f}".replace(".", ",") for t, e, s in readings)
    path.write_text("\n".join(["Time (s);Strain;Stress (MPa)", *lines]), encoding="utf-8")
    return path


def cost(task: Callable[[Path], object], path: Path) -> tuple[float, float]:
    """Seconds of processor time and peak megabytes, in two runs, since tracing the memory is slow."""
    start = time.process_time()
    task(path)
    seconds = time.process_time() - start
    tracemalloc.start()
    task(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def main(sizes: list[int]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "export.csv")
        for name, task in TASKS.items():
            task(write_export(path, 100))  # The imports are no part of the cost.
            last = None
            for rows in sizes:
                seconds, megabytes = cost(task, write_export(path, rows))
                ratios = f"  time × {seconds / last[0]:.1f}, memory × {megabytes / last[1]:.1f}" if last else ""
                print(f"{name:10} {rows:9,} rows {seconds:7.2f} s {megabytes:7.1f} MB{ratios}")
                last = seconds, megabytes


if __name__ == "__main__":
    main([int(rows) for rows in sys.argv[1:]] or [10_000, 100_000])
