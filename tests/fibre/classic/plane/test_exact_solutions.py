"""The finite differences against solutions in closed form."""

import math

import numpy as np
import pytest
from scipy.special import ellipk

from fibre import Brace, Column, ElasticPlastic, InputError, Lateral, Loads, Rectangle, TSection, Tube, classic

BAR, STEEL = Rectangle(40, 60), ElasticPlastic(210000, 235)
HARDENING = ElasticPlastic(210000, 235, 4200)
PLASTIC_MOMENT = STEEL.fy * 60 * 40**2 / 4
BOTH = pytest.mark.parametrize("kinematics", classic.Kinematics)


def on_mesh(column, intervals, **options):
    subdivision = classic.Subdivision(intervals, 8, stride=0.002, precision=1e-11)
    return classic.collapse(column, subdivision=subdivision, **options)


def test_eulers_load_converges_at_the_fourth_order():
    column = Column(BAR, STEEL, lambda_bar=2, bow=0)
    coarse, fine = (on_mesh(column, intervals).n_bar * 4 - 1 for intervals in (8, 16))
    assert math.log2(coarse / fine) == pytest.approx(4, abs=0.1)


@BOTH
def test_load_of_a_yielding_column_converges_at_the_second_order_or_better(kinematics):
    column = Column(BAR, STEEL, lambda_bar=1, bow="L/1000", eccentricity=10)
    *loads, finest = (on_mesh(column, n, kinematics=kinematics).load for n in (8, 16, 32, 64, 512))
    order = -np.polyfit(np.log([8, 16, 32, 64]), np.log(np.abs(np.array(loads) / finest - 1)), 1)[0]
    assert order > 2


def test_extensible_bar_buckles_where_its_shortened_length_says():
    """P·(1 - P/EA) is Euler's load. The metal is so soft that this is 1.4 % more."""
    column = Column(BAR, ElasticPlastic(10000, 235), lambda_bar=1.3, bow=0)
    path, rigidity = classic.collapse(column, 1e-5, kinematics="finite-rotation").path, 10000 * BAR.area
    load = path.load[np.abs(path.deflection) < 1e-9].max()
    assert load * (1 - load / rigidity) == pytest.approx(column.squash_load / 1.3**2, rel=2e-5)


def test_very_slender_bar_follows_eulers_elastica():
    """P/Pcr = (2K/π)² and δ/L = k/K, with K the elliptic integral of k = sin(α/2): Timoshenko and Gere, §2.7."""
    column = Column(BAR, STEEL, slenderness=20000, bow=0)
    path, k = classic.load_path(column, kinematics="finite-rotation"), np.linspace(0, 0.7, 2000)
    loads, deflection = path.load * column.lambda_bar**2 / column.squash_load, np.abs(path.deflection) / column.length
    bent = (deflection > 0.01) & (loads < 1.38)
    assert deflection[bent].max() > 0.3
    exact = np.interp(deflection[bent], k / ellipk(k**2), (2 * ellipk(k**2) / np.pi) ** 2)
    assert loads[bent] == pytest.approx(exact, rel=1e-4)


def test_one_strip_gives_the_exact_moment_of_a_yielding_rectangle():
    """M = Mp·(1 - (κy/κ)²/3) beyond first yield, with no steps as the yield fronts move in."""
    beam = Column(BAR, STEEL, 500, bow=0, loads=Loads(moments=(1e6, 1e6)))
    path = classic.collapse(beam, subdivision=classic.Subdivision(4, 1)).path
    ratio = path.curvature[:, 2] / (STEEL.fy / STEEL.E / 20)
    assert (ratio > 1).sum() > 10
    assert path.moment[ratio > 1, 2] == pytest.approx(PLASTIC_MOMENT * (1 - 1 / (3 * ratio[ratio > 1] ** 2)), rel=1e-7)


@BOTH
def test_hardening_beam_in_pure_bending_stops_at_the_moment_of_the_strain_limit(kinematics):
    """The stress is that of an elastic bar of modulus Et, plus that of a plastic one of modulus E - Et."""
    result = classic.collapse(
        Column(BAR, HARDENING, 300, bow=0, loads=Loads(moments=(1, 1))), 1e-5, kinematics=kinematics
    )
    core = HARDENING.fy / HARDENING.E / 0.05
    exact = 4200 * BAR.inertia * 0.05 / 20 + 0.98 * PLASTIC_MOMENT * (1 - core**2 / 3)
    assert (result.stop, result.load) == ("strain-limit", 0)
    assert abs(result.load_factor / exact - 1) <= result.error <= 1e-5


@BOTH
@pytest.mark.parametrize(
    ("supports", "loads", "factor"),
    [
        ("pinned-pinned", Loads(points=[(0.25, 1e-3)]), 16 / 3),
        ("fixed-fixed", Loads(uniform=1e-6), 16),
        ("fixed-pinned", Loads(uniform=1e-6), 6 + 4 * math.sqrt(2)),
        ("fixed-free", Loads(points=[(1, 1e-3)]), 1),
        ("fixed-guided", Loads(points=[(1, 1e-3)]), 2),
    ],
)
def test_beam_collapses_at_the_mechanism_of_simple_plastic_theory(kinematics, supports, loads, factor):
    result = classic.collapse(Column(BAR, STEEL, 1000, bow=0, supports=supports, loads=loads), kinematics=kinematics)
    assert (result.stop, result.load_factor) == ("section", pytest.approx(factor * PLASTIC_MOMENT, rel=1e-8))


def test_held_loads_beyond_the_mechanism_give_the_share_that_was_carried():
    loads = Loads(axial=1000, held=Loads(uniform=10 * PLASTIC_MOMENT / 1000**2))
    result = classic.collapse(Column(BAR, STEEL, 1000, bow=0, loads=loads))
    assert (result.stop, result.load_factor, result.carried) == ("held-loads", None, pytest.approx(0.8))


def test_held_axial_force_beyond_the_columns_load_gives_that_load_as_its_share():
    alone = classic.collapse(Column(BAR, STEEL, 1500, bow=2), 1e-5)
    loads = Loads(uniform=1, held=Loads(axial=2 * alone.load))
    result = classic.collapse(Column(BAR, STEEL, 1500, bow=2, loads=loads), 1e-5)
    assert (result.stop, result.carried) == ("held-loads", pytest.approx(0.5, rel=2e-5))


def test_elastic_moment_under_wind_is_amplified_as_the_secant_formula_says():
    """M = q/k²·(sec(kL/2) - 1) with k² = P/EI: Timoshenko and Gere, §1.5."""
    column = Column(BAR, STEEL, 3000, bow=0, loads=Loads(uniform=1, held=Loads(axial=40000)))
    path, k = classic.load_path(column), math.sqrt(40000 / (STEEL.E * BAR.inertia))
    row = np.flatnonzero(path.load_factor)[0]
    assert path.load[row] == pytest.approx(40000)
    assert path.moment[row].max() == pytest.approx(
        path.load_factor[row] / k**2 * (1 / math.cos(1500 * k) - 1), rel=1e-5
    )


@BOTH
@pytest.mark.parametrize(
    ("member", "same"),
    [
        ({"length": 4000, "springs": (1e18, 1e18)}, {"length": 4000, "supports": "fixed-fixed"}),
        ({"length": 4000, "braces": [Brace(0.5)]}, {"length": 2000}),
        ({"length": 1000, "supports": "pinned-guided"}, {"length": 2000}),
    ],
)
def test_restraints_in_their_limits_give_the_load_of_a_simpler_column(kinematics, member, same):
    one, other = (
        classic.collapse(Column(Tube(60, 4), STEEL, bow=3, **each), 1e-5, kinematics=kinematics)
        for each in (member, same)
    )
    assert abs(one.load / other.load - 1) <= one.error + other.error


@pytest.mark.parametrize("loads", [None, Loads(axial=1e5, uniform=1)])
def test_both_kinematics_at_once_are_the_same_as_one_at_a_time(loads):
    column = Column(TSection(80, 80, 9, 9), STEEL, 1800, loads=loads)
    small, finite = classic.collapse_both(column)
    assert (small, finite) == tuple(classic.collapse(column, kinematics=each) for each in classic.Kinematics)
    assert small.load != finite.load


def test_unknown_kinematics_and_finite_rotations_in_space_are_refused():
    with pytest.raises(InputError, match='did you mean "finite-rotation"'):
        classic.collapse(Column(BAR, STEEL, 1000), kinematics="finite")
    with pytest.raises(InputError, match="small slopes only"):
        classic.collapse(Column(BAR, STEEL, 1000, lateral=Lateral()), kinematics="finite-rotation")
