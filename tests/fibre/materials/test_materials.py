import numpy as np
import pytest

from fibre import Elastic, ElasticPlastic, InputError, Plateau, QuadLinear, RambergOsgood, Tabulated, TwoStage


def test_laws_give_the_strains_of_their_definitions():
    assert ElasticPlastic(200000, 200, 2000).strain([100, -220]) == pytest.approx([0.0005, -0.011])
    assert RambergOsgood(70000, 210, 10).strain(210) == pytest.approx(0.005)
    assert Plateau(200000, 300, 0.01, 5000, 2, 1.7).strain(350) == pytest.approx(0.02 + 2 * 0.01**1.7)
    assert Tabulated([(0.001, 200), (0.003, 300)]).strain([250, 301]) == pytest.approx([0.002, float("inf")])


def test_table_defaults_to_its_first_slope_and_its_proof_stress():
    table = Tabulated([(0, 0), (0.0005, 100), (0.001, 200), (0.0055, 300)])
    assert (table.E, table.fy, table.elastic_limit) == pytest.approx((200000, 250, 200))


def test_table_with_a_rounded_yield_strain_is_the_elastic_plastic_law():
    assert Tabulated([(0.00112, 235)], E=210000).curve == ElasticPlastic(210000, 235).curve


def test_laws_know_whether_they_harden_and_have_a_plateau():
    laws = [ElasticPlastic(2e5, 200), ElasticPlastic(2e5, 200, 1), Plateau(2e5, 200, 0.01, 5000)]
    laws += [Tabulated([(0.001, 200), (0.02, 200)]), Tabulated([(0.001, 200), (0.01, 200), (0.05, 300)])]
    expected = [(False, False), (True, False), (True, True), (False, False), (True, True)]
    assert [(law.hardens, law.has_plateau) for law in laws] == expected


@pytest.mark.parametrize(
    ("fy", "fu", "plateau_end", "ultimate"),
    [(355, 490, 0.017449, 0.165306), (235, 470, 0.015, 0.3), (690, 720, 0.03, 0.06)],
)
def test_quad_linear_steel_has_the_corners_of_yun_and_gardner(fy, fu, plateau_end, ultimate):
    law, bend = QuadLinear(210000, fy, fu), 0.75 * plateau_end + 0.25 * ultimate
    expected = [(0, 0), (fy / 210000, fy), (plateau_end, fy), (bend, fy + 0.625 * (fu - fy)), (ultimate, fu)]
    assert np.array(law.curve.corners) == pytest.approx(np.array(expected), rel=1e-5)
    assert (law.stiffens_at, law.strain(fu + 1)) == (law.plateau_end, np.inf)


@pytest.mark.parametrize(("m", "exponent"), [(None, 2.75), (2.2, 2.2)])
def test_two_stage_law_is_rasmussens(m, exponent):
    law, above = TwoStage(200000, 300, 6, 600, m), np.array([0.0, 1, 150, 300])
    tangent = 200000 / (1 + 0.002 * 6 * 200000 / 300)
    assert law.strain(300 + above) == pytest.approx(0.0035 + above / tangent + 0.5 * (above / 300) ** exponent)
    assert law.strain([0, -100, 299]) == pytest.approx(RambergOsgood(200000, 300, 6).strain([0, -100, 299]))
    assert (law.elastic_limit, law.hardens, law.has_plateau) == (0, True, False)


TAILS = [TwoStage(2e5, 300, 6, 600), TwoStage(7e4, 250, 1000, 251, 1.01), TwoStage(2e5, 300, 1.5, 900, 40)]
TAILS += [RambergOsgood(7e4, 250, 30), Plateau(2e5, 300, 0.01, 5000, 2, 1.7), ElasticPlastic(2e5, 300, 2000)]


@pytest.mark.parametrize("law", TAILS, ids=repr)
def test_newtons_method_falls_from_the_ceiling_to_the_stress_of_a_tail(law):
    curve, strains = law.curve, np.geomspace(1e-9, 10, 300)
    excess = curve.tail_ceiling(strains)
    for _ in range(20):
        step = (curve.tail_strain(excess) - strains) / curve.tail_compliance(excess)
        assert (step >= -1e-12 * excess).all()
        excess = excess - step
    assert curve.tail_strain(excess) == pytest.approx(strains, rel=1e-10)
    slope = (curve.tail_strain(excess * (1 + 1e-8)) - curve.tail_strain(excess * (1 - 1e-8))) / (2e-8 * excess)
    assert curve.tail_compliance(excess) == pytest.approx(slope, rel=1e-5)


def test_shear_modulus_follows_from_poissons_ratio():
    assert (
        ElasticPlastic(260, 1).shear_modulus,
        RambergOsgood(270, 1, 5, poisson=0.35).shear_modulus,
    ) == pytest.approx((100, 100))


def test_hardening_as_steep_as_the_modulus_is_elastic():
    assert ElasticPlastic(2e5, 200, 2e5).curve == Elastic(2e5).curve


@pytest.mark.parametrize(
    ("build", "key"),
    [
        (lambda: ElasticPlastic(2e5, 0), "fy"),
        (lambda: ElasticPlastic(2e5, 200, -1), "hardening"),
        (lambda: RambergOsgood(7e4, 200, 0.2), "n"),
        (lambda: TwoStage(2e5, 300, 6, 300), "fu"),
        (lambda: TwoStage(2e5, 300, 6, 600, m=1), "m"),
        (lambda: QuadLinear(210, 355, 490), "E"),
        (lambda: QuadLinear(2e5, 355, 49), "fu"),
        (lambda: Tabulated([(0.001, 200)], poisson=3), "poisson"),
        (lambda: Elastic(2e5, poisson=-0.3), "poisson"),
        (lambda: Plateau(2e5, 300, 1.17, 5000), "plateau_end"),
        (lambda: Tabulated([(0.001, 200), (0.002, 190)]), "points"),
        (lambda: Tabulated([(0.001, 200), (0.001, 210)]), "points"),
        (lambda: Tabulated([(0.001, 100), (0.002, 400)]), "points"),
        (lambda: Tabulated([(0.1, 200)], E=200000), "E"),
    ],
)
def test_impossible_law_is_refused_by_key(build, key):
    with pytest.raises(InputError) as caught:
        build()
    assert caught.value.key == key
