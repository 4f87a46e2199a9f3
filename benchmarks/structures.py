"""Time fem and OpenSeesPy to the same true error on members, frames and beams that twist, on one core.

    python -m benchmarks.structures [plane] [frames] [space] [storeys] [comparison]

Our time is all of `fem.collapse` on a case that was just read, with its error bound and, in space, its torsion.
OpenSeesPy's is that of one model, without the check of a plastic mechanism. It has the cheapest settings of a ladder
that reach the error and whose next rung does too. Finding them is free. The truth is the reference's load factor.
"comparison" times a frame's whole comparison against fem alone, on the references and on 100 random frames.
"""

import csv
import math
import os
import statistics
import sys
import time
import timeit
from functools import partial
from itertools import pairwise
from pathlib import Path

import fem
import fibre
from benchmarks.frame_sampling import building, draw_frame
from crosscheck import compare as cross_check
from crosscheck import load_case
from crosscheck.checking import opensees_model
from fem.space.fibres import fibres_of
from fibre.torsion.constants import _torsion_of

REFERENCE = Path(__file__).parents[1] / "tests" / "data" / "reference"
SETS = {"plane": ("opensees", 1e-3), "frames": ("opensees", 1e-3), "space": ("small_slopes", 2e-3)}
ELEMENTS = (4, 6, 8, 12, 16, 24, 32, 48, 64, 96)


def time_ours(make, tolerance, **options):
    times = []
    for _ in range(4):
        _torsion_of.cache_clear()
        fibres_of.cache_clear()
        case, start = make(), time.perf_counter()
        result = fem.collapse(case, tolerance, **options)
        times.append(time.perf_counter() - start)
    return min(times), result


def rung(case, elements):
    """The seconds and the load factor, with fibres and steps that suit this many elements."""
    in_space = getattr(case, "lateral", None) is not None
    model = opensees_model(case, fibres=12 * elements if in_space else max(16, 2 * elements))
    model.SYSTEM = "BandGeneral" if in_space else model.SYSTEM  # With sharpen=1, its matrix is never read.
    wanted = {"elements": elements, "steps": max(12, elements), "points": 40 + elements, "hinges": 0}
    wanted["sharpen"] = 1 if in_space else 4
    settings = model.Settings(**{key: value for key, value in wanted.items() if key in model.Settings._fields})
    start = time.perf_counter()
    try:
        factor = model.collapse(settings)[0]
    except model.NoLoad:
        factor = math.inf
    return time.perf_counter() - start, factor


def time_opensees(case, truth, target):
    """The seconds and the elements of the first rung that reaches the error, or None."""
    rungs = ((elements, *rung(case, elements)) for elements in ELEMENTS)
    for (elements, seconds, own), (_, _, finer) in pairwise(rungs):
        if max(abs(own / truth - 1), abs(finer / truth - 1)) <= target:
            return min(seconds, rung(case, elements)[0]), elements
    return None


def compare(name, make, truth, target):
    """Print a line, and give OpenSeesPy's time over ours."""
    (seconds, result), theirs = time_ours(make, target), time_opensees(make(), truth, target)
    if abs(result.load_factor / truth - 1) > target:
        sys.exit(f"{name}: fem gives {result.load_factor}, and the truth is {truth}")
    other = f"{1e3 * theirs[0]:7.0f} ms on {theirs[1]} elements: ×{theirs[0] / seconds:.1f}" if theirs else "misses it"
    print(f"{name:28} fem {1e3 * seconds:7.1f} ms; OpenSeesPy {other}", flush=True)
    return theirs and theirs[0] / seconds


def references(folder):
    key, target = SETS[folder]
    ratios = []
    for row in csv.DictReader((REFERENCE / folder / "expected.csv").read_text().splitlines()):
        file = REFERENCE / folder / f"{row['case']}.toml"
        if folder != "space" or isinstance(load_case(file).section, fibre.ISection):
            ratios.append(compare(row["case"], lambda file=file: load_case(file), float(row[key]), target))
    known = [ratio for ratio in ratios if ratio]
    print(
        f"{folder}, to {target:g}: median ×{statistics.median(known):.1f}, least ×{min(known):.1f}, of {len(known)}\n"
    )


def buildings():
    """The truth is fem's own at a tenth of the error. OpenSeesPy confirms it by reaching it."""
    for storeys in 3, 30:
        truth = fem.collapse(building(storeys), 1e-4).load_factor
        compare(f"{storeys} storeys", lambda storeys=storeys: building(storeys), truth, 1e-3)
    mesh = fem.Resolution(6, 24)
    low, high = (time_ours(lambda n=storeys: building(n), 1e-3, resolution=mesh)[0] for storeys in (3, 30))
    print(f"On one mesh, ten times the storeys take ×{high / low:.1f}")


def comparison():
    """Each time is the least of two, on a frame that was just made."""

    def seconds(solve, make):
        frames = [make(), make()]
        return min(timeit.timeit(lambda frame=frame: solve(frame), number=1) for frame in frames)

    makers = {
        "reference frames": [partial(load_case, file) for file in sorted((REFERENCE / "frames").glob("*.toml"))],
        "random frames": [partial(draw_frame, 2, index) for index in range(100)],
    }
    for name, own in makers.items():
        alone, whole = zip(*((seconds(fem.collapse, make), seconds(cross_check, make)) for make in own), strict=True)
        ratios = [both / one for one, both in zip(alone, whole, strict=True)]
        print(f"{len(own)} {name}: the comparison takes ×{statistics.median(ratios):.1f} at the median, ", end="")
        print(f"×{max(ratios):.1f} at most, and ×{sum(whole) / sum(alone):.1f} in all")


if __name__ == "__main__":
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    for chosen in sys.argv[1:] or [*SETS, "storeys", "comparison"]:
        {"storeys": buildings, "comparison": comparison}.get(chosen, partial(references, chosen))()
