"""Solvers that misread one input. Each is `fem` on the misread column, so it has that fault and no other."""

import functools
from dataclasses import fields, replace

import pytest

import fem
import fibre
from crosscheck import compare
from crosscheck.checking import diagnosis, opensees_model, references, suite_cases, suite_columns, verify_solver
from fibre import InputError

TOLERANCE = 0.01  # The default.


@functools.cache
def solution(column):
    return fem.collapse(column, TOLERANCE / 20)


def load(column):
    return solution(column).load


@pytest.fixture(autouse=True)
def each_problem_is_solved_once(monkeypatch, compared=functools.cache(compare)):  # noqa: B008
    monkeypatch.setattr(references, "compare", compared)
    monkeypatch.setattr(diagnosis, "solved", lambda column, *_: solution(column))


def solver(*faults):
    """A fault that makes no column, such as a residual stress beyond yield, is forgiven on that case."""

    def solve(column):
        for fault in faults:
            try:
                column = replace(column, **fault(column))
            except InputError:
                continue
        return load(column)

    return solve


def held(table, key, value, kind=object):
    def fault(column):
        owner = getattr(column, table)
        applies = owner and isinstance(owner, kind) and key in {field.name for field in fields(owner)}
        return {table: replace(owner, **{key: value})} if applies else {}

    return fault


def when(condition, fault):
    return lambda column: fault(column) if condition(column) else {}


def on(supports, fault):
    return when(lambda column: column.supports == supports, fault)


def bow(change):
    return lambda column: {"bow": change(column.bow, column.length)}


def arms(change):
    return lambda c: {
        "eccentricity": [e * (not f) for e, f in zip(change(*c.eccentricity), c.supports.fixed, strict=True)]
    }


def mild_residual(column):
    k = getattr(column.residual, "k", None)
    return {"residual": replace(column.residual, k=k * 235 / column.material.fy)} if k else {}


def pattern(kind):
    return lambda column: isinstance(column.residual, kind)


def no_residual(_):
    return {"residual": None}


def reversed_zones(column):
    return {"zones": [replace(zone, residual=-zone.residual) for zone in column.zones]}


def effective_length(column):
    return {"supports": "pinned-pinned", "length": column.buckling_length}


def held_throughout():
    """Every number of a law, a pattern or a section, at each value that the core gives it, for each kind alone."""
    seen = {}
    for column in suite_columns()[:24]:
        for table in "material", "residual", "section":
            owner = getattr(column, table)
            for key in NUMBERS & {field.name for field in fields(owner)} if owner else ():
                if not isinstance(owner, fibre.Tabulated) and (type(owner), key) != (fibre.TSection, "r"):
                    seen[f"{type(owner).__name__}.{key} = {getattr(owner, key)}"] = held(
                        table, key, getattr(owner, key), type(owner)
                    )
    return dict(sorted(seen.items()))


NUMBERS = {"E", "fy", "n", "hardening", "plateau_end", "coefficient", "exponent", "k", "case", "sag", "bar_length"}
NUMBERS |= {"h", "b", "tw", "tf", "r", "axis", "d", "t", "bore_offset"}
SUPPORTS = list(fibre.Supports)
PATTERNS = (fibre.Linear, fibre.Lehigh, fibre.Cooling, fibre.Straightened, fibre.ResidualTable)
WRONG = {
    **held_throughout(),
    **{f"E = {value}": held("material", "E", value, fibre.ElasticPlastic) for value in (200000, 205000)},
    **{f"fy = {value}": held("material", "fy", value) for value in (250, 275, 355)},
    **{f"n = {value}": held("material", "n", value) for value in (5, 20)},
    **{f"k = {value}": held("residual", "k", value) for value in (0.3, 0.4)},
    **{f"bow = L/{n}": bow(lambda b, length, n=n: length / n * ((b > 0) - (b < 0))) for n in (250, 500, 1000, 1500)},
    "bow at least L/1000": bow(lambda b, length: b and b * max(1, length / 1000 / abs(b))),
    "bow on the weaker side": lambda column: {"bow": None},
    **{f"bow dropped, {s}": on(s, bow(lambda b, length: 0)) for s in SUPPORTS},
    # With both ends fixed, the other side's bow is the same wave, shifted by half its length.
    **{f"bow flipped, {s}": on(s, bow(lambda b, length: -b)) for s in SUPPORTS[:3]},
    **{f"bow unsigned, {s}": on(s, bow(lambda b, length: abs(b))) for s in SUPPORTS[:3]},
    **{f"bow L/1000, {s}": on(s, bow(lambda b, length: length / 1000 * ((b > 0) - (b < 0)))) for s in SUPPORTS},
    **{f"eccentricity dropped, {s}": on(s, arms(lambda a, b: (0, 0))) for s in SUPPORTS[:3]},
    **{f"eccentricity flipped, {s}": on(s, arms(lambda a, b: (-a, -b))) for s in SUPPORTS[:3]},
    **{f"pinned, for {s}": on(s, lambda column: {"supports": "pinned-pinned"}) for s in SUPPORTS[1:]},
    "effective length, with eccentricities": on("fixed-pinned", effective_length),
    "e1 at both ends": arms(lambda a, b: (a, a)),
    "e2 at both ends": arms(lambda a, b: (b, b)),
    "eccentricities swapped": arms(lambda a, b: (b, a)),
    "eccentricities unsigned": arms(lambda a, b: (abs(a), abs(b))),
    "e2 flipped": arms(lambda a, b: (a, -b)),
    **{f"{kind.__name__} dropped": when(pattern(kind), no_residual) for kind in PATTERNS},
    **{f"{kind.__name__} scaled by 235": when(pattern(kind), mild_residual) for kind in PATTERNS[:4]},
    **{
        f"{kind.__name__} as Linear": when(pattern(kind), lambda c: {"residual": fibre.Linear(c.residual.k)})
        for kind in PATTERNS[1:4]
    },
    "residual dropped where the law hardens": when(lambda column: column.material.hardens, no_residual),
    "residual dropped unless pinned": when(lambda column: column.supports != "pinned-pinned", no_residual),
    "residual dropped if eccentric": when(lambda column: any(column.eccentricity), no_residual),
    "residual dropped about the strong axis": when(lambda c: getattr(c.section, "axis", "") == "strong", no_residual),
    "cooling type by the rule": held("residual", "type", None),
    "cooling k by the rule": held("residual", "k", None, fibre.Cooling),
    "box without round corners": held("section", "r", 0, fibre.Box),
    "box with the first one's walls": held("section", "t", 4, fibre.Box),
    "one table for every metal": when(
        lambda c: isinstance(c.material, fibre.Tabulated), lambda _: {"material": suite_columns()[19].material}
    ),
    "strain limit 5 %": lambda column: {"strain_limit": 0.05},
    "zones dropped": lambda column: {"zones": ()},
    "zones' stresses reversed": reversed_zones,
    "zones' metals dropped": lambda column: {"zones": [replace(zone, material=None) for zone in column.zones]},
}


def worst_miss(solve):
    return max(abs(solve(column) / load(column) - 1) for column in suite_columns())


@pytest.mark.parametrize("fault", WRONG.values(), ids=WRONG)
def test_a_wrong_solver_misses_some_case_by_twice_the_default_tolerance(fault):
    # So it fails even if an error of its own, of up to the tolerance, happens to help it.
    assert worst_miss(solver(fault)) > 2 * TOLERANCE


def test_the_right_solver_passes_every_case():
    assert verify_solver(solver())


@pytest.mark.parametrize(
    ("fault", "key", "words"),
    [
        (WRONG["bow = L/1000"], "column.bow", "column.bow is always L/1000"),
        (bow(lambda b, length: abs(b)), "column.bow", "the bow is always positive"),
        (held("material", "fy", 235), "material.fy", "material.fy is always 235"),
        (held("material", "fy", 300), "material.fy", "material.fy is always 300"),
        (held("material", "E", 210000), "material.E", "material.E is always 210000"),
        (held("material", "E", 210000, fibre.ElasticPlastic), "material.E", "material.E is always 210000"),
        (held("material", "n", 10), "material.n", "material.n is always 10"),
        (held("residual", "k", 0.5), "residual.k", "residual.k is always 0.5"),
        (WRONG["eccentricity dropped, fixed-free"], "column.eccentricity", "at a free end is dropped"),
        (mild_residual, "residual.k", "k times 235, not material.fy"),
        (WRONG["strain limit 5 %"], "column.strain_limit", "column.strain_limit is always 0.05"),
        (held("section", "tf", 7, fibre.TSection), "section", "fails and 11-tee passes. They differ in section"),
    ],
)
def test_the_diagnosis_names_the_input(fault, key, words):
    verification = verify_solver(solver(fault))
    assert (verification.verdict, verification.inputs[0]) == ("disagree", key)
    assert words in str(verification).rpartition("\n\n")[2]


def test_two_faults_at_once_are_both_named():
    faults = held("material", "n", 10), WRONG["eccentricity dropped, fixed-free"]
    assert set(verify_solver(solver(*faults)).inputs) == {"material.n", "column.eccentricity"}


def test_random_columns_catch_a_solver_that_knows_the_suite_by_heart():
    by_heart = {column: load(column) for column in suite_columns()}
    solve = lambda column: by_heart.get(column, 0.6 * column.squash_load)  # noqa: E731
    assert verify_solver(solve)
    verification = verify_solver(solve, random=4, seed=3)
    assert [case.name for case in verification.cases[-4:]] == [f"random-3-00{n}" for n in range(1, 5)]
    assert verification.verdict == "disagree"


def test_elements_without_warping_are_named(opensees):
    """OpenSeesPy, with the warping function taken out of its fibres."""

    def solve(member):
        model = opensees_model(member, fibres=150)
        model.FIBRES[:] = [(y, z, 1e-3 * warping, *rest) for y, z, warping, *rest in model.FIBRES]
        return model.collapse(model.Settings(elements=16, steps=20, hinges=0))[0]

    (case,) = verify_solver(solve, suite_cases("space")[1:2], 0.02).cases
    assert (case.status, case.mistakes[0].name, case.input) == ("fail", "warping-dropped", "")
