import csv
import json
import os
from pathlib import Path

import pytest
from typer.testing import CliRunner

import crosscheck
import fem
from crosscheck.cli import app
from fibre import classic

REFERENCE = Path(__file__).parent / "data" / "reference"
SOLVERS = {
    "fem": fem.collapse,
    "fem-second-order": lambda *args, **options: fem.collapse(*args, kinematics="second-order", **options),
    "classic": classic.collapse,
    "classic-finite-rotation": lambda *args, **options: classic.collapse(
        *args, kinematics="finite-rotation", **options
    ),
}


@pytest.fixture(params=SOLVERS)
def any_solver(request):
    return SOLVERS[request.param]


@pytest.fixture(params=["fem-second-order", "classic"])
def small_rotation_solver(request):
    return SOLVERS[request.param]


@pytest.fixture(scope="session")
def reference():
    """A reference column by name, and its row of expected.csv."""
    with (REFERENCE / "expected.csv").open() as file:
        rows = {row["case"]: row for row in csv.DictReader(file)}
    return lambda name: (crosscheck.load_case(REFERENCE / f"{name}.toml"), rows[name])


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Run the command line in an empty folder. `.objects` are the JSON lines that it printed."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        result = CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)
        result.objects = [json.loads(line) for line in result.stdout.splitlines() if "--json" in arguments]
        return result

    return run


@pytest.fixture
def opensees():
    try:
        import openseespy.opensees  # noqa: F401
    except (ImportError, RuntimeError):
        message = "OpenSeesPy is missing: pip install 'column-crosscheck[opensees]', with libblas3 and liblapack3"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(message)
