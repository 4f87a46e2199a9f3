"""Are the error bounds true? Random cases are compared at 1e-3, and held against a much closer answer.

    python -m benchmarks.honest_bounds [--columns N | --members N | --frames N] [--seed S] [--keep FILE] [--workers N]

The truth of each theory is fem's answer at 2e-5. For the finite differences, that is another program's. For fem,
the verdict shows that the finite differences have the same answer. A frame's truth is at 1e-4.
A truth counts if its own bound is under a third of the bound that it judges. Where the comparison took a second look,
the first answers are judged, so that it hides no bound that failed. With --keep, results are saved as they come, and
a second run goes on from there.
"""

import argparse
import json
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import fem
from benchmarks.frame_sampling import draw_frame
from benchmarks.sampling import draw, draw_member
from crosscheck import compare
from fibre import classic

LOOSE, TIGHT = 1e-3, {"columns": 2e-5, "members": 2e-5, "frames": 1e-4}
MOST_TOO_HIGH = 3  # Bounds.
THEORIES = {"corotational": ("fem", "classic-finite-rotation"), "second-order": ("fem-second-order", "classic")}
SOLVERS = {
    "fem": fem.collapse,
    "fem-second-order": partial(fem.collapse, kinematics="second-order"),
    "classic": classic.collapse,
    "classic-finite-rotation": partial(classic.collapse, kinematics="finite-rotation"),
}
DRAW = {"columns": draw, "members": draw_member, "frames": draw_frame}
WITHIN = {"columns": 0.999, "members": 0.998, "frames": 0.998}  # The share of the errors within their bounds.


def size(result):
    """What the bound bounds."""
    return result.capacity or result.carried


def true_error(result, truth):
    """Positive if the load is too high. A close call that the result names may stand in for it."""
    readings = [result, result.close_call] if result.close_call else [result]
    return min((size(each) / size(truth) - 1 for each in readings if size(each)), key=abs)


def examine(kind, seed, index, truths=True):
    """One case's verdict, and for each solver its stop, its bound and, if the truth counts, its true error."""
    case, start = DRAW[kind](seed, index), time.process_time()
    comparison = compare(case, LOOSE)
    found = {"name": case.name, "verdict": comparison.verdict, "seconds": time.process_time() - start, "solvers": {}}
    found["second_look"] = any("were refined" in note for note in comparison.notes)
    for theory, names in ({"corotational": THEORIES["corotational"]} if kind == "frames" else THEORIES).items():
        truth = fem.collapse(case, TIGHT[kind], kinematics=theory) if truths else None
        for name in names:
            result = SOLVERS[name](case, LOOSE) if found["second_look"] else comparison.solvers[name]
            counts = truth and result.error and truth.error and truth.error < result.error / 3
            error = true_error(result, truth) if counts else None
            found["solvers"][name] = {"stop": result.stop, "value": size(result), "bound": result.error, "error": error}
    return found


def summarise(kind, cases):
    """Print the findings. Returns whether they meet the targets."""
    verdicts = [case["verdict"] for case in cases]
    met = sum(all((answer["bound"] or 1) <= LOOSE for answer in case["solvers"].values()) for case in cases)
    counts = ", ".join(f"{verdicts.count(verdict)} {verdict}" for verdict in sorted({*verdicts}))
    print(f"{len(cases)} {kind}: {counts}. All solvers meet {LOOSE:g} on {met}.")
    print("A second look was needed for:", *[case["name"] for case in cases if case["second_look"]] or ["none"])
    for case in cases:
        if case["verdict"] not in ("agree", "bounded"):
            answers = (f"{a['stop']} {a['value'] or 0:.6g} ± {a['bound'] or 0:.1e};" for a in case["solvers"].values())
            print(" ", case["name"], case["verdict"], *answers)
    passed = "disagree" not in verdicts
    for name in cases[0]["solvers"]:
        answers = {case["name"]: case["solvers"][name] for case in cases if case["solvers"][name]["error"] is not None}
        ratios = {case: answer["error"] / answer["bound"] for case, answer in answers.items()}
        if not ratios:
            continue
        sizes = [abs(ratio) for ratio in ratios.values()]
        within, low, high = (
            statistics.fmean(each <= 1 for each in sizes),
            *(f(ratios, key=ratios.get) for f in (min, max)),
        )
        print(
            f"{name:24} {len(ratios)} have a truth; within the bound {within:.2%}; "
            f"from {ratios[low]:+.2f} bounds ({low}) to {ratios[high]:+.2f} ({high}); "
            f"bound over error {1 / statistics.median(sizes):.1f}"
        )
        passed &= within >= WITHIN[kind] and ratios[high] <= MOST_TOO_HIGH
    times = sorted(case["seconds"] for case in cases)
    print(f"A comparison takes {1e3 * statistics.median(times):.0f} ms at the median, and {times[-1]:.1f} s at most.")
    return passed


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--columns", type=int, default=3000)
    which.add_argument("--members", type=int)
    which.add_argument("--frames", type=int)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--verdicts", action="store_true", help="seek no truths, which is far quicker")
    args = parser.parse_args()
    kind, count = next((kind, count) for kind in reversed(DRAW) if (count := getattr(args, kind)))
    kept = map(json.loads, args.keep.read_text().splitlines()) if args.keep and args.keep.exists() else ()
    known = {case["name"]: case for case in kept}
    names = [DRAW[kind](args.seed, index).name for index in range(count)]
    examine(kind, args.seed, 0)  # Compile once, before the workers start.
    with ProcessPoolExecutor(args.workers) as pool:
        todo = [index for index, name in enumerate(names) if name not in known]
        for case in pool.map(partial(examine, kind, args.seed, truths=not args.verdicts), todo):
            known[case["name"]] = case
            if args.keep:
                with args.keep.open("a") as file:
                    print(json.dumps(case, allow_nan=False), file=file)
    sys.exit(not summarise(kind, [known[name] for name in names]))


if __name__ == "__main__":
    main()
