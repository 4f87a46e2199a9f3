"""Column curves, and the imperfection factor that fits them."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import curve_fit

import crosscheck
import fibre
from crosscheck.curves.imperfection import best_alpha
from crosscheck.curves.solving import steps

CASE = Path(__file__).parents[2] / "data" / "reference" / "hea200-cooled-80.toml"


def reduction(x, alpha):
    """EN 1993-1-1, equation (6.49)."""
    phi = (1 + alpha * (x - 0.2) + x**2) / 2
    return 1 / (phi + np.sqrt(phi**2 - x**2))


@pytest.mark.parametrize("alpha", [0.0, 0.13, 0.49, 3.0])
def test_the_fit_recovers_the_factor_of_a_european_curve(alpha):
    x = np.array([0.2, 0.45, 0.8, 1.3, 2.5])
    assert best_alpha(x, reduction(x, alpha)).alpha == pytest.approx(alpha, abs=1e-7)


def test_no_factor_is_fitted_on_the_plateau():
    assert best_alpha(np.array([0.1, 0.2]), np.array([0.99, 0.98])) is None


def test_a_curve_passes_through_the_reference_loads_and_has_scipys_best_factor():
    with CASE.with_name("expected.csv").open() as file:  # From another program: see the README beside it.
        reference = {row[next(iter(row))]: float(row["n_bar"]) for row in csv.DictReader(file)}
    names = ["hea200-cooled-40", "hea200-cooled-80", "hea200-cooled-190"]
    points = [crosscheck.load_case(CASE.with_stem(name)).lambda_bar for name in names]
    curve = crosscheck.column_curve(crosscheck.load_case(CASE), reversed(points))
    assert curve.n_bar["fem"] == pytest.approx([reference[name] for name in names], rel=1e-3)
    assert curve.alpha == pytest.approx(curve_fit(reduction, curve.lambda_bar, curve.n_bar["fem"], [0.3])[0][0], 1e-5)
    (eurocode,) = (values for label, values in curve.design.items() if "EN 1993" in label)
    assert eurocode == pytest.approx(reduction(curve.lambda_bar, 0.49))
    assert f"α = {curve.alpha:.3f}" in curve._repr_html_()


def test_points_without_a_load_are_not_fitted():
    from matplotlib.figure import Figure

    curve = crosscheck.column_curve(fibre.Column(fibre.Rectangle(40, 60), fibre.Elastic(210000, 235), 1000), [1])
    assert (curve.verdict, curve.alpha) == ("inconclusive", None)
    assert np.isnan(curve.n_bar["fem"][0])
    assert "No imperfection factor" in str(curve)
    assert "not confirmed" in curve.plot(Figure().subplots()).get_legend_handles_labels()[1]


def test_steps_end_at_the_last_point_without_rounding_noise():
    assert steps(0.1, 0.4, 0.1) == [0.1, 0.2, 0.3, 0.4]
    assert steps(1, 2, 0.4) == [1, 1.4, 1.8, 2]
    assert steps(1, 1) == [1]


def test_the_command_gives_the_same_curve_as_json_csv_and_a_figure(command, out, tmp_path):
    out.write_text("lambda_bar,an earlier curve\n")
    figure = tmp_path / "curve.svg"
    run = command("curve", CASE, "--from", 0.5, "--to", 1.5, "--step", 0.5, "--json", "--out", out, "--figure", figure)
    found, rows = json.loads(run.stdout), list(csv.DictReader(out.read_text(encoding="utf-8").splitlines()))
    assert run.exit_code == 0
    assert found["lambda_bar"] == [float(row["lambda_bar"]) for row in rows] == [0.5, 1, 1.5]
    assert [float(row["classic_n_bar"]) for row in rows] == [c["methods"]["classic"]["n_bar"] for c in found["columns"]]
    assert float(rows[1]["best_fit_n_bar"]) == pytest.approx(reduction(1, found["alpha"]))
    assert f"α = {found['alpha']:.3f}" in figure.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "words", [("--from", 0), ("--to", 0.1), ("--step", 1e-9), ("--step", "nan"), ("--figure", "a.toml"), ("--out", "a")]
)
def test_a_bad_option_is_named(command, words):
    run = command("curve", CASE, *words)
    assert (run.exit_code, words[0] in run.stderr) == (2, True)


def test_a_curve_does_not_replace_a_studys_rows(command, small, out):
    out.write_bytes(small[1])
    assert command("curve", CASE, "--out", out).exit_code == 2
    assert out.read_bytes() == small[1]


def test_a_beam_in_the_plane_has_its_load_factor_against_its_length(command, out, tmp_path):
    bar = fibre.Column(fibre.Rectangle(40, 60), fibre.ElasticPlastic(210000, 235), 1000, loads=fibre.Loads(uniform=20))
    curve = crosscheck.column_curve(bar, [0.1, 1])
    lengths = np.array(curve.to_dict()["length"])
    assert lengths == pytest.approx(curve.lambda_bar * np.pi * np.sqrt(210000 / 235) * 40 / np.sqrt(12))
    assert curve.load_factor["fem"] == pytest.approx(8 * 235 * 60 * 40**2 / 4 / (20 * lengths**2), rel=1e-3)
    assert (curve.kind, curve.fit, curve.design, curve.warnings) == ("member", None, {}, ())
    assert curve.rows()[1]["fem_load_factor"] == curve.load_factor["fem"][1]
    assert f" {lengths[1] / 25.4:.4g} " in curve.summary("us").text()


def test_a_beam_in_space_has_its_relative_moment_against_its_lateral_slenderness():
    from matplotlib.figure import Figure

    from fibre.torsion import torsion_of

    beam = crosscheck.load_case(CASE.parent / "space" / "beam-uniform-moment.toml")
    curve = crosscheck.column_curve(beam, [0.6, 1.2], 5e-3)
    section, steel, torsion = beam.section, beam.material, torsion_of(beam.section)
    web = section.h - 2 * section.tf
    plastic = steel.fy * (section.b * section.tf * (section.h - section.tf) + section.tw * web**2 / 4)
    wave = (np.pi / np.array([each.column.length for each in curve.comparisons])) ** 2
    twisting = steel.shear_modulus * torsion.torsion_constant + wave * steel.E * torsion.warping_constant
    critical = np.sqrt(wave * steel.E * section.lateral_moments()[0] * twisting)  # Timoshenko's, for forks.
    assert np.sqrt(plastic / critical) == pytest.approx([0.6, 1.2], rel=1e-4)
    assert curve.m_bar["fem"] == pytest.approx(curve.load_factor["fem"] * beam.loads.moments[0] / plastic)
    (general,) = (values for label, values in curve.design.items() if "6.3.2.2" in label)
    assert general == pytest.approx(reduction(curve.lambda_bar, 0.21))
    assert curve.m_bar["en1993-1-1"] == pytest.approx(general, rel=1e-4)
    assert next(iter(curve.rows()[0])) == "lambda_bar_lt"
    assert "LT" in curve.plot(Figure().subplots()).get_xlabel()


def test_a_slip_in_the_case_is_told_once_and_a_short_point_is_none():
    column = fibre.Column(fibre.Rectangle(40, 60), fibre.ElasticPlastic(210000, 235), 1000, bow=0.001)
    (warning,) = crosscheck.column_curve(column, [0.02, 1]).warnings
    assert warning.startswith("column.bow is read as 0.001 mm")
