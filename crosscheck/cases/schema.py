"""The keys of each table of a case file, and the kind of quantity that each holds.

Only names, types and units are checked here. The classes of `fibre` check the values.
"""

from collections.abc import Mapping
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError

from crosscheck.reading.units import Kind, quantity
from fibre import InputError
from fibre.column import fraction_of_length
from fibre.errors import suggest


def _measure(kind: Kind | None) -> BeforeValidator:
    def convert(value: object) -> object:
        if isinstance(value, bool):
            raise InputError("", f"{str(value).lower()} is no number", "give a number")
        return quantity(value, kind) if kind and isinstance(value, str) else value

    return BeforeValidator(convert)


def _length_or_fraction(value: object) -> object:
    if isinstance(value, str) and value.strip(" +-−")[:1] in ("L", "l"):
        if fraction_of_length(value) is None:
            raise InputError("", f'"{value}" is no fraction of the length', 'write "L/1000" or "-L/1000"')
        return value
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError("", f"{value!r} is no length", 'write a length, or a fraction such as "L/1000"')
    return quantity(value, "length") if isinstance(value, str) else value


def _one_or_each(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


Number = Annotated[float, _measure(None)]
Count = Annotated[int, _measure(None)]
Length = Annotated[float, _measure("length")]
Stress = Annotated[float, _measure("stress")]
Strain = Annotated[float, _measure("strain")]
Offset = Annotated[Any, BeforeValidator(_length_or_fraction)]
Word = Annotated[str, BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)]
Ring = list[tuple[Length, Length]]


class Keys(BaseModel):
    """A table. A key that defaults to None is left to the default of the class that it builds."""

    model_config = ConfigDict(extra="forbid", defer_build=True, alias_generator=str.lower)


class Catalogue(Keys):
    name: str
    axis: Word | None = None


class Mesh(Keys):
    mesh: str
    unit: str | None = None
    angle: Number | None = None


class Rectangle(Keys):
    h: Length
    b: Length


class Tee(Rectangle):
    tw: Length
    tf: Length


class Rolled(Tee):
    r: Length | None = None
    axis: Word | None = None


class Tube(Keys):
    d: Length
    t: Length
    bore_offset: Length | None = None


class Box(Rectangle):
    t: Length
    r: Length | None = None


class Polygon(Keys):
    points: Ring
    holes: list[Ring] | None = None
    angle: Number | None = None


class Metal(Keys):
    E: Stress
    fy: Stress


class ElasticPlastic(Metal):
    hardening: Stress | None = None


class RambergOsgood(Metal):
    n: Number


class Plateau(Metal):
    plateau_end: Strain
    hardening: Stress
    coefficient: Number | None = None
    exponent: Number | None = None


class Points(Keys):
    points: list[tuple[Strain, Stress]]
    E: Stress | None = None
    fy: Stress | None = None


class CurveFile(Keys):
    file: str
    E: Stress | None = None
    fy: Stress | None = None
    area: Annotated[float, _measure("area")] | None = None
    diameter: Length | None = None
    gauge_length: Length | None = None
    stress_unit: str | None = None
    strain_unit: str | None = None
    stress_column: int | str | None = None
    strain_column: int | str | None = None
    sheet: str | None = None


class Linear(Keys):
    k: Number


class Lehigh(Keys):
    k: Number | None = None


class Cooling(Lehigh):
    type: Count | None = None


class Straightened(Linear):
    case: Count
    sag: Offset = None
    bar_length: Length | None = None


class ResidualPoints(Keys):
    points: list[tuple[Length, Stress]]


class Zone(Keys):
    part: str | None = None
    y: tuple[Length, Length] | None = None
    residual: Stress | None = None


class Member(Keys):
    length: Length | None = None
    slenderness: Number | None = None
    lambda_bar: Number | None = None
    bow: Offset = None
    eccentricity: Annotated[list[Length], BeforeValidator(_one_or_each)] | None = None
    supports: Word | None = None
    strain_limit: Strain | None = None


Schema = TypeVar("Schema", bound=Keys)


def checked(schema: type[Schema], table: Mapping[str, object], others: tuple[str, ...] = ()) -> dict[str, Any]:
    """The values that a table gives, in N, mm and MPa. `others` are keys that the caller deals with."""
    try:
        model = schema.model_validate({key: value for key, value in table.items() if key not in others})
    except ValidationError as error:
        raise _explain(error, [*schema.model_fields, *others]) from None
    return {key: value for key, value in model if value is not None}


def _explain(error: ValidationError, known: list[str]) -> InputError:
    # A misspelt key also leaves one missing, and it is the more useful to hear of.
    first = min(error.errors(), key=lambda item: item["type"] != "extra_forbidden")
    key = next((name for name in known if name.lower() == first["loc"][0]), str(first["loc"][0]))
    cause = first.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return InputError(key, cause.problem, cause.fix)
    if first["type"] == "extra_forbidden":
        return InputError(key, "this key is not known here", suggest(key, known))
    if first["type"] == "missing" and len(first["loc"]) == 1:
        return InputError(key, "this key is missing", f"add a line {key} = ...")
    wanted = {"float": "a number", "int": "a whole number", "string": "text in quotes"}.get(first["type"].split("_")[0])
    lists = "a list of pairs, as in [[0, 0], [1, 2]]" if key in ("points", "holes") else "a pair, as in [0, 10]"
    return InputError(key, f"{str(first['input'])[:40]} does not fit here", f"give {wanted or lists}")
