"""Cold straightening by finite elements: bend a bar plastically, release it, and read the stresses left."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fem.fibre_history import fibre_history
from fem.follower import Follower, Stepping
from fem.kernel.follow import Event
from fem.mesh import Mesh
from fem.model import Frame, Kinematics, Load, Member, Node, Support
from fem.shapes import station_values
from fibre import FibreSection, InputError, Material, Residual, Section
from fibre.compiling import Floats
from fibre.errors import require_finite
from fibre.fibre_section import Band
from fibre.residual import Layer
from fibre.sections.base import Part

_STRIPS, _LEVELS, _LANES = 400, 801, 16


@dataclass(frozen=True, eq=False)
class Straightening(Residual):
    """The stresses that straightening leaves. Give it to a `Column` of the same section as its `residual`.

    `moment` is the moment that was applied, in N·mm.
    """

    section: Section
    moment: float
    _layers: tuple[tuple[Layer, ...], ...]

    def layers(self, section: Section, material: Material, part: Part) -> list[Layer]:
        if section != self.section:
            raise InputError("residual", "these stresses belong to another section", "straighten this one")
        return list(self._layers[section.parts.index(part)])

    def profile(self, part: str) -> tuple[Floats, Floats]:
        """Levels y, and the stress there in MPa, for a part such as "flanges": its mean across the width."""
        named = zip(self.section.parts, self._layers, strict=True)
        layers = [layer for own, layers in named if own.name == part for layer in layers]
        if not layers:
            raise InputError("part", f'the section has no part "{part}"', "name one of its parts")
        y = np.unique([layer[:2] for layer in layers])
        shares = np.array([layer.share * ((layer.low <= y) & (y <= layer.high)) for layer in layers])
        return y, np.average([np.interp(y, layer[:2], layer[2:4]) for layer in layers], axis=0, weights=shares)


def straighten(section: FibreSection, curvature: float) -> Straightening:
    """Bend a whole section, web and fillets too, so that `curvature` (1/mm) stays once it is released.

    A positive curvature compresses the +y side, and so leaves that edge in tension: Frey's case 2.
    The section's own residual stresses are those before straightening.
    """
    require_finite(curvature=curvature)
    if not section.yields or not curvature:
        raise InputError("curvature", "nothing yields", "give a curvature other than 0, and a material that yields")
    root, tip, length = Node(0.0, 0.0), Node(section.section.depth, 0.0), section.section.depth
    load = Load(tip, moment=float(np.sign(curvature)))
    frame = Frame([Member(root, tip, section, elements=1)], [Support(root, rotation=True)], [load])
    mesh = Mesh(frame, Kinematics.SECOND_ORDER, _STRIPS)
    follower = Follower(mesh, Stepping(section.material.fy / section.material.E, 0.1))
    springback, previous = 0.0, np.inf
    while abs(springback - previous) > 1e-8 * abs(curvature + springback):
        _reach(follower, dof=mesh.dof(tip, 2), displacement=(curvature + springback) * length)
        springback, previous = load.moment * follower.load_factor / mesh.elements["bending"][0], springback
    moment = load.moment * follower.load_factor
    _reach(follower, displacement=np.inf, load_factor=0.0, sense=-1.0, length=0.0)
    strain, bent, _ = (values[:, 0, 0] for values in station_values(mesh, follower.states))
    parts = [[band for band in section.bands if band.part is part] for part in section.section.parts]
    layers = [[layer for band in bands for layer in _left_in(band, strain, bent)] for bands in parts]
    return Straightening(section.section, moment, tuple(map(tuple, layers)))


def _reach(follower: Follower, **goals: float) -> None:
    follower.aim(**goals)
    if follower.advance() is not Event.GOAL:
        raise InputError("curvature", "the section cannot be bent this far", "give a smaller curvature")


def _left_in(band: Band, strain: Floats, curvature: Floats) -> list[Layer]:
    """Take a band's points through the bar's strains, and join their final stresses by straight lines."""
    _, layer, material = band
    y, lanes = np.linspace(layer.low, layer.high, _LEVELS), _LANES if layer.spread else 1
    start = np.interp(y, layer[:2], layer[2:4]) + layer.spread * ((2 * np.arange(lanes) + 1) / lanes - 1)[:, None]
    strains = np.broadcast_to((strain[:, None] - np.outer(curvature, y))[:, None], (len(strain), *start.shape))
    layers = []
    for stress in fibre_history(material, strains, start).stress[-1]:
        corners = _corners(stress, 1e-5 * material.fy)
        layers += [Layer(y[a], y[b], stress[a], stress[b], 0.0, layer.share / lanes) for a, b in pairwise(corners)]
    return layers


def _corners(values: Floats, tolerance: float) -> list[int]:
    """The few of these even samples whose chords stay within `tolerance` of the rest (Douglas and Peucker)."""
    gaps = np.abs(values - np.linspace(values[0], values[-1], len(values)))
    worst = int(gaps.argmax())
    if gaps[worst] <= tolerance:
        return [0, len(values) - 1]
    return _corners(values[: worst + 1], tolerance)[:-1] + [worst + i for i in _corners(values[worst:], tolerance)]
