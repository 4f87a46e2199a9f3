"""Are the error bounds true? Random columns are compared at 1e-3, and held against the same at 1e-5.

    python -m benchmarks.honest_bounds [--columns 5000] [--seed 1983] [--keep FILE]

With --keep, results are saved as they come, and a second run goes on from there.
"""

import argparse
import json
import statistics
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from benchmarks.sampling import draw
from crosscheck import compare

LOOSE, TIGHT = 1e-3, 1e-5
SOLVERS = ("fem", "fem-second-order", "classic")


def solve(seed, tolerance, index):
    return compare(draw(seed, index), tolerance, formulas=tolerance == LOOSE).to_dict()


def is_truth(tight):
    """The tight run counts where it agrees and every solver met its tolerance."""
    return tight["verdict"] == "agree" and all(tight["methods"][name]["error"] <= TIGHT for name in SOLVERS)


def error_over_bound(loose, tight):
    """For each solver that gave a load at the loose tolerance."""
    answers = {name: loose["methods"][name] for name in SOLVERS if loose["methods"][name]["load"]}
    return {name: abs(a["load"] / tight["methods"][name]["load"] - 1) / a["error"] for name, a in answers.items()}


def summarise(loose, tight):
    """Print the findings. Returns whether they meet the targets."""
    others = [result for result in loose if result["verdict"] != "agree"]
    met = sum(all((result["methods"][name]["error"] or 1) <= LOOSE for name in SOLVERS) for result in loose)
    print(f"{len(loose) - len(others)} of {len(loose)} agree at {LOOSE:g}; all three solvers meet it on {met}.")
    for result in others:
        answers = (result["methods"][name] for name in SOLVERS)
        print(" ", result["name"], result["verdict"], *(f"{a['stop']} {a['n_bar']} ± {a['error']}" for a in answers))
    judged = {a["name"]: error_over_bound(a, b) for a, b in zip(loose, tight, strict=False) if is_truth(b)}
    print(
        f"{sum(b['verdict'] == 'agree' for b in tight)} of {len(tight)} agree at {TIGHT:g}; {len(judged)} are a truth."
    )
    passed = len(others) <= 0.001 * len(loose)
    for name in SOLVERS:
        ratios = {case: ratios[name] for case, ratios in judged.items() if name in ratios}
        within, worst = statistics.fmean(r <= 1 for r in ratios.values()), max(ratios, key=ratios.get)
        padding = 1 / statistics.median(ratios.values())
        print(f"{name:17} within {within:.2%}; worst {ratios[worst]:.2f} bounds ({worst}); bound/error {padding:.1f}")
        passed &= within >= 0.995 and ratios[worst] <= 3 and padding < 30
    return passed


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--columns", type=int, default=5000)
    parser.add_argument("--tight", type=int, help="run only this many of them at the tight tolerance")
    parser.add_argument("--seed", type=int, default=1983)
    parser.add_argument("--keep", type=Path)
    args = parser.parse_args()
    kept = map(json.loads, args.keep.read_text().splitlines()) if args.keep and args.keep.exists() else ()
    known = {(result["name"], result["tolerance"]): result for result in kept}
    runs = []
    solve(args.seed, LOOSE, 0)  # Compile once, before the workers start.
    with ProcessPoolExecutor() as pool:
        for tolerance, count in (LOOSE, args.columns), (TIGHT, args.columns if args.tight is None else args.tight):
            keys = [(f"random-{args.seed}-{index}", tolerance) for index in range(count)]
            todo = [index for index, key in enumerate(keys) if key not in known]
            for result in pool.map(partial(solve, args.seed, tolerance), todo):
                known[result["name"], tolerance] = result
                if args.keep:
                    with args.keep.open("a") as file:
                        print(json.dumps(result, allow_nan=False), file=file)
            runs.append([known[key] for key in keys])
    sys.exit(not summarise(*runs))


if __name__ == "__main__":
    main()
