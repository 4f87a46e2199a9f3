"""The README's and the manual's examples run, and so do those in examples/."""

import os
import re
import runpy
import shlex
import shutil
from pathlib import Path

import matplotlib
import pytest

import crosscheck

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These need a cluster, a table that the reader fills in, or the reader's own files.
NOT_RUN = re.compile(r"--scheduler|crosscheck (verify|fit|papers)")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    matplotlib.use("agg")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    yield tmp_path
    from matplotlib import pyplot

    pyplot.close("all")


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_page_runs_from_top_to_bottom(page, folder, command):
    names = {}
    for language, code in blocks(page):
        if language == "python":
            try:
                exec(compile(code, page.name, "exec"), names)
            except crosscheck.InputError as error:
                if "gmsh" not in str(error) or os.environ.get("CI"):
                    raise
                pytest.skip(str(error))
        elif language == "sh":
            for line in code.splitlines():
                if line.startswith("crosscheck ") and not NOT_RUN.search(line):
                    assert command(*shlex.split(line, comments=True)[1:]).exit_code == 0, line
        elif language == "toml" and "[column]" in code:
            Path("page.toml").write_text(code, encoding="utf-8")
            assert command("run", "page.toml").exit_code == 0


def test_readme_shows_what_run_prints(folder, command):
    (shown,) = (code for language, code in blocks(PAGES[0]) if "$ crosscheck run" in code)
    line, expected = shown.split("\n", 1)
    printed, number = command(*shlex.split(line)[2:]).stdout, r"[-+]?\d+\.\d+"
    assert re.sub(rf"{number}|[\s-]", "", printed) == re.sub(rf"{number}|[\s-]", "", expected)
    # Another processor may take other steps, and so move a load within its bound.
    numbers = [[float(found) for found in re.findall(rf"({number})(?! %)\b", text)] for text in (printed, expected)]
    assert numbers[0] == pytest.approx(numbers[1], rel=5e-4)


def test_every_test_that_the_manual_names_exists():
    sources = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("test_*.py"))
    named = set(re.findall(r"`(test_\w+)`", (ROOT / "docs" / "verification.md").read_text(encoding="utf-8")))
    assert named
    assert {name for name in named if f"def {name}(" not in sources} == set()


def test_eurocode_example_gives_the_resistance_of_curve_c(folder, capsys):
    """By hand: λ̄ = 1.0361, Φ = 1.2416, χ = 0.5193, and A·fy = 5292 kN."""
    runpy.run_path("examples/eurocode.py")
    assert "curve c, with no partial factor: 2748 kN" in capsys.readouterr().out


def test_lee_frame_example_finds_both_limit_points(folder, capsys):
    runpy.run_path("examples/lee_frame.py")
    assert "18.56, -9.41" in capsys.readouterr().out  # OpenSeesPy
    assert Path("lee_frame.pdf").exists()


def test_extrusion_example_recovers_the_law_that_made_its_test_and_draws_a_curve(folder):
    names = runpy.run_path("examples/extrusion.py")
    assert (names["fit"].E, names["fit"].fy) == pytest.approx((69500, 248), rel=5e-3)
    assert names["curve"].verdict == "agree"
    assert Path("extrusion.pdf").exists()


def test_interrupted_study_example_goes_on_to_the_end(folder, capsys):
    runpy.run_path("examples/interrupted_study.py")
    stopped, resumed, total = map(int, re.findall(r"\d+", capsys.readouterr().out)[:3])
    assert 150 <= stopped == resumed < total == 300
