"""A section for a member in space: plain polygons, each of one material and with a linear residual stress."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from fibre.fibre_section.cells import Cell
from fibre.fibre_section.limits import NEGLIGIBLE, NOTABLE, require_within_yield, taken_off
from fibre.materials import Material
from fibre.runtime.compiling import Floats
from fibre.sections import Section
from fibre.sections.faceting import polygons_of
from fibre.sections.slabs import moment_matrix


class Patch(NamedTuple):
    """A polygon of one material, whose residual stress is `stress + per_z·z + per_y·y`, in MPa.

    `ring` has a row (z, y) for each corner, anticlockwise, in mm from the section's centroid. It has no holes, and
    no level crosses it twice. `part` is the name of the part that it lies in.
    """

    ring: Floats
    material: Material
    stress: float
    per_z: float
    per_y: float
    part: str

    def residual(self, z: Floats, y: Floats) -> Floats:
        """The residual stress at these points."""
        return self.stress + self.per_z * z + self.per_y * y


def patches_of(cells: Iterable[Cell], segments: int, thinnest: float) -> Iterator[Patch]:
    """The cells as polygons, at `segments` chords a quarter circle."""
    for cell in cells:
        for ring in polygons_of(cell.slabs, segments, thinnest):
            ring.flags.writeable = False
            yield Patch(ring, cell.material, cell.stress, cell.per_z, cell.per_y, cell.part.name)


def balanced_in_space(cells: list[Cell], section: Section, fy: float) -> tuple[list[Cell], tuple[str, ...]]:
    """The cells less the linear stress that has their force and both their moments.

    A warning tells of what that takes off beyond the balancing in the plane, which warns for itself.
    """
    matrices = [moment_matrix(cell.slabs) for cell in cells]
    resultants = sum(
        matrix @ (cell.stress, cell.per_z, cell.per_y) for matrix, cell in zip(matrices, cells, strict=True)
    )
    linear = np.linalg.solve(np.sum(matrices, axis=0), resultants)
    force, _, moment = np.asarray(resultants)
    lateral = linear - (force / section.area, 0.0, moment / section.inertia)
    outline = np.concatenate(section.outline())
    if np.abs(linear[0] + outline @ linear[1:]).max() < NEGLIGIBLE * fy:
        return cells, ()
    mean, per_z, per_y = linear.tolist()
    cells = [c._replace(stress=c.stress - mean, per_z=c.per_z - per_z, per_y=c.per_y - per_y) for c in cells]
    for cell in cells:
        require_within_yield(_largest_stress(cell), cell.material, " once it is balanced about both axes")
    size = float(np.abs(lateral[0] + outline @ lateral[1:]).max())
    warning = f"The residual stresses were out of balance about the y axis. {taken_off(size, fy)}"
    return cells, (warning,) if size > NOTABLE * fy else ()


def _largest_stress(cell: Cell) -> float:
    """Its size at the cell's corners, and at points along its arcs."""
    largest = 0.0
    for low, high, *sides in cell.slabs:
        for side in sides:
            for y in np.linspace(low, high, 33).tolist() if side.bulge else (low, high):
                largest = max(largest, abs(cell.stress + cell.per_z * side.at(y) + cell.per_y * y))
    return largest
