"""The loads on a member."""

import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import MISSING, dataclass, field, fields, replace
from typing import Any, Literal, NamedTuple, cast

from fibre.arguments import Pairs, require_type, takes
from fibre.errors import InputError, require_finite, require_fraction, require_pair
from fibre.size_limits import require_within_limit

_NO_MOMENTS, _NO_POINTS = (0.0, 0.0), ()
_NO_LOADS = "height", "held"  # The fields of `Loads` that are no kind of load.


class Kind(NamedTuple):
    """A kind of load. Its `form` is one number, one for each of the `ends`, or `points` of a place and a number."""

    symbol: str
    quantity: Literal["force", "moment", "line_load"]
    form: Literal["one", "ends", "points"]
    effect: Literal["axial", "bending", "lateral"]


class Component(NamedTuple):
    """One number of the load `key`. It acts `at` a fraction of the length, or everywhere if that is None."""

    key: str
    kind: Kind
    at: float | None
    value: float


def _load(default: object, *kind: Any) -> Any:
    return field(default=default, metadata={"kind": Kind(*kind)})


@takes(
    axial="force",
    moments="moment",
    uniform="force per length",
    points=Pairs(None, "force"),
    height="length",
    lateral_moments="moment",
)
@dataclass(frozen=True)
class Loads:
    """Loads in N and mm that keep their direction, and grow with one load factor.

    `axial` is positive in compression. Each of the end `moments` is positive if it compresses the +y side.
    `uniform` (N/mm) and `points`, pairs of a fraction of the length and a force, are positive towards -y.
    In space they act `height` above the shear centre, and `lateral_moments` compress the +z side.
    The `held` loads are applied first, and then stay.
    """

    axial: float = _load(0.0, "N", "force", "one", "axial")
    moments: Sequence[float] = _load(_NO_MOMENTS, "M", "moment", "ends", "bending")
    uniform: float = _load(0.0, "q", "line_load", "one", "bending")
    points: Sequence[Sequence[float]] = _load(_NO_POINTS, "F", "force", "points", "bending")
    height: float = 0.0
    lateral_moments: Sequence[float] = _load(_NO_MOMENTS, "lateral M", "moment", "ends", "lateral")
    held: "Loads | None" = None
    _EXAMPLE = 'Loads(axial="500 kN")'

    def __post_init__(self) -> None:
        require_finite(axial=self.axial, uniform=self.uniform, height=self.height)
        if self.moments is self.lateral_moments is _NO_MOMENTS and self.points is _NO_POINTS and self.held is None:
            return  # The load of a plain column, which a study states for every row.
        require_type("held", self.held, Loads | None)
        points = tuple(require_pair("points", point, "[[at, force], ...]") for point in self.points)
        require_within_limit("points", "point loads", len(points) + len(self.held.points if self.held else ()))
        for at, _ in points:
            require_fraction(points=at)
        if self.held is not None and self.held.held is not None:
            raise InputError("held", "held loads cannot have held loads of their own", "give them all in one table")
        vars(self).update(
            moments=require_pair("moments", self.moments, "[M1, M2]"),
            lateral_moments=require_pair("lateral_moments", self.lateral_moments, "[M1, M2]"),
            points=points,
            held=self.held if self.held is not None and self.held.acts else None,
        )

    @property
    def sets(self) -> tuple["Loads", ...]:
        """These loads, and then the held ones if there are any."""
        return (self, self.held) if self.held else (self,)

    @property
    def bends(self) -> bool:
        """Whether any of them bends a straight member in its plane. Held loads are not counted."""
        return any(each.kind.effect == "bending" for each in components(self))

    @property
    def acts(self) -> bool:
        """Whether any of them is other than 0. Held loads are not counted."""
        return any(components(self))

    def scaled(self, factor: float) -> "Loads":
        """Every load times a factor. The held ones, and all places, stay as they are."""
        return _each(self, lambda key, kind: _SCALED[kind.form](getattr(self, key), factor))

    def plus(self, other: "Loads") -> "Loads":
        """With the loads of another set added, at this set's height. The held ones stay as they are."""
        require_known(other, "this set of loads", *kinds(self))
        return _each(self, lambda key, kind: _ADDED[kind.form](getattr(self, key), getattr(other, key)))


_SCALED: dict[str, Callable[[Any, float], object]] = {
    "one": lambda value, factor: factor * value,
    "ends": lambda pair, factor: [factor * value for value in pair],
    "points": lambda points, factor: [(at, factor * value) for at, value in points],
}
_ADDED: dict[str, Callable[[Any, Any], object]] = {
    "one": lambda one, other: one + other,
    "ends": lambda one, other: (one[0] + other[0], one[1] + other[1]),
    "points": lambda one, other: (*one, *other),
}
KINDS: dict[str, Kind] = {each.name: each.metadata["kind"] for each in fields(Loads) if each.name not in _NO_LOADS}


def kinds(loads: Loads) -> dict[str, Kind]:
    """Each kind of load, by its key."""
    require_known(loads, "the walk through all loads", *KINDS)
    return KINDS


def components(loads: Loads) -> Iterator[Component]:
    """Every number of a set of loads that is not 0, without the held ones."""
    for key, kind in kinds(loads).items():
        given = getattr(loads, key)
        placed = given if kind.form == "points" else enumerate(given) if kind.form == "ends" else [(None, given)]
        yield from (Component(key, kind, at, value) for at, value in placed if value)


def acting(loads: Loads) -> Iterator[tuple[str, Kind, Any]]:
    """The key, the kind and the value of each load that is not 0."""
    return ((key, KINDS[key], getattr(loads, key)) for key in dict.fromkeys(each.key for each in components(loads)))


def require_known(load: object, part: str, *known: str) -> None:
    """Refuse a load that has more than the `known` fields, so that no `part` of the program leaves one out in silence.

    It takes a `Loads`, with its held ones, or a load of a frame.
    """
    for name, default in _other_fields(cast(Any, type(load)), known):
        if getattr(load, name) != default:
            raise InputError(f"loads.{name}", f"{part} does not know this kind of load", "leave it out")
    if isinstance(load, Loads) and load.held:
        require_known(load.held, part, *known)


@functools.lru_cache(maxsize=64)
def _other_fields(kind: Any, known: tuple[str, ...]) -> list[tuple[str, object]]:
    others = (each for each in fields(kind) if each.name not in (*known, *_NO_LOADS))
    return [(each.name, None if each.default is MISSING else each.default) for each in others]


def _each(loads: Loads, new: Callable[[str, Kind], Any]) -> Loads:
    return replace(loads, **{key: new(key, kind) for key, kind in kinds(loads).items()})
