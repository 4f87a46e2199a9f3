import csv
import json
from pathlib import Path

import numpy as np
import pytest

import crosscheck
from crosscheck.formulas import ayrton_perry, en1993_curve
from crosscheck.validation import Assumptions
from crosscheck.validation import calibrate as annex_d

STUDY = Path(__file__).parents[3] / "examples" / "s690_study.toml"


def curve(x, alpha):
    return np.array([ayrton_perry(each, alpha * max(each - 0.2, 0)) for each in x])


@pytest.fixture(scope="module")
def s690(tmp_path_factory):
    file = tmp_path_factory.mktemp("s690") / "rows.csv"
    return file, crosscheck.study(STUDY, file)


def test_rows_on_european_curves_give_the_alphas_of_table_6_1_back(command):
    rows = [f"{name},{x / 10},{en1993_curve(x / 10, name)},agree" for name in "ad" for x in range(1, 26)]
    Path("rows.csv").write_text("\n".join(["curve,lambda_bar,fem_n_bar,verdict", *rows, "a,1.0,0.1,disagree"]))
    result = command("calibrate", "rows.csv", "--group", "curve", "--json")
    found = json.loads(result.stdout)
    for name, alpha in ("a", 0.21), ("d", 0.76):
        assert [found["groups"][name][key] for key in ("alpha_fit", "alpha_safe")] == pytest.approx([alpha] * 2, 1e-6)
    assert found["alpha_safe"] == pytest.approx(0.76) and "1 of 51 rows have no confirmed" in result.stderr


def test_the_safe_curve_just_touches_the_lowest_row(s690):
    file, study = s690
    found = crosscheck.calibrate(file)
    ratios = study.fem_n_bar / curve(study.lambda_bar, found.alpha_safe)
    assert ratios.min() == pytest.approx(1, abs=1e-9) and ratios.argmin() + 2 == found.governing_row


def test_alpha_gamma_is_the_least_with_that_partial_factor(s690):
    file, study = s690

    def gamma(alpha):
        predictions = curve(study.lambda_bar, alpha) * study.fem_load / study.fem_n_bar
        return annex_d(study.fem_load, predictions, Assumptions(0.05, 1.1)).partial_factor

    alpha = crosscheck.calibrate(file, gamma=1.05, basic_cov=0.05, overstrength=1.1).alpha_gamma
    assert gamma(alpha) == pytest.approx(1.05) and min(map(gamma, np.linspace(0, 0.99 * alpha))) > 1.05
    assert crosscheck.calibrate(file, gamma=0.2).alpha_gamma is None


def test_rows_that_a_spreadsheet_has_saved_give_the_same(s690, tmp_path):
    with s690[0].open(encoding="utf-8") as file:
        rows = [[cell.replace(".", ",") if cell[:1].isdigit() else cell for cell in row] for row in csv.reader(file)]
    with (tmp_path / "saved.csv").open("w", encoding="utf-16", newline="") as file:
        csv.writer(file, delimiter=";").writerows(rows)
    assert crosscheck.calibrate(tmp_path / "saved.csv", "shape").groups == crosscheck.calibrate(s690[0], "shape").groups


def test_a_strangers_file_is_neither_read_nor_replaced(command, s690):
    Path("paper.tex").write_text("mine")
    assert command("calibrate", s690[0], "--latex", "paper.tex").exit_code == 2
    assert "lambda_bar" in command("calibrate", "paper.tex").stderr and Path("paper.tex").read_text() == "mine"
