import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from crosscheck.cli import app

ROOT = Path(__file__).parents[3]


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
