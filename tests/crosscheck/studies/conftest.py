"""Small studies of a solid bar, which is quick to solve."""

import subprocess
import sys
import time

import pytest
from typer.testing import CliRunner

import crosscheck
from crosscheck.cli import app

BAR = """
[section]
shape = "rectangle"
h = 40
b = 60
[material]
law = "elastic-plastic"
E = 210000
fy = 235
[column]
length = 1000
bow = "L/1000"
"""
SAMPLE = """
"material.fy" = { distribution = "lognormal", mean = 300, cov = 0.07 }
"column.eccentricity" = { distribution = "uniform", low = 0, high = 4 }
[study]
seed = 3
samples = %d
"""


@pytest.fixture
def write(tmp_path):
    """Write a study file, given what follows [vary]."""

    def write(vary, case=BAR, name="study.toml"):
        (tmp_path / name).write_text(f"{case}\n[vary]\n{vary}\n", encoding="utf-8")
        return tmp_path / name

    write.bar, write.sample = BAR, SAMPLE
    return write


@pytest.fixture
def out(tmp_path):
    return tmp_path / "rows.csv"


def _solved(folder, samples):
    file = folder / "study.toml"
    file.write_text(f"{BAR}\n[vary]\n{SAMPLE % samples}", encoding="utf-8")
    crosscheck.study(file, folder / "rows.csv", workers=1)
    return file, (folder / "rows.csv").read_bytes()


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    """A study of 12 columns, and the CSV that one undisturbed thread writes."""
    return _solved(tmp_path_factory.mktemp("small"), 12)


@pytest.fixture(scope="session")
def longer(tmp_path_factory):
    """The same with 200, which leaves time to disturb it."""
    return _solved(tmp_path_factory.mktemp("longer"), 200)


@pytest.fixture
def command():
    return lambda *words: CliRunner().invoke(app, [str(word) for word in words])


@pytest.fixture
def start():
    """Start `python ARGUMENTS`, and end it after the test."""
    started = []

    def start(*words, **options):
        options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL} | options
        started.append(subprocess.Popen([sys.executable, *map(str, words)], **options))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture
def until():
    """Wait for a condition. The limit only keeps a broken test from hanging."""

    def until(condition):
        limit = time.monotonic() + 300
        while not condition():
            assert time.monotonic() < limit
            time.sleep(0.01)

    return until
