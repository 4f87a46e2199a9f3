"""The usual profiles."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fibre.errors import InputError, require_positive, suggest
from fibre.sections import Angle, Box, Channel, ISection, Section, TSection
from fibre.strips.joints import COINCIDENT
from fibre.strips.profile import Moduli, Profile, Restraint, checked_nodes

_EDGES = {"free": (), "hinged": ("z", "y"), "clamped": ("z", "y", "rotation")}


def folded(
    points: Sequence[Sequence[float]],
    thickness: float,
    moduli: Moduli,
    restraints: Sequence[Restraint] = (),
    *,
    closed: bool = False,
) -> Profile:
    """One sheet, folded at the (z, y) `points`. If it is `closed`, a last wall leads back to the first point.

    A last point that repeats the first closes the sheet too, and is not a node of its own. Lengths are in mm.
    """
    if _returns_to_start(points):
        points, closed = points[:-1], True
        restraints = [replace(own, node=0) if own.node == len(points) else own for own in restraints]
    walls = [(node, (node + 1) % len(points), thickness) for node in range(len(points) - (not closed))]
    return Profile(points, walls, moduli, restraints)


def _returns_to_start(points: Sequence[Sequence[float]]) -> bool:
    nodes = checked_nodes(points)
    return len(nodes) > 3 and math.dist(nodes[0], nodes[-1]) <= COINCIDENT * math.hypot(*np.ptp(nodes, axis=0))


def plate(width: float, thickness: float, moduli: Moduli, edges: tuple[str, str] = ("hinged", "hinged")) -> Profile:
    """A flat plate along z. Each of its long `edges` is "hinged", "clamped" or "free". Lengths are in mm."""
    require_positive(width=width)
    if len(edges) != 2:
        raise InputError("edges", "a plate has two long edges", 'write a pair, such as ("hinged", "free")')
    for edge in edges:
        if edge not in _EDGES:
            raise InputError("edges", f'"{edge}" is not known', suggest(edge, _EDGES))
    restraints = [Restraint.rigid(node, *_EDGES[edge]) for node, edge in enumerate(edges)]
    return folded([(0, 0), (width, 0)], thickness, moduli, restraints)


def centre_line(section: Section, moduli: Moduli) -> Profile:
    """The middle surface of an I, T, channel, angle or box, with y in the plane of bending. Radii are left out."""
    if isinstance(section, Box):
        depth, width, sides, ends = section.plates
        z, y = (width - sides) / 2, (depth - ends) / 2
        return Profile(
            [(-z, -y), (z, -y), (z, y), (-z, y)], [(0, 1, ends), (1, 2, sides), (2, 3, ends), (3, 0, sides)], moduli
        )
    if isinstance(section, TSection | Channel | Angle):
        return _open_line(section, moduli)
    if isinstance(section, ISection):
        nodes = [(z * section.b / 2, y * (section.h - section.tf) / 2) for y in (-1, 1) for z in (-1, 0, 1)]
        walls = [*((node, node + 1, section.tf) for node in (0, 1, 3, 4)), (1, 4, section.tw)]
        return Profile(nodes if section.axis == "strong" else [node[::-1] for node in nodes], walls, moduli)
    raise InputError(
        "section", f"a {section.description} has no flat walls to find", "list them with folded or Profile"
    )


def _open_line(section: TSection | Channel | Angle, moduli: Moduli) -> Profile:
    """It is laid out with a stem along y, or a web along y, and then mirrored in the diagonal if need be."""
    turned = getattr(section, "stem", "y") == "z" or getattr(section, "axis", "strong") == "weak"
    corners = np.concatenate(section.outline(2))[:, :: -1 if turned else 1]
    (left, low), (right, high) = corners.min(axis=0), corners.max(axis=0)
    if isinstance(section, TSection):
        y = low + section.tf / 2
        nodes, walls = (
            [(left, y), (0, y), (right, y), (0, high)],
            [(0, 1, section.tf), (1, 2, section.tf), (1, 3, section.tw)],
        )
    elif isinstance(section, Channel):
        z, y = left + section.tw / 2, high - section.tf / 2
        nodes, walls = (
            [(right, -y), (z, -y), (z, y), (right, y)],
            [(0, 1, section.tf), (1, 2, section.tw), (2, 3, section.tf)],
        )
    else:
        z, y = left + section.t / 2, low + section.t / 2
        nodes, walls = [(right, y), (z, y), (z, high)], [(0, 1, section.t), (1, 2, section.t)]
    return Profile([node[::-1] for node in nodes] if turned else nodes, walls, moduli)
