import os

import pytest

from fibre import InputError
from meshes import read_section
from meshes.libraries import library


@pytest.fixture
def gmsh():
    try:
        return library("gmsh")
    except InputError as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


@pytest.fixture
def read(tmp_path):
    """Read a section from the text or the bytes of a file."""

    def read(name, content, **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_section(tmp_path / name, **options)

    return read


@pytest.fixture
def areas():
    """The area of each named part of a section, by the trapezium rule on its widths."""

    def area(pieces):
        return (pieces[:, 1] - pieces[:, 0]) @ (pieces[:, 2] + pieces[:, 3]) / 2

    return lambda section: {part.name: area(part.pieces) for part in section.parts}
