"""The README's and the manual's examples run, and so do those in examples/."""

import contextlib
import io
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import matplotlib
import pytest

import crosscheck

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(?P<language>\w+)(?: title="(?P<title>[^"]+)")?\n(?P<code>.*?)^```', re.MULTILINE | re.DOTALL)
# These need a cluster, minutes, a table that the reader fills in, or other files. A tutorial runs them all the same.
NOT_RUN = re.compile(r"--scheduler|crosscheck (verify|fit|papers|solid)")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    matplotlib.use("agg")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    yield tmp_path
    from matplotlib import pyplot

    pyplot.close("all")


def blocks(page):
    return [(block["language"], block["code"]) for block in BLOCK.finditer(page.read_text(encoding="utf-8"))]


def run_python(code, page, names):
    """Run a block among the names that the page's earlier blocks left, and give what it printed."""
    try:
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(compile(code, page.name, "exec"), names)
    except crosscheck.InputError as error:
        if "gmsh" not in str(error) or os.environ.get("CI"):
            raise
        pytest.skip(str(error))
    return printed.getvalue()


def run_line(line, command):
    """Run a line of a shell, and give what it printed. A comment such as `# exit status 1` expects that status."""
    program, *arguments = shlex.split(line, comments=True)
    if program == "crosscheck":
        result = command(*arguments)
        status, printed = result.exit_code, result.output
    else:
        python = {"python": [sys.executable], "pytest": [sys.executable, "-m", "pytest"]}[program]
        done = subprocess.run([*python, *arguments], capture_output=True, encoding="utf-8")
        status, printed = done.returncode, done.stdout + done.stderr
    expected = re.search(r"#.*exit status (\d)", line)
    assert status == (int(expected[1]) if expected else 0), f"{line}\n{printed}"
    return printed


def shows(shown, printed):
    """Whether a page shows the words and the loads that were printed. A line of three dots stands for any lines."""
    parts = (re.escape(words(part)) for part in re.split(r"^\.\.\.$", shown, flags=re.MULTILINE))
    found = loads(printed)
    return re.fullmatch(".*".join(parts), words(printed)) is not None and all(
        any(load == pytest.approx(other, rel=2e-3) for other in found) for load in loads(shown)
    )


def loads(text):
    """The numbers that have four digits or more, other than percentages and times: those that a reader relies on."""
    numbers = re.findall(r"\d+(?:\.\d+)?(?![\d.e]| ?%| s\b)", text)
    return [float(number) for number in numbers if len(number.replace(".", "").lstrip("0")) >= 4]


def words(text):
    """Text without its layout and its numbers, which another processor may move within their bounds."""
    return re.sub(r"[-+]?\d[\d.,]*(e[-+]?\d+)?|[\s─━-]", "", text)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_page_runs_from_top_to_bottom(page, folder, command):
    """A block with a file's name as its title is written to that file. One titled "Output" shows what the block before
    it printed: with REFRESH_MANUAL=1 in the environment, those that leave out no lines are written afresh."""
    names, printed, tutorial = {}, "", page.parent.name == "tutorials"

    def run(block):
        nonlocal printed
        language, title, code = block["language"], block["title"], block["code"]
        if title == "Output":
            if os.environ.get("REFRESH_MANUAL") and "..." not in code.splitlines():
                fresh = "\n".join(line.rstrip() for line in printed.strip("\n").splitlines())
                return f'```text title="Output"\n{fresh}\n```'
            assert shows(code, printed), f"{page.name} shows\n{code}\nbut the output is\n{printed}"
        elif title:
            Path(title).write_text(code, encoding="utf-8")
        elif language == "python":
            printed = run_python(code, page, names)
        elif language == "sh":
            programs = ("crosscheck ", "python ", "pytest") if tutorial else "crosscheck "
            lines = [line for line in code.splitlines() if line.startswith(programs)]
            printed = "".join(run_line(line, command) for line in lines if tutorial or not NOT_RUN.search(line))
        elif language == "toml" and "[column]" in code:
            Path("page.toml").write_text(code, encoding="utf-8")
            assert command("run", "page.toml").exit_code == 0
        return block[0]

    text = page.read_text(encoding="utf-8")
    if (refreshed := BLOCK.sub(run, text)) != text:
        page.write_text(refreshed, encoding="utf-8")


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
