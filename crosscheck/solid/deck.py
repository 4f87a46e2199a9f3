"""A solid model as an input deck for CalculiX.

CalculiX has no arc-length control. So the work of the growing loads is tied to a node that is driven through a
stiff spring. The spring's force is the load factor, and may fall while the node goes on.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

import fem
from crosscheck.comparison.results.paths import shortening
from crosscheck.exporting.neutral import law_points, weakest_side
from crosscheck.solid.model import FINE, Fineness, SolidModel
from crosscheck.version import VERSION
from fibre import Collapse, Column, Frame, InputError, Material
from fibre.runtime.compiling import Floats
from fibre.torsion import torsion_of

GAUGE = "GAUGE"  # The node whose movement along x, times `Deck.scale`, is the load factor.
_DRIVE_STIFFNESS = 1e3  # Over the member's secant stiffness at collapse.
# Each step of the drive: its end and its longest increment, as multiples of beam theory's movement at collapse.
_STEPS = (0.45, 0.15), (1.5, 0.05), (4.0, 0.15)
_ROUNDING = 1e-10  # A weight below this share of the largest is none.


class Deck(NamedTuple):
    """The `text` of a `model`. `scale` turns the gauge's movement into the load in N, or the load factor.

    A load below `least` is only rounding.
    """

    text: str
    model: SolidModel
    scale: float
    least: float


def calculix_deck(column: Column | Frame) -> str:
    """An input deck of quadratic solid elements, in N, mm and MPa, for a column or a member.

    Its heading says how to read the load. What cannot be modelled is refused with an `InputError`.
    """
    return deck_of(*solved_member(column), FINE).text


def solved_member(column: Column | Frame, tolerance: float = 1e-3) -> tuple[Column, Collapse]:
    """The member on its weakest side, and its collapse by beam theory, which only sets the size of the steps."""
    if isinstance(column, Frame):
        raise InputError(
            "member", "a solid model is of a single member, and this is a frame", "give one of its members"
        )
    if torsion_of(column.section).pieces > 1:
        raise InputError("section", "it is in pieces that do not touch", "draw the plates that join them too")
    column = weakest_side(column)
    if key := _missing_imperfection(column):
        problem = "CalculiX would follow this perfect member past the load at which it buckles"
        raise InputError(key, problem, 'give it a small one, such as "L/10000"')
    beam = fem.collapse(column, tolerance)
    if not beam.capacity:
        problem = f"beam theory gives no load to hold a solid model against: {beam.stop.meaning}"
        raise InputError("", problem, "give a case for which crosscheck run finds a load")
    return column, beam


def _missing_imperfection(column: Column) -> str:
    sets, lateral = column.growing_loads.sets, column.lateral
    if lateral and not (lateral.bow or lateral.twist or any(lateral.eccentricities)):
        return "" if any(any(loads.lateral_moments) for loads in sets) else "lateral.bow"
    bent = column.bow or column.sway or any(column.eccentricity) or any(loads.bends for loads in sets)
    return "column.bow" if not bent and any(loads.axial > 0 for loads in sets) else ""


def deck_of(column: Column, beam: Collapse, fineness: Fineness) -> Deck:
    """The deck of one mesh."""
    model, loads = SolidModel(column, fineness), column.growing_loads
    growing, factor = model.forces(loads), beam.load_factor or beam.n_bar or 0.0
    total = float(np.abs(growing).sum())
    reach = _work(column, beam) / total
    stiffness, gauge = _DRIVE_STIFFNESS * factor * total / reach, len(model.nodes) + 1
    scale = -stiffness / total * (1.0 if column.loads else column.squash_load)
    lines = [
        f"** {column.name!a}, in N, mm and MPa. Written by column-crosscheck {VERSION}, for CalculiX.",
        f"** The {'load factor' if column.loads else 'load in N'} is {scale:.9g} times U1 of the node set {GAUGE}.",
        "** Its first maximum in the .dat file is the collapse load. The run may later stop for lack of convergence.",
        "*NODE, NSET=SOLID",
        *(_line(number, *point) for number, point in enumerate(model.nodes, start=1)),
        f"*NODE, NSET={GAUGE}",
        _line(gauge, 0.0, 0.0, 0.0),
        "*NODE, NSET=DRIVE",
        _line(gauge + 1, 0.0, 0.0, 0.0),
        *_solid(model),
        *_spring(gauge, [*_terms(growing / total), (gauge + 1, 1, -1.0)], stiffness),
    ]
    for node, (layer, measure, own) in enumerate(model.restraints(), start=gauge + 2):
        lines += ["*NODE", _line(node, 0.0, 0.0, 0.0), *_spring(node, _terms(measure, model.stride * layer), own)]
    if loads.held:
        lines += _step(0.25, ["*CLOAD", *(_line(*term) for term in _terms(model.forces(loads.held)))])
    start = _work(column, beam, at_start=True) / total
    for (before, _), (after, longest) in pairwise([(0.0, 0.0), *_STEPS]):
        lines += _step(longest / (after - before), ["*BOUNDARY", _line("DRIVE", 1, 1, start + after * reach)])
    return Deck("\n".join([*lines, ""]), model, scale, 0.01 * (beam.capacity or 0.0))


def _work(column: Column, beam: Collapse, *, at_start: bool = False) -> float:
    """That of the growing loads at a factor of 1: from where they start to collapse, or else up to that start."""
    path, loads = beam.path, column.growing_loads
    assert path is not None
    slopes, xi = np.gradient(path.offset, path.x, axis=1, edge_order=2), path.x / column.length
    work = loads.axial * shortening(column, path) - loads.uniform * np.trapezoid(path.offset, path.x)
    work += slopes[:, [0, -1]] @ np.multiply(column.end_moments(loads), (-1, 1))
    for at, force in loads.points:
        work -= force * path.offset[:, np.abs(xi - at).argmin()]
    if column.lateral and path.lateral is not None:
        moments = np.add(loads.lateral_moments, np.multiply(loads.axial, column.lateral.eccentricities))
        work += np.gradient(path.lateral, path.x, axis=1, edge_order=2)[:, [0, -1]] @ (moments * (-1, 1))
    first = (
        0 if path.load_factor is None else int(np.flatnonzero(path.load_factor[: path.collapse] == 0).max(initial=0))
    )
    return float(work[first] if at_start else work[path.collapse] - work[first])


def _solid(model: SolidModel) -> Iterator[str]:
    """The elements, their materials, and their residual stresses.

    Those are given as strains: with plasticity, CalculiX 2.20 yields at the wrong stress after initial stresses.
    """
    column, count, strains = model.column, len(model.face.cells), []
    materials, spans = column.fibre_section.materials, list(pairwise(model.places))
    uniform = None if column.end_section else model.face.contents(column.fibre_section)
    for number, (start, end) in enumerate(spans):
        kinds, stresses = uniform or model.face_at((start + end) / 2).contents(column.section_at((start + end) / 2))
        for cell, kind in enumerate(kinds):
            nodes, tag, material = model.elements[number * count + cell] + 1, number * count + cell + 1, materials[kind]
            name = f"{'END' if number in (0, len(spans) - 1) else 'METAL'}{kind}"
            yield f"*ELEMENT, TYPE={'C3D20R' if len(nodes) == 20 else 'C3D15'}, ELSET={name}"
            yield ",\n".join(filter(None, (_line(tag, *nodes[:15]), _line(*nodes[15:]))))
            own = np.clip(stresses[model.face.owners == cell], -0.999 * material.fy, 0.999 * material.fy)
            for point, strain in enumerate(np.tile(material.strain(own), 2 if len(nodes) == 20 else 3), start=1):
                strains.append(_line(tag, point, -float(strain), *[0.0] * 5))
    for kind in sorted(set(kinds)):
        yield from _material(f"END{kind}", materials[kind], yields=False)
        yield from _material(f"METAL{kind}", materials[kind], yields=True)
    yield from ("*ELSET, ELSET=BODY, GENERATE", _line(1, len(model.elements)))
    if column.residual or column.zones:
        yield from ("*INITIAL CONDITIONS, TYPE=PLASTIC STRAIN", *strains)


def _material(name: str, material: Material, yields: bool) -> Iterator[str]:
    yield from (f"*MATERIAL, NAME={name}", "*ELASTIC", _line(float(material.E), min(float(material.poisson), 0.49)))
    if yields and (points := law_points(material)):
        yield from ("*PLASTIC", _line(points[0][1], 0.0))
        yield from (_line(stress, strain - stress / material.E) for strain, stress in points[1:])
    yield f"*SOLID SECTION, ELSET={name}, MATERIAL={name}"


def _terms(weights: Floats, first: int = 0) -> list[tuple[int, int, float]]:
    """Node, direction and weight, counted from 1."""
    nodes, axes = np.nonzero(np.abs(weights) > _ROUNDING * np.abs(weights).max())
    return [
        (first + int(node) + 1, int(axis) + 1, float(weights[node, axis]))
        for node, axis in zip(nodes, axes, strict=True)
    ]


def _spring(node: int, terms: list[tuple[int, int, float]], stiffness: float) -> Iterator[str]:
    """A node that moves along x by a weighted sum of movements, on a spring to the ground."""
    yield from ("*EQUATION", _line(len(terms) + 1), _line(node, 1, -1.0), *(_line(*term) for term in terms))
    # The spring takes its node's number, since there are fewer elements than nodes.
    yield from (f"*ELEMENT, TYPE=SPRING1, ELSET=SPRING{node}", _line(node, node))
    yield from (f"*SPRING, ELSET=SPRING{node}", "1", f"{stiffness:.9e}", "*BOUNDARY", _line(node, 2, 3))


def _step(increment: float, loading: Iterable[str]) -> Iterator[str]:
    yield from ("*STEP, NLGEOM, INC=200", "*STATIC", _line(increment, 1.0, increment / 300, increment), *loading)
    yield from ("*EL PRINT, ELSET=BODY", "S, PEEQ", "*NODE PRINT, NSET=SOLID", "U", f"*NODE PRINT, NSET={GAUGE}", "U")
    yield "*END STEP"


def _line(*values: object) -> str:
    return ", ".join(f"{value:.9e}" if isinstance(value, float) else str(value) for value in values)
