"""How a study's time falls with its workers, and how its memory grows with its columns.

Run `python benchmarks/study_scaling.py [--columns 10000] [--memory 100000] [--workers 2]`. Every figure is of a
whole `crosscheck study` command on the steel columns of examples/monte_carlo.toml. It needs Linux or macOS.
"""

import argparse
import hashlib
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

EXAMPLE = Path(__file__).parents[1] / "examples" / "monte_carlo.toml"


class Run(NamedTuple):
    """`megabytes` is the peak of the largest process, which with threads is the only one."""

    seconds: float
    megabytes: float
    agreed: int
    digest: str


def run(columns: int, workers: int, *options: str) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        file, out = Path(folder, "study.toml"), Path(folder, "rows.csv")
        text = re.sub(r"samples = \d+", f"samples = {columns}", EXAMPLE.read_text(encoding="utf-8"))
        file.write_text(text, encoding="utf-8")
        words = ["-m", "crosscheck", "study", str(file), "--out", str(out), "--workers", str(workers), *options]
        with Path(folder, "log").open("w+") as log:
            start = time.perf_counter()
            process = subprocess.Popen([sys.executable, *words], stdout=log, stderr=log)
            _, status, usage = os.wait4(process.pid, 0)
            seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        rows = out.read_bytes() if out.exists() else b""
        if rows.count(b"\n") != columns + 1:
            sys.exit(Path(folder, "log").read_text())
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Run(seconds, megabytes, rows.count(b",agree,"), hashlib.sha256(rows).hexdigest())


def show(label: str, columns: int, result: Run, remark: str = "") -> None:
    figures = f"{result.seconds:7.1f} s {result.megabytes:5.0f} MB {result.agreed:8,} agree"
    print(f"{label:12} {columns:8,} columns {figures}  {remark}".rstrip(), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--columns", type=int, default=10_000, help="the size at which workers are compared")
    parser.add_argument("--memory", type=int, nargs="*", default=[100_000], help="further sizes, for the memory")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    columns, workers = options.columns, options.workers

    run(1, 1)  # Compiling is no part of the cost.
    start = run(1, 1)
    show("start-up", 1, start)
    alone = run(columns, 1)
    show("1 thread", columns, alone)
    for label, flags in ((f"{workers} threads", ()), (f"{workers} processes", ("--processes",))):
        result, own_start = run(columns, workers, *flags), run(workers, workers, *flags)
        whole, net = (
            alone.seconds / result.seconds,
            (alone.seconds - start.seconds) / (result.seconds - own_start.seconds),
        )
        show(label, columns, result, f"{whole:.2f} times as fast, and {net:.2f} without the start-up")
        if result.digest != alone.digest:
            sys.exit("Its CSV differs from that of one thread.")
    for size in options.memory:
        show(f"{workers} threads", size, run(size, workers))


if __name__ == "__main__":
    main()
