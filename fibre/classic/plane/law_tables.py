"""The laws of a section, as the kernel's tables."""

import functools
import math
from typing import Any, NamedTuple

import numpy as np

from fibre.classic.plane.kernel.laws import LAW
from fibre.materials import Curve, Material
from fibre.runtime.compiling import Floats, Records
from fibre.runtime.packing import Packer

_MOST_CORNERS = 16  # A table with more is as good as smooth, and cheaper to sample than to integrate.
_MOST_CORNERS_WITH_PLATEAU = 100  # Fibres that cross a plateau one by one would make the load ripple.
_TAIL_ROWS, _ROWS_PER_EXPONENT = 1024, 64  # A tail's cubics then err by about `_TAIL_ERROR` of the stress.
_TAIL_ERROR = 1e-8  # Up to 30 times that where a second stage begins.
_TAIL_SHARE, _LONGEST_ROWS = 0.01, 3.0  # Where this share of the law's error is more, they are longer, up to so much.
_LONGEST_1973_TABLE = 20_000  # At its step of 1 % of the yield strain, this reaches far beyond any maximum.
_MOST_CHORDS = 96  # They err by about 1e-6 of the stress.
_TAIL_SAMPLES = 512  # Several for each chord, to place it by.
_LAST_CHANGE = 1e-4  # Of the plastic strain. Newton's method leaves less than the square of it.
_BEYOND_LIMIT = 1.25  # Chords reach this far beyond the strain limit, since residual and reversed strains add to it.
_LAWS = Packer(LAW)


class Laws(NamedTuple):
    """`error` is the largest share of the stress by which chords miss a curved tail, beyond `chords_from`."""

    laws: Records
    table: Floats
    error: float
    chords_from: float


@functools.lru_cache(maxsize=64)
def law_tables(materials: tuple[Material, ...], unit: float, limit: float, error: float, spacing: float = 0.0) -> Laws:
    """The laws up to a strain `limit`, in units of the strain `unit`.

    Where a curved tail follows corners, it is replaced by chords that miss it by about `error`. If there is a
    `spacing`, every law is sampled instead, and read from a table with that step of strain, as in 1973.
    Other tails are left for the kernel to tabulate.
    """
    rows: list[tuple[float, ...]] = []
    laws, missed, start = [], 0.0, math.inf
    for material in materials:
        curve, stress, first = material.curve, material.E * unit, len(rows)
        most = _MOST_CORNERS_WITH_PLATEAU if material.has_plateau else _MOST_CORNERS
        sampled = bool(spacing or len(curve.corners) > most or not material.elastic_limit)
        if curve.coefficient and not sampled:
            start = min(start, curve.corners[-1][0] / unit)
            curve, own = _with_chords(curve, _BEYOND_LIMIT * limit, error)
            missed = max(missed, own)
        slopes = [slope / material.E for slope in curve.slopes]
        for (strain, own), slope in zip(curve.corners, slopes, strict=True):
            rows.append((strain / unit, own / stress, slope, 0.0, 0.0, 0.0))
        law = {"first": first, "last": len(rows) - 1, "elastic_limit": min(material.elastic_limit / stress, 1e100)}
        law |= {"hardening": max(slopes[1:] or slopes), "sampled": sampled, **_constants(curve, unit, stress)}
        laws.append((_rows_of_tail(curve, error), law))
    table, records, first_tail = np.array(rows), [], len(rows)
    for material, (count, law) in zip(materials, laws, strict=True):  # The tails follow all the corners.
        if count and spacing:
            table = np.concatenate([table, _table_of_1973(material, unit, spacing)])
            count = len(table) - first_tail
        records.append(_LAWS.row(**law, first_tail=first_tail, tail=count, spacing=spacing))
        first_tail += count
    return Laws(_LAWS.table(records), table, missed, start)


def _with_chords(curve: Curve, limit: float, error: float) -> tuple[Curve, float]:
    """The curve with chords for its tail, each as far above it as below, and the share by which they miss it."""
    strain, stress = curve.corners[-1]
    highest = _invert(curve, np.array([max(limit - strain, strain)]))[0]
    excess = highest * np.linspace(0, 1, _TAIL_SAMPLES) ** 2
    # A chord misses by an eighth of its length times the change in slope along it.
    lengths, turns = np.diff(curve.tail_strain(excess)), np.abs(np.diff(1 / curve.tail_compliance(excess)))
    measure = np.concatenate([[0.0], np.cumsum(np.sqrt(lengths * turns / 8))])
    count = min(max(math.ceil(measure[-1] / math.sqrt(error * stress)), 1), _MOST_CHORDS)
    sagitta = (measure[-1] / count) ** 2
    nodes = np.interp(np.arange(1, count + 1) * measure[-1] / count, measure, excess) if sagitta else excess[-1:]
    added = zip((strain + curve.tail_strain(nodes)).tolist(), (stress + nodes + 2 / 3 * sagitta).tolist(), strict=True)
    return Curve((*curve.corners, *added), float(1 / curve.tail_compliance(nodes[-1:])[0])), 2 / 3 * sagitta / stress


def _rows_of_tail(curve: Curve, error: float) -> int:
    """Cubics err as the fourth power of their length."""
    length = min(max(_TAIL_SHARE * error / _TAIL_ERROR, 1.0) ** 0.25, _LONGEST_ROWS)
    return math.ceil(max(_TAIL_ROWS, _ROWS_PER_EXPONENT * curve.exponent) / length) if curve.coefficient else 0


def _constants(curve: Curve, unit: float, stress: float) -> dict[str, Any]:
    """The tail's fields of a `LAW`, in these units of strain and stress."""
    start, coefficient, scale, exponent = curve.second or (math.inf, 0.0, 1.0, 1.0)
    first = curve.coefficient / unit, curve.scale / stress, curve.exponent
    powers = *first, coefficient / unit, scale / stress, exponent
    return {"slope": curve.slope * unit / stress, "second_stage": start / stress, "powers": powers}


def _table_of_1973(material: Material, unit: float, spacing: float) -> Floats:
    """The rows of a tail, at even steps of strain."""
    strains = np.arange(-1, _LONGEST_1973_TABLE) * spacing
    stresses = np.sign(strains) * _invert(material.curve, np.abs(strains) * unit) / (material.E * unit)
    return _stirling_bessel(stresses, spacing)


def _stirling_bessel(stress: Floats, spacing: float) -> Floats:
    """Bernard et al. (1973), equation (9.3), in powers of m, for the middle interval of each four stresses."""
    s1, s2, s3, s4 = stress[:-3], stress[1:-2], stress[2:-1], stress[3:]
    bend = (s4 - s3 - s2 + s1) / 4
    return np.column_stack([s2, s3 - s2 - bend, bend, 0 * s2, (s3 - s2 - bend) / spacing, 2 * bend / spacing])


def _invert(curve: Curve, strains: Floats) -> Floats:
    """The tail's stress at these strains. The tail is convex, so Newton's method falls to it from above."""
    excess = curve.tail_ceiling(strains)
    for _ in range(100):
        change = (curve.tail_strain(excess) - strains) / curve.tail_compliance(excess)
        excess -= change
        if (curve.exponent * change <= _LAST_CHANGE * excess).all():
            break
    return np.asarray(excess)
