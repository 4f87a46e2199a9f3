"""Suspect inputs: values that are legal, but far from any real member.

Each is solved as written. Its warning begins with the key, says what was read, and offers the likely meaning.
"""

from crosscheck.cases.suspect_inputs.forces import force_warnings
from crosscheck.cases.suspect_inputs.lengths import length_slip, offset_warnings
from crosscheck.cases.suspect_inputs.sections import place_warnings, section_warnings
from crosscheck.cases.suspect_inputs.settings import setting_warnings
from crosscheck.cases.suspect_inputs.stated import without_other_unit
from crosscheck.cases.suspect_inputs.stresses import material_warnings, metal_warnings, stress_warnings
from fibre import Column

__all__ = ["input_warnings", "material_warnings", "section_warnings", "suspect_inputs"]


def suspect_inputs(column: Column) -> list[str]:
    """The warnings on a column's own values, however it was built.

    A value is judged against the member, and so cannot be while the member's own size or strength is in doubt.
    """
    fibre_section = column.fibre_section
    stresses = list(stress_warnings(fibre_section))
    material = any(text.startswith("material.") for text in stresses)
    shapes = filter(None, (column.section, column.end_section))
    size = [text for shape in shapes for text in section_warnings(shape)] or list(filter(None, [length_slip(column)]))
    found = [*stresses, *(() if material else metal_warnings(column)), *size]
    if not size:
        found += [
            *place_warnings(fibre_section),
            *offset_warnings(column),
            *(() if material else force_warnings(column)),
        ]
    return list(dict.fromkeys(without_other_unit(column, text) for text in found))


def input_warnings(column: Column) -> list[str]:
    """All that is known to be doubtful before a column is solved."""
    section = column.fibre_section
    return [
        *suspect_inputs(column),
        *column.notes,
        *column._outdated_fractions(),
        *setting_warnings(column),
        *(section.warnings_in_space if column.lateral else section.warnings),
    ]
