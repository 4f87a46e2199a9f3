"""A section for bending in the plane: widths along y, each of one material and with a linear residual stress."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fibre.errors import InputError
from fibre.fibre_section.cells import Cell, cells_of
from fibre.fibre_section.limits import NEGLIGIBLE, NOTABLE, require_within_yield, taken_off
from fibre.fibre_section.zones import Zone, combined, require_used, spans
from fibre.materials import Material
from fibre.residual import Layer, Residual
from fibre.sections import Section
from fibre.sections.slabs import Slab, pieces_of
from fibre.sections.widths import Part


class Band(NamedTuple):
    """A layer of one part, all of one material.

    If any zone is chosen by z, `part` is only what the band takes of the section's part of that name.
    """

    part: Part
    layer: Layer
    material: Material


def bands_of(section: Section, material: Material, residual: Residual | None, zones: Sequence[Zone]) -> list[Band]:
    """The bands that make up a section, before their stresses are balanced."""
    if any(zone.z for zone in zones):
        cells = list(cells_of(section, material, residual, zones))
        require_used(zones, {zone for cell in cells for zone in cell.zones}, section)
        return _without_slivers((band for cell in cells for band in _flattened(cell)), section)
    bands: list[Band] = []
    for part in section.parts:
        layers = [Layer(part.low, part.high)] if residual is None else residual.layers(section, material, part)
        bands += [Band(part, layer, material) for layer in layers]
    if zones:
        bands = [piece for band in bands for piece in _zoned(band, zones)]
    bands = _without_slivers(bands, section)
    if zones:
        filled = [(part.name, (layer.low + layer.high) / 2) for part, layer, _ in bands if part.moments(*layer[:2])[0]]
        require_used(zones, {zone for zone in zones if any(zone.holds(*place) for place in filled)}, section)
    return bands


def balanced(bands: list[Band], section: Section, fy: float) -> tuple[list[Band], tuple[str, ...]]:
    """The bands less the linear stress that has their force and moment, and a warning if that is notable."""
    _require_within_yield(bands, "")
    force = moment = 0.0
    for part, (low, high, stress_low, stress_high, _, share), _ in bands:
        area, first, second = part.moments(low, high)
        gradient = (stress_high - stress_low) / (high - low)
        centre = stress_low - gradient * low
        force += share * (centre * area + gradient * first)
        moment += share * (centre * first + gradient * second)
    mean, slope = force / section.area, moment / section.inertia
    size = max(abs(mean + slope * section.bottom), abs(mean + slope * section.top))
    if size < NEGLIGIBLE * fy:
        return bands, ()
    corrected = []
    for part, layer, material in bands:
        low, high = (layer.at(y) - mean - slope * y for y in (layer.low, layer.high))
        corrected.append(Band(part, layer._replace(stress_low=low, stress_high=high), material))
    _require_within_yield(corrected, " once it is balanced")
    warning = f"The residual stresses were out of balance by {force:.4g} N and {moment:.4g} N·mm. {taken_off(size, fy)}"
    return corrected, (warning,) if size > NOTABLE * fy else ()


def _without_slivers(bands: Iterable[Band], section: Section) -> list[Band]:
    thinnest = section.thinnest
    return [band for band in bands if band.layer.high - band.layer.low > thinnest]


def _zoned(band: Band, zones: Sequence[Zone]) -> Iterator[Band]:
    part, layer, material = band
    for low, high in spans(layer.low, layer.high, (zone.y for zone in zones)):
        if high > low:
            own, added = combined([zone for zone in zones if zone.holds(part.name, (low + high) / 2)], material)
            yield Band(part, Layer(low, high, layer.at(low) + added, layer.at(high) + added, *layer[4:]), own)


def _flattened(cell: Cell) -> Iterator[Band]:
    """A cell as bending in the plane sees it: a gradient along z becomes a spread."""
    if not cell.per_z:
        yield _band(cell, cell.slabs, 0.0, 0.0)
        return
    for slab in cell.slabs:
        if not slab.is_rectangle:
            problem = "the stress varies along z in a part that is no rectangle"
            raise InputError("residual", problem, "state it there as blocks of level stress, side by side")
        left, right = slab.left.at(slab.low), slab.right.at(slab.low)
        yield _band(cell, [slab], cell.per_z * (left + right) / 2, abs(cell.per_z) * (right - left) / 2)


def _band(cell: Cell, slabs: list[Slab], added: float, spread: float) -> Band:
    part = Part(cell.part.name, np.array(pieces_of(slabs)))
    low, high = (cell.stress + added + cell.per_y * y for y in (part.low, part.high))
    return Band(part, Layer(part.low, part.high, low, high, spread), cell.material)


def _require_within_yield(bands: list[Band], when: str) -> None:
    checked, largest = None, 0.0
    for _, (_, _, stress_low, stress_high, spread, _), material in bands:
        stress = max(abs(stress_low), abs(stress_high)) + spread
        if material is not checked or stress > largest:
            require_within_yield(stress, material, when)
            checked, largest = material, stress
