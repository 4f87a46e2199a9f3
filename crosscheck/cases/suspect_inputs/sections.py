"""Dimensions of a section, and places in it, in another unit than mm."""

from collections.abc import Iterator

from crosscheck.cases.hints import offer
from fibre import Angle, Channel, FibreSection, ISection, Regions, ResidualTable, Section, Straightened, TSection

_SMALLEST_AREA, _SMALLEST_DEPTH = 0.5, 6  # mm² and mm. Any girder in metres lies below both, and a 1 mm wire does not.
_THINNEST_WALL = 1  # mm. No I or T is made thinner. In inches or centimetres, most are.
# For each open shape, the size in mm up to which such a wall marks a rolled section in inches or centimetres.
_ROLLED_IN_INCHES = {ISection: 40, TSection: 20, Channel: 18, Angle: 10}
_MOST_UNEVEN = 400  # The largest dimension over another one. A wall so slender buckles under a few MPa.
_LEAST_OF_ITS_KIND = {"h": 2, "b": 2, "d": 2, "t": 1, "tw": 1, "tf": 1, "r": 0.1}  # mm. In metres, each lies below.
_FRACTIONS_FROM = 20  # mm. In a deeper section, levels within ±1 are metres, or fractions of the depth.
_BEYOND_OUTLINE = 1.5  # A level this many times as far out as the outline was not measured from the centroid.
_SHORTEST_BAR = 200  # mm. No bar is straightened in shorter lengths.
_LEAST_SAG = 1 / 10_000  # Of the bar's length. A bar that straight needs no straightening.


def section_warnings(section: Section) -> Iterator[str]:
    """Warnings on a section's own dimensions."""
    sizes = {key: value for key in _LEAST_OF_ITS_KIND if isinstance(value := getattr(section, key, None), int | float)}
    largest, wall = max(sizes.values(), default=0), sizes.get("tw") or sizes.get("t")
    if section.area < _SMALLEST_AREA and section.depth < _SMALLEST_DEPTH:
        advice = f'If metres were meant, give each dimension its unit, as in "{section.depth:g} m".'
        if type(section) is Regions:  # A mesh or a drawing has one unit for all its points.
            advice = 'If metres were meant, set section.unit = "m".'
        yield f"section is read as {section.depth:g} mm deep, with an area of {section.area:.3g} mm². {advice}"
    elif wall and wall < _THINNEST_WALL and largest <= _ROLLED_IN_INCHES.get(type(section), 0):
        advice = f'If inches or centimetres were meant, give each dimension its unit, as in "{sizes["h"]:g} in".'
        yield f"section.h is read as {sizes['h']:g} mm, with a wall of {wall:g} mm. {advice}"
    else:
        for key, value in sizes.items():
            if 0 < value < min(_LEAST_OF_ITS_KIND[key], largest / _MOST_UNEVEN):
                advice = offer(value, "m" if 1000 * value < 10 * largest and (key in "hbd" or value < 0.1) else "in")
                yield f"section.{key} is read as {value:g} mm, in a section {largest:g} mm across. {advice}"


def place_warnings(fibre_section: FibreSection) -> Iterator[str]:
    """Warnings on the levels of zones and of residual stresses."""
    section, pattern = fibre_section.section, fibre_section.residual
    outline = f"Levels are in mm from the centroid: the outline has {section.bottom:.4g} to {section.top:.4g}."
    for zone in fibre_section.zones:
        for key, limits in ("y", zone.y), ("z", zone.z):
            if limits and max(map(abs, limits)) <= 1 and section.depth > _FRACTIONS_FROM:
                yield f"zone.{key} is read as {limits[0]:g} to {limits[1]:g} mm. {offer(limits[1], 'm')}"
    if isinstance(pattern, ResidualTable):
        low, high = pattern.points[0][0], pattern.points[-1][0]
        if 0 < high - low < section.depth / _FRACTIONS_FROM or (low >= 0 and high > _BEYOND_OUTLINE * section.top):
            yield f"residual.points has levels y from {low:g} to {high:g} mm. {outline}"
    if isinstance(pattern, Straightened):
        if (length := pattern.bar_length) < _SHORTEST_BAR:
            yield f"residual.bar_length is read as {length:g} mm. {offer(length, 'm')}"
        elif (sag := pattern.sag) and sag < _LEAST_SAG * length:
            advice = f'If a fraction of that was meant, write "L/{1 / sag:.4g}"; if metres, "{sag:g} m".'
            yield f"residual.sag is read as {sag:g} mm, on a bar {length:g} mm long. {advice}"
