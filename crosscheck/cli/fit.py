"""`crosscheck fit`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from crosscheck.cli.options import FigureFile, Json
from crosscheck.cli.terminal import draw, print_json, warn


def fit(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Test curves: CSV, text or Excel.", readable=False)
    ],
    n: Annotated[float | None, typer.Option(help="Hold the exponent at this value.")] = None,
    area: Annotated[str | None, typer.Option(help="The specimen's area, for a file of loads.")] = None,
    diameter: Annotated[str | None, typer.Option(help="Or its diameter.")] = None,
    gauge_length: Annotated[str | None, typer.Option(help="The gauge length, for a file of extensions.")] = None,
    stress_unit: Annotated[str | None, typer.Option(help="The unit of stress or load, such as ksi.")] = None,
    strain_unit: Annotated[str | None, typer.Option(help="The unit of strain or extension, such as %.")] = None,
    stress_column: Annotated[str | None, typer.Option(help="The column of stress: its heading or number.")] = None,
    strain_column: Annotated[str | None, typer.Option(help="The column of strain: its heading or number.")] = None,
    sheet: Annotated[str | None, typer.Option(help="The sheet of a workbook.")] = None,
    metal: Annotated[
        str | None, typer.Option(help="steel, stainless or aluminium: warn if E does not suit it.")
    ] = None,
    law: Annotated[str, typer.Option(help="ramberg-osgood, or two-stage for stainless steel.")] = "ramberg-osgood",
    fu: Annotated[str | None, typer.Option(help="Hold the two-stage law's tensile strength at this value.")] = None,
    json: Json = False,
    figure: FigureFile = None,
) -> None:
    """Fit a Ramberg-Osgood law, in one stage or two, to test curves. Several give the mean law and the 97.5 % one."""
    from crosscheck import alloys
    from crosscheck.display.text import printable

    two_stage, strength = _law(law, fu, len(files))
    options: dict[str, Any] = {"area": area, "diameter": diameter, "gauge_length": gauge_length, "metal": metal}
    options |= {"stress_unit": stress_unit, "strain_unit": strain_unit, "sheet": sheet}
    options |= {"stress_column": stress_column, "strain_column": strain_column}
    curves = [alloys.read_curve(file, **options) for file in files]
    result: alloys.Fit | alloys.Bundle
    if len(curves) > 1:
        result = alloys.fit_bundle(curves, n, two_stage=two_stage)
    else:
        result = alloys.fit_two_stage(curves[0], n, strength) if two_stage else alloys.fit(curves[0], n)
    if json:
        print_json(result.to_dict())
    else:
        print(result.to_toml().rstrip())
        for note in result.notes:
            print(f"# Note: {printable(note)}")
    warn(result.warnings)
    draw(figure, lambda sheet: result.plot(sheet.subplots()))


def _law(law: str, fu: str | None, tests: int) -> tuple[bool, float | None]:
    """Whether the law has two stages, and the tensile strength to hold, in MPa."""
    from crosscheck.cases.hints import hint
    from fibre import InputError
    from fibre.units import quantity

    laws, name = ("ramberg-osgood", "two-stage"), law.strip().lower()
    if name not in laws:
        raise InputError("--law", f'"{law}" cannot be fitted', hint(name, laws))
    if fu is not None and (name != "two-stage" or tests > 1):
        raise InputError(
            "--fu", "it is held only in the two-stage law of one test", "give --law two-stage and one file"
        )
    try:
        return name == "two-stage", None if fu is None else quantity(fu, "stress")
    except InputError as error:
        raise error.within("--fu") from None
