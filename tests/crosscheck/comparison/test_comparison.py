import math
from dataclasses import replace

import numpy as np
import pytest

import crosscheck
import fem
from benchmarks import honest_bounds
from crosscheck import formulas
from crosscheck.verification import Benchmark
from fibre import Box, Column, ElasticPlastic, Polygon, RambergOsgood, Rectangle, Supports, TSection, catalogue

STEEL = ElasticPlastic(210000, 355)


@pytest.mark.parametrize(("kind", "count"), [("columns", 24), ("members", 12)])
def test_random_cases_agree_and_lie_within_their_bounds(kind, count):
    """A quick sample of benchmarks/honest_bounds.py: the truth is the same case, solved fifty times closer."""
    cases = [honest_bounds.examine(kind, 1983, index) for index in range(count)]
    endless = [{answer["stop"] for answer in case["solvers"].values()} == {"no-maximum"} for case in cases]
    assert sum(endless) <= 1  # A spring can take an end moment of any size.
    assert [case["verdict"] for case in cases] == ["inconclusive" if each else "agree" for each in endless]
    answers = [answer for case in cases for answer in case["solvers"].values() if answer["error"] is not None]
    assert len(answers) > 3 * count
    assert [answer for answer in answers if abs(answer["error"]) > answer["bound"]] == []


@pytest.mark.parametrize(("spoilt_below", "verdict"), [(5e-4, "agree"), (0, "disagree")])
def test_second_look_clears_a_failed_bound_but_not_a_fault(monkeypatch, spoilt_below, verdict):
    collapse = fem.collapse

    def spoilt(column, tolerance, **options):
        result = collapse(column, tolerance, **options)
        return replace(result, load=result.load * (1.003 if tolerance > spoilt_below else 1))

    monkeypatch.setattr(fem, "collapse", spoilt)
    comparison = crosscheck.compare(Column(Rectangle(60, 10), STEEL, lambda_bar=1))
    assert comparison.verdict == verdict
    assert any("refined to 0.0001" in note for note in comparison.notes)


def test_error_bound_comes_from_the_refinements_and_not_from_the_tolerance(any_solver, reference):
    column, _ = reference("tube-swiss")
    assert any_solver(column, 0.1).error < 0.01
    assert any_solver(column, 0.1).error == pytest.approx(any_solver(column, 0.05).error, abs=0.002)


@pytest.mark.parametrize("supports", Supports)
def test_elastic_simulator_first_yields_at_the_exact_load_on_any_supports(supports):
    ends = [0 if fixed else e for e, fixed in zip((-9, 20), supports.fixed, strict=True)]
    column = Column(TSection(80, 80, 9, 9), STEEL, lambda_bar=1.2, bow="-L/300", eccentricity=ends, supports=supports)
    (difference,) = (d for d in crosscheck.compare(column, 1e-6).differences if d.against == "first-yield")
    assert abs(difference.value) <= difference.allowed < 2e-6


def test_first_yield_load_reduces_to_ayrton_perry_and_to_the_secant_formula():
    bowed = Column(Rectangle(60, 10), STEEL, lambda_bar=1, bow=2.5)
    eccentric = replace(bowed, bow=0, eccentricity=2.5)
    assert formulas.first_yield_load(bowed) / bowed.squash_load == pytest.approx((9 - math.sqrt(17)) / 8)
    n = formulas.first_yield_load(eccentric) / bowed.squash_load
    assert n == pytest.approx(formulas.secant_formula(1, 0.25))
    assert n * (1 + 0.25 / math.cos(math.pi * math.sqrt(n) / 2)) == pytest.approx(1)


def test_tangent_modulus_load_solves_engessers_equation():
    column = Column(Rectangle(60, 10), RambergOsgood(70000, 200, 10), slenderness=40)
    stress = formulas.tangent_modulus_load(column) / 600
    assert stress * 40**2 / math.pi**2 == pytest.approx(1 / (1 / 70000 + 0.02 / 200 * (stress / 200) ** 9))


@pytest.mark.parametrize("k", [0, 0.3, 0.5, 1])
@pytest.mark.parametrize("m", [0.6, 1.1, 1.45])
def test_freys_curvature_gives_its_moment_by_integration_across_the_flange(k, m):
    from scipy.optimize import brentq

    y, chi = np.linspace(-1, 1, 20001), formulas.frey_curvature(m, k)

    def stress(strain):
        return np.clip(k - 2 * k * np.abs(y) + strain - chi * y, -1, 1)

    balanced = stress(brentq(lambda strain: np.trapezoid(stress(strain), y), -2, 2))
    assert -1.5 * np.trapezoid(balanced * y, y) == pytest.approx(m, rel=1e-6)


@pytest.mark.parametrize(
    ("section", "words"),
    [
        (Polygon([(0, 0), (80, 0), (80, 8), (8, 8), (8, 80), (0, 80)]), "not principal"),
        (catalogue("IPE 300", "strong"), "sideways first"),
        (Box(300, 300, 3), "locally first"),
    ],
)
def test_section_that_fails_another_way_first_gets_a_warning(section, words):
    warnings = crosscheck.compare(Column(section, STEEL, lambda_bar=0.6)).warnings
    assert any(words in warning and "no capacity" in warning for warning in warnings)


def test_ordinary_column_gets_no_warning_and_shows_itself_as_text_html_and_a_plot(reference):
    from matplotlib.figure import Figure

    comparison = crosscheck.compare(reference("hea200-cooled-80")[0])
    assert comparison.warnings == ()
    assert "735.1" in str(comparison).replace("735.0", "735.1")
    assert "<table>" in comparison._repr_html_()
    tops = [line.get_ydata().max() for line in comparison.plot(Figure().subplots()).lines[:-1]]
    assert tops == pytest.approx([735.08] * 8, rel=1e-3)  # OpenSeesPy


def test_benchmark_fails_on_a_wrong_value_a_missing_one_or_a_low_order():
    good = Benchmark("name", "source", 1.0, 1.0001, 1e-3, 3.9, 4)
    others = [replace(good, computed=1.01), replace(good, computed=None), replace(good, order=2.0)]
    assert [benchmark.passed for benchmark in (good, *others)] == [True, False, False, False]
