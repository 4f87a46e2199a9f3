"""The strips and their laws, as the kernel's tables."""

import functools
from typing import NamedTuple

import numpy as np

from fibre.classic.kernel.strips import LAW, STRETCH
from fibre.column import Column
from fibre.compiling import Floats, Records
from fibre.materials import Curve, Material

_TAIL_ENTRIES = 1024
_LONGEST_1973_TABLE = 20_000


class Tables(NamedTuple):
    """`strips` has a row for each: y, weight, material, and its stress, strength and reach at rest."""

    strips: Floats
    laws: Records
    table: Floats


def tables(column: Column, fibres: Floats, spacing: float = 0.0) -> Tables:
    """From a table of fibres. `spacing`, if given, is the strain step of a 1973 table, over fy/E."""
    section, materials, unit = column.section, column.fibre_section.materials, column.material.fy / column.material.E
    strips, laws, blocks, row = np.empty((len(fibres), 6)), [], [], 0
    strips[:, 0], strips[:, 2] = fibres[:, 0] / section.gyration, fibres[:, 3]
    for index, material in enumerate(materials):
        own, scale = fibres[:, 3] == index if len(materials) > 1 else slice(None), material.E * unit
        residual, elastic = fibres[own, 2], min(material.elastic_limit, 1e100)
        strips[own, 1] = fibres[own, 1] * (material.E / column.material.E / section.area)
        strips[own, 3], strips[own, 4:] = residual / scale, elastic / scale
        if material.hardens and residual.any():
            strength = np.maximum(np.abs(residual) * (1 - 1e-13), elastic)
            strips[own, 4], strips[own, 5] = strength / scale, material.strain(strength) / unit
        block, corners = _law(material, unit, spacing)
        rows = (row, row + corners), (row + corners, row + len(block))
        laws.append(((0, 0), *rows, material.curve.slope / material.E, spacing))
        blocks.append(block)
        row += len(block)
    return Tables(strips, np.array(laws, dtype=LAW), np.concatenate(blocks))


@functools.lru_cache(maxsize=64)
def _law(material: Material, unit: float, spacing: float) -> tuple[Floats, int]:
    """The rows of a law's corners and then of its tail, and the count of corners."""
    curve, scale = material.curve, material.E * unit
    slopes = zip(curve.corners, curve.slopes, strict=True)
    corners = np.array([(e / unit, s / scale, slope / material.E, 0, 0, 0) for (e, s), slope in slopes])
    if not curve.coefficient:
        return corners, len(corners)
    if spacing:
        strains = np.arange(-1, _LONGEST_1973_TABLE) * spacing
        tail = _stirling_bessel(np.sign(strains) * _invert(curve, np.abs(strains) * unit) / scale, spacing)
    else:
        count = max(_TAIL_ENTRIES, int(64 * curve.exponent))
        squares = (np.arange(-1, count) / count) ** 2
        excess = _invert(curve, STRETCH * squares / (1 - squares) * unit)
        tail = _four_points(excess / scale, 1 / (material.E * curve.tail_compliance(excess)))
        tail = np.vstack([tail, np.tile(tail[-1] * (1, 0, 0, 0, 1, 0), (2, 1))])
    return np.concatenate([corners, tail]), len(corners)


def _stirling_bessel(stress: Floats, spacing: float) -> Floats:
    """Bernard et al. (1973), equation (9.3), in powers of m, for the middle interval of each four stresses."""
    s1, s2, s3, s4 = stress[:-3], stress[1:-2], stress[2:-1], stress[3:]
    bend = (s4 - s3 - s2 + s1) / 4
    return np.column_stack([s2, s3 - s2 - bend, bend, 0 * s2, (s3 - s2 - bend) / spacing, 2 * bend / spacing])


def _four_points(stress: Floats, slope: Floats) -> Floats:
    """The same with its third difference, which makes it the cubic through all four; and the tabulated slope."""
    rows, third = _stirling_bessel(stress, 1.0), np.diff(stress, 3)
    rows[:, 1:4] += np.outer(third, (1 / 12, -1 / 4, 1 / 6))
    rows[:, 4], rows[:, 5] = slope[1:-2], np.diff(slope)[1:-1]
    return rows


def _invert(curve: Curve, strains: Floats) -> Floats:
    """The tail's stress at these strains. The tail is convex, so Newton's method falls to it from above."""
    excess = np.minimum(strains * curve.slope, curve.scale * (strains / curve.coefficient) ** (1 / curve.exponent))
    for _ in range(100):
        change = (curve.tail_strain(excess) - strains) / curve.tail_compliance(excess)
        excess -= change
        if np.all(change <= 1e-8 * excess):
            break
    return np.asarray(excess)
