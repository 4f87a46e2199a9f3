"""How a member is held: its supports, its braces, and its freedom to move out of its plane."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from fibre.arguments import Pairs, in_units, takes
from fibre.elastic_mode import first_mode
from fibre.errors import InputError, require_finite, require_fraction, require_pair, require_positive
from fibre.runtime.compiling import Floats

_PROPPED = 4.493409457909064  # The first root of tan x = x.
_LENGTH_FACTORS = {"pinned-pinned": 1.0, "fixed-free": 2.0, "fixed-pinned": math.pi / _PROPPED, "fixed-fixed": 0.5}
_LATERAL_ENDS = ("fork", "clamped", "free")


class SupportPair(StrEnum):
    """How end 1 and end 2 are held. End 2 always slides along the axis."""

    @property
    def ends(self) -> tuple[str, str]:
        """Each end's own word: pinned, fixed, guided or free."""
        first, second = self.split("-")
        return first, second

    @cached_property
    def fixed(self) -> tuple[bool, bool]:
        """Whether each end is held against rotation."""
        return self.startswith("fixed"), self.endswith(("fixed", "guided"))

    @cached_property
    def sways(self) -> bool:
        """Whether end 2 can move along y."""
        return self.endswith(("free", "guided"))

    @cached_property
    def length_factor(self) -> float:
        """The elastic buckling length over the real length, without springs or braces."""
        if self == "pinned-free":
            return math.inf
        return _LENGTH_FACTORS.get(self) or first_mode(self.fixed, self.sways).length_factor

    def bow_shape(self, xi: Floats) -> Floats:
        """The axis's offset along y, at fractions `xi` of the length, for a bow of +1 and no springs or braces."""
        if self == "pinned-pinned":
            return -np.sin(np.pi * xi)
        if self == "fixed-free":
            return 1 - np.cos(np.pi * xi / 2)
        if self == "fixed-fixed":
            return -(np.sin(np.pi * xi) ** 2)
        if self != "fixed-pinned":
            return -first_mode(self.fixed, self.sways).shape(xi)
        # This mode is largest where the angle is 2·(root - π), and is 2π there.
        angle = _PROPPED * xi
        return np.asarray((angle - np.sin(angle) - _PROPPED * (1 - np.cos(angle))) / (2 * np.pi))


class Supports(SupportPair):
    """The supports of Euler's four columns."""

    PINNED_PINNED = "pinned-pinned"
    FIXED_FREE = "fixed-free"
    FIXED_PINNED = "fixed-pinned"
    FIXED_FIXED = "fixed-fixed"


class OtherSupports(SupportPair):
    """The four other pairs. A guided end sways, but does not turn. `pinned-free` needs a spring or a brace."""

    PINNED_FIXED = "pinned-fixed"
    PINNED_GUIDED = "pinned-guided"
    FIXED_GUIDED = "fixed-guided"
    PINNED_FREE = "pinned-free"


_PAIRS: dict[str, SupportPair] = {str(pair): pair for pair in (*Supports, *OtherSupports)}


def support_pair(name: str) -> SupportPair:
    """The pair of this name. A near miss gets no guess, since that could be another structure."""
    plain = name if isinstance(name, SupportPair) else str(name).strip().lower()
    if plain in _PAIRS:
        return _PAIRS[plain]
    turned = "-".join(reversed(plain.split("-")))
    fix = f'end 1 is pinned or fixed, so turn the member round and write "{turned}"'
    raise InputError(
        "supports", f'"{name}" is not known', fix if turned in _PAIRS else "use one of " + ", ".join(_PAIRS)
    )


@dataclass(frozen=True)
class Brace:
    """A restraint `at` a fraction of the length, from 0 to 1, which `holds` any of "y", "z" and "twist".

    It is rigid unless it has a `stiffness`: in N/mm, or for twist alone in N·mm per radian.
    """

    at: float
    stiffness: float = math.inf
    holds: Sequence[str] = ("y",)

    def __post_init__(self) -> None:
        require_fraction(at=self.at)
        words = self.holds if isinstance(self.holds, Iterable) and not isinstance(self.holds, str) else [self.holds]
        holds = tuple(dict.fromkeys(str(word).strip().lower() for word in words))
        if not holds or not set(holds) <= {"y", "z", "twist"}:
            raise InputError("holds", f"{list(holds)} is not what a brace can hold", 'list any of "y", "z" and "twist"')
        stiffness = in_units(
            "stiffness", self.stiffness, "moment per angle" if "twist" in holds else "force per length"
        )
        object.__setattr__(self, "stiffness", stiffness)
        if stiffness != math.inf:
            require_positive(stiffness=stiffness)
        if stiffness != math.inf and "twist" in holds and len(holds) > 1:
            problem = "one stiffness cannot be both a force per mm and a moment per radian"
            raise InputError("stiffness", problem, "give the twist a brace of its own")
        object.__setattr__(self, "holds", holds)


@takes(bow="length", twist="angle", eccentricity="length", bow_shape=Pairs(None, "length"), supports=str | None)
@dataclass(frozen=True)
class Lateral:
    """Frees a member to move along z and to twist.

    `bow` is half a sine wave towards -z: a length in mm or a string such as "L/1000"; left out, it is
    L/1000 on the weaker side. `twist` is half a sine wave, in radians. `supports` is "END1-END2", each
    fork, clamped or free; left out, they follow the plane ones. A positive `eccentricity` (mm) compresses
    the +z side. A `Column` keeps a copy whose bow is in mm or None, and whose supports are stated.

    `bow_shape` may instead be measured pairs of a fraction of the length and an offset towards -z; or "mode", the
    lowest buckling mode that moves along z or twists, whose outline then moves towards -z by at most `bow`. With
    `equivalent`, or a `bow` of "equivalent", the bow on the weaker side is that of EN 1993-1-14.
    """

    bow: float | str | None = None
    twist: float = 0.0
    supports: str | None = None
    eccentricity: float | Sequence[float] = (0.0, 0.0)
    bow_shape: str | Sequence[Sequence[float]] = "sine"
    equivalent: bool = False
    _EXAMPLE = 'Lateral(bow="L/1000")'

    def __post_init__(self) -> None:
        require_finite(twist=self.twist)
        if abs(self.twist) > 0.5:
            raise InputError("twist", f"{self.twist:g} radians is no imperfection", "give radians, at most 0.5")
        if self.supports is not None:
            object.__setattr__(self, "supports", self.supports.strip().lower())
            if len(ends := self.supports.split("-")) != 2 or not set(ends) <= set(_LATERAL_ENDS):
                fix = 'write "END1-END2", where each is fork, clamped or free'
                raise InputError("supports", f'"{self.supports}" is not known', fix)
        given = self.eccentricity
        pair = given if isinstance(given, Sequence | np.ndarray) else (given, given)
        object.__setattr__(self, "eccentricity", require_pair("eccentricity", pair, "[e1, e2], or one number"))

    @property
    def ends(self) -> tuple[str, str]:
        """Each end's own word: fork, clamped or free."""
        first, second = (self.supports or "fork-fork").split("-")
        return first, second

    @property
    def eccentricities(self) -> tuple[float, float]:
        """The eccentricity at end 1 and at end 2, in mm."""
        first, second = np.broadcast_to(self.eccentricity, 2).tolist()
        return first, second


def lateral_supports(supports: SupportPair) -> str:
    """An end that is fixed in the plane is clamped, a free one is free, and the others are forks."""
    return "-".join({"fixed": "clamped", "free": "free"}.get(end, "fork") for end in supports.ends)


def longest_span(braces: Sequence[Brace], axis: str) -> float:
    """The fraction of the length between ends and rigid braces that hold a member along "y" or "z"."""
    return float(
        np.diff(sorted([0.0, 1.0, *(b.at for b in braces if axis in b.holds and b.stiffness == math.inf)])).max()
    )


def require_held_in_plane(supports: SupportPair, springs: Sequence[float], braces: Sequence[Brace]) -> None:
    """Refuse springs that can do nothing, and a mechanism."""
    for end, (spring, fixed) in enumerate(zip(springs, supports.fixed, strict=True), start=1):
        if spring < 0:
            raise InputError("springs", f"{spring:g} is negative", "give 0 or more, in N·mm per radian")
        if spring and fixed:
            raise InputError(
                "springs", f"end {end} cannot turn, so a spring there does nothing", f"give 0 at end {end}"
            )
    if supports == "pinned-free" and not any(springs) and not any(b.at and "y" in b.holds for b in braces):
        problem = '"pinned-free" is a mechanism: the member turns about end 1, and end 2 is free along y'
        raise InputError("supports", problem, "add springs or a brace, or hold an end")


def require_held_in_space(lateral: Lateral, braces: Sequence[Brace]) -> None:
    """Refuse a member that can swing or spin out of its plane."""
    forks = {float(at) for at, end in enumerate(lateral.ends) if end != "free"}
    swings = "clamped" not in lateral.ends and len(forks | {b.at for b in braces if "z" in b.holds}) < 2
    if swings or not (forks or any("twist" in brace.holds for brace in braces)):
        problem = f'"{lateral.supports}" is a mechanism: the member is free {"along z" if swings else "to twist"}'
        raise InputError("lateral.supports", problem, "clamp an end, or add a brace that holds it")
