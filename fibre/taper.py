"""A section whose dimensions vary in straight lines along a member. The centroids lie on the member's axis."""

import functools
from dataclasses import fields, is_dataclass, replace
from typing import Any

from fibre.errors import InputError
from fibre.fibre_section import FibreSection
from fibre.residual import ResidualTable
from fibre.sections import Polygon, Regions, Section


def dimensions(shape: Section) -> dict[str, float]:
    """The sizes that state a shape, by their keys."""
    own: list[str] = [each.name for each in fields(shape) if each.init] if is_dataclass(shape) else []
    return {name: getattr(shape, name) for name in own if isinstance(getattr(shape, name), int | float)}


def tapering(section: Section, end: Section | None) -> dict[str, tuple[float, float]]:
    """The dimensions that vary along a member, at its start and its end."""
    first, last = dimensions(section), dimensions(end or section)
    return {key: (value, last[key]) for key, value in first.items() if value != last[key]}


def checked_end(start: FibreSection, end: Section | None) -> Section | None:
    """The shape at the far end of a taper, or None if it is that of the start."""
    if end is None or end == start.section:
        return None
    alike = type(end) is type(start.section) and not isinstance(end, Polygon | Regions) and dimensions(end)
    if not alike or _between(start.section, end, 1.0) != end:
        raise InputError(
            "section", "the two ends of a taper differ in more than their sizes", "give one shape and axis"
        )
    if isinstance(start.residual, ResidualTable):
        problem = "a table of levels cannot follow a section that tapers"
        raise InputError("residual.pattern", problem, 'use a named pattern, such as "linear"')
    if section_at(start, end, 1.0).materials != start.materials:
        raise InputError("zone", "a zone lies within one end of the taper, but not the other", "choose it by its part")
    return end


def section_at(start: FibreSection, end: Section | None, at: float) -> FibreSection:
    """The section at a fraction of the length, with the materials and the residual pattern of the start."""
    return start if end is None or not at else _tapered(start, end, round(at, 12))


def smaller(start: Section, end: Section | None) -> Section:
    """The end with the smaller area, or else the smaller inertia."""
    return start if end is None else min(start, end, key=lambda each: (round(each.area, 6), each.inertia))


@functools.lru_cache(maxsize=2048)  # Both solvers, and a member's mirror image, ask for many of the same places.
def _tapered(start: FibreSection, end: Section, at: float) -> FibreSection:
    return replace(start, section=_between(start.section, end, at))


def _between(start: Any, end: Section, at: float) -> Section:
    first, last = dimensions(start), dimensions(end)
    sizes = {key: value if value == last[key] else (1 - at) * value + at * last[key] for key, value in first.items()}
    shape: Section = replace(start, **sizes, **({"name": ""} if getattr(start, "name", "") else {}))
    return shape
