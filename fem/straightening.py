"""Cold straightening by finite elements: bend a bar plastically, release it, and read the stresses left."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from fem.fibre_history import fibre_history
from fem.plane.tracing import Ending, Trace, trace
from fibre import FibreSection, InputError, Material, Residual, Section
from fibre.errors import require_finite
from fibre.fibre_section import Band
from fibre.frame import Frame, Load, Member, Node, Support
from fibre.residual import Layer
from fibre.runtime.compiling import Floats
from fibre.sections.base import Part

_STRIPS, _STRIDE = 400, 0.1
_LEVELS, _LANES = 801, 16  # The points of a band, along y and across its width, at which the stress is read.
_SETTLED = 1e-8  # The springback is iterated until it changes by less than this share of the curvature.
_STRAIGHT = 1e-5  # Of fy: how closely straight lines follow the stress that is left.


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
    if any(zone.z for zone in section.zones):
        raise InputError("zone.z", "a section with zones by z cannot be straightened", "choose zones by part or by y")
    length, sign = section.section.depth, float(np.sign(curvature))
    bar = Member(Node(0.0, 0.0), Node(length, 0.0), section, elements=1)
    springback, previous = 0.0, np.inf
    while abs(springback - previous) > _SETTLED * abs(curvature + springback):
        bent = _bend(
            bar, [Load(bar.end, moment=sign)], displacement=(bar.end, "rotation", (curvature + springback) * length)
        )
        moment = sign * float(bent.load_factor[-1])
        springback, previous = moment / bent._run.elements["bending"][0], springback
    cycle = _bend(bar, [Load(bar.end, moment=moment, held=True), Load(bar.end, moment=-moment)], load_factor=1.0)
    strain, curved = np.array([cycle.strains(step)[0][:, 0] for step in range(len(cycle.load_factor))]).T
    parts = [[band for band in section.bands if band.part is part] for part in section.section.parts]
    layers = [[layer for band in bands for layer in _left_in(band, strain, curved)] for bands in parts]
    return Straightening(section.section, moment, tuple(map(tuple, layers)))


def _bend(bar: Member, loads: list[Load], **goal: Any) -> Trace:
    frame = Frame([bar], [Support(bar.start, rotation=True)], loads)
    path = trace(frame, kinematics="second-order", strips=_STRIPS, stride=_STRIDE, **goal)
    if path.stop is not Ending.GOAL:
        raise InputError("curvature", "the section cannot be bent this far", "give a smaller curvature")
    return path


def _left_in(band: Band, strain: Floats, curvature: Floats) -> list[Layer]:
    """Take a band's points through the bar's strains, and join their final stresses by straight lines."""
    _, layer, material = band
    y, lanes = np.linspace(layer.low, layer.high, _LEVELS), _LANES if layer.spread else 1
    start = np.interp(y, layer[:2], layer[2:4]) + layer.spread * ((2 * np.arange(lanes) + 1) / lanes - 1)[:, None]
    strains = np.broadcast_to((strain[:, None] - np.outer(curvature, y))[:, None], (len(strain), *start.shape))
    layers = []
    for stress in fibre_history(material, strains, start).stress[-1]:
        corners = _corners(stress, _STRAIGHT * material.fy)
        layers += [Layer(y[a], y[b], stress[a], stress[b], 0.0, layer.share / lanes) for a, b in pairwise(corners)]
    return layers


def _corners(values: Floats, tolerance: float) -> list[int]:
    """The few of these even samples whose chords stay within `tolerance` of the rest (Douglas and Peucker)."""
    gaps = np.abs(values - np.linspace(values[0], values[-1], len(values)))
    worst = int(gaps.argmax())
    if gaps[worst] <= tolerance:
        return [0, len(values) - 1]
    return _corners(values[: worst + 1], tolerance)[:-1] + [worst + i for i in _corners(values[worst:], tolerance)]
