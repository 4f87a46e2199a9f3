"""Both solvers against other programs: see data/reference/README.md."""

from pathlib import Path

import pytest

import crosscheck

NAMES = sorted(path.stem for path in (Path(__file__).parents[1] / "data" / "reference").glob("*.toml"))


def test_there_are_21_reference_columns():
    assert len(NAMES) == 21


@pytest.mark.parametrize("name", NAMES)
def test_reference_column_is_within_2e_4_of_the_other_programs(reference, name):
    column, row = reference(name)
    comparison = crosscheck.compare(column, tolerance=1e-4)
    assert comparison.verdict == "agree"
    for method, result in comparison.solvers.items():
        key = "n_bar" if method in ("fem", "classic-finite-rotation") else "n_bar_second_order"
        assert result.n_bar == pytest.approx(float(row[key]), rel=2e-4)
        assert 0 < result.error <= 1e-4
