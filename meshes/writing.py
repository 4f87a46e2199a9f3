"""Meshes and .geo scripts from outlines. gmsh opens no file: it gets the geometry through its API."""

import os
import tempfile
import threading
import warnings
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from fibre import InputError, Section
from fibre.errors import require_positive
from meshes.gmsh_geometry import Geometry, as_text
from meshes.libraries import library
from meshes.limits import require_few_cells
from meshes.outline_curves import Curve, Face
from meshes.reading import blaming, read, read_drawing
from meshes.remarks import Remarks
from meshes.section_faces import section_faces

# Edges round a full circle, by order. Chords then miss its area by 1e-4, and parabolas by 2e-7.
_EDGES_A_CIRCLE = {1: 256, 2: 64}
_FILE_OPTIONS = {"General.Terminal": 0, "Mesh.MshFileVersion": 4.1, "Mesh.Binary": 0, "Mesh.SaveAll": 0}
_GMSH = threading.Lock()


def write_mesh(
    source: Section | str | os.PathLike[str],
    path: str | os.PathLike[str],
    size: float | None = None,
    order: int = 1,
    quads: bool = False,
) -> None:
    """Mesh a section or a DXF drawing, and write it in mm as a .msh file with a group for each part.

    `size` is the longest edge in mm, by default a tenth of the section; arcs get shorter ones.
    `order` 2 gives curved edges. With `quads`, triangles are paired wherever they can be.
    """
    target = Path(path)
    if target.suffix.lower() != ".msh":
        raise InputError("", "meshes are written in Gmsh's format", "end the name with .msh", str(target))
    faces, area = (section_faces(source), source.area) if isinstance(source, Section) else _drawn(Path(source))
    geometry = Geometry.of(faces)
    size = geometry.size / 10 if size is None else size
    options = _options(size, order, quads, area)
    with gmsh_model(_FILE_OPTIONS | options) as gmsh, tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder) / "section.msh"
        try:
            _build(gmsh, geometry)
            for curve, nodes in geometry.nodes_on_bends(size, _EDGES_A_CIRCLE[order]).items():
                gmsh.model.mesh.setTransfiniteCurve(curve, nodes)
            gmsh.model.mesh.generate(2)
            _require_meshed(gmsh, geometry)
            gmsh.write(str(scratch))
            read(scratch)
        except Exception as error:  # gmsh raises nothing more specific
            cause = error.problem if isinstance(error, InputError) else error
            fix = "give a smaller size, and keep holes clear of the outline"
            raise InputError("", f"gmsh could not mesh the section ({cause})", fix, str(target)) from error
        _save(target, scratch.read_bytes())


def write_geo(section: Section, path: str | os.PathLike[str]) -> None:
    """Write a section as a Gmsh script that makes a quadratic mesh. This does not need gmsh."""
    geometry = Geometry.of(section_faces(section))
    size = geometry.size / 10
    bends = geometry.nodes_on_bends(size, _EDGES_A_CIRCLE[2])
    lines = [f"// {as_text(section.description)}. Lengths in mm, and y in the plane of bending."]
    lines += geometry.script()
    lines += (f"Transfinite Curve{{{curve}}} = {nodes};" for curve, nodes in bends.items())
    lines += (f"{name} = {value:g};" for name, value in _options(size, 2, False, section.area).items())
    _save(Path(path), "\n".join([*lines, ""]).encode())


def _drawn(file: Path) -> tuple[list[Face], float]:
    """The faces of a drawing and their area, in mm."""
    with blaming(file):
        if file.suffix.lower() != ".dxf":
            raise InputError("", "only a section or a DXF drawing can be meshed", "give a .dxf file")
        drawing = read_drawing(file, Remarks())
    found = read(file)
    for text in found.warnings:
        warnings.warn(text, stacklevel=3)

    def in_mm(curve: Curve) -> Curve:
        return replace(curve, points=curve.points * found.unit)

    faces = [Face(face.name, tuple(tuple(map(in_mm, loop)) for loop in face.loops)) for face in drawing.faces]
    return faces, found.section.area


def _options(size: float, order: int, quads: bool, area: float) -> dict[str, float]:
    require_positive(size=size)
    if order not in _EDGES_A_CIRCLE:
        raise InputError("order", f"{order!r} is no order that can be read back", "give 1 or 2")
    require_few_cells(area / (3**0.5 / 4 * size**2))
    return {
        "Mesh.MeshSizeMax": size,
        "Mesh.MeshSizeFromPoints": 0,
        "Mesh.MeshSizeExtendFromBoundary": 0,
        "Mesh.MeshSizeFromCurvature": 0,
        "Mesh.ElementOrder": order,
        "Mesh.SecondOrderLinear": 0,
        "Mesh.RecombineAll": int(quads),
        # Blossom, the default, folds cells over the thin ends of a fillet.
        "Mesh.RecombinationAlgorithm": 0,
    }


@contextmanager
def gmsh_model(options: Mapping[str, float]) -> Iterator[Any]:
    """gmsh with an empty model and these options. One that the caller had opened is left as it was."""
    gmsh = library("gmsh")
    with _GMSH, ExitStack() as undo:
        if gmsh.isInitialized():
            undo.callback(gmsh.model.setCurrent, gmsh.model.getCurrent())
        else:
            # The defaults fail in a thread, take Ctrl-C away, and run the user's start-up scripts.
            gmsh.initialize(readConfigFiles=False, interruptible=False)
            undo.callback(gmsh.finalize)
        for name, value in options.items():
            undo.callback(gmsh.option.setNumber, name, gmsh.option.getNumber(name))
            gmsh.option.setNumber(name, value)
        gmsh.model.add("column-crosscheck")
        undo.callback(gmsh.model.remove)
        yield gmsh


def _build(gmsh: Any, geometry: Geometry) -> None:
    geo = gmsh.model.geo
    for (z, y), number in geometry.points.items():
        geo.addPoint(z, y, 0.0, tag=number)
    for (kind, points), number in geometry.curves.items():
        if kind == "Spline":
            geo.addSpline(points, tag=number)
        else:
            (geo.addLine if kind == "Line" else geo.addCircleArc)(*points, tag=number)
    for add, lists in (geo.addCurveLoop, geometry.loops), (geo.addPlaneSurface, geometry.surfaces):
        for number, own in enumerate(lists, 1):
            add(own, tag=number)
    geo.synchronize()
    for name, surfaces in geometry.groups.items():
        gmsh.model.addPhysicalGroup(2, surfaces, name=name)


def _require_meshed(gmsh: Any, geometry: Geometry) -> None:
    """gmsh only warns when it leaves a surface without cells."""
    for number in range(1, len(geometry.surfaces) + 1):
        if not len(gmsh.model.mesh.getElementTypes(2, number)):
            raise RuntimeError(f"surface {number} got no cells")


def _save(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        problem = f"the file cannot be written ({error.strerror})"
        raise InputError("", problem, "give a folder that exists and is writable", str(path)) from error
