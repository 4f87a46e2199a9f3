"""A laboratory's curves, and its tables of beam tests."""

from pathlib import Path

import numpy as np
import pytest

import crosscheck as cc

HEA200 = Path(__file__).parents[3] / "examples" / "hea200.toml"
LOADS = np.linspace(0, 700, 15)


def write(loads, moved, titles="load (kN),deflection (mm)"):
    np.savetxt("test.csv", np.column_stack([loads, moved]), delimiter=",", header=titles, comments="")


@pytest.mark.parametrize(("sign", "zero"), [(1, 0), (-1, 12.5)])
def test_southwells_plot_gives_the_load_and_the_bow_of_youngs_curve(command, sign, zero):
    write(sign * np.r_[LOADS, 650], zero + sign * np.r_[3.2 * LOADS / (1500 - LOADS), 30])
    (found,) = command("run", HEA200, "--measured", "test.csv", "--json", "--figure", "test.svg").objects
    assert (found["southwell"]["critical_load"], found["southwell"]["bow"]) == pytest.approx((1.5e6, 3.2))
    assert found["warnings"] == [] and "measured" in Path("test.svg").read_text(encoding="utf-8")


def test_a_straight_line_has_no_critical_load_and_a_bare_kilonewton_is_warned_of(command):
    write(LOADS, LOADS / 100, "load,deflection")
    (found,) = command("run", HEA200, "--measured", "test.csv", "--json").objects
    assert found["southwell"]["critical_load"] is None and "load (kN)" in found["warnings"][0]


@pytest.mark.parametrize(
    ("loads", "title", "cell", "factor"),
    [
        ("points = [[0.5, 1000]]", "test_load (kN)", 140, 140),
        ("points = [[0.5, 1000]]", "test_moment (kN*m)", 140, 140),  # F·L/4
        ("uniform = 10\n[loads.held]\nuniform = 5", "test_moment (kN*m)", 140, 6.5),  # q·L²/8
        ("points = [[0.3, 1000], [0.7, 1000]]", "test_load (kN)", 140, None),
    ],
)
def test_a_beam_is_tested_by_its_moment_or_by_its_only_force(command, loads, title, cell, factor):
    shared = 'section = { name = "IPE 300", axis = "strong" }\nmaterial = { law = "elastic-plastic", E = 210000 }\n'
    Path("beam.toml").write_text(f"{shared}column = {{ length = 4000 }}\n[loads]\n{loads}")
    Path("tests.csv").write_text(f"fy,{title}\n235,{cell}\n")
    if factor:
        assert cc.validate("tests.csv", "beam.toml").rows[0].test == pytest.approx(factor)
    else:
        assert "no single force" in command("validate", "tests.csv", "--case", "beam.toml").stderr
