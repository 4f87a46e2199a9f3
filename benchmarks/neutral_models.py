"""Is a neutral model enough to get our load, and is the judge of paths fair and sharp?

    python -m benchmarks.neutral_models loads [SET...]    examples/neutral_opensees.py, with 60 elements, against fem
    python -m benchmarks.neutral_models paths             the exported scripts' paths on the suite's columns

Loads are compared where fem's answer is a maximum. Paths are judged as they are, and with 10 % more displacement.
"""

import contextlib
import sys

import fem
from crosscheck.checking import neutral_model, opensees_model, suite_cases, suite_columns
from crosscheck.checking.paths import check_path
from crosscheck.comparison.results.paths import SHORTENING, displacement_of
from crosscheck.exporting.neutral import weakest_side
from examples import neutral_opensees

CLOSE = 0.005


def loads(*sets):
    gaps = {}
    for case in (case for name in sets or ("members", "frames") for case in suite_cases(name)):
        if (ours := fem.collapse(case)).stop == "peak":
            highest = max(load for _, load in neutral_opensees.path(neutral_model(case, elements=60)))
            gaps[case.name] = highest / ours.capacity - 1
    beyond = {name: f"{gap:+.2%}" for name, gap in gaps.items() if abs(gap) > CLOSE}
    print(f"{len(gaps) - len(beyond)} of {len(gaps)} are within {CLOSE:.1%}.", beyond or "")
    return not beyond


def opensees_path(column):
    """The displacements and loads of the exported script, up to its strain limit or a fall of 3 %."""
    model, points = opensees_model(weakest_side(column)), []
    model.ops.logFile(model.os.devnull, "-noEcho")
    with contextlib.suppress(model.NoLoad):
        for state in model.path(model.Settings(steps=20), model.SIDES[0]):
            nodes = sorted(model.ops.getNodeTags(), key=lambda node: model.ops.nodeCoord(node, 1))
            across = max(abs(model.ops.nodeDisp(node, 2)) for node in nodes)
            along = -model.ops.nodeDisp(nodes[-1], 1)
            points.append((along if displacement_of(column) == SHORTENING else across, state.load))
            is_far = state.strain > model.STRAIN_LIMIT or across > 0.05 * column.length
            if is_far or state.load < 0.97 * max(load for _, load in points):
                break
    return list(zip(*points, strict=True))


def paths():
    right, wrong = {}, {}
    for column in suite_columns():
        (moved, load), expected = opensees_path(column), fem.collapse(column).load
        right[column.name] = check_path(column, (moved, load), expected, 0.01, False)
        wrong[column.name] = check_path(column, ([1.1 * each for each in moved], load), expected, 0.01, False)
    refused = {name: check.note for name, check in right.items() if check.note}
    missed = [name for name, check in wrong.items() if not check.fails]
    largest, least = max(c.gap for c in right.values()), min(c.gap for c in wrong.values())
    print(f"{len(right) - len(refused)} of {len(right)} pass, with gaps up to {largest:.2%}.", refused or "")
    print(f"{len(wrong) - len(missed)} of {len(wrong)} fail with 10 % more, from {least:.2%}.", missed or "")
    return not refused and not missed


if __name__ == "__main__":
    sys.exit(not {"loads": loads, "paths": paths}[sys.argv[1]](*sys.argv[2:]) if sys.argv[1:] else __doc__)
