import pytest

from fibre import Elastic, ElasticPlastic, InputError, Plateau, RambergOsgood, Tabulated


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


def test_hardening_as_steep_as_the_modulus_is_elastic():
    assert ElasticPlastic(2e5, 200, 2e5).curve == Elastic(2e5).curve


@pytest.mark.parametrize(
    ("build", "key"),
    [
        (lambda: ElasticPlastic(2e5, 0), "fy"),
        (lambda: ElasticPlastic(2e5, 200, -1), "hardening"),
        (lambda: RambergOsgood(7e4, 200, 0.2), "n"),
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
