"""Fits, against the constants from which each curve was made."""

import io
import json
import tomllib

import numpy as np
import pytest

from crosscheck.alloys import StressStrain, fit, fit_bundle, fit_class, read_curve
from fibre import InputError, RambergOsgood

# Three mean laws of Bernard's Table 6, in MPa, and one as round as a stainless steel's.
LAWS = [(70_320, 157.3, 8.0), (74_630, 245.1, 19.94), (72_150, 340.3, 35.78), (200_000, 280, 5)]


def constants(law):
    return law.E, law.fy, law.n


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("count", [12, 200])
def test_an_exact_curve_gives_its_constants_back(exact, law, count):
    result = fit(StressStrain(*exact(*law, count)))
    assert constants(result) == pytest.approx(law, rel=1e-6)
    assert (result.offset, result.warnings) == (0, ())


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("count", [200, 5000])
@pytest.mark.parametrize("relative", [True, False])
def test_noise_of_0_2_per_cent_leaves_e_and_fy_within_1_and_n_within_10(exact, law, count, relative):
    strain, stress = exact(*law, count)
    noise = np.random.default_rng(count).normal(0, 0.002, count) * (stress if relative else law[1])
    result = fit(StressStrain(strain, stress + noise))
    assert (result.E, result.fy) == pytest.approx(law[:2], rel=0.01)
    assert result.n == pytest.approx(law[2], rel=0.1)
    assert not result.poor


def test_the_fit_is_the_minimum_of_the_sum_in_section_7_3():
    from scipy.optimize import brentq, minimize

    strain = np.array([0.001, 0.002, 0.003, 0.004, 0.005, 0.007, 0.009, 0.012])
    stress = np.array([70, 140, 205, 250, 270, 291, 299, 312])

    def total(x):
        law = [brentq(lambda s, e=e: s / (7e4 * x[0]) + (s / (400 * x[1])) ** (15 * x[2]) - e, 0, 500) for e in strain]
        return np.sum(((stress - law) / stress) ** 2)

    best = minimize(total, [1, 1, 1], method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-14})
    result = fit(StressStrain(strain, stress))
    assert (result.E, result.B, result.n) == pytest.approx(best.x * [7e4, 400, 15], rel=1e-5)
    assert result.rms == pytest.approx(np.sqrt(best.fun / 8), rel=1e-6)


@pytest.mark.parametrize(("offset", "slack"), [(0.002, 0), (-0.0004, 0), (0, 0.001)])
def test_an_offset_or_a_toe_does_not_change_the_law(exact, offset, slack):
    strain, stress = exact(count=300)
    toe = slack * (1 - (1 - np.minimum(stress / 75, 1)) ** 2)
    result = fit(StressStrain(strain + offset + toe, stress))
    assert constants(result) == pytest.approx((70_000, 300, 20), rel=2e-3)
    assert result.offset == pytest.approx(offset + slack, rel=0.01)
    assert "misses the origin" in result.warnings[0]


def test_softening_after_the_highest_stress_is_not_fitted(exact):
    strain, stress = exact(plastic=0.005)
    fall = np.linspace(0.01, 1, 60)
    result = fit(StressStrain(np.r_[strain, strain[-1] + 0.01 * fall], np.r_[stress, stress[-1] - 200 * fall]))
    assert constants(result) == pytest.approx((70_000, 300, 20), rel=1e-6)


def test_a_fixed_exponent_is_kept_and_fits_worse_than_the_true_one(exact):
    right, wrong = (fit(StressStrain(*exact()), n) for n in (20, 10))
    assert constants(right) == pytest.approx((70_000, 300, 20), rel=1e-6)
    assert wrong.n == 10
    assert wrong.rms > 0.01


@pytest.mark.parametrize(("n", "chosen", "name"), [(8, 9.01, "I"), (19.94, 18.83, "III"), (35.78, 46.53, "IV")])
def test_the_french_norwegian_and_belgian_exponents_fall_in_the_classes_of_table_7(exact, n, chosen, name):
    result = fit_class(StressStrain(*exact(n=n)))
    assert (result.n, result.sutter_class.name) == (chosen, name)


def test_a_yield_drop_makes_a_poor_fit():
    strain = np.linspace(0, 0.012, 121)
    result = fit(StressStrain(strain, np.where(strain < 0.00265, 200_000 * strain, 490)))
    assert result.poor
    assert "fits poorly" in result.warnings[0]


@pytest.mark.parametrize(
    ("E", "unit", "metal", "warning"),
    [(116e3, None, "steel", "implausible for steel"), (116e3, "MPa", "Aluminum", "implausible for aluminium")],
)
def test_a_modulus_that_the_metal_cannot_have_is_reported(exact, E, unit, metal, warning):
    assert warning in fit(StressStrain(*exact(E), unit, metal=metal)).warnings[0]
    assert not fit(StressStrain(*exact(E), unit)).warnings


def test_a_curve_that_stops_short_is_refused_or_reported(exact):
    with pytest.raises(InputError, match=r"bar\.csv: the curve ends before the metal yields"):
        fit(StressStrain(*exact(plastic=1e-5), file="bar.csv"))
    assert "extrapolated" in fit(StressStrain(*exact(plastic=1e-3))).warnings[0]


def test_the_toml_and_the_json_hold_the_law(exact):
    result = fit(StressStrain(*exact()))
    law = {"E": 70_000, "fy": 300, "n": 20}
    assert tomllib.loads(result.to_toml()) == {"material": {"law": "ramberg-osgood", **law}}
    assert {key: json.loads(json.dumps(result.to_dict()))[key] for key in law} == pytest.approx(law)
    assert result.material == RambergOsgood(*constants(result))


def test_the_figure_keeps_a_name_that_looks_like_mathtext(exact):
    ax = fit(StressStrain(*exact(), file=r"$\nosuch{$.csv")).plot()
    ax.figure.savefig(io.BytesIO(), format="svg")
    assert ax.get_title().startswith(r"$\nosuch{$.csv")
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("strain (%)", "stress (MPa)")


def test_scaled_copies_of_a_law_have_limits_scaled_by_students_factor(exact):
    # Scaling the stresses scales E and fy and keeps n. For three tests k is 4.303: Bernard's Table 9.
    strain, stress = exact()
    bundle = fit_bundle(StressStrain(strain, scale * stress) for scale in (0.98, 1, 1.02))
    for law, scale in (bundle.mean, 1), (bundle.lower, 1 - 4.303 * 0.02), (bundle.upper, 1 + 4.303 * 0.02):
        assert constants(law) == pytest.approx((70_000 * scale, 300 * scale, 20), rel=1e-4)
    assert json.loads(json.dumps(bundle.to_dict()))["fy"] == pytest.approx(300)
    assert tomllib.loads(bundle.to_toml())["material"]["fy"] == 300
    assert [line.get_linestyle() for line in bundle.plot().lines[-3:]] == [":", "-", "--"]


def test_two_tests_far_apart_give_a_mean_but_no_limits(exact):
    strain, stress = exact()
    bundle = fit_bundle(StressStrain(strain, scale * stress) for scale in (0.9, 1.1))
    assert bundle.mean.fy == pytest.approx(300)
    assert (bundle.lower, bundle.to_dict()["upper"]) == (None, None)
    assert "add tests" in bundle.warnings[0]


@pytest.mark.parametrize(("scale", "unit", "cause"), [(1, None, "--stress-unit"), (3, "MPa", "one alloy")])
def test_tests_in_other_units_or_of_other_metals_make_no_bundle(exact, scale, unit, cause):
    strain, stress = exact()
    with pytest.raises(InputError, match=cause):
        fit_bundle([StressStrain(strain, stress), StressStrain(strain, scale * stress, unit)])


@pytest.mark.parametrize("after", [-0.004, 0.0, None, 0.3], ids=["negative", "zero", "frozen", "off its scale"])
def test_readings_after_the_extensometer_is_taken_off_are_left_out(tmp_path, after):
    stress = np.r_[np.linspace(0, 278, 300), np.linspace(279, 310, 100)]
    strain = stress / 70000 + 0.002 * (stress / 250) ** 20
    strain[300:] = strain[299] if after is None else after
    np.savetxt(
        file := tmp_path / "test.csv",
        np.c_[100 * strain, stress],
        delimiter=",",
        header="Strain (%),Stress (MPa)",
        comments="",
    )
    found = fit(read_curve(file))
    assert (found.E, found.fy, found.n) == pytest.approx((70000, 250, 20), rel=0.01)
    assert "extensometer" in " ".join(found.warnings)
