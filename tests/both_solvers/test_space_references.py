"""Both solvers in space against other programs: see data/reference/space/README.md."""

import csv
from pathlib import Path

import pytest

import crosscheck
import fem.space
import fibre.classic.space

FOLDER = Path(__file__).parents[1] / "data" / "reference" / "space"
ROWS = {row["case"]: row for row in csv.DictReader((FOLDER / "expected.csv").read_text().splitlines())}
REFERENCE_ERROR = 5e-4


def test_each_of_the_11_members_has_its_load():
    assert len(ROWS) == 11
    assert set(ROWS) == {path.stem for path in FOLDER.glob("*.toml")}


@pytest.mark.parametrize("name", ROWS)
def test_both_solvers_find_the_reference_load_and_agree(name):
    member, row = crosscheck.load_case(FOLDER / f"{name}.toml"), ROWS[name]
    first, second = fem.space.collapse(member, 1e-3), fibre.classic.space.collapse(member, 1e-3)
    for result in first, second:
        assert (result.stop, result.warnings) == ("peak", ())
        assert 0 < result.error <= 1e-3
        assert result.load_factor == pytest.approx(float(row["small_slopes"]), rel=result.error + REFERENCE_ERROR)
        if row["opensees"]:
            assert result.load_factor == pytest.approx(float(row["opensees"]), rel=2e-3)
    assert first.load_factor == pytest.approx(second.load_factor, rel=first.error + second.error)
