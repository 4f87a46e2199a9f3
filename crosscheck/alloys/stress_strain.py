"""A test's stress-strain curve, and how it is read from a file."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from crosscheck.alloys.channels import Block, Channel, find_block
from crosscheck.alloys.choosing import candidates, choose
from crosscheck.alloys.landmarks import elastic_strain
from crosscheck.alloys.metals import metal_named
from crosscheck.alloys.records import first_loading, is_scattered, not_a_curve
from crosscheck.alloys.scales import Size, strain_scale, stress_scale
from crosscheck.alloys.sheets import curve_sheets
from crosscheck.reading.tables import read_table
from fibre.errors import InputError, require_finite
from fibre.runtime.compiling import Floats

UNKNOWN_UNIT = "the unit of stress is unknown, so results are in the file's own unit: give --stress-unit"


@dataclass(frozen=True, eq=False)
class StressStrain:
    """First loading, in the order of the readings: strain as a fraction, and positive stress.

    `unit` is "MPa", or None if the stresses are in a file's own, unknown unit. `warnings` say what was inferred or
    changed in reading it, and `notes` where in the file it was found.
    """

    strain: Floats
    stress: Floats
    unit: str | None = "MPa"
    file: str = ""
    metal: str | None = None
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        strain, stress = np.array(self.strain, dtype=float), np.array(self.stress, dtype=float)
        if strain.ndim != 1 or strain.shape != stress.shape or len(strain) < 2:
            raise InputError("", "strains and stresses do not pair up", "give two lists of one length", self.file)
        require_finite(strain=np.abs(strain).max(), stress=np.abs(stress).max())
        if stress.max() <= 0 or strain[np.argmax(stress)] <= min(strain[0], 0):
            raise not_a_curve("the stress does not rise with the strain").within(file=self.file)
        if self.unit not in ("MPa", None):
            raise InputError("unit", f'"{self.unit}" is not MPa', "convert the stresses, or give None", self.file)
        for name, value in ("strain", strain), ("stress", stress), ("metal", metal_named(self.metal)):
            object.__setattr__(self, name, value)


def read_curve(
    path: Path | str,
    *,
    area: Size = None,
    diameter: Size = None,
    gauge_length: Size = None,
    stress_unit: str | None = None,
    strain_unit: str | None = None,
    stress_column: str | int | None = None,
    strain_column: str | int | None = None,
    sheet: str | None = None,
    metal: str | None = None,
) -> StressStrain:
    """The curve in a CSV, TSV, text or Excel file. Whatever had to be inferred or left out is in its `warnings`.

    Sizes are in mm and mm², or strings with a unit. A column is given by its title, or its number from 1.
    `stress_unit` and `strain_unit` are those of the two columns, so for a load or an extension "kN" or "mm".
    """
    warnings: list[str] = []
    try:
        block = find_block(read_table(Path(path), sheet, curve_sheets))
        warnings += [*block.table.warnings, *block.warnings]
        if strain_column is None or stress_column is None:
            _require_some_order(block)
        along, across = choose(block, strain_column, stress_column, warnings)
        strain, stress = first_loading(*_pairs(block, along, across, warnings), warnings)
        to_mpa = stress_scale(across, stress_unit, area, diameter, warnings)
        to_fraction = strain_scale(along, strain_unit, gauge_length, elastic_strain(strain, stress), warnings)
        if to_mpa is None:
            warnings.append(UNKNOWN_UNIT)
        unit = None if to_mpa is None else "MPa"
        notes = (*block.table.notes, *block.notes, f"the strain is from {along}, and the stress from {across}")
        strain, stress = strain * to_fraction, stress * (to_mpa or 1)
        return StressStrain(strain, stress, unit, str(path), metal, tuple(warnings), notes)
    except InputError as error:
        raise error.within(file=str(path)) from None


def _require_some_order(block: Block) -> None:
    """Refuse random numbers at once, before the user is asked which of them to read."""
    loads, travels = candidates(block, ("stress", "force")), candidates(block, ("strain", "length"))
    if len(loads) * len(travels) < 2:
        return
    for load in map(block.values, loads):
        if not is_scattered(load) or any(not is_scattered(load[np.argsort(block.values(t))]) for t in travels):
            return
    raise not_a_curve("the readings jump to and fro")


def _pairs(block: Block, along: Channel, across: Channel, warnings: list[str]) -> tuple[Floats, Floats]:
    """The readings of the rows that have both."""
    strain, stress = block.values(along), block.values(across)
    whole = np.isfinite(strain) & np.isfinite(stress)
    rows = (block.rows[index] for index in np.flatnonzero(~whole).tolist())
    broken = [row.number for row in rows if row.cell(along.index) or row.cell(across.index)]
    if broken:
        warnings.append(f"rows without both numbers are left out: {len(broken)}, from row {broken[0]}")
    require_finite(strain=np.abs(strain[whole]).max(initial=0), stress=np.abs(stress[whole]).max(initial=0))
    return strain[whole], stress[whole]
