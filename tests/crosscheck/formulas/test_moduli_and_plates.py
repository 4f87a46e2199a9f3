"""The closed forms of Anslijn et al. (1964) and Bergfelt (1973)."""

import math
from dataclasses import replace

import numpy as np
import pytest

from crosscheck import formulas
from crosscheck.formulas import plastic_design, plates, sheeting
from fem import strips
from fibre import Column, ElasticPlastic, InputError, ISection, Plateau, Polygon, Rectangle, TSection

E = 210000.0
A52 = Plateau(21000, 30.8, 0.011731, 590, 2.16, 1.7)  # In kg/mm², as printed.
SHEET = sheeting.Sheeting(a=96, b=81, c=222, t=0.69, angle=67, E=200000, fy=425)


def test_reduced_modulus_is_von_karmans_for_a_rectangle_and_for_two_flanges():
    assert formulas.reduced_modulus(Rectangle(15, 20), 100, 4) == pytest.approx(4 * 100 * 4 / (10 + 2) ** 2)
    flanges = ISection(1000, 100, 1e-7, 0.01, axis="strong")
    assert formulas.reduced_modulus(flanges, 100, 4) == pytest.approx(2 * 100 * 4 / 104, rel=1e-4)


def test_reduced_modulus_of_a_tee_is_that_of_its_weaker_side_either_way_up():
    tee = TSection(80, 80, 9, 9)
    upturned = Polygon(tee.outline()[0].tolist(), angle=180)
    assert formulas.reduced_modulus(tee, 100, 4) == pytest.approx(formulas.reduced_modulus(upturned, 100, 4))


@pytest.mark.parametrize("stress", [35, 60])
def test_stub_loads_solve_the_printed_equations_on_the_hardening_branch(stress):
    tangent = 590 / (1 + 2.16 * 1.7 * ((stress - 30.8) / 590) ** 0.7)
    reduced = 4 * 21000 * tangent / (math.sqrt(21000) + math.sqrt(tangent)) ** 2
    for load, modulus in (formulas.tangent_modulus_load, tangent), (formulas.reduced_modulus_load, reduced):
        column = Column(Rectangle(15, 20), A52, slenderness=math.pi * math.sqrt(modulus / stress))
        assert load(column, beyond_plateau=True) == pytest.approx(300 * stress)
        assert load(column) == pytest.approx(300 * 30.8)


def test_slender_bar_has_eulers_load_for_its_reduced_modulus_load():
    column = Column(Rectangle(15, 20), ElasticPlastic(E, 235), lambda_bar=2)
    assert formulas.reduced_modulus_load(column) == pytest.approx(formulas.euler_load(column))


def test_plateau_modulus_is_that_of_two_springs_in_series():
    assert [formulas.plateau_modulus(30, 6, k) for k in (0, 0.5, 1)] == pytest.approx([30, 10, 6])


def test_haaijers_limits_reduce_to_the_elastic_ones_for_isotropic_moduli():
    elastic = plastic_design.HardeningModuli(E / 0.91, E / 0.91, 0.3 * E / 0.91, E / 2.6)
    assert plates.buckling_stress(plastic_design.web_limit(235, elastic), 1, E) == pytest.approx(235)
    outstand = plastic_design.flange_limit(235, elastic) / 2
    assert plates.buckling_stress(outstand, 1, E, k=0.4255) == pytest.approx(235, rel=2e-4)


def test_web_limit_for_a_7_falls_from_70_to_43():
    limits = [plastic_design.bent_web_limit(23.2 * 9.80665, n) for n in (0, 0.1, 0.27, 0.9)]
    assert limits == pytest.approx([70, 60, 43, 43])


@pytest.mark.parametrize("psi", [0.5, -0.3, -0.9, -2, -5])
def test_buckling_coefficient_is_that_of_finite_strips(psi):
    curve = strips.signature(strips.plate(100, 1, strips.Moduli.isotropic(E)), (1, psi), (12, 25, 50, 100, 200))
    assert plates.buckling_stress(100, 1, E, plates.buckling_coefficient(psi)) == pytest.approx(
        curve.lowest.stress, 0.01
    )


def test_winters_width_is_equation_5_and_a_stocky_plate_is_whole():
    karman = plates.von_karman_width(200, 1, E, 300)
    assert karman == pytest.approx(1.90 * math.sqrt(E / 300), rel=1e-3)
    assert plates.winter_width(200, 1, E, 300) == pytest.approx(karman * (1 - 0.218 * karman / 200))
    assert plates.winter_width(5, 1, E, 300) == plates.von_karman_width(5, 1, E, 300) == 5


@pytest.mark.parametrize(("psi", "k", "zone", "first"), [(1, 4, 200, 0.5), (0, 7.81, 200, 0.4), (-1, 23.9, 100, 0.4)])
def test_web_widths_follow_the_standards_slenderness(psi, k, zone, first):
    slenderness = 200 / (28.4 * math.sqrt(k))  # EN 1993-1-5, §4.4(2), for S 235.
    effective = zone * (slenderness - 0.055 * (3 + psi)) / slenderness**2
    assert plates.web_widths(200, 1, E, 235, psi) == pytest.approx((first * effective, (1 - first) * effective), 2e-3)


def test_effective_section_is_the_sum_of_its_fibres():
    s = (np.arange(8100) + 0.5) / 100
    web = s[(s < 10) | (s > 30)] / 81 * SHEET.depth
    y, lengths = np.r_[0, web, SHEET.depth], np.r_[40, np.full(len(web), 0.02), 222]
    axis = np.average(y, weights=lengths)
    inertia = 0.69 * lengths @ (y - axis) ** 2 / SHEET.pitch
    assert SHEET.bending(40, (10, 30)) == pytest.approx((inertia, inertia / axis, inertia / (SHEET.depth - axis)), 1e-6)


@pytest.mark.parametrize(("a", "c"), [(60, 20), (20, 60)])
def test_thick_sheet_fails_when_its_farther_flange_yields(a, c):
    sheet = replace(SHEET, a=a, c=c, t=4)
    expected = 425 * min(sheet.bending()[1:])
    for method in sheeting.separate_moment, sheeting.effective_section_moment:
        assert method(sheet) == pytest.approx(expected)
    assert sheeting.aisi_allowable_moment(sheet) == pytest.approx(expected / 1.66)


def test_interaction_lies_on_the_ellipse_of_equation_6():
    moment = sheeting.interaction_moment(SHEET)
    shares = moment / sheeting.yield_moment(SHEET), moment / (1.5 * sheeting.web_buckling_moment(SHEET))
    assert math.hypot(*shares) == pytest.approx(1)


@pytest.mark.parametrize(
    ("key", "call"),
    [
        ("angle", lambda: replace(SHEET, angle=1.17)),
        ("angle", lambda: replace(SHEET, angle=150)),
        ("t", lambda: replace(SHEET, t=0)),
        ("psi", lambda: plates.buckling_coefficient(2)),
        ("n_bar", lambda: plastic_design.bent_web_limit(355, 27)),
        ("fraction", lambda: formulas.plateau_modulus(30, 6, 50)),
    ],
)
def test_bad_input_names_its_key(key, call):
    with pytest.raises(InputError) as caught:
        call()
    assert caught.value.key == key
