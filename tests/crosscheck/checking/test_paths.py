"""Another program's paths, and the manual that shows them."""

import numpy as np
import pytest

import fem
from benchmarks.neutral_models import opensees_path
from crosscheck import formulas
from crosscheck.cases import case_text
from crosscheck.checking import path_data, suite_cases, verify, verify_solver
from crosscheck.pytest_plugin import assert_agrees
from crosscheck.reading.load_curves import read_load_curve
from fibre import InputError

CASES = {case.name: case for case in suite_cases("all")}
BAR = CASES["01-bar"]


def judged(case, points):
    (check,) = verify_solver(lambda case: fem.collapse(case).capacity, [case], path=lambda _: points).cases
    return check


@pytest.mark.parametrize("name", ["01-bar", "07-fixed-free", "16-cooled", "19-alloy"])
def test_the_path_of_opensees_passes_at_any_steps_and_fails_if_it_moves_a_tenth_more(opensees, name):
    moved, load = np.array(opensees_path(CASES[name]))
    assert judged(CASES[name], (moved, load)).status == judged(CASES[name], (moved[::3], load[::3])).status == "pass"
    assert judged(CASES[name], (1.1 * moved, load)).status == "fail"


def test_run_writes_a_path_that_starts_as_youngs_formula_and_passes_the_peak(command, tmp_path):
    (tmp_path / "bar.toml").write_text(case_text(BAR), encoding="utf-8")
    assert "across the axis" in command("run", tmp_path / "bar.toml", "--path", tmp_path / "path.csv").stdout
    moved, load, *_ = read_load_curve(tmp_path / "path.csv")
    elastic = load < 0.9 * formulas.first_yield_load(BAR)
    assert moved[elastic] == pytest.approx(BAR.bow * load[elastic] / (formulas.euler_load(BAR) - load[elastic]), 0.01)
    assert load[-1] < 0.95 * load.max()


def test_a_path_that_proves_nothing_does_not_pass():
    moved, load, _ = path_data(BAR)
    assert judged(BAR, (moved[:6], load[:6])).status == "inconclusive"
    assert judged(BAR, ([0, 0], [0, 0])).status == "inconclusive"
    with pytest.raises(AssertionError, match="its path is wrong"):
        assert_agrees(BAR, path=(moved / 2, load), tolerance=0.01)


@pytest.mark.parametrize(
    "text",
    [
        "displacement,load\n0,0\n1.5,2000\n",
        "\ufeffLoad (kN);Deflection (m)\r\n0;0\r\n2,0;0,0015\r\n",
        "Test 7\ntime\tForce\tLVDT\ns\tkN\tmm\n0\t0\t0\n1\t2\t1.5\n",
    ],
)
def test_a_curve_reads_alike_however_it_is_saved(tmp_path, text):
    (tmp_path / "curve.csv").write_bytes(text.encode())
    assert np.array(read_load_curve(tmp_path / "curve.csv")[:2]) == pytest.approx(np.array([[0, 1.5], [0, 2000]]))


@pytest.mark.parametrize(
    "text", ["0,0\n1,2\n", "displacement,load\n0,0\n1,x\n", "sway,deflection,load\n0,0,0\n1,1,1\n"]
)
def test_a_curve_that_is_in_doubt_is_refused(tmp_path, text):
    (tmp_path / "curve.csv").write_text(text)
    with pytest.raises(InputError, match=r"curve\.csv"):
        read_load_curve(tmp_path / "curve.csv")


def test_the_manual_names_both_programs_and_shows_each_case_with_its_finding(command, tmp_path):
    (tmp_path / "paths").mkdir()
    rows = ["case,load,load_factor"]
    for name, more in ("01-bar", 1.1), ("m02-end-moments", 1), ("f01-portal", 1), ("s02-beam", 1):
        case = CASES[name]
        (tmp_path / f"{name}.toml").write_text(case_text(case), encoding="utf-8")
        rows.append(f"{name},{',' * bool(case.loads)}{fem.collapse(case).capacity}")
        moved, load, _ = path_data(case)
        points = np.column_stack([more * moved, load])
        np.savetxt(tmp_path / "paths" / f"{name}.csv", points, delimiter=",", header="displacement,load")
    (tmp_path / "results.csv").write_text("\n".join(rows))
    result = command("verify", tmp_path / "results.csv", "--report", tmp_path / "m.html", "--program", "<Own> 2.1")
    page = (tmp_path / "m.html").read_text(encoding="utf-8")
    assert result.exit_code == 1 and "Failed: 01-bar." in result.stdout
    assert "&lt;Own&gt; 2.1" in page and "column-crosscheck 0." in page and "Its path is wrong" in page
    assert (page.count('<section class="case"'), page.count("<figcaption>The displacement")) == (4, 4)


@pytest.mark.parametrize(("suite", "size"), [("members", 24), ("space", 22)])
def test_a_table_from_before_a_set_grew_keeps_its_verdict(command, tmp_path, suite, size):
    command("suite", tmp_path, "--set", suite)
    rows = [f"{case.name},{fem.collapse(case, 3e-3).load_factor}" for case in suite_cases(suite)[:size]]
    (tmp_path / "results.csv").write_text("\n".join(["case,load_factor", *rows]))
    verification = verify(tmp_path / "results.csv", tolerance=0.05)
    assert verification.passed and len(verification.lacking) == len(suite_cases(suite)) - size
