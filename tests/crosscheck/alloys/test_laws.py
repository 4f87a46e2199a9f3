"""The formulas, against the tables of Bernard et al. (1973)."""

import numpy as np
import pytest

from crosscheck import alloys
from crosscheck.alloys import SutterClass
from crosscheck.alloys.laws import stress_at
from fibre import InputError, RambergOsgood


@pytest.mark.parametrize(("fy", "B", "n"), [(3.470, 4.128, 35.78), (1.604, 3.489, 8.00), (3.049, 3.765, 29.45)])
def test_the_proof_stress_and_b_convert_as_in_table_6(fy, B, n):
    assert alloys.proof_stress(B, n) == pytest.approx(fy, abs=1e-3)
    assert alloys.b_from_proof_stress(fy, n) == pytest.approx(B, abs=2e-3)


def test_the_two_forms_are_one_law():
    stress = np.linspace(-330, 330, 23)
    first_form = alloys.strain_at(stress, 70_000, alloys.b_from_proof_stress(300, 20), 20)
    assert first_form == pytest.approx(RambergOsgood(70_000, 300, 20).strain(stress), rel=1e-12)


@pytest.mark.parametrize("n", [1.5, 8, 57, 1000])
def test_stress_at_inverts_equation_3_4(n):
    stress = np.linspace(-1, 1, 201) * 300 * 50 ** (1 / n)
    assert stress_at(RambergOsgood(70_000, 300, n).strain(stress), 70_000, 300, n) == pytest.approx(stress, rel=1e-12)


@pytest.mark.parametrize(("ratio", "n"), [(1.06, 11.89), (1.045, 15.75), (1.03, 23.45)])
def test_sutters_limits_give_the_exponents_of_table_2(ratio, n):
    assert alloys.exponent_from_ratio(ratio) == pytest.approx(n, abs=0.01)
    assert alloys.sutter_ratio(n) == pytest.approx(ratio, abs=5e-5)


def test_the_classes_change_at_the_limits_of_table_2():
    classes = [SutterClass.of(n).name for n in (11.8, 12, 15.7, 15.8, 23.4, 23.5)]
    assert classes == ["I", "II", "II", "III", "III", "IV"]


def test_the_belgian_tubes_of_table_8_give_the_limits_of_table_9():
    limits = alloys.student_limits([2.767, 2.707, 2.802, 2.691, 2.810])
    assert limits[:4] == pytest.approx((2.776, 2.755, 0.054, 2.605), abs=1e-3)
    assert limits.upper - limits.mean == pytest.approx(limits.mean - limits.lower)


def test_k_for_two_values_is_the_cauchy_quantile():
    assert alloys.student_limits([1, 2], confidence=0.9).k == pytest.approx(np.tan(0.4 * np.pi))


@pytest.mark.parametrize(("values", "confidence"), [([1], 0.975), ([1, np.nan], 0.975), ([1, 2], 97.5)])
def test_limits_without_meaning_are_refused(values, confidence):
    with pytest.raises(InputError):
        alloys.student_limits(values, confidence)
