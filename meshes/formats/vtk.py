"""VTK files, legacy and XML."""

import re
from typing import Any

from meshes.cells import Mesh, numbered_groups
from meshes.files import text, truncated
from meshes.formats.through_meshio import cell_values, converted, load
from meshes.libraries import library, parsing

# VTK has no groups. These are the cell arrays that mesh writers use for them, in order of preference.
_GROUP_ARRAYS = ("gmsh:physical", "cellentityids", "materialids", "material", "region", "group")


def read_legacy(data: bytes) -> Mesh:
    """A .vtk file, text or binary."""
    library("meshio")
    with parsing("VTK mesh"):
        if re.search(rb"(?i)[\r\n]\s*ASCII\s", data[:1000]):
            data = "\n".join(line.strip() for line in text(data).lstrip().split("\n")).encode()
        types = re.search(rb"(?i)CELL_TYPES\s+(\d+)", data)
        if not types and b"UNSTRUCTURED_GRID" in data[:1000]:
            raise truncated("it has no CELL_TYPES")
        # meshio wants a line end after the last array, and Gmsh writes none in a binary file.
        return _with_groups(load("vtk", data + b"\n", int(types[1]) if types else 0))


def read_xml(data: bytes) -> Mesh:
    """A .vtu file."""
    library("meshio")
    with parsing("VTU mesh"):
        declared = sum(map(int, re.findall(rb"""NumberOfCells\s*=\s*["']\s*(\d+)""", data)))
        # What was UTF-16 is UTF-8 by now, whatever it declares.
        data = re.sub(rb"""(?i)encoding=["']utf-16\w*["']""", b"", data.lstrip(), count=1)
        return _with_groups(load("vtu", data, declared))


def _with_groups(mesh: Any) -> Mesh:
    arrays = {key.lower(): key for key in mesh.cell_data}
    key = next((arrays[name] for name in _GROUP_ARRAYS if name in arrays), None)
    return converted(mesh, numbered_groups(cell_values(mesh, key), {}) if key else {})
