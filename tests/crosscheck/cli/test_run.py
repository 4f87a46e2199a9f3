import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest

EXAMPLE = Path(__file__).parents[3] / "examples" / "hea200.toml"


def variant(name, old, new):
    Path(name).write_text(EXAMPLE.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    return name


def test_json_has_the_loads_of_opensees_and_of_curve_c(command):
    result = command("run", EXAMPLE, "--json", "--tolerance", "1e-4")
    (found,) = result.objects
    assert (result.exit_code, found["schema"], found["name"], found["verdict"]) == (0, 1, "hea200", "agree")
    assert found["methods"]["fem"]["load"] == pytest.approx(735081.6, rel=2e-4)
    assert found["methods"]["ayrton-perry"]["n_bar"] == pytest.approx(0.6244, abs=5e-5)


def test_table_shows_each_method_each_cause_and_the_verdict(command):
    text = command("run", EXAMPLE, "--pairs").stdout
    for words in (
        "fem-second-order",
        "classic",
        "error bound",
        "shortening and finite rotation",
        "unsafe side",
        "agree:",
    ):
        assert words in text


def test_good_cases_still_run_beside_bad_ones(command):
    result = command("run", "missing.toml", variant("bad.toml", "tw =", "t_w ="), EXAMPLE, "--json")
    assert (result.exit_code, [found["name"] for found in result.objects]) == (2, ["hea200"])
    assert "missing.toml: there is no such file" in result.stderr
    assert "bad.toml: section.t_w: this key is not known here\n    line 6: t_w = 6.5\n" in result.stderr
    assert 'Fix: did you mean "tw"?' in result.stderr


def test_column_without_a_load_exits_1_with_null(command):
    result = command("run", variant("elastic.toml", "elastic-plastic", "elastic"), "--json", "--report", "r.html")
    assert (result.exit_code, result.objects[0]["verdict"]) == (1, "inconclusive")
    assert result.objects[0]["methods"]["fem"]["load"] is None
    assert "never yields" in Path("r.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("tolerance", ["0", "-1", "nan", "5"])
def test_impossible_tolerance_exits_2(command, tolerance):
    result = command("run", EXAMPLE, "--tolerance", tolerance)
    assert (result.exit_code, "tolerance" in result.stderr) == (2, True)


def test_report_never_overwrites_a_case_named_in_its_place(command):
    case = variant("case.toml", "", "")
    assert command("run", "--report", case, EXAMPLE).exit_code == 2
    assert Path(case).read_bytes() == EXAMPLE.read_bytes()


def test_paraview_series_reads_back_in_equilibrium_with_the_load(command):
    assert (
        command("run", variant("case.toml", "[section]", 'name = "../a b"\n[section]'), "--vtu", "vtu").exit_code == 0
    )
    frames = [meshio.read(Path("vtu", item.get("file"))) for item in ElementTree.parse("vtu/a_b.pvd").iter("DataSet")]
    rest, peak = frames[0], max(frames, key=lambda frame: frame.cell_data["load"][0][0])
    corners = rest.points[rest.cells[0].data]
    edges = corners[:, [1, 3, 4]] - corners[:, :1]
    volumes = np.linalg.det(edges)
    assert (volumes > 0).all()
    assert volumes.sum() == pytest.approx(5105 * 4089.07, rel=1e-3)
    assert peak.cell_data["load"][0][0] == pytest.approx(735081.6, rel=1e-3)  # OpenSeesPy
    assert -np.average(peak.cell_data["stress"][0], weights=volumes) * 5105 == pytest.approx(735081.6, rel=5e-3)
    assert not rest.cell_data["plastic_strain"][0].any()
    assert peak.cell_data["plastic_strain"][0].min() < 0 < -peak.point_data["displacement"][:, 1].min()


def test_new_case_runs_and_is_never_written_over_a_file(command):
    assert command("new", "column.toml").exit_code == 0
    assert command("run", "column.toml").exit_code == 0
    assert command("new", "column.toml").exit_code == 2


def test_every_benchmark_passes(command):
    result = command("benchmarks", "--json")
    assert [item["name"] for item in result.objects[0] if not item["passed"]] == []
    assert result.exit_code == 0
    assert len(result.objects[0]) > 30


def test_help_imports_nothing_slow():
    code = "import sys, crosscheck.cli; print({'numpy', 'numba', 'pydantic', 'matplotlib'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "set()\n"


def test_the_answer_comes_first_and_fits_on_a_screen(command):
    case = Path(__file__).parents[3] / "examples" / "hea200.toml"
    lines = command("run", case).output.splitlines()
    assert len(lines) <= 15 and "collapses at 735" in lines[0] and "±" in lines[0] and lines[1].startswith("agree")
    assert "numerical error" in command("run", case, "--pairs").stdout
