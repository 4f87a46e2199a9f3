"""Maquoi and Rondal's (1983) equations, in the form in which they print them, and their use on whole columns."""

import math

import numpy as np
import pytest

from crosscheck import formulas
from crosscheck.formulas import design_estimate
from fibre import Column, ElasticPlastic, InputError, ISection, Polygon, Rectangle, TSection, Tube, catalogue

STEEL = ElasticPlastic(210000, 235)
TEE = TSection(80, 80, 9, 9)
UPTURNED = Polygon(TEE.outline()[0].tolist(), angle=180)
FAR, NEAR = (y * TEE.area / TEE.inertia for y in (TEE.top, -TEE.bottom))


def printed_compression(x, eta):
    return (1 + eta + x**2 - math.sqrt((1 + eta + x**2) ** 2 - 4 * x**2)) / (2 * x**2)


def printed_tension(x, eta):
    return (1 - eta - x**2 + math.sqrt((1 - eta - x**2) ** 2 + 4 * x**2)) / (2 * x**2)


def test_centred_hea_200_lies_on_curve_c():
    column = Column(ISection(190, 200, 6.5, 10), ElasticPlastic(205940, 235.36), slenderness=80)
    estimate = design_estimate(column)
    assert estimate.n_bar == pytest.approx(printed_compression(0.86087, 0.489 * 0.66087), abs=1e-5)
    assert estimate.details == {"curve": "c", "criterion": "(1) compression"}


@pytest.mark.parametrize(
    ("e", "expected", "criterion"),
    [
        (14, printed_compression(1, 0.3912 + 14 * FAR), "(7) compression in the far fibre"),
        (-1, printed_compression(1, 0.3912 - FAR), "(15) compression in the far fibre"),
        (-4, printed_compression(1, 0.3912 * NEAR / FAR + 4 * NEAR), "(13) compression in the near fibre"),
        (-40, printed_tension(1, 0.3912 + 40 * FAR), "(14) tension in the far fibre"),
    ],
)
def test_tee_follows_the_printed_equations_either_way_up(e, expected, criterion):
    for section, sign in (TEE, 1), (UPTURNED, -1):
        estimate = design_estimate(Column(section, STEEL, lambda_bar=1, eccentricity=sign * e))
        assert (estimate.n_bar, estimate.details["criterion"]) == (pytest.approx(expected), criterion)


def test_solutions_bring_their_fibre_to_yield():
    assert formulas.fibre_stress(formulas.ayrton_perry(1.3, 2.0), 1.3, 2.0) == pytest.approx(1)
    assert formulas.fibre_stress(formulas.tension_yield(1.3, 2.0), 1.3, -2.0) == pytest.approx(-1)
    assert formulas.tension_yield(0.0, 0.5) == formulas.tension_yield(0.1, 1.5) == 1


@pytest.mark.parametrize(
    ("ends", "equivalent"), [((10, 10), 10), ((0, 10), 6), ((-10, 5), -4), ((-9, 10), 4), ((0, 0), 0)]
)
def test_equivalent_eccentricity_is_at_least_two_fifths_of_the_larger(ends, equivalent):
    assert formulas.equivalent_eccentricity(*ends) == pytest.approx(equivalent)
    assert formulas.equivalent_eccentricity(*ends[::-1]) == pytest.approx(equivalent)


@pytest.mark.parametrize("ends", [(20, -20), (-20, 20)])
def test_double_curvature_takes_the_weaker_sign(ends):
    estimate = design_estimate(Column(TEE, STEEL, lambda_bar=1.5, eccentricity=ends))
    assert estimate.n_bar == pytest.approx(printed_compression(1.5, 0.489 * 1.3 + 8 * FAR))


def test_stocky_bar_in_double_curvature_yields_at_an_end():
    estimate = design_estimate(Column(TEE, STEEL, lambda_bar=0.2, eccentricity=(-20, 20)))
    assert estimate.n_bar == pytest.approx(1 / (1 + 20 * FAR))
    assert estimate.details["criterion"] == "§3.4 yield of end section 2"


def test_moment_at_one_end_is_kept_to_the_plastic_limit():
    column = Column(Rectangle(40, 60), STEEL, lambda_bar=0.1, eccentricity=(200, 0))
    assert design_estimate(column).n_bar == pytest.approx(math.sqrt(101) - 10)  # From M/Mp + n² = 1.
    column = Column(catalogue("HEA 200", "strong"), STEEL, lambda_bar=0.1, eccentricity=(300, 0))
    estimate = design_estimate(column)
    assert estimate.n_bar == formulas.plastic_limit(column.section, 300) < design_estimate(column, capped=False).n_bar
    assert estimate.details["criterion"] == "plastic limit of end section 1"


def test_cantilever_is_half_of_a_pinned_bar_with_equal_moments():
    cantilever = Column(TEE, STEEL, 1000, eccentricity=-15, supports="fixed-free")
    assert design_estimate(cantilever) == design_estimate(Column(TEE, STEEL, 2000, eccentricity=-15))


def test_fixed_bar_is_a_pinned_one_of_half_its_length():
    assert design_estimate(Column(TEE, STEEL, 4000, supports="fixed-fixed")) == design_estimate(
        Column(TEE, STEEL, 2000)
    )


@pytest.mark.parametrize("e", [-60, -10, 10, 60])
@pytest.mark.parametrize("lambda_bar", [0.5, 1, 2])
def test_propped_bar_is_near_the_exact_first_yield_with_the_same_bow(lambda_bar, e):
    bow = formulas.imperfection(lambda_bar, "c") / FAR
    columns = [
        Column(TEE, STEEL, lambda_bar=lambda_bar, eccentricity=e, bow=side, supports="fixed-pinned")
        for side in (bow, -bow)
    ]
    # The method's amplifier 1/(1 - P/Pe) and its equivalent moment are approximations of the exact elastic line.
    assert design_estimate(columns[0]).load == pytest.approx(min(map(formulas.first_yield_load, columns)), rel=0.1)


def test_plastic_modulus_takes_the_place_of_the_elastic_one():
    column = Column(Rectangle(40, 60), STEEL, lambda_bar=1, eccentricity=10)
    assert design_estimate(column, "b", "plastic").n_bar == pytest.approx(printed_compression(1, 0.339 * 0.8 + 1))


def test_plastic_properties_are_the_textbook_ones():
    assert formulas.plastic_modulus(Tube(100, 5)) == pytest.approx((100**3 - 90**3) / 6)
    assert formulas.plastic_modulus(catalogue("HEA 100", "strong")) == pytest.approx(83010, rel=1e-4)  # The catalogue.
    assert formulas.plastic_axis(TEE) - TEE.bottom == pytest.approx(TEE.area / 2 / 80)
    limits = [formulas.plastic_limit(Rectangle(40, 60), e) for e in (40, -40, 0)]
    assert limits == pytest.approx([math.sqrt(5) - 2, math.sqrt(5) - 2, 1])


@pytest.mark.parametrize("e", [-30, 30])
def test_plastic_limit_of_a_tee_is_the_best_that_its_fibres_can_do(e):
    from scipy.optimize import linprog

    edges = np.linspace(0, 80, 801)
    y = (edges[1:] + edges[:-1]) / 2
    areas = np.where(y < 9, 8.0, 0.9)
    best = linprog(-areas, A_eq=[areas * (y + TEE.bottom - e)], b_eq=[0], bounds=(-1, 1))
    assert formulas.plastic_limit(TEE, e) == pytest.approx(-best.fun / TEE.area, rel=1e-4)


@pytest.mark.parametrize("options", [{"curve": "e"}, {"modulus": "secant"}])
def test_unknown_option_names_its_key(options):
    with pytest.raises(InputError) as caught:
        design_estimate(Column(TEE, STEEL, 1000), **options)
    assert [caught.value.key] == list(options)
