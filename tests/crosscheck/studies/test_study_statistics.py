"""The summary of a study: its statistics, and the rows that they leave out."""

import csv
import dataclasses
import json

import numpy as np
import pytest
from scipy import stats

import crosscheck
from crosscheck.comparison.accounting import cross_check
from crosscheck.studies.planning import job as solving
from crosscheck.studies.results.statistics import fractile, of_grid, of_sample


@pytest.mark.parametrize(("count", "probability"), [(72, 0.05), (500, 0.05), (3688, 0.001), (20_000, 0.001)])
def test_fractile_interval_is_that_of_scipys_quantile_test(count, probability):
    values = np.random.default_rng(1).lognormal(size=count)
    found = fractile(values, probability)
    assert found.interval == tuple(stats.quantile_test(values, p=probability).confidence_interval(0.95))
    assert found.interval[0] <= found.value <= found.interval[1]


@pytest.mark.parametrize(("count", "probability"), [(71, 0.05), (3687, 0.001)])
def test_no_fractile_is_given_if_the_lowest_value_would_lie_above_it_too_often(count, probability):
    assert (1 - probability) ** count > 0.025 >= (1 - probability) ** (count + 1)
    found = fractile(np.arange(count, dtype=float), probability)
    assert (found.value, found.interval, found.needs) == (None, None, count + 1)


@pytest.mark.parametrize("engine", [stats.qmc.LatinHypercube, stats.qmc.Sobol])
def test_fractile_interval_covers_the_exact_fractile_of_stratified_samples(engine):
    exact = 2 * stats.norm.ppf(0.05)  # The sum of four standard normals has a standard deviation of 2.
    samples = (stats.norm.ppf(engine(4, seed=seed).random(256)).sum(axis=1) for seed in range(150))
    intervals = [fractile(values, 0.05).interval for values in samples]
    assert np.mean([low <= exact <= high for low, high in intervals]) >= 0.95


def test_shares_are_the_exact_sobol_indices_even_where_the_correlation_is_zero():
    a, b, c = np.random.default_rng(2).normal(size=(3, 20_000))
    values = 50 + a - 3 * np.abs(b)
    folded = 9 * (1 - 2 / np.pi)  # The variance of 3·|b|.
    found = of_sample(values, {"a": a, "b": b, "c": c})
    assert [each.key for each in found.influences] == ["b", "a", "c"]
    assert [each.share for each in found.influences] == pytest.approx(np.array([folded, 1, 0]) / (1 + folded), abs=0.01)
    assert abs(found.influences[0].correlation) < 0.03
    assert found.mean_interval == pytest.approx(tuple(stats.ttest_1samp(values, 0).confidence_interval()))


def test_a_grids_shares_are_its_main_effects_and_it_has_no_fractiles():
    a, b = np.indices((2, 2)).reshape(2, -1)
    found = of_grid(10.0 + a + 2 * b, {"a": a, "b": b})
    assert {each.key: each.share for each in found.influences} == pytest.approx({"a": 0.2, "b": 0.8})
    assert (found.fractiles, found.mean_interval) == ((), None)


def test_invalid_failed_and_disputed_samples_are_counted_rows_outside_the_statistics(write, out, command, monkeypatch):
    def compare(column):
        if column.material.fy == 250:
            raise ZeroDivisionError("two\nlines")
        result = cross_check(column)
        if column.material.fy != 260:
            return result
        gap = dataclasses.replace(result.differences[0], verdict=crosscheck.Verdict.DISAGREE)
        return dataclasses.replace(result, verdict=gap.verdict, differences=(gap,))

    monkeypatch.setattr(solving, "cross_check_all", lambda columns, _: list(map(compare, columns)))
    file = write('material.law = ["elastic-plastic", "elastic"]\nmaterial.fy = [-5, 240, 250, 260, 270]')
    run = command("study", file, "--out", out, "--json")
    rows, summary = list(csv.DictReader(out.read_text().splitlines())), json.loads(run.stdout)
    assert run.exit_code == 1
    assert [row["verdict"] for row in rows[:5]] == ["invalid", "agree", "failed", "disagree", "agree"]
    assert rows[0]["reason"] == "material.fy: -5 is not positive"
    assert (rows[6]["verdict"], "never yields" in rows[6]["reason"]) == ("failed", True)
    assert all(bool(row["reason"]) == (row["verdict"] != "agree") for row in rows)
    assert sum(summary["counts"].values()) == len(rows) == 10
    assert sum(summary["reasons"].values()) == 8
    mean = np.mean([float(rows[index]["fem_n_bar"]) for index in (1, 4)])
    assert summary["groups"][0]["n_bar"]["mean"] == pytest.approx(mean, rel=1e-14)
    assert "leave out 8" in command("study", file, "--out", out).stdout


def test_a_study_whose_every_value_is_invalid_still_has_its_rows(write, out, command, tmp_path):
    run = command("study", write("material.fy = [-1, nan]"), "--out", out, "--figure", tmp_path / "none.svg")
    assert (run.exit_code, out.read_text().count(",invalid,")) == (1, 2)
    assert b"<svg" in (tmp_path / "none.svg").read_bytes()


def test_each_point_of_a_grid_has_its_own_statistics_of_the_same_samples(write):
    result = crosscheck.study(write("column.lambda_bar = [0.5, 1.5]" + write.sample % 5))
    first, second = result.inputs["material.fy"].reshape(2, 5)
    assert list(first) == list(second)
    assert [group.at for group in result.groups] == [{"column.lambda_bar": 0.5}, {"column.lambda_bar": 1.5}]
    assert [group.load.mean for group in result.groups] == pytest.approx(result.fem_load.reshape(2, 5).mean(axis=1))
    assert "too few (needs 72 columns)" in str(result)
    assert "its length changes with material.fy" in result.warnings[0]
    from matplotlib.figure import Figure

    drawn = result.plot(Figure().subplots()).lines[0].get_ydata()
    assert list(drawn) == [group.n_bar.mean for group in result.groups]


def test_warnings_of_the_columns_reach_the_summary_and_names_stay_text(write):
    result = crosscheck.study(write("section.b = [10, 11]", 'name = "<b>bar"' + write.bar))
    (warning,) = result.warnings
    assert warning.startswith("2 of 2 columns") and "sideways" in warning
    assert "&lt;b&gt;bar" in result._repr_html_()


def test_a_sample_is_summarised_and_drawn(longer, out, command, tmp_path):
    out.write_bytes(longer[1])
    run = command("study", longer[0], "--out", out, "--figure", tmp_path / "sample.pdf")
    loads = [float(row["fem_load"]) / 1000 for row in csv.DictReader(out.read_text().splitlines())]
    assert run.exit_code == 0
    assert all(words in run.stdout for words in (f"{np.mean(loads):.1f}", "needs 3,688", "column.eccentricity"))
    assert (tmp_path / "sample.pdf").read_bytes().startswith(b"%PDF")
