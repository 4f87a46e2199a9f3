"""Neutral models, read by a script that knows nothing else."""

import json

import numpy as np
import pytest

import fem
from crosscheck.checking import neutral_model, suite_cases

CASES = {case.name: case for case in suite_cases("all")}


@pytest.mark.parametrize(
    "name", ["m10-held-eccentric", "m22-elastic-brace", "m29-rounded-law", "f10-semi-rigid", "f23-truss"]
)
def test_opensees_finds_our_load_from_the_model_alone(opensees, name):
    from examples.neutral_opensees import path

    model = json.loads(json.dumps(neutral_model(CASES[name], elements=60, fibres=200)))
    assert max(load for _, load in path(model)) == pytest.approx(fem.collapse(CASES[name]).capacity, rel=5e-3)


@pytest.mark.parametrize("name", ["16-cooled", "18-straightened", "51-soft-zone", "m26-welded"])
def test_fibres_have_the_sections_constants_and_balanced_stresses(name):
    column = CASES[name]
    y, _, area, stress, _ = np.array(neutral_model(column)["sections"][0]["fibres"]).T
    assert (area.sum(), area @ y**2) == pytest.approx((column.section.area, column.section.inertia), rel=2e-3)
    assert np.abs([area @ stress, area @ (stress * y) / column.section.depth]).max() < 1e-3 * column.squash_load


def test_a_plain_column_has_its_sine_bow_and_one_newton(command, reference):
    model = json.loads(command("export", reference / "hea200-cooled-80.toml", "--to", "json", "--elements", 4).stdout)
    x, y = np.array(model["nodes"]).T
    assert y == pytest.approx(-x[-1] / 1000 * np.sin(np.pi * x / x[-1]), abs=1e-9)
    assert model["loads"] == [{"node": 4, "x": -1.0, "y": 0.0, "moment": 0.0, "held": False}]
    assert model["supports"] == [{"node": 0, "holds": ["x", "y"]}, {"node": 4, "holds": ["y"]}]


def test_the_suite_writes_every_set_with_its_models_and_keeps_a_strangers_file(command, tmp_path):
    assert command("suite", tmp_path, "--set", "all", "--models", "--elements", 2).exit_code == 0
    assert {file.stem for file in tmp_path.glob("*.json")} == CASES.keys()
    (tmp_path / "01-bar.json").write_text("mine")
    assert command("suite", tmp_path, "--models").exit_code == 2
    assert (tmp_path / "01-bar.json").read_text() == "mine"
