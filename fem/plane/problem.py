"""A structure that is to be solved: its model, the spacing of its elements, and what its laws imply."""

import math
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from fem.plane.model.arrays import Model, Spacing
from fem.plane.model.column import column_model, skeleton_of
from fem.plane.model.frame import frame_model
from fem.plane.plastic_limit import plastic_limit
from fem.plane.runs import strain_scale
from fibre import Column
from fibre.errors import require_count
from fibre.frame import Frame
from fibre.frame.spans import Span
from fibre.thresholds import DEFINITE_FALL

# Where a moment peaks with a shear, curvature gathers in a point. Elements there shrink almost as the square
# of the others, which keeps the order at 2. The rest keeps the shortest one clear of rounding.
_GRADING = 0.96
WAVER = 1e-4  # As a hinge forms, the load may dip by less than this share before the moments redistribute.
_LOADED_SHARE = 1.5  # Of the level: the elements of a member whose moment may peak anywhere along it.
_LEAST_SHARE = 0.5  # Of the level: the elements of a span, however short.


@dataclass(frozen=True)
class Resolution:
    """One discretisation: `elements` in a column, or in each member of a frame, and about `strips` strips.

    A step adds at most `stride` times the largest strain so far. It may get a section's force wrong by the
    fraction `reversal`, as points turn back within it. A maximum is located to about the fraction `precision`.
    """

    elements: int
    strips: int
    stride: float = 0.25
    reversal: float = 1e-5
    precision: float = 1e-8

    def __post_init__(self) -> None:
        require_count(elements=self.elements, strips=self.strips)


@dataclass(eq=False)
class Problem:
    """A structure to be brought to collapse."""

    model: Model
    strain: float  # Below this, nothing yields or buckles.
    strain_limit: float
    sides: tuple[float, ...] = (1.0, -1.0)  # The ways to leave a bifurcation, of which the weakest counts.
    imperfect: bool = True  # False if it may stay perfectly straight for a while.
    waves: float = 1.0  # The elements of a whole column, over the level of the mesh.
    fewest: int = 4  # Meshes. Where hinges pass moment on, the three coarsest often place them alike, and wrongly.
    end_loaded: Column | None = None  # The column, if one of its sections alone sets the mechanism.
    averaged: int = 0  # As in `Settings`.
    hardens: bool = field(init=False)  # Whether some member that can yield does.
    has_mechanism: bool = field(init=False)  # Whether some member can yield, and none hardens.
    has_fibres: bool = field(init=False)  # Whether some law is smooth, and so is sampled at points.
    yield_strain: float = field(init=False)  # The least of its sections.
    stiffens_at: float = field(init=False)  # The least strain at which a plateau ends.
    least_fall: float = field(init=False)  # A path ends once its load has fallen by this share from a maximum.
    end_limit: float = field(init=False)  # The mechanism of a column that is `end_loaded`, if it has one.

    def __post_init__(self) -> None:
        self.hardens = self.has_fibres = yields = False
        self.yield_strain = self.stiffens_at = math.inf
        for section in self.model.sections:
            self.yield_strain = min(self.yield_strain, section.material.fy / section.material.E)
            self.hardens, yields = self.hardens or (section.hardens and section.yields), yields or section.yields
            self.stiffens_at = min(self.stiffens_at, section.stiffens_at)
            for material in section.materials:
                self.has_fibres |= not material.elastic_limit
        self.has_mechanism = yields and not self.hardens
        self.end_limit = _end_limit(self.end_loaded) if self.end_loaded and self.has_mechanism else math.inf
        self.least_fall = WAVER if self.end_loaded is None else 0.0
        if self.has_plateau:
            self.least_fall = DEFINITE_FALL

    @property
    def has_plateau(self) -> bool:
        """Whether some law stiffens again, so that a second maximum can follow the first."""
        return self.stiffens_at < math.inf


def _end_limit(column: Column) -> float:
    """Under an end load alone, the first-order mechanism is a hinge at a loaded end, or else squashing."""
    if not column.zones and not any(column.eccentricity):
        return 1.0
    levels: list[float | None] = [*{e for e in column.eccentricity if e}] or [None]
    return min(plastic_limit(column.fibre_section, level) for level in levels) / column.squash_load


def frame_problem(frame: Frame) -> Problem:
    """Hinges form at the joints, so elements crowd there, but for a pin."""
    model, averaged = frame_model(frame, _spacing), _averaged(frame)
    return Problem(model, strain_scale(frame), frame.point_limit, imperfect=bool(frame.sway), averaged=averaged)


def _averaged(structure: Column | Frame) -> int:
    return 2 if structure.strain_length else int(isinstance(structure.strain_limit, str))


def _spacing(span: Span) -> Spacing:
    share = _LOADED_SHARE if span.loads.any() or span.member.end_section else 1.0
    return Spacing(max(share * (span.last - span.first), _LEAST_SHARE), *(_GRADING * bool(k) for k in span.springs))


def column_problem(column: Column) -> Problem:
    """The column must have a definite bow."""
    material, plain, skeleton = column.material, column.is_plain, skeleton_of(column)
    moments = (
        column.eccentricity
        if plain
        else map(any, zip(*map(column.end_moments, column.growing_loads.sets), strict=True))
    )
    (first, second), springs, buckling_length = moments, column.springs, column.buckling_length
    crowded = _crowded_ends(column) if plain else _restrained_ends(column, (bool(first), bool(second)))
    waves = max(1.0, round(2 * column.length / buckling_length) / 2) * (1.0 if plain else _LOADED_SHARE)
    sides: tuple[float, ...] = (1.0, -1.0)
    if plain and (column.bow or column.fibre_section.symmetric):
        sides = (0.0,) if column.bow else (1.0,)
    return Problem(
        column_model(column, skeleton, _spacings(skeleton.joints, crowded, waves)),
        min(material.fy / material.E, (math.pi * column.section.gyration / buckling_length) ** 2),  # Euler's.
        column.point_limit,
        sides,
        bool(column.bow),
        waves,
        3 if plain and not _averaged(column) else 4,
        column if column.loads is None and not (any(springs) or column.end_section) else None,
        _averaged(column),
    )


@lru_cache(maxsize=64)
def _spacings(joints: tuple[float, ...], crowded: tuple[bool, bool], waves: float) -> tuple[Spacing, ...]:
    """Elements crowd towards every inner joint, and towards the ends that are `crowded`."""
    gradings = [_GRADING * crowded[0], *[_GRADING] * (len(joints) - 2), _GRADING * crowded[1]]
    return tuple(
        Spacing(max(waves * (end - start), _LEAST_SHARE), *gradings[number : number + 2])
        for number, (start, end) in enumerate(pairwise(joints))
    )


def _crowded_ends(column: Column) -> tuple[bool, bool]:
    """Under an end load alone, the moment cannot peak at an end if it grows from there with the bow."""
    (first, second), bow, propped = column.eccentricity, column.bow or 0.0, column.supports == "fixed-pinned"
    if first * bow >= 0 and second * bow >= 0 and (first == second or column.supports.sways):
        return propped, False
    return propped or bool(first), bool(second)


def _restrained_ends(column: Column, turned: tuple[bool, ...]) -> tuple[bool, bool]:
    first, second = map(any, zip(column.supports.fixed, column.springs, turned, strict=True))
    return first, second
