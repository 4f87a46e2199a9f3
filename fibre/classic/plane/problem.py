"""A column, a member or a frame, in the kernel's units."""

import functools
import math
from collections.abc import Callable, Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from fibre.classic.plane.cutting import Cut, Units, cut
from fibre.classic.plane.grid import Layout
from fibre.classic.plane.kernel.mechanism import PLACE, mechanism_factor
from fibre.classic.plane.kernel.records import GROWING, HELD, SEGMENT, STRUCTURE
from fibre.classic.plane.law_tables import Laws
from fibre.column import Column
from fibre.errors import InputError, suggest
from fibre.fibre_section import FibreSection
from fibre.frame import Frame
from fibre.runtime.compiling import Floats, Integers, Records
from fibre.runtime.packing import Packer

STRUCTURES, SEGMENTS = Packer(STRUCTURE, up_to="finite"), Packer(SEGMENT, up_to="first_station")
_SQUASHED = 1e-9  # A mechanism that comes this close to the squash load has no moment in it.
# Where the mechanism looks for a segment's hinge, before a parabola places it: if all its sections are alike, if its
# axial force varies, and if it tapers.
_PLACES, _PLACES_UNDER_LOAD, _PLACES_ON_TAPER = 3, 9, 33


class Kinematics(StrEnum):
    """Whether the slopes are taken to be small, or the extensible elastica is solved."""

    SMALL_ROTATION = "small-rotation"
    FINITE_ROTATION = "finite-rotation"


def kinematics_named(name: Kinematics | str) -> Kinematics:
    """The kinematics of this name."""
    try:
        return Kinematics(name)
    except ValueError:
        raise InputError("kinematics", f'"{name}" is not known', suggest(str(name), map(str, Kinematics))) from None


class Sections(NamedTuple):
    """The prismatic `sections` with their `cut`, and which of them each segment has, or -1 if it is rigid.

    `tapers` gives, for a segment that has one, the section at a fraction of its member.
    """

    units: Units
    sections: Sequence[FibreSection]
    cut: Cut
    kinds: Integers
    tapers: Mapping[int, Callable[[float], FibreSection]]

    def at(self, segments: Integers, places: Floats) -> tuple[Cut, Integers]:
        """The sections at some places of these segments, and each one's row among them."""
        kinds = self.kinds[segments]
        if not self.tapers:
            return self.cut, kinds
        rows = np.flatnonzero(np.isin(segments, [*self.tapers]))
        own = [self.tapers[segments[row]](float(places[row])) for row in rows]
        kinds[rows] = len(self.sections) + np.arange(len(rows))
        return cut([*self.sections, *own], self.units), kinds


class Problem(NamedTuple):
    """What every mesh of one structure shares. `model` is the kernel's structure, segments, terms and springs.

    A factor of 1 in the kernel is the load factor `factor`. `targets` are the factors at which the held and the growing
    loads stop: at the plastic mechanism, if no section hardens.
    """

    structure: Column | Frame
    model: tuple[Records, Records, Records, Floats]
    layout: Layout
    sections: Sections
    laws: Laws
    factor: float
    targets: tuple[float, float]
    scale: float  # A strain that is typical of collapse.
    strain_limit: float
    straight: bool  # Whether it has so little imperfection that its path turns sharply.
    finite: bool  # Whether its rotations are.
    squashes: bool = False  # Whether its mechanism is that of a stub under compression alone.

    @property
    def mechanisms(self) -> tuple[float, float]:
        """The `targets` that are mechanisms. Held loads that stand have none."""
        return math.inf if self.targets[GROWING] else self.targets[HELD], self.targets[GROWING]

    @property
    def has_plateau(self) -> bool:
        """Whether some law stiffens again, so that a second maximum can follow the first."""
        return any(section.has_plateau for section in self.sections.sections)

    def with_finite_rotations(self) -> "Problem":
        """The same problem under the other kinematics."""
        return self._replace(finite=True)

    def with_mechanism(self, couples: Floats) -> "Problem":
        """With no strain limit, and loads that stop at the mechanism. `couples` act on the segments' `bodies`."""
        structure, segments, terms, _ = self.model
        counts = (_PLACES,) * len(segments)
        if isinstance(self.structure, Frame) or self.sections.tapers:
            counts = tuple(map(self._place_count, range(len(segments))))
        places, along = _places(counts, self.layout)
        sections, kinds = self.sections.at(places["segment"], along)
        (places := places.copy())["profile"] = kinds
        limit = functools.partial(mechanism_factor, (structure, segments, terms, couples), places)
        if self.targets[HELD] and (alone := limit((*sections, self.laws.laws), HELD)[0]) <= 1:
            return self._replace(targets=(alone, 0.0), strain_limit=math.inf)
        factor, squashed = limit((*sections, self.laws.laws), GROWING)
        squashes = isinstance(self.structure, Column) and squashed > 1 - _SQUASHED
        return self._replace(targets=(self.targets[HELD], factor), strain_limit=math.inf, squashes=squashes)

    def _place_count(self, segment: int) -> int:
        kind = self.sections.kinds[segment]
        if kind < 0 or not self.sections.sections[kind].yields:
            return 0
        if segment in self.sections.tapers:
            return _PLACES_ON_TAPER
        return _PLACES_UNDER_LOAD if self.model[1]["along"][segment].any() else _PLACES


@functools.lru_cache(maxsize=64)
def _places(counts: tuple[int, ...], layout: Layout) -> tuple[Records, Floats]:
    """So many even places on each segment, and the fractions of their members at which they lie."""
    places = np.zeros(sum(counts), PLACE)
    places["segment"] = np.repeat(np.arange(len(counts)), counts)
    places["along"] = np.concatenate([np.linspace(0, 1, count) for count in counts])
    start, stop = np.array([stretch[:2] for stretch in layout])[places["segment"]].T
    return places, start + (stop - start) * places["along"]
