"""From a file to a section."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from fibre import InputError, Regions
from fibre.errors import require_finite, require_positive
from meshes import limits
from meshes.cells import Mesh
from meshes.drawing import Drawing
from meshes.files import contents
from meshes.formats import abaqus, dxf, msh, nastran, vtk
from meshes.libraries import library
from meshes.regions import mesh_shapes
from meshes.thinning import thinned

_MESH_READERS: dict[str, Callable[[bytes], Mesh]] = {
    ".msh": msh.read,
    ".inp": abaqus.read,
    ".vtk": vtk.read_legacy,
    ".vtu": vtk.read_xml,
    ".bdf": nastran.read,
    ".nas": nastran.read,
    ".fem": nastran.read,
}
SUFFIXES = (*_MESH_READERS, ".dxf")


def read_section(path: str | os.PathLike[str], unit: float | None = None, angle: float = 0.0) -> Regions:
    """The section in a mesh or a drawing, turned anticlockwise by `angle` degrees.

    `unit` is the file's unit in mm; left out, it is the one that the file declares, or else 1.
    Regions are named after the file's groups, and one that lies in groups a and b is "a+b".
    """
    require_finite(angle=angle)
    if unit is not None:
        require_positive(unit=unit)
    file = Path(path)
    with blaming(file):
        shapely = library("shapely")
        if file.suffix.lower() == ".dxf":
            drawing = read_drawing(file)
            shapes, declared = drawing.shapes(), drawing.unit
        else:
            shapes, declared = mesh_shapes(_reader(file)(contents(file, limits.MESH_BYTES))), 1.0
        in_mm = {
            name: shapely.transform(thinned(shape, len(shapes) == 1), lambda points: points * (unit or declared))
            for name, shape in shapes.items()
        }
        return Regions.from_shapes(in_mm, angle, name=file.name)


def read_drawing(file: Path) -> Drawing:
    """The outlines in a DXF file."""
    return dxf.read(contents(file, limits.DRAWING_BYTES))


@contextmanager
def blaming(file: Path) -> Iterator[None]:
    """Name the file in any error that names none."""
    try:
        yield
    except InputError as error:
        raise error.within(file=str(file)) from error.__cause__


def _reader(file: Path) -> Callable[[bytes], Mesh]:
    suffix = file.suffix.lower()
    if suffix == ".geo":
        problem = "a .geo file is a script, which could run commands, and is never read"
        raise InputError("", problem, f'if you trust it, run "gmsh -2 {file.name}" and give the .msh file')
    if suffix not in _MESH_READERS:
        problem = f'the ending "{suffix}" is not that of a known mesh or drawing'
        raise InputError("", problem, "export the section as one of " + ", ".join(SUFFIXES))
    return _MESH_READERS[suffix]
