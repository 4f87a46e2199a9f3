"""The case files of `data/hard`: columns, members and frames on which a solver or its bound can go wrong."""

from pathlib import Path

import pytest

from crosscheck import load_case

FOLDER = Path(__file__).parent / "data" / "hard"


def hard(name):
    return load_case(FOLDER / f"{name}.toml")


def hard_cases(kind):
    """Run a test on each numbered file of a kind, as its argument `case`."""
    names = sorted(path.stem for path in FOLDER.glob(f"{kind}-[0-9]*.toml"))
    assert names, f"no case file is of the kind {kind}"
    return pytest.mark.parametrize("case", [hard(name) for name in names], ids=names)
