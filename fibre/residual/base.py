"""What every pattern states: its stress along y for bending in the plane, and over the whole section."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from fibre.errors import InputError
from fibre.materials import Material
from fibre.sections import Section
from fibre.sections.slabs import Slab, Window
from fibre.sections.widths import Part


class Layer(NamedTuple):
    """Stress that is linear between two levels of a part, over a `share` of its width.

    Across that share it runs evenly through ± `spread`.
    """

    low: float
    high: float
    stress_low: float = 0.0
    stress_high: float = 0.0
    spread: float = 0.0
    share: float = 1.0

    def at(self, y: float) -> float:
        """The mean stress across its width at a level."""
        return self.stress_low + (self.stress_high - self.stress_low) * (y - self.low) / (self.high - self.low)


class Block(NamedTuple):
    """The stress `stress + per_z·z + per_y·y`, in MPa, in what a part has inside a window."""

    window: Window
    stress: float = 0.0
    per_z: float = 0.0
    per_y: float = 0.0


class Residual(ABC):
    """A pattern of residual stress. A new one needs only `layers`."""

    _EXAMPLE = "Linear(k=0.3) or Welded()"

    @abstractmethod
    def layers(self, section: Section, material: Material, part: Part) -> list[Layer]:
        """The stress in one part of a section, in MPa."""

    def blocks(self, section: Section, material: Material, part: Part) -> list[Block]:
        """The same stress in two dimensions, for a member in space and for zones that are chosen by z.

        By default, a layer with no spread that takes the whole width is the same at every z. Other layers need a
        part that is made of rectangles. They lie side by side in the order given, from the middle of each
        rectangle out to both its edges, and each one's stress falls outwards through its spread.
        """
        layers = self.layers(section, material, part)
        blocks = []
        for layer, low, high, inner in _lanes(layers):
            per_y = (layer.stress_high - layer.stress_low) / (layer.high - layer.low)
            block = Block(Window(low=low, high=high), layer.at(0.0), 0.0, per_y)
            if layer.share == 1 and not layer.spread:
                blocks.append(block)
                continue
            for slab in section.slabs[part]:
                if min(high, slab.high) - max(low, slab.low) > section.thinnest:
                    blocks += _both_sides(block, slab, layer, inner)
        return blocks


def _lanes(layers: list[Layer]) -> Iterator[tuple[Layer, float, float, float]]:
    """Each layer between two levels, with the share of the width that earlier layers have taken there."""
    taken = dict.fromkeys(pairwise(sorted({level for layer in layers for level in layer[:2]})), 0.0)
    for layer in layers:
        spans = [span for span in taken if layer.low <= span[0] < layer.high]
        for inner, run in groupby(spans, key=taken.__getitem__):
            own = list(run)
            yield layer, own[0][0], own[-1][1], inner
        taken.update({span: taken[span] + layer.share for span in spans})


def _both_sides(block: Block, slab: Slab, layer: Layer, inner: float) -> Iterator[Block]:
    """A layer's two lanes in a rectangle, which begin at the fraction `inner` of the way from its middle."""
    if not slab.is_rectangle:
        problem = "the pattern varies across a part that is no rectangle, and does not say how"
        raise InputError("residual", problem, "give its class a method `blocks`")
    left, right = slab.left.at(slab.low), slab.right.at(slab.low)
    low, high = max(block.window.low, slab.low), min(block.window.high, slab.high)
    for reach in (left - right) / 2, (right - left) / 2:
        near, far = ((left + right) / 2 + reach * fraction for fraction in (inner, inner + layer.share))
        per_z = -2 * layer.spread / (far - near)
        window = Window(min(near, far), max(near, far), low, high)
        yield Block(window, block.stress - per_z * (near + far) / 2, per_z, block.per_y)
