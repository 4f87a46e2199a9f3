"""What makes the solvers quick changes no answer: each is held against the same solver without it, or the exact law."""

import re
from dataclasses import replace

import numba
import numpy as np
import pytest

import fem
import fem.plane.kernel.fibres
import fem.plane.refinement
import fem.plane.runs
import fibre
from fem.plane.discretisation import Method, settings_for
from fem.plane.kernel.records import GROUP, Fibres
from fem.plane.kernel.tails import tabulate
from fem.plane.model.arrays import section_tables
from fem.plane.problem import column_problem
from fibre.classic.plane import column as classic_column
from fibre.classic.plane.kernel.fibres import _try_elastic
from fibre.classic.plane.kernel.laws import first_loading
from fibre.classic.plane.kernel.tails import with_tails
from fibre.classic.plane.law_tables import law_tables
from fibre.classic.plane.problem import Kinematics
from fibre.classic.plane.refinement import series
from fibre.classic.plane.simulation import simulate

STEEL, ALLOY = fibre.ElasticPlastic(210000, 355), fibre.RambergOsgood(70000, 240, 20)
HEA = fibre.ISection(190, 200, 6.5, 10)
COLUMN = fibre.Column(HEA, STEEL, lambda_bar=1.1, bow="L/1000", residual=fibre.Linear(0.3))
SLENDER = {
    "pinned": COLUMN,
    "cantilever": fibre.Column(fibre.Tube(90, 5), ALLOY, lambda_bar=1.3, bow="L/500", supports="fixed-free"),
    "braced": replace(COLUMN.at(lambda_bar=2.4), braces=[fibre.Brace(0.4)]),
    "loaded": replace(COLUMN, loads=fibre.Loads(axial=5e5, uniform=1.0)),
}
SMOOTH = [
    *(fibre.RambergOsgood(70000, 240, n) for n in (1.5, 5, 20, 150)),
    fibre.TwoStage(200000, 300, 6, 620),
]
STRAINS = np.geomspace(1e-4, 0.2, 60)
FULL, SHORT = 3e-7, 1e-5  # What a table may miss: at its full length, and a hundredth of the default tolerance.


@pytest.mark.parametrize("kinematics", [0, 1])
@pytest.mark.parametrize("name", SLENDER)
def test_fem_mesh_that_starts_from_a_coarser_one_has_the_same_load_for_less_work(name, kinematics):
    problem = column_problem(SLENDER[name])
    meshes = settings_for(problem, [fem.Resolution(n, 15, 0.6, 2e-5, 2e-5) for n in (2, 3, 4)], Method(kinematics))
    *_, before, following = fem.plane.runs.runs(problem.model, meshes)
    (from_rest,) = fem.plane.runs.runs(problem.model, meshes[-1:])
    assert before.guide_row
    assert following.factor == pytest.approx(from_rest.factor, rel=4e-5)
    assert following.assemblies < 0.7 * from_rest.assemblies
    (later,) = fem.plane.runs.runs(problem.model, [meshes[-1]._replace(expected=before.reached)], before)
    assert later.factor == following.factor


@pytest.mark.parametrize("kinematics", Kinematics)
@pytest.mark.parametrize("name", [name for name in SLENDER if not SLENDER[name].braces])  # Those of one segment.
def test_classic_mesh_that_starts_from_a_coarser_one_has_the_same_load_for_less_work(name, kinematics):
    problem = classic_column.column_problem(SLENDER[name], kinematics, 1e-4)
    all_three, third = (series(problem.layout, 1e-3, False, start, 3) for start in (0, 2))
    *_, before, following = simulate(problem, all_three, 20)
    (from_rest,), (later,) = (simulate(problem, third, 20, after=after) for after in (None, before))
    assert before.record.start
    assert following.record.factor == pytest.approx(from_rest.record.factor, rel=4e-5)
    assert following.record.iterations < 0.7 * from_rest.record.iterations
    assert later.record.factor == following.record.factor


@pytest.mark.parametrize(("lambda_bar", "is_early"), [(0.1, False), (0.5, True), (1.5, True)])
def test_fem_follows_one_whole_path_where_the_load_only_falls_and_has_the_same_answer(
    monkeypatch, lambda_bar, is_early
):
    column = replace(COLUMN, material=fibre.Plateau(210000, 355, 0.015, 4000)).at(lambda_bar=lambda_bar)
    whole, follow = [], fem.plane.refinement.to_the_end
    monkeypatch.setattr(fem.plane.refinement, "to_the_end", lambda *args: whole.append(args) or follow(*args))
    quick = fem.collapse(column)
    assert (len(whole) == 1) == is_early
    monkeypatch.setattr(fem.plane.refinement, "_only_falls", lambda *_: False)
    thorough = fem.collapse(column)
    assert quick.stop is thorough.stop
    assert abs(quick.load / thorough.load - 1) <= quick.error + thorough.error
    assert abs(quick.highest_load / thorough.highest_load - 1) <= quick.highest_error + thorough.highest_error


def stresses(law):
    """The stresses at `STRAINS`, by bisection on the law's own formula."""
    low, high = np.zeros(len(STRAINS)), law.E * STRAINS
    for _ in range(70):
        middle = (low + high) / 2
        below = law.strain(middle) < STRAINS
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return high


@pytest.mark.parametrize(("precision", "allowed"), [(1e-8, FULL), (2e-5, SHORT)])
@pytest.mark.parametrize("law", SMOOTH, ids=str)
def test_cubics_of_fem_follow_a_smooth_law(law, precision, allowed):
    groups = section_tables([fibre.FibreSection(HEA, law)])[0][0].view(np.recarray)
    cubics = tabulate(groups, precision)
    read = [law.E * fem.plane.kernel.fibres.read_tail(cubics, groups[0], strain)[0] for strain in STRAINS]
    assert read == pytest.approx(stresses(law), rel=allowed, abs=allowed * law.fy)


@pytest.mark.parametrize(("error", "allowed"), [(1e-8, FULL), (1e-4, SHORT)])
@pytest.mark.parametrize("law", SMOOTH, ids=str)
def test_table_of_classic_follows_a_smooth_law(law, error, allowed):
    unit = law.fy / law.E
    records, given, *_ = law_tables((law,), unit, 0.05, error)
    table = with_tails(records := records.view(np.recarray), given)
    read = [law.fy * first_loading(table, records[0], strain / unit)[0] for strain in STRAINS]
    assert read == pytest.approx(stresses(law), rel=allowed, abs=allowed * law.fy)


def vector_operations(function, *arguments):
    """The operations on several doubles at once in LLVM's optimised code for a call."""
    compiled = numba.njit(function, error_model="numpy")
    compiled.compile(tuple(map(numba.typeof, arguments)))
    return set(re.findall(r"= (f\w+) [a-z ]*<\d+ x double>", next(iter(compiled.inspect_llvm().values()))))


def test_fibre_loops_of_both_solvers_use_vector_instructions():
    """Each divides once for a fibre, to find its place in the law's table."""
    rows, respond = np.zeros((5, 8)), fem.plane.kernel.fibres.fibre_response
    fibres = Fibres(rows, rows, np.zeros(1, GROUP), np.zeros(8), np.zeros(8, np.uint64))
    assert {"fdiv", "fadd"} <= vector_operations(lambda f, n, at: respond(f, f.groups[0], n, at), fibres, 0, (0.0, 0.0))

    def sample(places, old, new, count, step, size):
        _try_elastic(places, old, new, range(np.uint64(0), count), step, size)

    assert "fdiv" in vector_operations(sample, rows, rows, rows, np.uint64(8), (0.0, 0.0), 8)
