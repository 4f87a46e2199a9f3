"""Do the two solvers in space agree on random members, and are their error bounds true?

    python -m benchmarks.space_bounds --seed SEED [--members 500] [--tolerances 1e-2 1e-3] [--keep FILE]

Both solve every member at each tolerance. An answer's true error is taken from the sharpest answer at a tighter one.
With --keep, answers are saved as they come, and a second run goes on from there.
"""

import argparse
import json
import statistics
import sys
import time
from collections import Counter
from pathlib import Path

import fem.space
import fibre.classic.space
from benchmarks.space_sampling import draw

SOLVERS = {"fem": fem.space.collapse, "classic": fibre.classic.space.collapse}
SHARPER = 2  # One answer can judge another whose bound is at least this many times its own.
TARGET = 0.99


def solve(seed, index, tolerance, solver):
    """What a solver makes of one member. Its `value` is what its error bounds."""
    member, start = draw(seed, index), time.process_time()
    result = SOLVERS[solver](member, tolerance)
    return {
        "key": [seed, index, tolerance, solver],
        "stop": str(result.stop),
        "value": result.capacity or result.carried,
        "error": result.error,
        "warned": bool(result.warnings),
        "seconds": time.process_time() - start,
    }


def comparable(first, second):
    """Whether both have a number, and of the same kind."""
    held = {answer["stop"] == "held-loads" for answer in (first, second)}
    return bool(first["value"] and second["value"]) and len(held) == 1


def verdict(first, second):
    if not (first["value"] and second["value"]):
        return "no answer"
    allowed = first["value"] * first["error"] + second["value"] * second["error"]
    return "agree" if comparable(first, second) and abs(first["value"] - second["value"]) <= allowed else "disagree"


def error_over_bound(answer, tighter):
    """Against the sharpest of the `tighter` answers, or None if that is not sharp enough to judge."""
    truth = min((each for each in tighter if comparable(answer, each)), key=lambda each: each["error"], default=None)
    if truth is None or SHARPER * truth["error"] > answer["error"]:
        return None
    return abs(answer["value"] / truth["value"] - 1) / answer["error"]


def summarise_agreement(pairs):
    """Print the verdicts on pairs of answers, keyed by member. Returns whether none is a disagreement."""
    verdicts = {index: verdict(*pair) for index, pair in pairs.items()}
    print("  verdicts:", dict(Counter(verdicts.values())))
    for index, pair in pairs.items():
        if verdicts[index] != "agree":
            warned = "large slopes" if any(answer["warned"] for answer in pair) else ""
            answers = ("{stop} {value} ± {error}".format(**answer) for answer in pair)
            print("    member", index, verdicts[index], *answers, warned, sep="  ")
    return "disagree" not in verdicts.values()


def summarise_solver(answers, tolerance, tighter):
    """Print how one solver did. Returns whether its bound holds often enough."""
    seconds = [each["seconds"] for each in answers.values()]
    met = sum((each["error"] or 1) <= tolerance for each in answers.values())
    times = f"median {statistics.median(seconds):.2f} s, slowest {max(seconds):.0f} s, all {sum(seconds):.0f} s"
    print(f"    meets the tolerance on {met}; {times}")
    stops, warned = Counter(each["stop"] for each in answers.values()), sum(a["warned"] for a in answers.values())
    print("    stops:", dict(stops), "large slopes:", warned)
    ratios = {index: error_over_bound(answer, tighter[index]) for index, answer in answers.items()}
    ratios = {index: ratio for index, ratio in ratios.items() if ratio is not None}
    beyond = {index: round(ratio, 2) for index, ratio in ratios.items() if ratio > 1}
    if ratios:
        print(f"    within its bound on {len(ratios) - len(beyond)} of {len(ratios)} judged; beyond it: {beyond}")
        print(f"    median error over bound: {statistics.median(ratios.values()):.2f}")
    return len(beyond) <= (1 - TARGET) * len(ratios)


def summarise(known, seed, members):
    """Print all that is known of a seed. Returns whether it meets the targets."""
    passed, own = True, {key[1:]: answer for key, answer in known.items() if key[0] == seed and key[1] < members}
    for tolerance in sorted({key[1] for key in own}, reverse=True):
        done = [index for index in range(members) if all((index, tolerance, name) in own for name in SOLVERS)]
        if not done:
            continue
        print(f"{len(done)} members at {tolerance:g}")
        passed &= summarise_agreement({index: [own[index, tolerance, name] for name in SOLVERS] for index in done})
        tighter = {index: [own[key] for key in own if key[0] == index and key[1] < tolerance] for index in done}
        for name in SOLVERS:
            print(f"  {name}")
            passed &= summarise_solver({index: own[index, tolerance, name] for index in done}, tolerance, tighter)
    return passed and bool(own)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--members", type=int, default=500)
    parser.add_argument("--tolerances", type=float, nargs="+", default=[1e-2, 1e-3])
    parser.add_argument("--minutes", type=float, default=float("inf"), help="stop after this much CPU time")
    parser.add_argument("--keep", type=Path)
    args = parser.parse_args()
    lines = args.keep.read_text().splitlines() if args.keep and args.keep.exists() else []
    known = {tuple(answer["key"]): answer for answer in map(json.loads, lines)}
    for solver in SOLVERS if args.minutes else ():
        solve(0, 0, 0.1, solver)  # Compiling is not timed.
    deadline = time.process_time() + 60 * args.minutes
    for key in [(args.seed, i, t, name) for i in range(args.members) for t in args.tolerances for name in SOLVERS]:
        if key not in known and time.process_time() < deadline:
            known[key] = solve(*key)
            if args.keep:
                with args.keep.open("a") as file:
                    print(json.dumps(known[key]), file=file)
    sys.exit(not summarise(known, args.seed, args.members))


if __name__ == "__main__":
    main()
