"""Solid models, run by the real CalculiX."""

import os
import shutil
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import meshio
import numpy as np
import pytest

import fibre
from crosscheck import load_case
from crosscheck.solid import calculix_deck, solid
from crosscheck.solid.deck import deck_of, solved_member
from crosscheck.solid.faces import X, Y, face_of
from crosscheck.solid.model import COARSE, Fineness
from crosscheck.solid.running import SolidRun
from tests.meshes.conftest import gmsh

__all__ = ["gmsh"]
pytestmark = pytest.mark.usefixtures("gmsh")

REFERENCE = Path(__file__).parents[2] / "data" / "reference"
STEEL = fibre.ElasticPlastic(210000, 235)
BAR = fibre.Column(fibre.Rectangle(40, 60), STEEL, lambda_bar=1.0, bow="L/500")


@pytest.fixture
def ccx():
    if not shutil.which("ccx"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("CalculiX is missing: apt-get install calculix-ccx")


def test_a_solid_beam_has_the_load_of_a_separately_built_deck(ccx, command, monkeypatch):
    """CalculiX gives 0.9038 on that deck, to about 1 %. Both meshes here are one step coarser than usual."""
    monkeypatch.setattr("crosscheck.solid.result.COARSE", Fineness(10, 10))
    monkeypatch.setattr("crosscheck.solid.result.FINE", COARSE)
    (found,) = command("solid", REFERENCE / "solid" / "ipe300-beam.toml", "--json", "--vtu", "beam.vtu").objects
    assert found["solid"]["load_factor"] == pytest.approx(0.9038, rel=0.01)
    assert found["difference"] == pytest.approx(found["fem"]["load_factor"] / found["solid"]["load_factor"] - 1)
    coarse, fine = (mesh["load_factor"] for mesh in found["solid"]["meshes"])
    assert found["solid"]["error"] >= abs(coarse / fine - 1) > 0
    state = meshio.read("beam.vtu")
    assert np.concatenate(state.cell_data["plastic_strain"]).max() > 0
    assert state.point_data["displacement"][:, X].min() < 0


def test_a_path_that_only_rises_gives_no_load():
    run = SolidRun(deck_of(*solved_member(BAR), COARSE), loads=[1e5, 2e5, 2.5e5])
    run.end("it was still rising")
    assert (run.load, run.failure) == (None, "it was still rising")


@pytest.mark.skipif(sys.platform != "linux", reason="It looks for processes in /proc.")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_no_process_and_no_file(ccx, tmp_path, stop):
    line = [sys.executable, "-m", "crosscheck", "solid", REFERENCE / "solid" / "heb300-beam.toml"]
    with subprocess.Popen(
        line,
        env=os.environ | {"TMPDIR": str(tmp_path)},
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert any(said.startswith("CalculiX") for said in process.stderr)
        solvers = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
        process.send_signal(stop)
        assert process.wait(60) == 130
    assert len(solvers) >= 2 and not any(Path("/proc", solver).exists() for solver in solvers)
    assert not list(tmp_path.iterdir())


def test_without_calculix_solid_says_how_to_get_it_and_export_works(command, monkeypatch):
    monkeypatch.setenv("PATH", "")
    refused = command("solid", REFERENCE / "bar-eccentric.toml")
    assert refused.exit_code == 2 and "calculix-ccx" in refused.stderr
    assert "TYPE=C3D20R" in command("export", REFERENCE / "bar-eccentric.toml", "--to", "calculix").stdout


@pytest.mark.parametrize(
    "section",
    [
        fibre.catalogue("IPE 300", "strong"),
        fibre.Tube(100, 8),
        fibre.Box(200, 100, 8, 16),
        fibre.Angle(80, 60, 8),
        fibre.Channel(120, 60, 8, 10),
        fibre.Polygon([(0, 0), (60, 0), (20, 50)]),
    ],
    ids=lambda section: section.description,
)
def test_a_face_has_its_sections_area_and_turns_a_unit_force_into_nodal_ones(section):
    face = face_of(fibre.FibreSection(section, STEEL), COARSE.cells)
    forces = face.movement(X, y=7.0)[:, X]
    assert face.areas.sum() == pytest.approx(section.area, rel=0.01)
    assert (forces.sum(), forces @ face.points[:, Y - 1]) == pytest.approx((1, 7))


def test_what_a_solid_model_cannot_follow_is_refused(ccx):
    with pytest.raises(fibre.InputError, match="L/10000"):
        calculix_deck(replace(BAR, bow=0))
    with pytest.raises(fibre.InputError, match="frame"):
        solid(load_case(REFERENCE / "frames" / "portal-beam-load.toml"))
