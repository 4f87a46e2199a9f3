"""The loads on a member."""

from collections.abc import Sequence
from dataclasses import dataclass

from fibre.errors import InputError, require_finite, require_fraction, require_pair

_NO_MOMENTS, _NO_POINTS = (0.0, 0.0), ()


@dataclass(frozen=True)
class Loads:
    """Loads in N and mm that keep their direction, and grow with one load factor.

    `axial` is positive in compression. Each of the end `moments` is positive if it compresses the +y side.
    `uniform` (N/mm) and `points`, pairs of a fraction of the length and a force, are positive towards -y.
    In space they act `height` above the shear centre, and `lateral_moments` compress the +z side.
    The `held` loads are applied first, and then stay.
    """

    axial: float = 0.0
    moments: Sequence[float] = _NO_MOMENTS
    uniform: float = 0.0
    points: Sequence[Sequence[float]] = _NO_POINTS
    height: float = 0.0
    lateral_moments: Sequence[float] = _NO_MOMENTS
    held: "Loads | None" = None

    def __post_init__(self) -> None:
        require_finite(axial=self.axial, uniform=self.uniform, height=self.height)
        if self.moments is self.lateral_moments is _NO_MOMENTS and self.points is _NO_POINTS and self.held is None:
            return  # The load of a plain column, which a study states for every row.
        points = tuple(require_pair("points", point, "[[at, force], ...]") for point in self.points)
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
    def bends(self) -> bool:
        """Whether any of them bends a straight member in its plane. Held loads are not counted."""
        return bool(self.uniform or any(self.moments) or any(force for _, force in self.points))

    @property
    def acts(self) -> bool:
        """Whether any of them is other than 0. Held loads are not counted."""
        return bool(self.axial or self.bends or any(self.lateral_moments))
