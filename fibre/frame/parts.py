"""What a plane frame is made of, in N and mm. Rotations and moments are positive anticlockwise."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from fibre import taper
from fibre.arguments import takes
from fibre.buckling_curves import equivalent_bow, is_equivalent
from fibre.column.bows import offset_in_mm
from fibre.errors import InputError, require_count, require_finite, require_fraction, require_not_negative
from fibre.fibre_section import FibreSection
from fibre.materials import Elastic
from fibre.runtime.compiling import Floats
from fibre.sections import Rectangle, Section

RIGID = (math.inf, math.inf)
FREEDOMS = ("x", "y", "rotation")
NO_SECTION = FibreSection(Rectangle(1.0, 1.0), Elastic(1.0))  # That of a rigid link, which nothing reads.


@takes(x="length", y="length")
@dataclass(frozen=True)
class Node:
    """A point, in mm. Members that end at the same point are joined there. Messages call it by its `name`."""

    x: float
    y: float
    name: str = field(default="", compare=False, repr=False)
    _EXAMPLE = "Node(0, 4000)"

    def __post_init__(self) -> None:
        require_finite(x=self.x, y=self.y)

    @property
    def label(self) -> str:
        """Its name, or else its place."""
        return self.name or f"({self.x:.10g}, {self.y:.10g})"


@takes(start=Node, end=Node, section=FibreSection, bow="length", springs="moment per angle", end_section=Section | None)
@dataclass(frozen=True)
class Member:
    """A beam, whose section's +y side lies to the left on the way from `start` to `end`.

    `bow`, in mm or like "L/1000", is a half sine wave that adds compression on the +y side; or any function
    from fractions of the length to offsets along y that leaves no gap at a joint. `springs`, in N·mm per
    radian, lie between its ends and the joints: 0 is a pin, and infinity is rigid. `trace` and `buckling` use
    its count of `elements`. Those at the ends are shorter than the mean by the fraction `grading`, which suits
    hinges there.

    A tapered member has the shape `end_section` at its end, with the materials and the residual pattern of `section`.
    A `rigid` one is a link that does not deform, and needs no section.
    """

    start: Node
    end: Node
    section: FibreSection = NO_SECTION
    bow: float | Callable[[Floats], Floats] = 0.0
    elements: int = 4
    grading: float = 0.0
    springs: Sequence[float] = RIGID
    end_section: Section | None = None
    rigid: bool = False

    def __post_init__(self) -> None:
        if self.start == self.end:
            raise InputError("end", f"the member {self.label} has no length", "give two nodes that lie apart")
        if self.rigid and (self.bow or self.end_section):
            raise InputError("rigid", f"the rigid link {self.label} cannot have a bow or a taper", "leave those out")
        if not self.rigid and self.section is NO_SECTION:
            raise InputError("section", f"the member {self.label} has no section", "give one, or make it rigid")
        section = NO_SECTION if self.rigid else self.section
        vars(self).update(section=section, end_section=taper.checked_end(section, self.end_section))
        require_count(elements=self.elements)
        if is_equivalent(self.bow):
            object.__setattr__(self, "bow", self.equivalent_bow())
        if isinstance(self.bow, str):
            object.__setattr__(self, "bow", offset_in_mm("bow", self.bow, self.length))
        if not callable(self.bow):
            require_finite(bow=self.bow)
        if not 0 <= self.grading < 1:
            raise InputError("grading", f"{self.grading:g} is out of range", "give 0 or more, and less than 1")
        if self.springs is not RIGID:
            if np.shape(self.springs) != (2,):
                raise InputError("springs", f"a member has 2 ends, not {np.size(self.springs)}", "write [k1, k2]")
            for spring in self.springs:
                require_not_negative(springs=0.0 if spring == math.inf else spring)
            object.__setattr__(self, "springs", tuple(map(float, self.springs)))

    @property
    def length(self) -> float:
        """The distance between its nodes, in mm."""
        return math.hypot(self.end.x - self.start.x, self.end.y - self.start.y)

    @property
    def direction(self) -> complex:
        """The unit vector from its start to its end, as x + iy."""
        return complex(self.end.x - self.start.x, self.end.y - self.start.y) / self.length

    @property
    def label(self) -> str:
        """Its nodes' labels."""
        return f"{self.start.label}–{self.end.label}"

    def section_at(self, at: float) -> FibreSection:
        """Its section at a fraction of its length."""
        return taper.section_at(self.section, self.end_section, at)

    def equivalent_bow(self, metal: str | None = None, fabrication: str | None = None) -> float:
        """That of EN 1993-1-14, in mm. A `bow` of "equivalent" becomes this."""
        return self.length * max(equivalent_bow(self.section_at(at), metal, fabrication) for at in (0.0, 1.0))

    def offsets(self, xi: Floats) -> Floats:
        """The bow along y, in mm, at fractions of the length."""
        return np.asarray(self.bow(xi) if callable(self.bow) else -self.bow * np.sin(np.pi * xi), dtype=float)


@takes(node=Node)
@dataclass(frozen=True)
class Support:
    """The freedoms that are held at a node. By default it is a pin."""

    node: Node
    x: bool = True
    y: bool = True
    rotation: bool = False


@takes(node=Node, x="force per length", y="force per length", rotation="moment per angle")
@dataclass(frozen=True)
class Spring:
    """Springs between a node and the ground: along x and y in N/mm, and against turning in N·mm per radian."""

    node: Node
    x: float = 0.0
    y: float = 0.0
    rotation: float = 0.0

    def __post_init__(self) -> None:
        require_not_negative(x=self.x, y=self.y, rotation=self.rotation)


@takes(node=Node, x="force", y="force", moment="moment")
@dataclass(frozen=True)
class Load:
    """Forces (N) and a moment (N·mm) at a node, for a load factor of 1. They keep their direction.

    A `held` load is applied first, and then stays.
    """

    node: Node
    x: float = 0.0
    y: float = 0.0
    moment: float = 0.0
    held: bool = False

    def __post_init__(self) -> None:
        require_finite(x=self.x, y=self.y, moment=self.moment)


@takes(member=Member, x="force per length", y="force per length")
@dataclass(frozen=True)
class MemberLoad:
    """A load along global x and y, in N for each mm of a member's length. It may be `held`, as a `Load` may."""

    member: Member
    x: float = 0.0
    y: float = 0.0
    held: bool = False

    def __post_init__(self) -> None:
        require_finite(x=self.x, y=self.y)


@takes(member=Member, x="force", y="force", moment="moment")
@dataclass(frozen=True)
class PointLoad:
    """Forces along global x and y (N) and a moment (N·mm), `at` a fraction of a member's length. It may be `held`."""

    member: Member
    at: float
    x: float = 0.0
    y: float = 0.0
    moment: float = 0.0
    held: bool = False

    def __post_init__(self) -> None:
        require_fraction(at=self.at)
        require_finite(x=self.x, y=self.y, moment=self.moment)
        if self.moment and self.at in (0, 1) and self.member.springs[int(self.at)] < math.inf:
            problem = f"this end of {self.member.label} turns against its joint, so the moment could act on either"
            raise InputError("at", problem, "put the moment on the node, or a little way along the member")


@takes(amplitude="length")
@dataclass(frozen=True)
class ModeShape:
    """An imperfection in the shape of a frame's buckling mode, whose `number` counts from 1.

    `amplitude` (mm) is the greatest movement of any point of the members' axes. It is positive if that point moves
    to +x, or to -y where it moves more along y than along x.
    """

    number: int
    amplitude: float

    def __post_init__(self) -> None:
        require_count(number=self.number)
        require_finite(amplitude=self.amplitude)


AnyLoad = Load | MemberLoad | PointLoad
