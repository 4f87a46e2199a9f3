"""The time of ordinary frames, and of a warm `crosscheck run`, against an older commit.

    python -m benchmarks.against_older CHECKOUT [--seed S] [--frames 100]

CHECKOUT is a clone at the older commit. The frames are the buildings of 1 to 4 storeys and of 1 to 3 bays, and those
random ones that both commits can state. A process for each commit solves them by `fem`, in turns, and a frame's time
is the lesser of two. The start-up is that of the README's column with everything compiled, in ten turns.
"""

import argparse
import sys
import time
from pathlib import Path
from statistics import median

from benchmarks.study_scaling import ROOT, python, spread

SERVER = """
import sys, time, fem, benchmarks
benchmarks.__path__ = [sys.argv[1]]
from benchmarks.frame_sampling import building, draw_frame
for line in sys.stdin:
    try:
        frames = eval(line), eval(line)
    except (AttributeError, TypeError):
        print(0, flush=True)
        continue
    times = []
    for frame in frames:
        start = time.process_time()
        fem.collapse(frame)
        times.append(time.process_time() - start)
    print(min(times), flush=True)
"""


def frames(older, seed, count):
    calls = [f"building({storeys}, {bays})" for storeys in range(1, 5) for bays in range(1, 4)]
    calls += [f"draw_frame({seed}, {index})" for index in range(count)]
    words, pairs = ("-c", SERVER, ROOT / "benchmarks"), []
    with python(ROOT, *words) as new, python(older, *words) as old:
        for call in calls:
            pair = []
            for server in new, old:
                print(call, file=server.stdin, flush=True)
                pair.append(float(server.stdout.readline()))
            pairs += [pair] * all(pair)
    ours, theirs = zip(*pairs, strict=True)
    print(f"{len(pairs)} frames, median {1e3 * median(ours):.0f} ms. The older commit's time over ours: ", end="")
    print(f"{spread([b / a for a, b in pairs])} frame by frame, and {sum(theirs) / sum(ours):.2f} in all")


def warm_run(checkout):
    start = time.perf_counter()
    with python(checkout, "-m", "crosscheck", "run", "examples/hea200.toml", PYTHONDONTWRITEBYTECODE="") as process:
        process.communicate()
    if process.returncode:
        sys.exit(f"The run failed in {checkout}.")
    return time.perf_counter() - start


def start_up(older):
    _, *pairs = [(warm_run(ROOT), warm_run(older)) for _ in range(11)]
    print(
        f"A warm run takes {median(a for a, _ in pairs):.2f} s: {spread([a / b for a, b in pairs])} of the older time"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("checkout", type=lambda text: Path(text).resolve())
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--frames", type=int, default=100)
    options = parser.parse_args()
    start_up(options.checkout)
    frames(options.checkout, options.seed, options.frames)
