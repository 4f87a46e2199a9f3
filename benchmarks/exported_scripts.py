"""Do the exported OpenSeesPy scripts run as they are, and do they give fem's load?

    python -m benchmarks.exported_scripts KIND... [--count 100] [--seed S] [--keep FILE] [--workers N] [--elements N]

A kind is a set of the suite, "random-space" or "random-frames". A script runs if it gives a load within `--seconds`,
or if it says that the held loads are not carried where fem says so too. With --keep, a second run goes on.
"""

import argparse
import json
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import fem
from benchmarks.frame_sampling import draw_frame
from benchmarks.space_sampling import draw
from crosscheck import InputError
from crosscheck.checking import opensees_script, suite_cases

RANDOM = {"random-space": draw, "random-frames": draw_frame}
CLOSE = 0.02


def examine(case, seconds, options):
    """What the script says, and its load over fem's."""
    ours, start = fem.collapse(case, 3e-3), time.perf_counter()
    found = {"name": case.name, "fem": ours.capacity, "stop": str(ours.stop), "runs": False, "ratio": None}
    try:
        script = opensees_script(case)
        done = subprocess.run(
            [sys.executable, "-", *options], input=script, capture_output=True, text=True, timeout=seconds
        )
    except (InputError, subprocess.TimeoutExpired) as error:
        return found | {"says": str(error)[-150:], "seconds": time.perf_counter() - start}
    says = [line for line in (done.stdout + done.stderr).splitlines() if case.name in line or "Error" in line]
    found |= {"says": says[-1] if says else done.stderr[-150:], "seconds": time.perf_counter() - start}
    if done.returncode:
        return found | {"runs": ours.carried is not None and "held loads" in found["says"]}
    return found | {"runs": True, "ratio": ours.capacity and float(done.stdout.split()[-1]) / ours.capacity}


def summarise(kind, cases):
    """Print the findings. Returns the share that runs."""
    gaps = [abs(case["ratio"] - 1) for case in cases if case["ratio"]]
    count = sum(case["runs"] for case in cases)
    print(f"{kind}: {count} of {len(cases)} run; {sum(gap <= CLOSE for gap in gaps)} of {len(gaps)} loads are within")
    print(f"  {CLOSE:.0%} of fem's, and the median is {statistics.median(gaps):.2%} off.", end=" ")
    print(f"A script takes {statistics.median(case['seconds'] for case in cases):.0f} s at the median.")
    for case in cases:
        if not case["runs"] or abs((case["ratio"] or 1) - 1) > CLOSE:
            print(" ", *case.values())
    return count / len(cases)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kinds", nargs="+")
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=300)
    parser.add_argument("--keep", type=Path)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--elements")
    args, passed = parser.parse_args(), True
    options = ["--elements", args.elements] if args.elements else []
    kept = map(json.loads, args.keep.read_text().splitlines()) if args.keep and args.keep.exists() else ()
    known = {case["name"]: case for case in kept}
    for kind in args.kinds:
        cases = [RANDOM[kind](args.seed, i) for i in range(args.count)] if kind in RANDOM else suite_cases(kind)
        with ThreadPoolExecutor(args.workers) as pool:
            for found in pool.map(
                lambda case: examine(case, args.seconds, options), (c for c in cases if c.name not in known)
            ):
                known[found["name"]] = found
                if args.keep:
                    with args.keep.open("a") as file:
                        print(json.dumps(found), file=file)
        passed &= summarise(kind, [known[case.name] for case in cases]) >= (0.95 if kind in RANDOM else 1)
    sys.exit(not passed)


if __name__ == "__main__":
    main()
