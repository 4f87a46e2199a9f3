"""The factors that turn a channel's readings into strain as a fraction, and into stress in MPa."""

import math

from crosscheck.alloys.channels import Channel
from crosscheck.alloys.headers import Unit, parse_unit
from fibre.errors import InputError, require_positive
from fibre.units import Kind, quantity

Size = float | str | None


def stress_scale(channel: Channel, stated: str | None, area: Size, diameter: Size, warnings: list[str]) -> float | None:
    """MPa for each unit of a stress or load channel, or None if nothing gives the unit of a stress."""
    unit = _unit(channel, stated, "--stress-unit", ("stress", "force"), warnings)
    section = _section(area, diameter)
    kind = unit.kind if unit else channel.kind or ("force" if section else "stress")
    if kind != "force":
        if section:
            warnings.append(f"the area is not used, since {channel} is a stress")
        return unit.size if unit else None
    if section is None:
        fix = "give the specimen's area with --area, or the diameter of a round one with --diameter"
        raise InputError("", f"{channel} is a load, and a stress needs the area", fix)
    if unit is None:
        raise InputError("", f"the load in {channel} has no unit", "give it with --stress-unit, such as N or kN")
    return unit.size / section


def strain_scale(
    channel: Channel, stated: str | None, gauge_length: Size, elastic: float, warnings: list[str]
) -> float:
    """The strain for each unit of a strain or extension channel. `elastic` is `elastic_strain`, as read."""
    unit = _unit(channel, stated, "--strain-unit", ("strain", "length"), warnings)
    length = _size(gauge_length, "length", "--gauge-length")
    kind = unit.kind if unit else channel.kind or ("length" if length else "strain")
    if kind == "length":
        return _extension_scale(channel, unit, length)
    if length:
        warnings.append(f"the gauge length is not used, since {channel} is a strain")
    if unit is None:
        return _evident_scale(channel, elastic, warnings)
    if stated is None and not 1.5e-4 < elastic * unit.size < 0.15:
        problem = f"by its title, {channel} gives an elastic strain of {elastic * unit.size:.2g}, as no metal does"
        raise InputError("", problem, "give its real unit with --strain-unit: fraction, percent or microstrain")
    return unit.size


def _extension_scale(channel: Channel, unit: Unit | None, length: float | None) -> float:
    if length is None:
        fix = "give it with --gauge-length" + ("" if unit else ", or say with --strain-unit that this is a strain")
        raise InputError("", f"{channel} is an extension, and a strain needs the gauge length", fix)
    if unit is None:
        raise InputError("", f"the extension in {channel} has no unit", "give it with --strain-unit, such as mm")
    return unit.size / length


def _evident_scale(channel: Channel, elastic: float, warnings: list[str]) -> float:
    """A metal's elastic strain at its highest stress is about 0.1 to 2 %: narrow enough to show the unit."""
    if 1.5e-4 < elastic < 0.03:
        return 1.0
    for name, size in ("per cent", 1e-2), ("microstrain", 1e-6):
        if 8e-4 < elastic * size < 0.02:
            warnings.append(f"{channel} has no unit, and its size shows {name}: if not, give --strain-unit")
            return size
    problem = f"{channel} has no unit, and its elastic range of {elastic:.2g} does not show one"
    raise InputError("", problem, "give --strain-unit: fraction, percent, mm/m or microstrain")


def _unit(
    channel: Channel, stated: str | None, flag: str, kinds: tuple[Kind, Kind], warnings: list[str]
) -> Unit | None:
    """The unit that the user states, or else the title's."""
    unit = channel.unit if stated is None else parse_unit(stated)
    if (unit is None and stated is not None) or (unit and unit.kind not in kinds):
        examples = "MPa, ksi or kN" if "stress" in kinds else "fraction, percent, microstrain or mm"
        problem = f'"{unit.name if unit else stated}" is no unit of {kinds[0]} or {kinds[1]}, as {channel} needs'
        raise InputError("", problem, f"give {flag}, such as {examples}")
    if unit and channel.unit and (unit.kind != channel.unit.kind or not math.isclose(unit.size, channel.unit.size)):
        warnings.append(f"{channel} is read in {unit.name}, as {flag} says, against its title")
    if unit and unit.kind == "stress" and channel.kind == "force":
        fix = "for a load, give its own unit, such as kN, with --area or --diameter"
        raise InputError(flag, f"{channel} is a load, and {unit.name} is a stress", fix)
    return unit


def _section(area: Size, diameter: Size) -> float | None:
    if area is not None and diameter is not None:
        raise InputError("--area", "both an area and a diameter are given", "give one of --area and --diameter")
    across = _size(diameter, "length", "--diameter")
    return math.pi * across**2 / 4 if across else _size(area, "area", "--area")


def _size(value: Size, kind: Kind, flag: str) -> float | None:
    if value is None:
        return None
    try:
        size = quantity(value, kind) if isinstance(value, str) else value
    except InputError as error:
        raise InputError(flag, error.problem, error.fix) from None
    require_positive(**{flag: size})
    return size
