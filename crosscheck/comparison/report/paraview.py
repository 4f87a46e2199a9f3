"""The deformed member or frame in three dimensions, as a series of VTU files for ParaView."""

import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import meshio
import numpy as np

import fem
from crosscheck.comparison.figures.paths import as_solved
from crosscheck.comparison.results.fibre_states import cell_history, cell_strains, frame_strains
from crosscheck.comparison.views.frame import FrameResult
from crosscheck.comparison.views.member import Comparison
from crosscheck.display.cells import Cells, cells
from crosscheck.reading.files import write_file
from fibre import Column, FibreSection, Frame, LoadPath, Member
from fibre.runtime.compiling import Floats, Integers
from fibre.torsion import torsion_of

_STATES = 24
_CELLS, _CELLS_IN_FRAME = 16, 8  # Across a section.


class _Solid(NamedTuple):
    """A member as bricks. Its points are [state, point, xyz], and its fields [state, brick]."""

    points: Floats
    bricks: Integers
    stress: Floats
    plastic_strain: Floats


def write_all(results: Iterable[Comparison | FrameResult], folder: Path) -> Iterator[Path]:
    """A series for each case that `fem` solved, named after it."""
    stems: set[str] = set()
    for result in results:
        if isinstance(result, FrameResult):
            structure: Column | Frame = result.frame
            solved = bool(result.members)
        else:
            found = result.solvers["fem"]
            structure, solved = as_solved(result.column, found), found.load is not None or bool(found.carried)
        stem = re.sub(r"[^\w-]+", "_", structure.name).strip("_-")[:80]
        while not stem or stem.lower() in stems:
            stem += f"-{len(stems) + 1}" if stem else "column"
        stems.add(stem.lower())
        if solved:
            yield write_series(structure, folder, stem)


def write_series(column: Column | Frame, folder: Path, stem: str) -> Path:
    """Write `stem`.pvd and its files, and return the former. Its time is the step along the path.

    x runs along a single member. Cells carry `stress` (MPa), `plastic_strain` and `residual_stress`, and the
    axial `load` (N) of a single member, and a `load_factor` where there is one.
    """
    steps, solids, loads = _of_frame(column) if isinstance(column, Frame) else _of_member(column)
    firsts = np.cumsum([0, *(solid.points.shape[1] for solid in solids[:-1])])
    bricks = np.concatenate([solid.bricks + first for solid, first in zip(solids, firsts, strict=True)])
    points, stress, plastic = (np.concatenate([solid[field] for solid in solids], axis=1) for field in (0, 2, 3))
    index = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(index, "Collection")
    for state, step in enumerate(steps):
        fields = {"stress": stress[state], "plastic_strain": plastic[state], "residual_stress": stress[0]}
        fields |= {key: np.full(len(bricks), values[step]) for key, values in loads.items()}
        moved, data = {"displacement": points[state] - points[0]}, {key: [values] for key, values in fields.items()}
        name = f"{stem}_{state:03}.vtu"
        write_file(folder / name, vtu_bytes(meshio.Mesh(points[state], [("hexahedron", bricks)], moved, data)))
        ElementTree.SubElement(collection, "DataSet", timestep=str(step), file=name)
    write_file(folder / f"{stem}.pvd", ElementTree.tostring(index, xml_declaration=True))
    return folder / f"{stem}.pvd"


def _steps(count: int, collapse: int) -> list[int]:
    return sorted({*np.linspace(0, count - 1, _STATES).astype(int).tolist(), collapse})


def _pieces(member: Column | Member, places: Floats) -> list[tuple[FibreSection, slice]]:
    """Each run of stations that is drawn with one section. A taper goes in steps, from each station to the next."""
    if member.end_section is None:
        return [(member.section_at(0.0), slice(None))]
    between = enumerate(pairwise(places.tolist()))
    return [(member.section_at((a + b) / 2), slice(index, index + 2)) for index, (a, b) in between if b - a > 1e-9]


def _of_member(column: Column) -> tuple[list[int], list[_Solid], Mapping[str, Floats]]:
    path, solids = fem.load_path(column), []
    steps = _steps(len(path.load), path.collapse)
    axes, twists = map(np.array, zip(*(_axis(column, path, step) for step in steps), strict=True))
    centre = torsion_of(column.section).shear_centre if column.lateral else (0.0, 0.0)
    for fibre_section, own in _pieces(column, path.x / column.length):
        strains = cell_strains(column, path, section := cells(fibre_section, _CELLS), stations=own)
        solids.append(_solid(fibre_section, section, strains, steps, axes[:, own], twists[:, own], centre))
    return steps, solids, {"load": path.load} | ({} if path.load_factor is None else {"load_factor": path.load_factor})


def _axis(column: Column, path: LoadPath, step: int) -> tuple[Floats, Floats]:
    """The points of the axis at a step, and the twist there, with the imperfections."""
    xi, lateral = path.x / column.length, column.lateral
    initial, moved = column.initial_shape(xi), np.array([path.offset[step], 0 * xi, 0 * xi])
    if lateral and path.lateral is not None and path.twist is not None:
        moved[1:] = path.lateral[step], path.twist[step]
        if (
            lateral.bow is None and path.lateral[path.collapse] @ initial[1] < 0
        ):  # The weaker side is the one it moves to.
            initial = replace(column, lateral=replace(lateral, bow=-column.open_bows[1])).initial_shape(xi)
    rest, moved, twist = initial[:2], moved[:2], initial[2] + moved[2]
    stretch = 1 + (path.strain[step, 1:] + path.strain[step, :-1]) / 2
    chords = (np.diff(path.x) ** 2 + (np.diff(rest) ** 2).sum(axis=0)) * stretch**2
    x = np.append(0.0, np.cumsum(np.sqrt(np.maximum(chords - (np.diff(rest + moved) ** 2).sum(axis=0), 0.0))))
    return np.column_stack([x, *(rest + moved)]), twist


def _of_frame(frame: Frame) -> tuple[list[int], list[_Solid], Mapping[str, Floats]]:
    path = fem.load_path(frame)
    factors, solids = path.load_factor, []
    steps = _steps(len(factors), int(factors.argmax()))
    shapes = zip(*(path.shape(step) for step in steps), strict=True)
    fields = zip(frame.members, path.places(), shapes, frame_strains(path, len(factors)), strict=True)
    for member, places, shape, strains in fields:
        for fibre_section, own in _pieces(member, places):
            section, axes = cells(fibre_section, _CELLS_IN_FRAME), np.pad(shape, ((0, 0), (0, 0), (0, 1)))[:, own]
            of_cells = strains[:, own, :1] - strains[:, own, 1:] * section.y
            solids.append(_solid(fibre_section, section, of_cells, steps, axes, np.zeros(axes.shape[:2]), (0.0, 0.0)))
    return steps, solids, {"load_factor": factors}


def _solid(
    fibre_section: FibreSection,
    section: Cells,
    strains: Floats,
    steps: Sequence[int],
    axes: Floats,
    twists: Floats,
    centre: tuple[float, float],
) -> _Solid:
    """Each station's section, square to the axis through its `centre`. Fields are taken midway between stations."""
    corners, quads = np.unique(section.corners.reshape(-1, 2).round(9), axis=0, return_inverse=True)
    rings = quads.reshape(-1, 4)[:, ::-1] + len(corners) * np.arange(axes.shape[1])[:, None, None]
    along = np.gradient(axes, axis=1)
    up = np.cross([0.0, 0.0, 1.0], along)
    up, across = (each / np.linalg.norm(each, axis=-1, keepdims=True) for each in (up, np.cross(along, up)))
    turned = ((corners - centre) @ (1j, 1)) * np.exp(1j * twists)[..., None] + complex(centre[1], centre[0])
    points = axes[:, :, None] + turned.real[..., None] * up[:, :, None] + turned.imag[..., None] * across[:, :, None]
    history = cell_history(fibre_section, section, (strains[:, 1:] + strains[:, :-1]) / 2)
    stress, plastic = (field[list(steps)].reshape(len(steps), -1) for field in history)
    bricks = np.concatenate([rings[:-1], rings[1:]], axis=2).reshape(-1, 8)
    return _Solid(points.reshape(len(steps), -1, 3), bricks, stress, plastic)


def vtu_bytes(mesh: meshio.Mesh) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        meshio.vtu.write(draft := Path(scratch, "frame.vtu"), mesh)
        return draft.read_bytes()
