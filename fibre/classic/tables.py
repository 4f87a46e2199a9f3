"""The strips and their laws, as the kernel's tables."""

import functools
from typing import NamedTuple

import numpy as np

from fibre.classic.kernel.strips import LAW, STRETCH
from fibre.column import Column
from fibre.compiling import Floats, Records
from fibre.fibre_section import Fibres
from fibre.materials import Curve, Material

_TAIL_ENTRIES = 1024
_LONGEST_1973_TABLE = 20_000


class Tables(NamedTuple):
    strips: Floats
    laws: Records
    table: Floats
    at_rest: Floats


def tables(column: Column, fibres: Fibres, spacing: float = 0.0) -> Tables:
    """`spacing`, if given, is the strain step of a 1973 table, over fy/E."""
    unit = column.material.fy / column.material.E
    strips, at_rest = np.empty((2, len(fibres.y))), np.empty((3, len(fibres.y)))
    strips[0] = fibres.y / column.section.gyration
    laws, blocks, row, first = [], [], 0, 0
    for index, material in enumerate(column.fibre_section.materials):
        last = int(fibres.material.searchsorted(index, side="right"))
        own, scale = slice(first, last), material.E * unit
        strips[1, own] = fibres.area[own] * (material.E / column.material.E / column.section.area)
        at_rest[0, own] = fibres.residual[own] / scale
        at_rest[1:, own] = min(material.elastic_limit / scale, 1e100)
        if material.hardens and fibres.residual[own].any():
            strength = np.maximum(np.abs(fibres.residual[own]) * (1 - 1e-13), min(material.elastic_limit, 1e100))
            at_rest[1, own], at_rest[2, own] = strength / scale, material.strain(strength) / unit
        block, corners = _law(material, unit, spacing)
        rows = (row, row + corners), (row + corners, row + len(block))
        laws.append(((first, last), *rows, material.curve.slope / material.E, spacing))
        blocks.append(block)
        row, first = row + len(block), last
    return Tables(strips, np.array(laws, dtype=LAW), np.concatenate(blocks), at_rest)


@functools.lru_cache(maxsize=64)
def _law(material: Material, unit: float, spacing: float) -> tuple[Floats, int]:
    """A law's corners and then its tail, which begins one entry before its origin; and the count of corners."""
    curve, scale = material.curve, material.E * unit
    corners = np.array(curve.corners) / (unit, scale)
    if not curve.coefficient:
        return corners, len(corners)
    if spacing:
        strains = np.abs(np.arange(-1, _LONGEST_1973_TABLE)) * spacing
    else:
        count = max(_TAIL_ENTRIES, int(64 * curve.exponent))
        squares = (np.arange(-1, count - 1) / count) ** 2
        strains = STRETCH * squares / (1 - squares)
    excess = _invert(curve, strains * unit)
    tail = np.column_stack([excess / scale, 1 / (material.E * curve.tail_compliance(excess))])
    tail[0, 0] *= -1 if spacing else 1
    return np.concatenate([corners, tail]), len(corners)


def _invert(curve: Curve, strains: Floats) -> Floats:
    """The tail's stress at these strains. The tail is convex, so Newton's method falls to it from above."""
    excess = np.minimum(strains * curve.slope, curve.scale * (strains / curve.coefficient) ** (1 / curve.exponent))
    for _ in range(100):
        change = (curve.tail_strain(excess) - strains) / curve.tail_compliance(excess)
        excess -= change
        if np.all(change <= 1e-8 * excess):
            break
    return np.asarray(excess)
