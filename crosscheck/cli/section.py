"""`crosscheck section`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from crosscheck.cli.options import FigureFile, Json, ShownUnits
from crosscheck.cli.terminal import draw, print_json, warn
from crosscheck.display.units import Units
from crosscheck.version import STAMP

if TYPE_CHECKING:
    from fibre import FibreSection


def section(
    file: Annotated[Path, typer.Argument(help="A mesh, a DXF drawing or a case file.", readable=False)],
    unit: Annotated[str | None, typer.Option(help="A mesh's unit of length. [default: its own, or mm]")] = None,
    angle: Annotated[float, typer.Option(help="Turn a mesh anticlockwise first, in degrees.")] = 0.0,
    json: Json = False,
    figure: FigureFile = None,
    units: ShownUnits = Units.SI,
    layer: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Read only this layer of a drawing. It may be repeated.")
    ] = None,
) -> None:
    """Print a section's properties, and draw it with its moment-curvature and interaction curves."""
    from crosscheck.display.text import printable
    from crosscheck.properties import section_properties
    from crosscheck.properties.table import properties_table

    fibre_section, warnings, notes = _read(file, unit, angle, layer or [])
    name, properties = fibre_section.section.description, section_properties(fibre_section.section)
    if json:
        print_json({**STAMP, "name": name, **properties.to_dict(), "warnings": warnings, "notes": notes})
    else:
        print(f"{printable(name)}\n\n{properties_table(properties, units)}" + "\n" * bool(notes))
        for note in notes:
            print(f"Note: {printable(note)}")
    warn(warnings)
    if figure:
        from crosscheck.properties.sheet import draw_section_sheet

        draw(figure, lambda sheet: draw_section_sheet(sheet, fibre_section, properties, units), (11, 3.6))


def _read(file: Path, unit: str | None, angle: float, layers: list[str]) -> tuple["FibreSection", list[str], list[str]]:
    """The section, its warnings and its notes."""
    from crosscheck import InputError
    from crosscheck.cases import load_column
    from crosscheck.cases.suspect_inputs import section_warnings
    from crosscheck.name_clashes import require_own
    from fibre import ElasticPlastic, FibreSection
    from fibre.units import factor

    if file.suffix.lower() == ".toml":
        if unit not in (None, "mm") or angle or layers:
            raise InputError(
                "--unit", "a case file has its own unit, angle and layer", "set them in [section]", str(file)
            )
        column = load_column(file)
        warnings = [*section_warnings(column.section), *column.notes, *column.fibre_section.warnings]
        notes = ["The member tapers, and this is its section at end 1."] * bool(column.end_section)
        return column.fibre_section, warnings, [*column.remarks, *notes]
    try:
        scale = None if unit is None else factor(unit, "length")
    except InputError as error:
        raise error.within("--unit") from None
    require_own("meshes")
    import meshes

    found = meshes.read(file, scale, angle, layer=layers)
    # The curves are drawn without dimension, so any elastic-plastic material gives the same ones.
    return FibreSection(found.section, ElasticPlastic(1000.0, 1.0)), list(found.warnings), list(found.notes)
