"""A member as it was stated: its supports, springs, braces, initial shape and loads."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from crosscheck.comparison.wording import fraction
from crosscheck.display.sheet import FAINT, GROWING_COLOUR, HELD_COLOUR, INK, WIDTH, Sheet, fitted
from crosscheck.display.units import Units
from fibre import Column, Loads
from fibre.loads import require_known
from fibre.runtime.compiling import Floats

_MARGIN = 62 + 10j
_BELOW, _LEAST_ABOVE = 62.0, 56.0  # Points, for supports and dimensions, and for the axes.
_ALONG = np.linspace(0, 1, 81)
_BOW = 9.0  # Points, by which the initial shape is drawn off the axis.
_BAND, _POINT_LOAD, _LABEL = 12.0, 20.0, 12.0  # The heights of a uniform load, a point load and a line of text.
_MOST_LABELS = 4
_ENDS = {"pinned": ("y",), "fixed": ("y", "rotation"), "guided": ("x", "rotation"), "free": ()}
_ENDS |= {"fork": _ENDS["pinned"], "clamped": _ENDS["fixed"]}


def sketch_size(column: Column) -> tuple[float, float]:
    """The size in inches that suits `draw_member` and `draw_plan`."""
    return fitted(_extent(column), _MARGIN)[1]


def draw_member(ax: Axes, column: Column, units: Units = Units.SI) -> Axes:
    """The member from the side, in the plane of x and y."""
    require_known(column.growing_loads, "the drawing", "axial", "moments", "uniform", "points", "lateral_moments")
    sheet, ends = _bar(ax, column, column.supports.ends, column.offsets(_ALONG), "y", units)
    for end, spring in zip(ends, column.springs, strict=True):
        if spring:
            sheet.coil(end)
    height = _BOW + 1
    for level, (loads, colour, word) in enumerate(_sets(column)):
        _axial(sheet, ends, column, loads, column.eccentricity, level, units)
        _moments(sheet, ends, loads.moments, level, units)
        if loads.uniform:
            push, base = -1j * math.copysign(_BAND, loads.uniform), height + _BAND * (loads.uniform < 0)
            sheet.spread(ends[0] + 1j * base, ends[1] + 1j * base, push, colour)
            label = units.line_load.text(abs(loads.uniform), 4) + word
            sheet.text(ends[0] + 1j * (height + _BAND), label, 1 + 1j, colour)
            height += _BAND + _LABEL
    for loads, colour, word in _sets(column):
        for number, (at, force) in enumerate(points := [point for point in loads.points if point[1]]):
            foot = sheet.at(at * column.length) + 1j * height
            top = foot + 1j * _POINT_LOAD
            sheet.arrow(*((top, foot) if force > 0 else (foot, top)), colour)
            if len(points) <= _MOST_LABELS or number == 0:
                sheet.text(top, units.force.text(abs(force), 4) + word, 1j, colour)
        height += (_POINT_LOAD + _LABEL) * bool(points)
    return ax


def draw_plan(ax: Axes, column: Column, units: Units = Units.SI) -> Axes:
    """A member in space, in the plane of x and z. A lateral bow that is left open is drawn as positive."""
    if (lateral := column.lateral) is None:
        raise ValueError("the member is confined to its plane, and has no plan")
    sheet, ends = _bar(ax, column, lateral.ends, column.initial_shape(_ALONG)[1], "z", units)
    for brace in column.braces:
        if "twist" in brace.holds:
            place = sheet.at(brace.at * column.length)
            for diagonal in 4 + 4j, 4 - 4j:
                sheet.line([place - diagonal, place + diagonal], width=1.3)
            sheet.text(place + 8j, "twist", 1j)
    for level, (loads, *_) in enumerate(_sets(column)):
        _axial(sheet, ends, column, loads, lateral.eccentricities, level, units)
        _moments(sheet, ends, loads.lateral_moments, level, units)
    if lateral.bow:
        sheet.text(ends.mean() + 36j, f"bow {fraction(float(lateral.bow), column.length)}", 1j, "#555555")
    return ax


def _extent(column: Column) -> list[complex]:
    """Loads are stacked above the member, and a second set needs more room."""
    rows = sum(bool(loads.uniform) + bool(loads.points) for loads, *_ in _sets(column))
    above, mm = max(_LEAST_ABOVE, _BOW + rows * (_POINT_LOAD + _LABEL)), column.length / (WIDTH - 2 * _MARGIN.real)
    return [-1j * _BELOW * mm, column.length + 1j * above * mm]


def _sets(column: Column) -> list[tuple[Loads, str, str]]:
    growing = column.growing_loads
    return [(growing, GROWING_COLOUR, ""), *([(growing.held, HELD_COLOUR, " held")] if growing.held else [])]


def _bar(
    ax: Axes, column: Column, supports: tuple[str, str], offsets: Floats, axis: str, units: Units
) -> tuple[Sheet, Floats]:
    """The axis with its supports, its braces along `axis`, its initial shape and its length."""
    sheet = Sheet(ax, _extent(column), _MARGIN)
    ends = sheet.at(np.array([0, column.length], complex))
    sheet.line(ends, INK, 2.2)
    if largest := np.abs(offsets).max():
        sheet.line(sheet.at(_ALONG * column.length) + 1j * _BOW * offsets / largest, FAINT, 0.9, "--")
    for number, (end, name) in enumerate(zip(ends, supports, strict=True)):
        if name == "guided":  # It slides along both axes, and only its turning is held.
            sheet.support(end, ("rotation",), 1)
        elif name != "free":
            fixed = "rotation" in _ENDS[name]
            sheet.support(end, _ENDS[name] + ("x",) * (number == 0), -1 if fixed and number == 0 else -1j)
        sheet.text(end - 58j + (2 * number - 1) * 3, f"end {number + 1}\n{name}", 2 * number - 1, "#555555")
    for brace in column.braces:
        place = sheet.at(brace.at * column.length)
        if axis in brace.holds and brace.stiffness == math.inf:
            sheet.support(place, ("y",))
        elif axis in brace.holds:
            sheet.spring(place)
    sheet.dimension(ends[0] - 58j, ends[1] - 58j, f"L = {units.length.text(column.length)}")
    sheet.compass(ends[0] - 54 + 40j, "x", axis)
    return sheet, ends


def _axial(
    sheet: Sheet, ends: Floats, column: Column, loads: Loads, arms: tuple[float, float], level: int, units: Units
) -> None:
    """The force on end 2, and on end 1 too where it is eccentric. A held force is drawn behind a growing one."""
    if not loads.axial:
        return
    colour, behind = (HELD_COLOUR, 20 * bool(column.growing_loads.axial)) if level else (GROWING_COLOUR, 0)
    for end, outwards, arm in zip(ends, (-1, 1), arms, strict=True):
        if outwards > 0 or arm:
            lever = 8j * np.sign(arm)
            sheet.line([end, end + lever], INK, 1.6)
            near, far = end + lever + outwards * (behind + np.array([4 if arm else 10, 30]))
            sheet.arrow(*((far, near) if loads.axial > 0 else (near, far)), colour)
    label = units.force.text(abs(loads.axial), 4) if column.loads else "N"
    place = ends[1] + 40 + 8j * np.sign(arms[1]) + (-3j if level else 3j)
    sheet.text(place, label + "\nheld" * level, -1j if level else 1j, colour)


def _moments(sheet: Sheet, ends: Floats, moments: Sequence[float], level: int, units: Units) -> None:
    """A positive moment turns end 1 clockwise and end 2 anticlockwise."""
    colour = HELD_COLOUR if level else GROWING_COLOUR
    for end, outwards, moment in zip(ends, (-1, 1), moments, strict=True):
        if moment:
            sheet.moment(end, 17 + 5 * level, outwards * moment, colour, -outwards)
            label = units.moment.text(abs(moment), 4) + " held" * level
            sheet.text(end - 1j * (24 + _LABEL * level), label, -1j, colour)
