"""A member's initial shape, as people state it: a fraction of the length, a named shape, or measured points."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fibre.buckling_curves import is_equivalent
from fibre.errors import InputError, require_finite, require_fraction, require_pair
from fibre.restraints import Lateral, SupportPair
from fibre.runtime.compiling import Floats
from fibre.units import fraction_of_length

DEFAULT_BOW = 1 / 1000

Measured = tuple[tuple[float, float], ...]


def offset_in_mm(key: str, given: float | str, length: float) -> float:
    """A bow or a sway, from a length or a string such as "L/1000"."""
    if isinstance(given, str):
        fraction = fraction_of_length(given)
        if fraction is None:
            raise InputError(key, f'"{given}" is no {key.split(".")[-1]}', 'write "L/1000", "-L/1000", a length, or 0')
        given = fraction * length
    require_finite(**{key: given})
    if abs(given) > length / 10:
        problem = f"{given:g} mm on a length of {length:g} mm is too large for an imperfection"
        raise InputError(key, problem, 'give at most L/10; a fraction is written "L/1000"')
    return float(given)


def checked_shape(shape: str | Sequence[Sequence[float]]) -> str | Measured:
    """A shape's name, or its points in order. An end that was not measured has no offset."""
    if isinstance(shape, str):
        if (name := shape.strip().lower()) not in ("mode", "sine"):
            raise InputError("bow_shape", f'"{shape}" is not known', 'write "mode", "sine" or [[at, offset], ...]')
        return name
    points = sorted(require_pair("bow_shape", point, "[[at, offset], ...]") for point in shape)
    for at, _ in points:
        require_fraction(bow_shape=at)
    if not points or any(one[0] == other[0] for one, other in pairwise(points)):
        problem = "two offsets are given at one place" if points else "there are no points"
        raise InputError("bow_shape", problem, "write [[at, offset], ...], with each place once")
    return (*[(0.0, 0.0)] * (points[0][0] > 0), *points, *[(1.0, 0.0)] * (points[-1][0] < 1))


def largest_offset(points: Measured) -> float:
    """The measured offset that lies furthest from that of end 1, with its sign."""
    return max((offset - points[0][1] for _, offset in points), key=abs)


@functools.lru_cache(maxsize=32)
def measured_shape(points: Measured) -> Callable[[Floats], Floats]:
    """The natural cubic spline through the points, as offsets along y from end 1, for a bow of +1."""
    from scipy.interpolate import CubicSpline

    places, offsets = np.array(points).T
    spline: Callable[[Floats], Floats] = CubicSpline(
        places, (offsets[0] - offsets) / (largest_offset(points) or 1.0), bc_type="natural"
    )
    return spline


def bow_in_mm(bow: float | str | None, shape: str | Measured, length: float) -> float | None:
    """The bow that is given, or that measured points have."""
    given = None if bow is None else offset_in_mm("bow", bow, length)
    if isinstance(shape, str):
        return given
    measured = offset_in_mm("bow_shape", largest_offset(shape), length)
    if given is not None and not math.isclose(given, measured):
        raise InputError("bow", "bow and the measured points of bow_shape each give the bow", "leave out bow")
    return measured


def require_one_bow(key: str, equivalent: bool, shape: str | Measured) -> None:
    """Refuse an equivalent bow beside measured points."""
    if equivalent and not isinstance(shape, str):
        raise InputError(key, "bow and the measured points of bow_shape each give the bow", "leave out one of them")


def stated_bow(lateral: Lateral, length: float) -> Lateral:
    """With a bow that is in mm or left open, and a checked shape."""
    equivalent = is_equivalent(lateral.bow) or (lateral.equivalent and lateral.bow is None)
    try:
        require_one_bow("bow", equivalent, shape := checked_shape(lateral.bow_shape))
        bow = None if equivalent else bow_in_mm(lateral.bow, shape, length)
    except InputError as error:
        raise error.within("lateral") from None
    if shape == "mode" and lateral.twist:
        raise InputError("lateral.twist", "a bow in the shape of the mode has a twist of its own", "leave out twist")
    return replace(lateral, bow=bow, bow_shape=shape, equivalent=equivalent)


def scaled_shape(shape: str | Sequence[Sequence[float]], scale: float) -> str | Measured:
    """Measured offsets times a factor. A named shape stays."""
    return shape if isinstance(shape, str) else tuple((at, scale * offset) for at, offset in shape)


def sway_in_mm(sway: float | str, supports: SupportPair, length: float) -> float:
    """How far end 2 starts aside, if its support lets it."""
    lean = offset_in_mm("sway", sway, length) if sway else 0.0
    if lean and not supports.sways:
        problem = f'end 2 of a "{supports}" member cannot sway'
        raise InputError("sway", problem, "leave it out, or let end 2 be guided or free")
    return lean
