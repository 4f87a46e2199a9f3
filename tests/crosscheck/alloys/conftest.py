"""Curves whose constants are known exactly: equation (3.4) of Bernard et al. (1973), evaluated forwards."""

import numpy as np
import pytest


@pytest.fixture
def exact():
    def exact(E=70_000.0, fy=300.0, n=20.0, count=120, plastic=0.012):
        """Strains in nearly equal steps, and the stresses that belong to them exactly."""
        fine = np.linspace(0, fy * (plastic / 0.002) ** (1 / n), 20_000)
        along = fine / E + 0.002 * (fine / fy) ** n
        stress = np.interp(np.linspace(0, along[-1], count), along, fine)
        return stress / E + 0.002 * (stress / fy) ** n, stress

    return exact


@pytest.fixture
def save(tmp_path):
    def save(header, *columns, separator=",", decimal=".", name="test.csv", encoding="utf-8", footer=""):
        rows = (separator.join(f"{x:.12g}".replace(".", decimal) for x in row) for row in zip(*columns, strict=True))
        (tmp_path / name).write_text("\n".join([header, *rows, footer]), encoding=encoding)
        return tmp_path / name

    return save
