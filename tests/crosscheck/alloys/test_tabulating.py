"""The `table` law from files, against the points or the law from which each file was made."""

import numpy as np
import pytest

from crosscheck.alloys import tabulated
from fibre import InputError, RambergOsgood, Tabulated

HEADER = "strain,stress (MPa)"
POINTS = [(0.001, 210), (0.0015, 235), (0.02, 235), (0.1, 360)]


@pytest.mark.parametrize("points", [POINTS, [(0, 0), *POINTS], POINTS[:2], [(0, 0), POINTS[0]]])
def test_a_clean_table_is_taken_point_for_point(save, points):
    assert tabulated(save(HEADER, *np.transpose(points))) == (Tabulated(points), ())


def test_a_given_fy_is_kept_and_a_wrong_modulus_refused(save):
    path = save(HEADER, *np.transpose(POINTS))
    assert tabulated(path, E=210_000, fy=240).material == Tabulated(POINTS, 210_000, 240)
    with pytest.raises(InputError, match=r"test\.csv: E: 70000 is not the slope"):
        tabulated(path, E=70_000)


def test_stresses_without_a_unit_are_mpa_and_say_so(save):
    material, warnings = tabulated(save("strain,stress", *np.transpose(POINTS)))
    assert material == Tabulated(POINTS)
    assert "taken as MPa" in warnings[0]


def test_a_short_table_ends_at_its_highest_stress(save):
    material, warnings = tabulated(save(HEADER, *np.transpose([*POINTS, (0.2, 300)])))
    assert np.array(material.points) == pytest.approx(np.array(POINTS))
    assert "after the highest stress are left out: 1" in " ".join(warnings)


@pytest.mark.parametrize("count", [300, 5000])
@pytest.mark.parametrize("seed", range(3))
def test_a_noisy_export_becomes_a_short_curve_near_its_law(exact, save, count, seed):
    strain, stress = exact(count=count, plastic=0.02)
    noisy = stress + np.random.default_rng(seed).normal(0, 0.6, count)
    material, warnings = tabulated(save(HEADER, np.round(strain + 3e-4, 5), noisy))
    strains, stresses = np.array(material.curve.corners).T
    assert np.abs(np.interp(strain, strains, stresses) - stress).max() < 0.01 * 300
    assert (material.E, material.fy) == pytest.approx((70_000, 300), rel=0.01)
    assert len(material.points) < 60
    assert f"become {len(material.points)} rising points" in warnings[0]
    # A level step in the knee would stop a column as a plateau does.
    assert np.diff(stresses)[stresses[1:] < 300].min() > 0


def test_a_yield_drop_is_levelled_at_the_plateau(save):
    strain = np.linspace(0, 0.04, 801)
    stress = np.where(strain < 0.00262, 200_000 * strain, 490 + 3000 * np.maximum(strain - 0.02, 0))
    material, _ = tabulated(save(HEADER, strain, stress))
    assert (material.E, material.fy) == pytest.approx((200_000, 490), rel=3e-3)
    assert material.has_plateau


def test_a_given_modulus_keeps_the_plastic_strains_of_an_export(exact, save):
    material, warnings = tabulated(save(HEADER, *exact(E=50_000, count=2000)), E=70_000)
    stress = np.array([100, 250, 300, 320])
    assert material.strain(stress) == pytest.approx(RambergOsgood(70_000, 300, 20).strain(stress), rel=0.01)
    assert "replaces the measured one" in warnings[-1]


def test_a_wave_is_not_levelled_into_a_law(save):
    strain = np.linspace(0, 0.03, 300)
    with pytest.raises(InputError, match="not a stress-strain curve"):
        tabulated(save(HEADER, strain, 200 * np.abs(np.sin(300 * strain)) + 1000 * strain))
