"""What keeps large problems quick changes no load."""

import math
import subprocess
import sys

import numpy as np
import pytest

import fem
import fibre
from benchmarks.frame_sampling import building
from fem.plane.discretisation import Method, settings_for
from fem.plane.kernel.records import COROTATIONAL
from fem.plane.problem import frame_problem
from fem.plane.runs import run, runs
from fibre import Brace, Column, InputError, Loads, classic
from fibre.runtime.events import hearing_refinements
from tests.hard_cases import hard

STEEL, BAR = fibre.ElasticPlastic(210000, 355), fibre.Rectangle(40, 60)


def evenly(count):
    return [(index + 1) / (count + 1) for index in range(count)]


@pytest.mark.parametrize("share_of_load", [math.inf, 0.3], ids=["after collapse", "after a path that stayed elastic"])
def test_merged_elements_give_the_load_of_the_whole_mesh(share_of_load):
    """In the second case every member is merged at first, and those that yield must be parted again."""
    problem = frame_problem(building(3))
    coarse, fine = settings_for(problem, [fem.Resolution(3, 15), fem.Resolution(9, 15)], Method(COROTATIONAL))
    whole = run(problem.model, fine)
    before = run(problem.model, coarse._replace(load_factor=share_of_load * whole.factor))
    (merged,) = runs(problem.model, [fine], before)
    assert len(merged.elements) < 0.8 * len(whole.elements)
    assert merged.factor == pytest.approx(whole.factor, rel=2e-5)


def test_many_even_braces_give_eulers_load_of_one_span():
    column = Column(BAR, STEEL, 81_000, bow=1, braces=[Brace(at) for at in evenly(80)])
    assert column.buckling_length == pytest.approx(1000, rel=1e-10)
    places = np.linspace(0, 1, 500)
    assert column.offsets(places) == pytest.approx(-np.sin(81 * np.pi * places), abs=1e-7)


def test_law_of_many_points_has_the_load_of_the_smooth_law_that_they_lie_on():
    smooth, stress = fibre.RambergOsgood(70000, 250, 10), np.linspace(0, 330, 3000)
    table = fibre.Tabulated(np.column_stack([smooth.strain(stress), stress]).tolist())
    ours = fem.collapse(Column(BAR, table, 500), 1e-4, kinematics="second-order")
    assert ours.load == pytest.approx(classic.collapse(Column(BAR, smooth, 500), 1e-4).load, rel=2e-4)


@pytest.mark.parametrize(
    ("key", "state"),
    [
        ("braces", lambda: Column(BAR, STEEL, 1e5, braces=[Brace(at) for at in evenly(301)])),
        ("points", lambda: Loads(points=[(at, 1.0) for at in evenly(501)])),
        ("points", lambda: fibre.Polygon([(math.cos(6 * at), math.sin(6 * at)) for at in evenly(20_001)])),
        ("points", lambda: fibre.Tabulated([(at, 100 * at**0.5) for at in evenly(50_001)])),
        ("members", lambda: building(201)),
    ],
)
def test_too_large_a_problem_is_refused_as_it_is_stated(key, state):
    with pytest.raises(InputError, match="that can be solved") as refusal:
        state()
    assert refusal.value.key == key


@pytest.mark.parametrize("name", ["tube-with-a-yielded-free-end", "channel-with-hinges-and-a-spring"])
def test_hard_member_in_space_has_the_load_of_the_finite_differences(name):
    ours, theirs = fem.collapse(hard(name), 0.02), classic.collapse(hard(name), 0.05)
    assert abs(ours.capacity / theirs.capacity - 1) <= ours.error + theirs.error < 0.07


@pytest.mark.parametrize("solver", [fem, classic])
def test_each_refinement_is_told_with_its_bound(solver):
    heard = []
    with hearing_refinements(heard.append):
        result = solver.collapse(building(1))
    assert f"± {100 * result.error:.2g} %" in heard[-1]


def test_plain_column_imports_none_of_scipys_slow_parts():
    script = (
        "import sys, crosscheck; crosscheck.compare(crosscheck.load_case('examples/hea200.toml'));"
        "sys.exit(' '.join({'scipy.sparse', 'scipy.spatial', 'scipy.optimize'} & set(sys.modules)) or 0)"
    )
    assert not subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
