"""What a study file means, and what is refused."""

import csv
import itertools

import numpy as np
import pytest
from scipy import stats

import crosscheck
import fibre
from crosscheck.studies.planning.study_file import read_plan


def columns(file):
    plan = read_plan(file)
    return [plan.job(1e-3).column(row) for row in plan.rows(np.arange(len(plan)))]


def test_grid_rows_are_nested_loops_with_the_loads_of_the_same_columns_built_by_hand(write, out):
    result = crosscheck.study(write('"column.lambda_bar" = [0.5, 1.0]\n"material.E" = ["200 GPa", 210000]'), out)
    header, *rows = csv.reader(out.read_text().splitlines())
    fixed = ["fem_n_bar", "fem_error", "classic_n_bar", "classic_error", "verdict"]
    assert header[:7] == ["column.lambda_bar", "material.E", *fixed]
    points = list(itertools.product([0.5, 1.0], [200000, 210000]))
    assert [(float(row[0]), float(row[1])) for row in rows] == points
    assert list(zip(*result.inputs.values(), strict=True)) == points
    for row, load, (x, modulus) in zip(rows, result.fem_load, points, strict=True):
        column = fibre.Column(fibre.Rectangle(40, 60), fibre.ElasticPlastic(modulus, 235), lambda_bar=x, bow="L/1000")
        solvers = crosscheck.compare(column, formulas=False).solvers
        assert [float(row[2]), float(row[4])] == pytest.approx([solvers["fem"].n_bar, solvers["classic"].n_bar], 1e-10)
        assert load == pytest.approx(solvers["fem"].load, 1e-10)


@pytest.mark.parametrize(
    "line",
    [
        '"column.length" = [500, 1000]',
        'Column.LENGTH = ["0.5 m", "100 cm"]',
        'column = { length = { from = "0.5 m", to = 1000, points = 2 } }',
        "[vary.column]\nlength = [500, 1e3]",
    ],
)
def test_keys_may_be_quoted_or_not_in_any_case_and_values_may_have_units(write, line):
    assert [column.length for column in columns(write(line))] == pytest.approx([500, 1000])


def test_one_end_and_one_zone_can_be_varied(write):
    case = write.bar + "eccentricity = 2\n[[zone]]\ny = [-5, 5]\nfy = 200"
    (column,) = columns(write("column.eccentricity.2 = [-3]\nzone.1.fy = [150]", case))
    assert (column.eccentricity, column.zones[0].material.fy, column.material.fy) == ((2, -3), 150, 235)


def test_a_bow_sampled_as_a_fraction_follows_the_length_and_keeps_its_sign(write):
    vary = 'column.length = [500, 2000]\ncolumn.bow = {distribution = "normal", mean = 0, sd = "L/1000"}'
    file = write(vary + "\n[study]\nsamples = 6")
    draws = read_plan(file).draws["column.bow"]
    assert draws.min() < 0 < draws.max()
    assert [column.bow / column.length for column in columns(file)] == pytest.approx([*draws, *draws], rel=1e-12)


@pytest.mark.parametrize("sampling", ["latin-hypercube", "sobol", "random"])
def test_samples_follow_scipys_distributions_and_are_independent(write, sampling):
    vary = """
    material.fy = { distribution = "lognormal", mean = "0.3 GPa", cov = "30 %" }
    section.h = { distribution = "normal", mean = "4 cm", sd = 2 }
    section.b = { distribution = "uniform", low = 50, high = "7 cm" }
    """
    draws = read_plan(write(f'{vary}\n[study]\nsamples = 4096\nsampling = "{sampling}"')).draws
    lognormal = stats.lognorm(np.sqrt(np.log(1.09)), scale=300 / np.sqrt(1.09))
    assert (lognormal.mean(), lognormal.std()) == pytest.approx((300, 90))
    for values, law in zip(draws.values(), [lognormal, stats.norm(40, 2), stats.uniform(50, 20)], strict=True):
        test = stats.kstest(values, law.cdf)
        assert test.pvalue > 0.001
        assert sampling == "random" or test.statistic < 1.01 / 4096  # One point in each stratum.
    assert np.abs(np.corrcoef(list(draws.values())) - np.eye(3)).max() < 4 / np.sqrt(4096)


FY = "material.fy = { distribution = %s }\n[study]\nsamples = 4"


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ("", "nothing is varied"),
        ("column.lamda_bar = [1]", 'did you mean "column.lambda_bar"'),
        ("fy = [200]", 'did you mean "material.fy"'),
        ("section.d = [10, 20]", "section.d: this key is not known"),
        ("column.length = []", "neither a list"),
        ("column.length = 5", "neither a list"),
        ('column.length = ["4 MPa"]', "not of length"),
        ("column.length = [500]\ncolumn.lambda_bar = [1]", "varied already"),
        ('column.length = [500]\n"column.length" = [1]', "varied already"),
        ("column.length = [500]\n[studdy]", 'did you mean "study"'),
        ("column.length = [500]\n[study]\nsamlpes = 3", 'did you mean "samples"'),
        ("column.length = [500]\n[study]\nseed = -1", "seed cannot be -1"),
        ('column.length = [500]\n[residual]\npatern = "none"', 'did you mean "pattern"'),
        ('material.fy = { distribution = "normal", mean = 1, sd = 1 }', "number of samples"),
        ("material.fy = { mean = 1, sd = 1 }", "no distribution is named"),
        (FY % '"lognormel", mean = 300, cov = 0.1', 'did you mean "lognormal"'),
        (FY % '"normal", mean = 300, cov = 0.1, sd = 3', "do not define"),
        (FY % '"normal", low = 1, high = 3', "do not define"),
        (FY % '"normal", mean = 300, cov = 7', "700 %"),
        (FY % '"normal", mean = 300, sd = -1', "not positive"),
        (FY % '"normal", mean = nan, sd = 1', "not a finite number"),
        (FY % '"lognormal", mean = -300, sd = 1', "is positive"),
        (FY % '"uniform", low = 3, high = 2', "not below"),
        (FY % '"normal", mean = 300, sd = 1' + ".5", "samples cannot be 4.5"),
        ('column.bow = { distribution = "normal", mean = 2, sd = "L/1000" }', "are mixed"),
    ],
)
def test_a_fault_of_the_file_is_bad_input_and_writes_nothing(write, out, command, vary, words):
    result = command("study", write(vary), "--out", out)
    assert result.exit_code == 2
    assert all(part in result.stderr for part in ("study.toml", words, "Fix:"))
    assert not out.exists()
