"""The cells and fibres of a section before it is loaded. A residual stress counts as carried."""

import math

import numpy as np

from fem.plane.kernel.cells import CORNER_END, CORNER_SLOPE, CORNER_STRAIN, CORNER_STRESS, add_cut, between
from fem.plane.kernel.cutting import AREA, RESIDUAL0, RESIDUAL1, Y0, Y1
from fem.plane.kernel.fibres import HARDENED, LEVEL, OFFSET, RIGIDITY, first_history, read_tail
from fem.plane.kernel.records import Cells, Fibres
from fibre.runtime.compiling import Floats, Records, allocating, copy_record, inlined, kernel

_TAIL_STRAIN = 0.05  # A curved tail gets its count of chords over this strain, the usual strain limit.
_LAST_STRAIN = 2.0  # Beyond it they go on in geometric steps, to the strain limit, or at most to this.
_GROWTH = 1.5  # The rate of those steps, at which they join the others smoothly.
_NEWTON = 30  # More iterations than any law needs.


@kernel
def _chord_end(chord: int, chords: int) -> float:
    """Chords are shortest at first, where a tail bends most."""
    share = chord / chords
    return _TAIL_STRAIN * (share * (1 + share) / 2 if share < 1 else math.exp(_GROWTH * (share - 1)))


@allocating
def polylines(groups: Records, corners: Floats, cubics: Floats, chords: int, strain_limit: float) -> Floats:
    """Every law's corners, with more for a curved tail, and one at infinity. Groups are pointed to them."""
    beyond = math.log(min(max(strain_limit, _TAIL_STRAIN), _LAST_STRAIN) / _TAIL_STRAIN) / _GROWTH
    total = 2 + int(chords * (1 + beyond))
    rows = len(groups) * (total + 1)
    for group in groups:
        rows += group.last_corner - group.first_corner
    table, row = np.zeros((rows, 4)), 0
    for group in groups:
        first = row
        for corner in range(group.first_corner, group.last_corner):
            for column in range(3):
                table[row, column] = corners[corner, column]
            row += 1
        if row > first:
            start, stress = table[row - 1, CORNER_STRAIN], table[row - 1, CORNER_STRESS]
            for chord in range(1, total if group.last_cubic > group.first_cubic else 0):
                strain, half = (
                    _chord_end(chord, chords),
                    (_chord_end(chord + 1, chords) - _chord_end(chord - 1, chords)) / 4,
                )
                around = read_tail(cubics, group, strain - half)[0] + read_tail(cubics, group, strain + half)[0]
                # A corner is raised by 2/3 of a chord's sag, so that the chords err as much above as below.
                table[row, CORNER_STRESS] = stress + (5 * read_tail(cubics, group, strain)[0] - around) / 3
                table[row, CORNER_STRAIN] = start + strain
                rise = table[row, CORNER_STRESS] - table[row - 1, CORNER_STRESS]
                table[row - 1, CORNER_SLOPE] = rise / (table[row, CORNER_STRAIN] - table[row - 1, CORNER_STRAIN])
                row += 1
            table[row, CORNER_STRAIN] = table[row, CORNER_STRESS] = math.inf
            row += 1
        group.first_corner, group.last_corner = first, row
        for corner in range(first, row):
            table[corner, CORNER_END] = row - 1
    return table


@kernel
def _carry(corners: Floats, corner: int, residual: float) -> tuple[float, float]:
    """Strength and reach of a point that has carried its residual stress."""
    excess, slope = max(abs(residual) - corners[corner, CORNER_STRESS], 0.0), corners[corner, CORNER_SLOPE]
    return corners[corner, CORNER_STRESS] + excess, corners[corner, CORNER_STRAIN] + (excess / slope if slope else 0.0)


@kernel
def _add_cells(cells: Cells, element: Records, station: int, group: Records, strips: Floats, row: int) -> None:
    """Give a station one strip, parted where its residual stress passes a corner."""
    corners, r0, r1, cuts = cells.corners, strips[row, RESIDUAL0], strips[row, RESIDUAL1], 0
    for corner in range(group.first_corner, group.last_corner):
        for sign in (-1.0, 1.0):
            stress = sign * corners[corner, CORNER_STRESS]
            cuts = add_cut(cells.cuts, cuts, r0 - stress, r1 - stress)
    a = 0.0
    for index in range(cuts + 1):
        b = cells.cuts[index] if index < cuts else 1.0
        if b > a and element.cells[station] < cells.store.shape[1]:
            cell, corner = cells.store[element.slot + station, element.cells[station]], group.first_corner
            while corners[corner + 1, CORNER_STRESS] < abs(between(r0, r1, (a + b) / 2)):
                corner += 1
            cell.y0, cell.y1 = (
                between(strips[row, Y0], strips[row, Y1], a),
                between(strips[row, Y0], strips[row, Y1], b),
            )
            cell.offset0, cell.offset1 = -between(r0, r1, a), -between(r0, r1, b)
            cell.strength0, cell.reach0 = _carry(corners, corner, cell.offset0)
            cell.strength1, cell.reach1 = _carry(corners, corner, cell.offset1)
            cell.rigidity, cell.blur = strips[row, AREA] * group.modulus * (b - a), 0.0
            cell.corner, cell.joined, cell.flow = corner, a > 0, 0
            element.cells[station] += 1
            room = min(cell.strength0 - abs(cell.offset0), cell.strength1 - abs(cell.offset1))
            element.margin[station] = min(element.margin[station], room)
        a = b


@kernel
def _add_fibre(fibres: Fibres, element: Records, station: int, group: Records, strips: Floats, row: int) -> None:
    residual, past = strips[row, RESIDUAL0], first_history(group, element, station) + row - group.first
    fibres.table[LEVEL, row], fibres.table[RIGIDITY, row] = strips[row, Y0], strips[row, AREA] * group.modulus
    strain = abs(residual)
    for _ in range(_NEWTON if residual else 0):
        stress, slope = read_tail(fibres.cubics, group, strain)
        if not abs(residual) - stress > 1e-14 * strain:
            break
        strain += (abs(residual) - stress) / slope
    fibres.history[OFFSET, past], fibres.history[HARDENED, past] = -residual, strain - abs(residual)


@kernel
def furnish(cells: Cells, fibres: Fibres, element: Records, station: int, strips: Floats) -> None:
    """Give a station the section of its groups."""
    element.margin[station], element.axial, element.bending = math.inf, 0.0, 0.0
    for index in range(element.first_group[station], element.last_group[station]):
        group = fibres.groups[index]
        for row in range(group.first, group.last):
            y0, y1, rigidity = strips[row, Y0], strips[row, Y1], strips[row, AREA] * group.modulus
            bending = rigidity * (y0 * y0 + y0 * y1 + y1 * y1) / 3
            element.axial, element.bending = element.axial + rigidity, element.bending + bending
            if group.first_corner == group.last_corner:
                _add_fibre(fibres, element, station, group, strips, row)
                continue
            _add_cells(cells, element, station, group, strips, row)
            r0, r1 = strips[row, RESIDUAL0], strips[row, RESIDUAL1]
            element.elastic[station, 0] += rigidity
            element.elastic[station, 1] -= rigidity * (y0 + y1) / 2
            element.elastic[station, 2] += bending
            element.locked[station, 0] += rigidity * (r0 + r1) / 2
            element.locked[station, 1] -= rigidity * (r0 * (2 * y0 + y1) + r1 * (y0 + 2 * y1)) / 6


@inlined
def copy_section(cells: Cells, fibres: Fibres, source: Records, element: Records, station: int) -> None:
    """Give a station the section of another element's first station, which is quicker than to furnish it."""
    element.cells[station], element.margin[station] = source.cells[0], source.margin[0]
    element.locked[station, 0], element.locked[station, 1] = source.locked[0, 0], source.locked[0, 1]
    element.axial, element.bending = source.axial, source.bending
    for i in range(3):
        element.elastic[station, i] = source.elastic[0, i]
    for index in range(source.cells[0]):
        copy_record(cells.store[element.slot + station, index], cells.store[source.slot, index])
    first = fibres.groups[source.first_group[0]].first
    for i in range(first, first + element.fibres):
        for row in range(2):
            fibres.history[row, element.history[station] + i] = fibres.history[row, source.history[0] + i]
