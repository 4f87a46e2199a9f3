"""Time fem, classic and OpenSeesPy to the same true error, on the reference columns and on one core.

OpenSeesPy runs in this process. It is timed for building and solving one model, with the cheapest
settings of a ladder that reach the error: finding them is free, and it gives no error bound. Our
time is all of `collapse` on a new Column, with every refinement and the bound.

Coarse steps lower OpenSeesPy's load and a coarse mesh raises it, so rough settings can hit the true
load by chance. Settings count only if the error also holds with twice the fibres and steps, which is
not timed. The ratio against the first chance hit is printed too. So is that against one setting for
all columns, which is what a user without the true load must choose.

The true error is measured against fem at a tolerance of 1e-6, with small rotations for classic. The
run stops unless those loads match the reference loads, which come from other programs.
"""

import argparse
import csv
import functools
import math
import os
import statistics
import sys
import time
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import fem
from crosscheck import InputError, load_case
from crosscheck.checking import opensees_model
from crosscheck.display import style
from crosscheck.display.text import Grid
from crosscheck.reading.files import require_suffix
from fibre import classic

REFERENCE = Path(__file__).parents[1] / "tests" / "data" / "reference"
REFERENCE_ERROR = 1.5e-4  # Three times what the reference loads are said to be good to.
LEAST_SECONDS = 0.02  # For each repeat: about what OpenSeesPy takes at its common settings for 1e-3.
TARGETS = (1e-3, 1e-4)
COMMON = {1e-3: (32, 64, 30), 1e-4: (96, 160, 100)}  # Elements, fibres and steps.
SOLVERS = {"fem": fem.collapse, "classic": classic.collapse}
ELEMENTS = (8, 12, 16, 20, 24, 28, 32, 40, 48, 56, 64, 72, 80, 96, 112, 128, 160)
# Each number of elements with few fibres and steps, and with more; in order of the work that they take.
LADDER = sorted(
    (
        (n, max(16, round(fibres * n)), max(8, round(steps * n)))
        for n in ELEMENTS
        for fibres, steps in ((0.7, 0.3), (1.7, 0.7))
    ),
    key=lambda rung: rung[0] * (rung[1] + 20) * rung[2],
)


class Timing(NamedTuple):
    seconds: float
    error: float
    settings: str = ""
    by_chance: float = 0.0  # The seconds of the cheapest settings that hit the target, whether or not they count.
    common: tuple = ()  # The seconds and the error of the common setting.


def timed(solve, repeats):
    """The best time, and the answer. A short run is repeated until it has been watched for as long as a long one."""
    times = []
    while len(times) < repeats or (repeats > 1 and sum(times) < repeats * LEAST_SECONDS):
        start = time.perf_counter()
        answer = solve()
        times.append(time.perf_counter() - start)
    return min(times), answer


def true_loads(column, row):
    exact = fem.collapse(column, 1e-6)
    small = fem.collapse(column, 1e-6, kinematics=fem.Kinematics.SECOND_ORDER)
    for result, key in (exact, "n_bar"), (small, "n_bar_second_order"):
        if result.n_bar is None or abs(result.n_bar / float(row[key]) - 1) > REFERENCE_ERROR:
            sys.exit(f"{column.name}: fem gives {result.n_bar}, but the reference's {key} is {row[key]}")
    return {"fem": exact.load, "classic": small.load}


def time_ours(solver, column, target, truth, repeats):
    def solve():
        return solver(replace(column, section=replace(column.section)), target).load  # Nothing is kept between runs.

    solve()  # This loads the compiled code.
    seconds, load = timed(solve, repeats)
    return Timing(seconds, abs(load / truth - 1))


def time_opensees(column, truth, repeats):
    """For each target, the first rung of the ladder that reaches it."""
    model, found, by_chance = opensees_model(column), {}, {}

    def error(elements, fibres, steps):
        settings = model.Settings(elements, fibres, steps, points=fibres + 20, sharpen=1, first_load=0.5, crowding=0)
        try:
            return abs(model.collapse(settings)[0] / truth - 1)
        except model.NoLoad:
            return math.inf

    for elements, fibres, steps in LADDER:
        rung = functools.partial(error, elements, fibres, steps)
        seconds, own = timed(rung, 1)
        if hit := [target for target in TARGETS if target not in found and own <= target]:
            seconds = min(seconds, timed(rung, repeats - 1)[0])
            finer = error(elements, 2 * fibres, 2 * steps)
            for target in hit:
                by_chance.setdefault(target, seconds)
                if finer <= target:
                    found[target] = Timing(seconds, own, f"{elements}, {fibres}, {steps}", by_chance[target])
        if len(found) == len(TARGETS):
            break
    common = {target: timed(functools.partial(error, *COMMON[target]), repeats) for target in found}
    return {target: timing._replace(common=common[target]) for target, timing in found.items()}


def measure(row, repeats):
    """A column's name, its metal, and its timings by program and target."""
    column = load_case(REFERENCE / f"{row['case']}.toml")
    print(column.name, file=sys.stderr)
    truth = true_loads(column, row)
    timings = {"OpenSeesPy": time_opensees(column, truth["fem"], repeats)}
    for name, solver in SOLVERS.items():
        timings[name] = {target: time_ours(solver, column, target, truth[name], repeats) for target in TARGETS}
    return column.name, "alloy" if column.material.hardens else "steel", timings


def ratio(timings, name, target):
    """How many times faster we are: None unless both programs reached the error."""
    theirs, ours = timings["OpenSeesPy"].get(target), timings[name][target]
    return theirs.seconds / ours.seconds if theirs and ours.error <= target else None


def report(results, target):
    rows = []
    for case, metal, timings in results:
        theirs = timings["OpenSeesPy"].get(target)
        row = [case, metal, *([theirs.settings, *cells(theirs)] if theirs else ["not reached", "", ""])]
        for name in SOLVERS:
            times = ratio(timings, name, target)
            row += [*cells(timings[name][target]), f"{times:.1f}" if times else "none"]
        rows.append(row)
    header = ["column", "metal", "elements, fibres, steps", "OpenSeesPy ms", "error"]
    header += [title for name in SOLVERS for title in (f"{name} ms", "error", "ratio")]
    print(f"\nTo a true error of {target:.0e}\n{Grid(header, rows, range(2, len(header)))}")
    for metal in dict.fromkeys(metal for _, metal, _ in results):
        for name in SOLVERS:
            print(f"{metal}, {name}: {medians([each for _, kind, each in results if kind == metal], name, target)}")


def medians(columns, name, target):
    known = [timings for timings in columns if ratio(timings, name, target)]
    if not known:
        return "no column reached the error in both programs"
    ratios = [ratio(timings, name, target) for timings in known]
    chance = [timings["OpenSeesPy"][target].by_chance / timings[name][target].seconds for timings in known]
    common = [timings["OpenSeesPy"][target].common for timings in known]
    fixed = [seconds / timings[name][target].seconds for (seconds, _), timings in zip(common, known, strict=True)]
    return (
        f"median ratio {statistics.median(ratios):.1f}, least {min(ratios):.1f}, on {len(known)} of {len(columns)} "
        f"columns; median against chance hits {statistics.median(chance):.1f}; against the common setting "
        f"{statistics.median(fixed):.1f}, which reaches the error on {sum(error <= target for _, error in common)}"
    )


def cells(timing):
    return f"{1000 * timing.seconds:.2f}", f"{timing.error:.1e}"


def draw(figure, results):
    metals = list(dict.fromkeys(metal for _, metal, _ in results))
    panels = figure.subplots(1, len(metals), sharex=True, sharey=True, squeeze=False)[0]
    for ax, metal in zip(panels, metals, strict=True):
        for index, name in enumerate([*SOLVERS, "OpenSeesPy"]):
            for count, timings in enumerate(timings for _, kind, timings in results if kind == metal):
                points = [(1000 * timing.seconds, timing.error) for timing in timings[name].values()]
                look = {"marker": style.MARKERS[index], "linewidth": 0.6, **style.line(index)}
                ax.loglog(*zip(*points, strict=True), label=None if count else name, **look)
        for target in TARGETS:
            ax.axhline(target, color="black", linewidth=0.6)
        ax.set(title=f"{metal} columns", xlabel="time (ms)")
        for axis, spelling in (ax.xaxis, "{x:g}"), (ax.yaxis, "{x:.0e}"):
            axis.set_major_formatter(spelling)
            axis.set_minor_formatter("")
    panels[0].set_ylabel("true relative error")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--columns", type=int, metavar="N", help="take only N columns, spread over the set")
    parser.add_argument("--repeats", type=int, default=3, help="the best of at least this many runs counts (default 3)")
    parser.add_argument("--figure", type=Path, metavar="FILE", help="draw error against time, as PDF, SVG or PNG")
    options = parser.parse_args()
    with (REFERENCE / "expected.csv").open() as table:
        rows = list(csv.DictReader(table))
    count = len(rows) if options.columns is None else min(options.columns, len(rows))
    if count < 1 or options.repeats < 2:
        parser.error("give at least 1 column and 2 repeats")
    if options.figure:
        require_suffix(options.figure, "--figure", style.FIGURE_SUFFIXES)
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    results = [measure(rows[i * (len(rows) - 1) // max(count - 1, 1)], options.repeats) for i in range(count)]
    for target in TARGETS:
        report(results, target)
    if options.figure:
        style.save_figure(options.figure, lambda figure: draw(figure, results), (7.5, 4))


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
