"""A thin-walled section: flat walls between nodes. x runs along the member, and a node is (z, y), in mm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from fibre.errors import InputError, require_finite, require_not_negative, require_positive, suggest
from fibre.runtime.compiling import Floats
from fibre.strips.joints import COINCIDENT, require_no_crossing, split_at_nodes, warn_of_loose_walls

FREEDOMS = ("x", "z", "y", "rotation")


@dataclass(frozen=True)
class Moduli:
    """The plane-stress moduli of a wall, in MPa. With s across the wall:

    σx = along·εx + coupling·εs, σs = coupling·εx + across·εs, and τ = shear·γ.
    """

    along: float
    across: float
    coupling: float
    shear: float

    def __post_init__(self) -> None:
        require_positive(along=self.along, across=self.across, shear=self.shear)
        require_finite(coupling=self.coupling)
        if abs(self.coupling) >= (most := math.sqrt(self.along * self.across)):
            problem = f"with {self.coupling:g}, some strains would store no energy"
            raise InputError("coupling", problem, f"give less than √(along·across) = {most:g}")

    @classmethod
    def isotropic(cls, E: float, poisson: float = 0.3) -> "Moduli":
        """The moduli of a metal with Young's modulus E, in MPa."""
        require_positive(E=E)
        if not -1 < poisson <= 0.5:
            raise InputError("poisson", f"{poisson:g} is out of range", "give more than -1 and at most 0.5")
        return cls.orthotropic(E, E, poisson, E / (2 + 2 * poisson))

    @classmethod
    def orthotropic(cls, E_along: float, E_across: float, poisson: float, G: float) -> "Moduli":
        """From engineering constants. `poisson` is the contraction across the wall under a stress along it."""
        require_positive(E_along=E_along, E_across=E_across, G=G)
        require_finite(poisson=poisson)
        if (free := 1 - poisson**2 * E_across / E_along) <= 0:
            raise InputError("poisson", f"{poisson:g} is too large", "give less than √(E_along/E_across)")
        return cls(E_along / free, E_across / free, poisson * E_across / free, G)

    @property
    def matrix(self) -> Floats:
        """The stresses along, across and in shear for a unit of each strain, in MPa."""
        return np.array([[self.along, self.coupling, 0], [self.coupling, self.across, 0], [0, 0, self.shear]])


@dataclass(frozen=True)
class Restraint:
    """Springs along the whole line of a node: N/mm, or N·mm/rad, for each mm of length. `math.inf` is rigid."""

    node: int
    x: float = 0.0
    z: float = 0.0
    y: float = 0.0
    rotation: float = 0.0

    def __post_init__(self) -> None:
        require_not_negative(**{name: getattr(self, name) for name in FREEDOMS if getattr(self, name) != math.inf})

    @classmethod
    def rigid(cls, node: int, *freedoms: str) -> "Restraint":
        """Hold any of "x", "z", "y" and "rotation"."""
        for name in freedoms:
            if name not in FREEDOMS:
                raise InputError("restraints", f'there is no freedom "{name}"', suggest(name, FREEDOMS))
        return cls(node, **dict.fromkeys(freedoms, math.inf))


@dataclass(frozen=True, eq=False, init=False)
class Profile:
    """`nodes` as (z, y), and `walls` as (node, node, thickness), counting nodes from 0. Walls may branch and close.

    A wall is split at any node that lies on it. `moduli` is one `Moduli` for all the walls, or one for each.
    """

    nodes: Floats
    walls: tuple[tuple[int, int, float], ...]
    moduli: tuple[Moduli, ...]
    restraints: tuple[Restraint, ...]

    def __init__(
        self,
        nodes: Sequence[Sequence[float]],
        walls: Sequence[tuple[int, int, float]],
        moduli: Moduli | Sequence[Moduli],
        restraints: Sequence[Restraint] = (),
    ) -> None:
        each = (moduli,) * len(walls) if isinstance(moduli, Moduli) else moduli
        if not isinstance(each, Sequence) or len(each) != len(walls):
            raise InputError("moduli", "these do not match the walls", "give Moduli.isotropic(E), or one for each wall")
        vars(self).update(
            nodes=checked_nodes(nodes), walls=tuple(walls), moduli=tuple(each), restraints=tuple(restraints)
        )
        self._check()
        self._join()

    def _join(self) -> None:
        pieces = split_at_nodes(self.nodes, self.walls, COINCIDENT * self.extent)
        walls = tuple(wall for own in pieces for wall in own)
        moduli = tuple(moduli for own, moduli in zip(pieces, self.moduli, strict=True) for _ in own)
        if loose := set(range(len(self.nodes))) - {node for wall in walls for node in wall[:2]}:
            raise InputError("nodes", f"node {min(loose)} is on no wall", "join it, or leave it out")
        if len({frozenset(wall[:2]) for wall in walls}) < len(walls):
            raise InputError("walls", "two walls join the same nodes, or overlap", "give each wall once")
        require_no_crossing(self.nodes, walls)
        warn_of_loose_walls(self.nodes, walls)
        vars(self).update(walls=walls, moduli=moduli)

    def _check(self) -> None:
        if any(len(wall) != 3 for wall in self.walls):
            raise InputError("walls", "a wall is not a triple", "write [(node, node, thickness), ...]")
        ends = [node for wall in self.walls for node in wall[:2]]
        for key, used in ("walls", ends), ("restraints", [restraint.node for restraint in self.restraints]):
            for node in used:
                if not (isinstance(node, Integral) and 0 <= node < len(self.nodes)):
                    raise InputError(key, f"there is no node {node}", f"count from 0 to {len(self.nodes) - 1}")
        for (first, second, thickness), width in zip(self.walls, self.widths, strict=True):
            require_positive(thickness=thickness)
            if width <= 1e-9 * self.extent:
                raise InputError("walls", f"nodes {first} and {second} coincide", "give each point once")

    @property
    def widths(self) -> Floats:
        """The width of each wall, in mm."""
        return np.array([math.dist(self.nodes[first], self.nodes[second]) for first, second, _ in self.walls])

    @property
    def extent(self) -> float:
        """The diagonal of the rectangle round the nodes."""
        return math.hypot(*np.ptp(self.nodes, axis=0))

    def compression(self, load: float = 0.0, moment: float = 0.0, lateral_moment: float = 0.0) -> Floats:
        """The compressive stress at each node, in MPa, under a load in N and moments about the centroid in N·mm.

        A positive `moment` compresses the +y side, and a positive `lateral_moment` the +z side.
        """
        require_finite(load=load, moment=moment, lateral_moment=lateral_moment)
        products = np.zeros((len(self.nodes),) * 2)  # ∫f·g dA = f·products·g, for fields linear along each wall.
        for (*ends, thickness), width in zip(self.walls, self.widths, strict=True):
            products[np.ix_(np.array(ends), np.array(ends))] += thickness * width / 6 * np.array([[2, 1], [1, 2]])
        area = products.sum()
        arms = self.nodes - products.sum(axis=0) @ self.nodes / area
        inertia, moments = arms.T @ products @ arms, np.array([lateral_moment, moment])
        gradient = np.linalg.lstsq(inertia, moments, rcond=1e-12)[0]
        if np.linalg.norm(inertia @ gradient - moments) > 1e-6 * np.linalg.norm(moments):
            raise InputError("moment", "a flat profile has no depth to resist this moment", "bend it in its own plane")
        return np.asarray(load / area + arms @ gradient)


def checked_nodes(nodes: Sequence[Sequence[float]]) -> Floats:
    """Two or more pairs of finite numbers, as an array."""
    if len(nodes) < 2 or any(np.shape(node) != (2,) for node in nodes):
        raise InputError("nodes", "a profile needs two or more pairs", "write [(z, y), (z, y), ...]")
    for z, y in nodes:
        require_finite(z=z, y=y)
    return np.array(nodes, dtype=float)
