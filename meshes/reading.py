"""From a file to a section."""

import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fibre import InputError, Regions
from fibre.errors import require_finite, require_positive
from meshes.cells import Mesh
from meshes.connectivity import topology
from meshes.drawings.dxf import read_dxf
from meshes.drawings.nesting import Drawing
from meshes.files import contents
from meshes.formats import abaqus, msh, nastran, vtk_legacy, vtu
from meshes.libraries import library
from meshes.limits import DRAWING_BYTES, MESH_BYTES
from meshes.regions import mesh_shapes
from meshes.remarks import Remarks
from meshes.scale import Size, unit_used
from meshes.thinning import thinned

_MESH_READERS: dict[str, Callable[[bytes, Remarks], Mesh]] = {
    ".msh": msh.read,
    ".inp": abaqus.read,
    ".vtk": vtk_legacy.read,
    ".vtu": vtu.read,
    ".bdf": nastran.read,
    ".nas": nastran.read,
    ".fem": nastran.read,
}
SUFFIXES = (*_MESH_READERS, ".dxf")
"""The endings of the files that `read_section` reads."""


@dataclass(frozen=True)
class SectionFile:
    """A section as it was read, and the `unit` that was used, in mm.

    `warnings` say where the section may not be the one that was meant. `notes` say what else was decided or left out.
    """

    section: Regions
    unit: float
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def read(
    path: str | os.PathLike[str], unit: float | None = None, angle: float = 0.0, *, layer: str | Sequence[str] = ()
) -> SectionFile:
    """The section in a mesh or a drawing, turned anticlockwise by `angle` degrees, with the reader's remarks.

    `unit` is the file's unit in mm; left out, it is the one that the file declares, or else 1.
    Regions are named after the file's groups, and one that lies in groups a and b is "a+b".
    Of a drawing, only the `layer` or layers that are named are read.
    """
    require_finite(angle=angle)
    if unit is not None:
        require_positive(unit=unit)
    file, remarks = Path(path), Remarks()
    with blaming(file):
        shapely = library("shapely")
        if file.suffix.lower() == ".dxf":
            drawing = read_drawing(file, remarks, [layer] if isinstance(layer, str) else layer)
            shapes, declared = drawing.shapes(), drawing.unit
        elif layer:
            raise InputError("layer", "only a DXF drawing has layers", "leave it out: all of a mesh is read")
        else:
            shapes, declared = mesh_shapes(_reader(file)(contents(file, MESH_BYTES), remarks)), None
        scale = unit_used(unit, declared, _size(list(shapes.values())), remarks)
        in_mm = {
            name: shapely.transform(thinned(shape, len(shapes) == 1), lambda points: points * scale)
            for name, shape in shapes.items()
        }
        section = Regions.from_shapes(in_mm, angle, name=file.name)
    if (parts := topology(section).parts) > 1:
        remarks.warnings.append(
            f"The section is in {parts} separate parts, which are solved as if they were rigidly joined. "
            "If one is a second view or a stray outline, remove it."
        )
    notes, cautions = (tuple(f"{file.name}: {text}" for text in own) for own in (remarks.notes, remarks.warnings))
    return SectionFile(section, scale, notes, cautions)


def read_section(
    path: str | os.PathLike[str], unit: float | None = None, angle: float = 0.0, *, layer: str | Sequence[str] = ()
) -> Regions:
    """The section that `read` finds. Its warnings are given as Python's own."""
    found = read(path, unit, angle, layer=layer)
    for text in found.warnings:
        warnings.warn(text, stacklevel=2)
    return found.section


def read_drawing(file: Path, remarks: Remarks, layers: Sequence[str] = ()) -> Drawing:
    """The outlines in a DXF file."""
    return read_dxf(contents(file, DRAWING_BYTES), remarks, layers)


@contextmanager
def blaming(file: Path) -> Iterator[None]:
    """Name the file in any error that names none."""
    try:
        yield
    except InputError as error:
        raise error.within(file=str(file)) from error.__cause__


def _size(shapes: list[Any]) -> Size:
    import shapely

    left, bottom, right, top = shapely.total_bounds(shapes)
    return Size(right - left, top - bottom, 2 * shapely.area(shapes).sum() / shapely.length(shapes).sum())


def _reader(file: Path) -> Callable[[bytes, Remarks], Mesh]:
    suffix = file.suffix.lower()
    if suffix == ".geo":
        problem = "a .geo file is a script, which could run commands, and is never read"
        raise InputError("", problem, f'if you trust it, run "gmsh -2 {file.name}" and give the .msh file')
    if suffix in (".gz", ".zip", ".bz2", ".xz", ".7z"):
        raise InputError("", "the file is compressed", "unpack it, and give the mesh or drawing inside")
    if suffix not in _MESH_READERS:
        problem = f'the ending "{suffix}" is not that of a known mesh or drawing'
        raise InputError("", problem, "export the section as one of " + ", ".join(SUFFIXES))
    return _MESH_READERS[suffix]
