"""Many members in one call: the expected values are those of the same solver, asked for one member at a time."""

import asyncio
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import fem
import fem.runs
import fibre
import fibre.classic.simulation
from benchmarks.sampling import draw, draw_member
from fem.problem import column_problem
from fem.readings import Method, settings_for
from fibre import classic
from fibre.batching import alone, call, together

BAR = fibre.Column(fibre.Rectangle(40, 20), fibre.ElasticPlastic(210000, 355), 800)
MIXED = [
    *(draw(3, index) for index in range(30)),
    *(draw_member(3, index) for index in range(10)),
    replace(BAR, bow=0),
    replace(BAR, material=fibre.Elastic(210000)),
]


def sums(tables, starts):
    """A kernel that gives, for each factor of a job, that times the sum of the job's values."""
    values, factors = tables
    return [factor * values[a[0] : b[0]].sum() for a, b in pairwise(starts) for factor in factors[a[1] : b[1]]]


async def repeated(size, rounds):
    found = [1.0]
    for _ in range(rounds):
        found = await call(sums, (np.ones((size, 2)), np.array([*found, 1.0])))
    return found


def counting(monkeypatch, module, name):
    calls, kernel = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *tables: calls.append(1) or kernel(*tables))
    return calls


def test_tasks_of_unequal_size_and_length_each_get_their_own_results_in_order():
    shapes = [(number % 5, number % 3) for number in range(300)]
    assert together(repeated(*shape) for shape in shapes) == [alone(repeated(*shape)) for shape in shapes]
    assert alone(repeated(3, 2)) == [36, 36, 6]
    assert together([]) == []


def test_error_in_one_task_reaches_the_caller():
    with pytest.raises(ValueError, match="negative"):
        together(repeated(size, 2) for size in (1, -1, 1))


def test_fem_gives_a_batch_the_same_digits_as_each_member_alone():
    singly = [fem.collapse(member) for member in MIXED]
    batch = fem.collapse_all(iter(MIXED))
    assert batch == singly
    assert fem.collapse_all(MIXED[::-1]) == singly[::-1]
    assert all(np.array_equal(a.path.offset, b.path.offset) for a, b in zip(batch[:-1], singly[:-1], strict=True))
    assert len(fem.runs.follow_paths.signatures) == 1, "a batch must not be compiled anew"


def test_classic_gives_a_batch_the_same_digits_as_each_member_alone():
    singly = [classic.collapse_both(member) for member in MIXED]
    assert classic.collapse_all(MIXED) == singly
    assert classic.collapse_all(MIXED[::-1]) == singly[::-1]
    assert len(fibre.classic.simulation.load_series.signatures) == 1, "a batch must not be compiled anew"


def test_batch_takes_frames_and_the_other_kinematics():
    foot, head = fem.Node(0, 0), fem.Node(0, 800)
    post = fem.Member(foot, head, BAR.fibre_section)
    frames = [fem.Frame([post], [fem.Support(foot, rotation=True)], [fem.Load(head, x, -1e5)]) for x in (100, 1000)]
    expected = [fem.collapse(frame, 1e-2, kinematics="second-order") for frame in frames]
    assert fem.collapse_all(frames, 1e-2, kinematics="second-order") == expected


def test_hundred_ordinary_columns_need_only_a_few_calls_of_each_kernel(monkeypatch):
    columns = [BAR.at(lambda_bar=value) for value in np.linspace(0.4, 2, 100)]
    by_elements = counting(monkeypatch, fem.runs, "follow_paths")
    by_differences = counting(monkeypatch, fibre.classic.simulation, "load_series")
    fem.collapse_all(columns)
    classic.collapse_all(columns)
    assert 1 <= len(by_elements) <= 3
    assert 1 <= len(by_differences) <= 3


def test_finer_mesh_reaches_the_maximum_sooner_for_following_a_coarser_one():
    def assemblies(follows):
        meshes = settings_for(problem, [fem.Resolution(n, 15, 0.6, 2e-5, 2e-5) for n in (2, 3)], Method(0))
        return alone(fem.runs.runs(problem.model, meshes[not follows :]))[-1].assemblies

    problem = column_problem(BAR.sides()[0])
    assert assemblies(follows=True) < 0.6 * assemblies(follows=False)


def test_solvers_run_inside_an_event_loop_as_in_a_notebook():
    async def cell():
        return fem.collapse(BAR), classic.collapse_all([BAR])

    assert asyncio.run(cell()) == (fem.collapse(BAR), [classic.collapse_both(BAR)])


def test_batch_refuses_a_bad_tolerance_even_with_no_members():
    for solve in fem.collapse_all, classic.collapse_all:
        with pytest.raises(fibre.InputError, match="tolerance"):
            solve([], 2)
