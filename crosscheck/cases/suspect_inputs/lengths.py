"""Lengths in another unit than mm, and fractions or slendernesses taken for one another."""

from collections.abc import Iterator

from crosscheck.cases.hints import offer
from crosscheck.cases.suspect_inputs.stated import has_unit
from fibre import Column, Section

_UNITS = {"m": 1000.0, "ft": 304.8, "in": 25.4, "cm": 10.0}
SHORTEST = 1.25  # Depths of the section. Even a stub column is longer.
_SHORTEST_OF_ALL = 20  # mm, and also ℓ/i. A stocky member that is shorter than this is a thin one in metres.
_USUAL_SLENDERNESS = (15, 300)  # ℓ/i, for choosing the units to offer.
MOST_SLENDER = 1000  # ℓ/i. Standards advise at most 200, or 300 for a tie.
_GREATEST_LAMBDA_BAR = 6  # Column curves end at 3, so this is an ℓ/i. One below 3 is, in turn, a λ̄.
_LEAST_SLENDERNESS = 3
_LARGEST_FRACTION = 0.05  # A bow up to this could be a fraction of the length, or metres, and is no bow in mm,
_STRAIGHTEST = 1 / 20_000  # unless the member is so short that it makes more than this fraction.
_LEAST_DIVISOR, _CROOKED = 100, 1 / 50  # A bow of so many mm, and beyond this fraction, is the divisor of one.
_MOST_CROOKED = 1 / 25  # The largest equivalent imperfection of a standard is about a third of this.
_LEAST_LEVER = 1 / 500  # Of the section's depth. An eccentricity in metres lies below this, and below 1 mm.
_LEAST_HEIGHT = 1 / 50  # The same for a load's height, which is never measured finely.
_LARGEST_LEVER = 20  # Depths of the section.
_LARGEST_TWIST = 0.1  # Radians. Tolerances allow a fifth of this.


def length_slip(column: Column) -> str:
    """The warning on a member's length or slenderness, or "" if it is an ordinary one."""
    depth, length, slenderness = column.section.depth, column.length, column.slenderness
    if "lambda_bar" in column.written:
        if (value := column.lambda_bar) > _GREATEST_LAMBDA_BAR:
            advice = f"If the length over the radius of gyration was meant, write slenderness = {value:.6g}."
            return f"column.lambda_bar is read as {value:.6g}: the member is {length / 1000:.4g} m long. {advice}"
    elif "slenderness" in column.written:
        read = f"column.slenderness is read as {slenderness:.6g}: the member is {length:.6g} mm long."
        if slenderness <= _LEAST_SLENDERNESS * (1 + 1e-9):
            return f"{read} If the relative slenderness was meant, write lambda_bar = {slenderness:.6g}."
        if slenderness >= MOST_SLENDER * (1 - 1e-9):
            return f"{read} If the length in mm was meant, write length = {slenderness:.6g}."
    elif length < SHORTEST * depth or max(length, slenderness) < _SHORTEST_OF_ALL:
        advice = offer(length, *meant_units(length, column.section))
        return f"column.length is read as {length:g} mm, on a section {depth:g} mm deep. {advice}"
    elif slenderness >= MOST_SLENDER:
        read = f"column.length is read as {length:g} mm, on a section {depth:g} mm deep"
        return f"{read}: ℓ/i is {slenderness:,.0f}. Bare lengths are in mm, those of the section too."
    return ""


def meant_units(length: float, section: Section) -> list[str]:
    """The units, largest first, in which a length that is far too short as mm makes a usual member."""
    low, high = _USUAL_SLENDERNESS
    return [unit for unit, size in _UNITS.items() if low < size * length / section.gyration < high] or ["m"]


def offset_warnings(column: Column) -> Iterator[str]:
    """Warnings on a member's imperfections and lever arms."""
    for key, value in _imperfections(column):
        if value and (warning := imperfection_slip(key, value, column.length, bare=not has_unit(column, key))):
            yield warning
    twist = column.lateral.twist if column.lateral else 0.0
    if abs(twist) > _LARGEST_TWIST and not has_unit(column, "lateral.twist"):
        yield f"lateral.twist is read as {twist:g} radians. {offer(twist, 'deg')}"
    depth = column.section.depth
    for key, value, least in _levers(column):
        if 0 < abs(value) <= min(1, least * depth) and (abs(value) < 1 or "height" in key):
            if not has_unit(column, key):
                yield f"{key} is read as {value:g} mm, on a section {depth:g} mm deep. {offer(value, 'm')}"
        elif abs(value) > max(_LARGEST_LEVER * depth, column.length / 2):
            advice = "If a moment was meant, give it in [loads]." if "eccentricity" in key else "Check its unit."
            yield f"{key} is read as {value:g} mm, or {abs(value) / depth:.0f} times the depth of the section. {advice}"


def imperfection_slip(key: str, value: float, length: float, *, bare: bool = True) -> str:
    """The warning on a bow or a sway in mm, or "" if it is an ordinary one. It was `bare` if it had no unit."""
    size, sign = abs(value), "-" * (value < 0)
    if bare and size <= min(_LARGEST_FRACTION, _STRAIGHTEST * length):
        advice = f'If a fraction of the length was meant, write "{sign}L/{1 / size:.4g}"; if metres, "{value:g} m".'
        if key.endswith("bow_shape"):
            advice = f'If its offsets are in metres, write each like "{value:g} m".'
    elif bare and size > _CROOKED * length and size >= _LEAST_DIVISOR:
        advice = f'If a fraction of the length was meant, write "{sign}L/{size:g}".'
    elif size > _MOST_CROOKED * length:
        advice = f'That is far beyond any tolerance: a usual one is "L/{200 if key.endswith("sway") else 1000}".'
    else:
        return ""
    return f"{key} is read as {value:g} mm, or L/{length / size:,.0f}. {advice}"


def _imperfections(column: Column) -> Iterator[tuple[str, float]]:
    yield "column.bow" if isinstance(column.bow_shape, str) else "column.bow_shape", column.bow or 0.0
    yield "column.sway", column.sway
    if column.lateral:
        yield "lateral.bow", float(column.lateral.bow or 0.0)


def _levers(column: Column) -> Iterator[tuple[str, float, float]]:
    """The largest value of each key, and the least share of the depth that is taken as meant."""
    yield "column.eccentricity", max(column.eccentricity, key=abs), _LEAST_LEVER
    if column.lateral:
        yield "lateral.eccentricity", max(column.lateral.eccentricities, key=abs), _LEAST_LEVER
        if column.loads:
            yield "loads.height", column.loads.height, _LEAST_HEIGHT
            yield "loads.held.height", column.loads.held.height if column.loads.held else 0.0, _LEAST_HEIGHT
