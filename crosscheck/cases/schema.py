"""The keys of each table of a case file, and the kind of quantity that each holds.

Only names, types and units are checked here. The classes of `fibre` check the values.
"""

from collections.abc import Callable, Mapping
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict

import fibre
from crosscheck.cases.values import (
    Area,
    Bow,
    Count,
    Dimension,
    Eccentricity,
    Force,
    Length,
    LineLoad,
    Moment,
    Number,
    Offset,
    Radians,
    Ring,
    Spring,
    Strain,
    StrainLimit,
    Stress,
    Word,
    Words,
)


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
    layer: str | list[str] | None = None


class Rectangle(Keys):
    h: Length
    b: Length


class Flanged(Rectangle):
    tw: Length
    tf: Length
    r: Length | None = None


class Tee(Flanged):
    stem: Word | None = None


class Rolled(Flanged):
    axis: Word | None = None


class Angle(Rectangle):
    t: Length
    r: Length | None = None
    toe_radius: Length | None = None


class Tube(Keys):
    d: Length
    t: Length
    bore_offset: Length | None = None


class Box(Rectangle):
    t: Length | None = None
    tw: Length | None = None
    tf: Length | None = None
    axis: Word | None = None
    r: Length | None = None
    inner_radius: Length | None = None


class Polygon(Keys):
    points: Ring
    holes: list[Ring] | None = None
    angle: Number | None = None


class Metal(Keys):
    E: Stress
    fy: Stress
    poisson: Number | None = None


class ElasticPlastic(Metal):
    hardening: Stress | None = None


class RambergOsgood(Metal):
    n: Number


class QuadLinear(Metal):
    fu: Stress


class TwoStage(RambergOsgood):
    fu: Stress
    m: Number | None = None


class Plateau(Metal):
    plateau_end: Strain
    hardening: Stress
    coefficient: Number | None = None
    exponent: Number | None = None


class Points(Keys):
    points: list[tuple[Strain, Stress]]
    E: Stress | None = None
    fy: Stress | None = None
    poisson: Number | None = None


class CurveFile(Keys):
    file: str
    E: Stress | None = None
    fy: Stress | None = None
    poisson: Number | None = None
    area: Area | None = None
    diameter: Length | None = None
    gauge_length: Length | None = None
    stress_unit: str | None = None
    strain_unit: str | None = None
    stress_column: int | str | None = None
    strain_column: int | str | None = None
    sheet: str | None = None


class Linear(Keys):
    k: Number
    reference: Stress | None = None


class Lehigh(Keys):
    k: Number | None = None
    reference: Stress | None = None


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
    z: tuple[Length, Length] | None = None
    residual: Stress | None = None


class Column(Keys):
    length: Length | None = None
    slenderness: Number | None = None
    lambda_bar: Number | None = None
    bow: Bow = None
    eccentricity: Eccentricity | None = None
    supports: Word | None = None
    strain_limit: StrainLimit = None
    strain_length: Length | None = None
    springs: tuple[Spring, Spring] | None = None
    sway: Offset = None
    bow_shape: list[tuple[Number, Length]] | Word | None = None
    held_laterally: bool | None = None


class Brace(Keys):
    at: Number
    stiffness: LineLoad | None = None
    holds: Words | None = None


class TwistBrace(Brace):
    """One that holds the twist alone, so that its stiffness is a moment for each radian."""

    stiffness: Spring | None = None


class Loads(Keys):
    axial: Force | None = None
    moments: tuple[Moment, Moment] | None = None
    uniform: LineLoad | None = None
    points: list[tuple[Number, Force]] | None = None
    height: Length | None = None
    lateral_moments: tuple[Moment, Moment] | None = None


class Lateral(Keys):
    bow: Bow = None
    bow_shape: list[tuple[Number, Length]] | Word | None = None
    twist: Radians | None = None
    supports: Word | None = None
    eccentricity: Eccentricity | None = None


Built = TypeVar("Built")
Kinds = Mapping[str, tuple[type[Keys], Callable[..., Built]]]

SHAPES: Kinds[fibre.Section] = {
    "I": (Rolled, fibre.ISection),
    "T": (Tee, fibre.TSection),
    "L": (Angle, fibre.Angle),
    "channel": (Rolled, fibre.Channel),
    "rectangle": (Rectangle, fibre.Rectangle),
    "tube": (Tube, fibre.Tube),
    "box": (Box, fibre.Box),
    "polygon": (Polygon, fibre.Polygon),
}
LAWS: Kinds[fibre.Material] = {
    "elastic-plastic": (ElasticPlastic, fibre.ElasticPlastic),
    "ramberg-osgood": (RambergOsgood, fibre.RambergOsgood),
    "plateau": (Plateau, fibre.Plateau),
    "quad-linear": (QuadLinear, fibre.QuadLinear),
    "two-stage": (TwoStage, fibre.TwoStage),
    "table": (Points, fibre.Tabulated),
    "elastic": (Metal, fibre.Elastic),
}
PATTERNS: Kinds[fibre.Residual | None] = {
    "none": (Keys, lambda: None),
    "linear": (Linear, fibre.Linear),
    "lehigh": (Lehigh, fibre.Lehigh),
    "cooling": (Cooling, fibre.Cooling),
    "welded": (Lehigh, fibre.Welded),
    "straightened": (Straightened, fibre.Straightened),
    "table": (ResidualPoints, fibre.ResidualTable),
}

# For each table, the key that chooses its kind, and the kinds.
CHOICES: Mapping[str, tuple[str, Kinds[Any]]] = {
    "section": ("shape", SHAPES),
    "material": ("law", LAWS),
    "residual": ("pattern", PATTERNS),
}

DIMENSIONS = ("h", "b", "d", "t", "tw", "tf", "r", "inner_radius", "toe_radius", "bore_offset")  # Each may taper.


def types_of(*schemas: type[Keys], words: tuple[str, ...] = ()) -> dict[str, Any]:
    """The type of each key that one of the schemas has, and of some `words` beside them."""
    fields = {name: field for schema in schemas for name, field in schema.model_fields.items()}
    types = {name: Annotated[(field.annotation, *field.metadata, None)] for name, field in fields.items()}
    return dict.fromkeys(words, Word) | types


_LAW = types_of(CurveFile, *(keys for keys, _ in LAWS.values()), words=("law",))
# Every key that a table can have, whatever its kind, with its type.
TABLES: Mapping[str, Mapping[str, Any]] = {
    "section": types_of(Catalogue, Mesh, *(keys for keys, _ in SHAPES.values()), words=("shape", "fabrication"))
    | dict.fromkeys(DIMENSIONS, Dimension),
    "material": _LAW | {"metal": Word},
    "residual": types_of(*(keys for keys, _ in PATTERNS.values()), words=("pattern",)),
    "column": types_of(Column),
    "loads": types_of(Loads),
    "loads.held": types_of(Loads),
    "lateral": types_of(Lateral),
    "brace": types_of(Brace),
    "zone": types_of(Zone) | _LAW,
}
