"""The time of a study of mixed columns: on one worker, on several, and against an older commit on as many.

Run `python benchmarks/study_scaling.py [CHECKOUT] [--columns 6000] [--workers 2] [--rounds 3]`, where CHECKOUT is a
clone at the older commit. Each way of working has a process of its own, which first solves a few columns of every
kind, so that compiling is not counted. They then take turns, one kind of column at a time, so
that a machine whose speed drifts slows them all alike. A ratio is the median of the rounds. Each study
starts its own workers, and that time counts.

`--first-run` times a first column on an empty cache instead, and `--memory N` gives the peak memory of a study of N
steel columns.
"""

import argparse
import hashlib
import itertools
import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

ROOT = Path(__file__).resolve().parents[1]
STEEL = 'law = "elastic-plastic"\nE = 210000\nfy = 355'
PLATEAU = 'law = "plateau"\nE = 210000\nfy = 355\nplateau_end = 0.015\nhardening = 4000'
ALLOY = 'law = "ramberg-osgood"\nE = 70000\nfy = 250\nn = 20'
ROLLED = 'shape = "I"\nh = 190\nb = 200\ntw = 6.5\ntf = 10\naxis = "weak"\n[residual]\npattern = "linear"\nk = 0.3'
TEE = 'shape = "T"\nh = 100\nb = 100\ntw = 9\ntf = 11'
# A quarter of the columns each: a section, a law, and what is sampled beside the slenderness, fy and the bow.
KINDS = {
    "rolled steel": (ROLLED, STEEL, 'section.tf = { distribution = "normal", mean = 10, sd = 0.3 }'),
    "eccentric tee": (TEE, STEEL, 'column.eccentricity.2 = { distribution = "uniform", low = -60, high = 60 }'),
    "alloy tube": (
        'shape = "tube"\nd = 90\nt = 5',
        ALLOY,
        'material.n = { distribution = "uniform", low = 8, high = 40 }',
    ),
    "plateau": (ROLLED, PLATEAU, 'residual.k = { distribution = "uniform", low = 0.1, high = 0.5 }'),
}
STUDY = """
[section]
{}
[material]
{}
[column]
lambda_bar = 1
[vary]
{}
column.supports = ["pinned-pinned", "fixed-free"]
column.lambda_bar = {{ distribution = "uniform", low = 0.2, high = 2 }}
material.fy = {{ distribution = "lognormal", mean = 300, cov = 0.1 }}
column.bow = {{ distribution = "uniform", low = "L/5000", high = "L/500" }}
[study]
seed = 16
samples = {}
"""


def solve(kind: str, columns: int, **options: object) -> dict:
    """One study, in this process."""
    import crosscheck

    with tempfile.TemporaryDirectory() as folder:
        file, out = Path(folder, "study.toml"), Path(folder, "rows.csv")
        file.write_text(STUDY.format(*KINDS[kind], max(columns // 2, 1)), encoding="utf-8")
        start = time.perf_counter()
        result = crosscheck.study(file, out, **options)
        seconds = time.perf_counter() - start
        digest = hashlib.sha256(out.read_bytes()).hexdigest()
    return {"seconds": seconds, "agree": result.counts["agree"], "digest": digest}


def serve(columns: int, workers: int) -> None:
    """What a process of its own does: a study for each kind that it is told."""
    for kind in KINDS:
        solve(kind, 8 * workers, workers=workers)
    print("ready", flush=True)
    for line in sys.stdin:
        print(json.dumps(solve(line.strip(), columns // len(KINDS), workers=workers)), flush=True)


def python(checkout: Path, *words: object, **environment: str) -> subprocess.Popen:
    """Python, started on the packages of a checkout."""
    environment["PYTHONPATH"] = os.pathsep.join([str(checkout), *filter(None, [os.environ.get("PYTHONPATH")])])
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, *map(str, words)], cwd=checkout, env=os.environ | environment, **pipes)


def in_turns(ways: dict[str, tuple], columns: int, rounds: int) -> dict[str, list[dict[str, dict]]]:
    """For each way of working, which is a count of copies, a checkout and flags: each round's studies, by kind."""
    found = {label: [{} for _ in range(rounds)] for label in ways}
    with ExitStack() as stack:
        servers = {}
        for label, (copies, checkout, *flags) in ways.items():
            words = Path(__file__).resolve(), "--inside", "--columns", columns, *flags
            servers[label] = [stack.enter_context(python(checkout, *words)) for _ in range(copies)]
            if not all(server.stdout.readline() for server in servers[label]):
                sys.exit(f"The study did not start in {checkout}.")
        for number, kind, (label, own) in itertools.product(range(rounds), KINDS, servers.items()):
            for server in own:
                print(kind, file=server.stdin, flush=True)
            runs = [json.loads(server.stdout.readline()) for server in own]
            found[label][number][kind] = runs[0] | {"seconds": 1 / sum(1 / run["seconds"] for run in runs)}
    return found


def compare_speeds(columns: int, workers: int, rounds: int, older: Path | None) -> None:
    ways = {"1 worker": (1, ROOT, "--workers", 1), f"{workers} workers": (1, ROOT, "--workers", workers)}
    found = in_turns(ways | ({"older commit": (1, older, "--workers", workers)} if older else {}), columns, rounds)
    seconds = {label: [sum(run["seconds"] for run in each.values()) for each in own] for label, own in found.items()}
    for label, own in found.items():
        each = (1000 * median(runs[kind]["seconds"] for runs in own) * len(KINDS) / columns for kind in KINDS)
        kinds = ", ".join(f"{kind} {ms:.2f}" for kind, ms in zip(KINDS, each, strict=True))
        agree = sum(run["agree"] for run in own[0].values())
        print(f"{label:13} {median(seconds[label]):6.1f} s, {agree:,} agree. ms a column: {kinds}")
        if label != f"{workers} workers":
            ratios = [one / other for one, other in zip(seconds[f"{workers} workers"], seconds[label], strict=True)]
            print(f"  {workers} workers take {spread(ratios)} of that time")
    if len({(kind, runs[kind]["digest"]) for label in ways for runs in found[label] for kind in KINDS}) > len(KINDS):
        sys.exit("The rows differ from one way of working to another.")
    print("The rows are the same, byte for byte.")


def spread(ratios: list[float]) -> str:
    return f"{median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"


def first_run(checkout: Path) -> float:
    """The seconds that `crosscheck run` takes with nothing compiled."""
    with tempfile.TemporaryDirectory() as cache:
        start = time.perf_counter()
        with python(checkout, "-m", "crosscheck", "run", "examples/hea200.toml", NUMBA_CACHE_DIR=cache) as process:
            process.communicate()
        if process.returncode:
            sys.exit(f"The run failed in {checkout}.")
        print(f"A first column in {checkout}: {(seconds := time.perf_counter() - start):.1f} s", flush=True)
    return seconds


def memory(columns: int, workers: int) -> None:
    import resource

    seconds = solve("rolled steel", columns, workers=workers)["seconds"]
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    print(f"{columns:,} columns on {workers} workers: {seconds:.0f} s, {megabytes:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", nargs="?", type=lambda text: Path(text).resolve(), help="an older commit")
    parser.add_argument("--columns", type=int, default=6000)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--first-run", action="store_true")
    parser.add_argument("--memory", type=int, metavar="N")
    parser.add_argument("--inside", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.inside:
        serve(options.columns, options.workers)
    elif options.memory:
        memory(options.memory, options.workers)
    elif options.first_run:
        if options.checkout:
            ratios = [first_run(ROOT) / first_run(options.checkout) for _ in range(options.rounds)]
            print(f"  {spread(ratios)} of the older commit's time")
        else:
            first_run(ROOT)
    else:
        compare_speeds(options.columns, options.workers, options.rounds, options.checkout)


if __name__ == "__main__":
    main()
