import os
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from crosscheck.cli import app

ROOT = Path(__file__).parents[3]


@pytest.fixture
def opensees():
    try:
        import openseespy.opensees  # noqa: F401
    except (ImportError, RuntimeError):
        message = "OpenSeesPy is missing: pip install 'column-crosscheck[opensees]', with libblas3 and liblapack3"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(message)


@pytest.fixture
def reference():
    return ROOT / "tests" / "data" / "reference"


@pytest.fixture
def examples():
    return ROOT / "examples"


@pytest.fixture
def command():
    return lambda *arguments: CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def table(tmp_path, reference):
    """Write a table beside copies of some reference cases."""

    def write(content, *cases):
        for case in cases:
            shutil.copy(reference / f"{case}.toml", tmp_path)
        (tmp_path / "results.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / "results.csv"

    return write
