"""The exported scripts, run by the real OpenSeesPy."""

import ast
import json
import math
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import fem
import fibre
import meshes
from crosscheck import load_case
from crosscheck.checking import opensees_model, opensees_script, suite_cases, suite_columns
from tests.hard_cases import hard

STEEL = fibre.ElasticPlastic(210000, 235)
SUITE = {column.name[3:]: column for column in suite_columns()}
TEE, WEAK = SUITE["tee"], SUITE["i-weak"]
SOFT = fibre.Zone(y=(0, 100), material=fibre.RambergOsgood(210000, 150, 8), residual=-20)
FEATURES = {
    **{name: SUITE[name] for name in ("fixed-free", "fixed-pinned", "fixed-fixed", "unequal-ends", "lehigh")},
    **{name: SUITE[name] for name in ("fillets", "tabulated", "strain-limit", "plateau")},
    "weaker side": replace(TEE, bow=None, eccentricity=-3),
    "zone": replace(WEAK, zones=[SOFT]),
    "alloy with residual stress": replace(
        WEAK, material=fibre.RambergOsgood(210000, 235, 5), residual=fibre.Linear(0.6)
    ),
    "hardening stub": fibre.Column(TEE.section, replace(STEEL, hardening=400), lambda_bar=0.11, bow="L/8000"),
}


def quickly(column, **settings):
    model = opensees_model(column)
    return model.collapse(model.Settings(**{"elements": 32, "fibres": 48, "steps": 20, "points": 60} | settings))[0]


def run(*arguments):
    return subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True, timeout=600)


def test_the_last_line_is_the_reference_load(opensees, command, reference, tmp_path):
    (script := tmp_path / "column.py").write_text(
        command("export", reference / "hea200-cooled-80.toml", "--to", "opensees").stdout
    )
    assert float(run(script).stdout.splitlines()[-1]) == pytest.approx(735081.6, rel=3e-4)


@pytest.mark.parametrize("column", FEATURES.values(), ids=FEATURES)
def test_opensees_finds_our_load(opensees, column):
    # Straight elements stiffen a column by up to (π/n)²/12 with n to a half wave: 0.3 % with both ends fixed.
    assert quickly(column) == pytest.approx(fem.collapse(column).load, rel=3e-3)


def test_a_mesh_is_cut_into_fibres_with_its_area_and_inertia(opensees):
    section = meshes.read_section(Path(meshes.__file__).parent / "papers" / "bernard-italy-tube.msh")
    column = fibre.Column(section, STEEL, lambda_bar=1)
    y, area, _, _ = np.array(opensees_model(column).cut(20)).T
    assert (area.sum(), area @ y**2) == pytest.approx((section.area, section.inertia), rel=1e-9)
    assert quickly(column) == pytest.approx(fem.collapse(column).load, rel=3e-3)


def test_a_straight_slender_column_fails_at_eulers_load(opensees):
    column = fibre.Column(fibre.Rectangle(60, 40), STEEL, lambda_bar=2, bow=0)
    assert quickly(column) == pytest.approx(column.squash_load / 4, rel=2e-3)


def test_a_straight_stub_that_forks_as_it_yields_is_not_followed_up_its_unstable_path(opensees):
    column = fibre.Column(fibre.Rectangle(60, 40), replace(STEEL, hardening=700), lambda_bar=0.2, bow=0)
    # Its reduced-modulus load is a third of A·fy, so it fails as soon as it yields.
    assert quickly(column) == pytest.approx(column.squash_load, rel=1e-4)


def test_an_end_section_gives_the_exact_plastic_limit_of_a_rectangle(opensees):
    column = fibre.Column(fibre.Rectangle(60, 40), STEEL, lambda_bar=0.5, eccentricity=(60, 0))
    assert quickly(column) == pytest.approx((math.sqrt(5) - 2) * column.squash_load, rel=5e-4)


def test_a_script_that_finds_no_load_prints_none_and_its_name_stays_text(opensees, tmp_path):
    column = replace(TEE, material=fibre.Elastic(210000, 235), name='"""\nprint(1) # é')
    (script := tmp_path / "column.py").write_text(opensees_script(column), encoding="ascii")
    result = run(script)
    assert (result.returncode, result.stdout) == (1, "")
    assert "never yields" in result.stderr


def test_a_step_that_never_converges_is_not_taken_for_the_collapse(opensees, monkeypatch):
    model = opensees_model(TEE)
    analyze = model.ops.analyze
    steps = iter(range(5))
    monkeypatch.setattr(model.ops, "analyze", lambda count: -3 if next(steps, None) is None else analyze(count))
    with pytest.raises(model.NoLoad, match="no convergence beyond"):
        model.collapse()


def test_export_writes_a_script_but_never_over_the_case(command, table, tmp_path):
    table("", "tube-swiss")
    case = tmp_path / "tube-swiss.toml"
    assert command("export", case, "--to", "abaqus").exit_code == 2
    assert command("export", case, "--to", "opensees", "--out", case).exit_code == 2
    assert command("export", case, "--to", "opensees", "--out", tmp_path / "tube.py").exit_code == 0
    assert (tmp_path / "tube.py").read_text() == opensees_script(load_case(case))


def test_the_worked_example_verifies_opensees_at_second_order(opensees, examples, tmp_path):
    result = run(examples / "verify_opensees.py", tmp_path / "suite", "02-slender")
    assert result.returncode == 0, result.stdout + result.stderr
    row = result.stdout.splitlines()[2].split()
    assert (row[0], float(row[5])) == ("02-slender", pytest.approx(2, abs=0.1))


def of_set(suite, *names):
    cases = {case.name.partition("-")[2]: case for case in suite_cases(suite)}
    return [pytest.param(cases[name], id=f"{suite}: {name}") for name in names]


@pytest.mark.parametrize(
    "case",
    [
        *of_set("members", "double-curvature", "two-point-loads", "held-eccentric", "propped-beam", "springs"),
        *of_set("members", "sway-against-bow", "elastic-brace", "measured-bow"),
        *of_set("frames", "joint-moment", "held-forces", "semi-rigid", "leaning-column", "bowed-and-windy"),
        *of_set("metals", "two-stage", "welded"),
    ],
)
def test_opensees_finds_our_answer_for_each_kind_of_load_and_restraint(opensees, case):
    assert quickly(case, elements=64) == pytest.approx(fem.collapse(case).capacity, rel=3e-3)


def test_script_of_a_frame_prints_the_reference_load_factor_and_keeps_its_names_as_text(
    opensees, command, reference, tmp_path
):
    name = json.dumps('"""\nraise SystemExit(7) # {{ 7 * 7 }} é\\')
    text = (reference / "frames" / "portal-beam-load.toml").read_text()
    text = f"name = {name}\n" + text.replace('"B"', name).replace("\nB =", f"\n{name} =")
    (case := tmp_path / "frame.toml").write_text(text)
    assert command("export", case, "--out", tmp_path / "frame.py").exit_code == 0
    result = run(tmp_path / "frame.py", "--elements", 24, "--fibres", 48, "--steps", 20)
    assert result.returncode == 0 and "{{ 7 * 7 }}" in result.stdout, result.stderr
    assert float(result.stdout.splitlines()[-1]) == pytest.approx(1.1558, rel=3e-3)


@pytest.mark.parametrize("case", [*of_set("members", "uniform-load"), *of_set("space", "beam")])
def test_name_of_a_member_is_only_ever_a_string_in_its_script(case):
    name = "'''\"\"\"\nimport os\\"
    plain, hostile = (ast.dump(ast.parse(opensees_script(replace(case, name=each)))) for each in ("NAME?", name))
    assert hostile == plain.replace("'NAME?'", repr(name))


@pytest.mark.parametrize("case", [*of_set("space", "twisted"), hard("export-cantilever")], ids=lambda case: case.name)
def test_script_in_space_finds_our_load_with_an_initial_twist_and_on_a_cantilever(opensees, case):
    model = opensees_model(case, fibres=150)
    load = model.collapse(model.Settings(elements=16, steps=20, hinges=0))[0]
    assert load == pytest.approx(fem.collapse(case).capacity, rel=0.01)
