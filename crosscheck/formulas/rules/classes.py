"""The class of a cross-section: EN 1993-1-1:2005, §5.5 and Table 5.2; and class 4 in the other metals' standards."""

import math
from collections.abc import Mapping

from crosscheck.formulas.stability.critical_load import V, W
from crosscheck.formulas.standards import is_hollow
from fibre import Angle, Box, Channel, ISection, Material, Rectangle, Section, TSection, Tube
from fibre.sections.base import INTERNAL

_OUTSTAND, _TUBE = (9.0, 10.0, 14.0), (50.0, 70.0, 90.0)  # The limits of classes 1, 2 and 3, over ε or ε².
# The greatest c/(t·ε) in class 3 of an internal part and of an outstand. Only the 22 was checked; the rest is recalled.
_STAINLESS, _ALUMINIUM = (37.0, 14.0), {"A": (22.0, 6.0), "B": (18.0, 5.0)}


def can_be_classified(section: Section) -> bool:
    """Whether its walls are known, as those of a drawn section are not."""
    return isinstance(section, ISection | Channel | TSection | Angle | Box | Tube | Rectangle)


def section_class(section: Section, fy: float, axial: float, moments: Mapping[str, float]) -> int:
    """Class 1 to 4 of a steel section, under a compression in N, and moments in N·mm by the planes that are bent.

    Outstands are taken to be in uniform compression. A section that cannot be classified is given class 3.
    """
    epsilon = math.sqrt(235 / fy)
    if isinstance(section, Tube) and is_hollow(section):
        return _class(section.d / section.t / epsilon**2, _TUBE)
    if isinstance(section, Tube | Rectangle):
        return 1
    if isinstance(section, Angle):
        slenderness = max(max(section.h, section.b) / 15, (section.h + section.b) / 23) / section.t
        return 3 if slenderness <= epsilon else 4
    if isinstance(section, TSection):
        return max(_class(wall.width / wall.thickness / epsilon, _OUTSTAND) for wall in section.walls)
    if isinstance(section, ISection | Channel):
        return _flanges_and_web(section, fy, axial, moments)
    return _box(section, fy, axial, moments) if isinstance(section, Box) else 3


def is_slender_stainless(section: Section, material: Material) -> bool:
    """Whether it is in class 4 of EN 1993-1-4, in compression. Tubes and angles have steel's limits, with its own ε."""
    fy = material.fy * 210_000 / material.E
    if isinstance(section, Tube | Angle):
        return section_class(section, fy, 1.0, {}) == 4
    return _has_slender_wall(section, math.sqrt(235 / fy), _STAINLESS)


def is_slender_aluminium(section: Section, material: Material, buckling_class: str) -> bool:
    """Whether it is in class 4 of EN 1999-1-1, in compression and without welds. A tube's β is 3·√(D/t)."""
    epsilon, limits = math.sqrt(250 / material.fy), _ALUMINIUM[buckling_class]
    if isinstance(section, Tube):
        return is_hollow(section) and 3 * math.sqrt(section.d / section.t - 1) > limits[0] * epsilon
    return _has_slender_wall(section, epsilon, limits)


def _has_slender_wall(section: Section, epsilon: float, limits: tuple[float, float]) -> bool:
    internal, outstand = limits
    if isinstance(section, Box):
        return any(flat > internal * epsilon * t for flat, t in _flats(section).values())
    if isinstance(section, Angle):
        return max(section.h, section.b) - section.t - section.r > outstand * epsilon * section.t
    return any(
        wall.width > (internal if wall.coefficient == INTERNAL else outstand) * epsilon * wall.thickness
        for wall in section.walls
    )


def internal_limits(compressed: float, stress_ratio: float) -> tuple[float, float, float]:
    """The greatest c/(t·ε) of an internal part in classes 1, 2 and 3.

    `compressed` is α, the share of it that is in compression when it is plastic, and `stress_ratio` is the elastic ψ.
    """
    if compressed <= 0:
        return math.inf, math.inf, math.inf
    if stress_ratio > -1:
        elastic = 42 / (0.67 + 0.33 * stress_ratio)
    else:
        elastic = 62 * (1 - stress_ratio) * math.sqrt(-stress_ratio)
    if compressed > 0.5:
        return 396 / (13 * compressed - 1), 456 / (13 * compressed - 1), elastic
    return 36 / compressed, 41.5 / compressed, elastic


def _flanges_and_web(section: ISection | Channel, fy: float, axial: float, moments: Mapping[str, float]) -> int:
    along_web, epsilon = V if section.axis == "strong" else W, math.sqrt(235 / fy)
    classes = [1]
    for wall in section.walls:
        slenderness = wall.width / wall.thickness / epsilon
        if wall.name == "flange":
            classes.append(_class(slenderness, _OUTSTAND))
        elif along_web in moments:
            bending = _bending_stress(section, along_web, moments[along_web], wall.width)
            classes.append(_class(slenderness, _web_limits(section, fy, axial, bending, wall.width * wall.thickness)))
        elif axial > 0 or isinstance(section, Channel):
            classes.append(_class(slenderness, internal_limits(1.0, 1.0)))
    return max(classes)


def _box(section: Box, fy: float, axial: float, moments: Mapping[str, float]) -> int:
    """The pair of walls along the only plane of bending are webs, and others are compressed."""
    classes = []
    for plane, (flat, t) in _flats(section).items():
        limits = internal_limits(1.0, 1.0)
        if tuple(moments) == (plane,) and flat > 0:
            bending = _bending_stress(section, plane, moments[plane], flat)
            limits = _web_limits(section, fy, axial, bending, 2 * flat * t)
        classes.append(_class(flat / t / math.sqrt(235 / fy), limits))
    return max(classes)


def _flats(section: Box) -> dict[str, tuple[float, float]]:
    """c and t of the walls along each plane. With rounded corners, c is the outside less 3·t, as tables take it."""
    both = {V: section.plates, W: section.plates.turned()}
    return {
        plane: (own.depth - 2 * own.ends - min(own[2:]) * bool(section.r), own.sides) for plane, own in both.items()
    }


def _bending_stress(section: Section, plane: str, moment: float, depth: float) -> float:
    """At the edges of a web of this depth."""
    return moment * depth / 2 / (section.inertia if plane == V else section.lateral_moments()[0])


def _web_limits(section: Section, fy: float, axial: float, bending: float, area: float) -> tuple[float, float, float]:
    """A web that the loads compress throughout is classified under those stresses.

    For any other, the axial force is kept, and the moment raised until the section is plastic, or first yields.
    """
    direct = axial / section.area
    if direct > bending:
        return internal_limits(1.0, (direct - bending) / (direct + bending))
    return internal_limits(min((1 + axial / (area * fy)) / 2, 1.0), min(2 * direct / fy - 1, 1.0))


def _class(slenderness: float, limits: tuple[float, float, float]) -> int:
    return next((number for number, limit in enumerate(limits, start=1) if slenderness <= limit), 4)
