"""Studies of members with loads, of members in space, and of frames."""

import csv
import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import crosscheck
from crosscheck.studies.planning.study_file import read_plan

DATA = Path(__file__).parents[2] / "data"
PLASTIC_MOMENT = 235 * 60 * 40**2 / 4  # Of the solid bar, in N·mm.
CANTILEVER = """
[section]
shape = "rectangle"
h = 40
b = 60
[material]
law = "elastic-plastic"
E = 210000
fy = 235
[nodes]
Foot = [0, 0]
Tip = [500, 0]
[supports]
foot = "fixed"
[[member]]
nodes = ["Foot", "Tip"]
[[load]]
node = "Tip"
y = -10000
"""


def rows_of(out):
    return list(csv.DictReader(out.read_text(encoding="utf-8").splitlines()))


def cases(file):
    plan = read_plan(file)
    return [plan.job(1e-3).column(row) for row in plan.rows(np.arange(len(plan)))]


def test_beam_is_studied_on_its_load_factor_which_is_that_of_the_plastic_hinge(write, out):
    file = write("loads.points.1.at = [0.5, 0.25]", write.bar + "[loads]\npoints = [[0.5, 2e4]]")
    result = crosscheck.study(file, out)
    hinge = PLASTIC_MOMENT / (2e4 * 1000 * np.array([1 / 4, 3 / 16]))
    for factors in result.fem_load_factor, result.classic_load_factor, result.classic_finite_rotation_load_factor:
        assert factors == pytest.approx(hinge, rel=1e-3)
    assert result.groups[0].load_factor.mean == pytest.approx(hinge.mean(), rel=1e-3)
    assert (result.groups[0].load, result.warnings) == (None, ())
    assert "load factor" in str(result)


def test_collapse_under_held_loads_is_an_agreed_row_that_the_statistics_leave_out_aloud(write, out, command):
    case = write.bar + "[loads]\naxial = 1e5\n[loads.held]\nuniform = 1"
    run = command("study", write(f"loads.held.uniform = [10, {2 * 8 * PLASTIC_MOMENT / 1000**2}]", case), "--out", out)
    sound, fallen = rows_of(out)
    assert (run.exit_code, fallen["verdict"], fallen["stop"], fallen["fem_load_factor"]) == (
        0,
        "agree",
        "held-loads",
        "",
    )
    assert float(fallen["fem_carried"]) == pytest.approx(0.5, rel=1e-3)
    assert "In 1 the held loads alone bring collapse" in run.stdout
    assert crosscheck.study(out.with_name("study.toml"), out).groups[0].load_factor.mean == float(
        sound["fem_load_factor"]
    )


def test_member_in_space_has_the_reference_load_factor_and_no_finite_rotation_witness(write):
    folder = DATA / "reference" / "space"
    (expected,) = (row for row in rows_of(folder / "expected.csv") if "beam-load-on-top" in row.values())
    result = crosscheck.study(
        write("loads.height = [150, 0]", (folder / "beam-load-on-top.toml").read_text()), tolerance=5e-3
    )
    assert list(result.verdict) == ["agree", "agree"]
    assert result.classic_load_factor[0] == pytest.approx(float(expected["small_slopes"]), rel=5e-3)
    assert result.fem_load_factor[1] > 1.1 * result.fem_load_factor[0]
    assert np.isnan(result.classic_finite_rotation_load_factor).all()


def test_frame_is_bounded_at_its_plastic_hinge_and_goes_on_from_its_rows(write, out, command):
    file = write('nodes.Tip.x = [500, "0.25 m"]\n"member.section.h" = [40, 80]', CANTILEVER)
    run = command("study", file, "--out", out, "--json")
    rows, whole = rows_of(out), out.read_bytes()
    assert (run.exit_code, json.loads(run.stdout)["counts"]["bounded"]) == (0, 4)
    hinge = [PLASTIC_MOMENT * deeper / (1e4 * arm) for arm in (500, 250) for deeper in (1, 4)]
    assert [float(row["fem_load_factor"]) for row in rows] == pytest.approx(hinge, rel=1e-3)
    assert list(rows[0])[:2] == ["nodes.Tip.x", "member.1.section.h"]
    out.write_bytes(whole[:-200])
    assert "bounded: the load factor is bounded for 4 of 4 frames" in command("study", file, "--out", out).stdout
    assert out.read_bytes() == whole


def test_every_kind_of_key_of_a_frame_can_be_varied(write):
    vary = """
    member.1.section.b = [50]
    section.h = [44]
    member.1.material.fy = [300]
    member.1.springs.1 = ["900 kN*m/rad"]
    member.1.bow = ["L/500"]
    "nodes.tip" = [[0, 600]]
    supports.Foot = [["x", "y", "rotation"]]
    load.y = ["-2 kN"]
    frame.sway = ["L/200"]
    """
    (frame,) = cases(write(vary, CANTILEVER))
    (member,), (load,) = frame.members, frame.loads
    assert (member.section.section.h, member.section.section.b, member.section.material.fy) == (44, 50, 300)
    assert (member.springs, member.bow, member.length) == ((9e8, np.inf), 1.2, 600)
    assert (load.y, frame.sway) == (-2000, 1 / 200)


def test_a_small_value_with_its_unit_is_no_slip_in_a_study_either(write):
    assert crosscheck.study(write('column.bow = ["0.01 mm"]\nloads.axial = ["0.2 kN"]')).warnings == ()
    (warning,) = crosscheck.study(write("loads.axial = [200]")).warnings
    assert '"200 kN"' in warning


def test_us_units_reach_the_tables_and_the_figure_but_not_the_rows(write, out, command, tmp_path):
    file = write('column.length = ["20 in", "40 in"]\n' + write.sample % 2)
    run = command("study", file, "--out", out, "--units", "us", "--figure", tmp_path / "us.svg")
    kips = np.mean([float(row["fem_load"]) for row in rows_of(out)[:2]]) / 4448.2216
    assert all(part in run.stdout for part in ("load (kip)", "length = 20 ", "material.fy (ksi)", f"{kips:.4g}"))
    assert "length (in)" in (tmp_path / "us.svg").read_text(encoding="utf-8")
    assert float(rows_of(out)[0]["column.length"]) == pytest.approx(508)


def test_a_study_that_the_first_release_left_half_finished_goes_on_in_its_own_columns(out):
    file = DATA / "studies" / "begun_by_0.1.0.toml"
    begun = Path(shutil.copy(file.with_suffix(".csv"), out)).read_bytes()
    result, afresh = crosscheck.study(file, out), crosscheck.study(file)
    assert (result.resumed, len(rows_of(out))) == (7, 12)
    assert out.read_bytes().startswith(begun[: begun.rindex(b"\n")])
    assert {list(row.items())[-1] for row in rows_of(out)} == {("study", rows_of(out)[0]["study"])}
    assert list(result.verdict) == list(afresh.verdict)
    for name in "fem_n_bar", "classic_n_bar":
        assert getattr(result, name) == pytest.approx(getattr(afresh, name), rel=2e-3, nan_ok=True)
    assert crosscheck.study(file, out).resumed == 12
