"""What a user must know before taking the load for a capacity."""

import functools
import math
from collections.abc import Iterator, Mapping

from crosscheck.formulas import european_curve
from fibre import Collapse, Column, Section, Stop

_NO_CAPACITY = "so the in-plane load is no capacity"


def cautions(column: Column, tolerance: float, solvers: Mapping[str, Collapse]) -> Iterator[str]:
    yield from column.notes
    yield from column.fibre_section.warnings
    for stop in dict.fromkeys(result.stop for result in solvers.values() if result.load is None):
        names = ", ".join(name for name, result in solvers.items() if result.stop is stop)
        yield f"No load from {names}: {stop.meaning}."
    for name, result in solvers.items():
        if result.error is not None and result.error > tolerance:
            yield f"{name} could not meet the tolerance {tolerance:g}: its bound is {result.error:.1e}."
        if result.load is not None and column.fibre_section.has_plateau and result.highest_load is None:
            yield f"{name} could not follow the path beyond its first maximum, so it gives no highest load."
    if any(result.stop is Stop.STRAIN_LIMIT for result in solvers.values()):
        yield f"The path still rises at the strain limit of {column.strain_limit:g}, so this load is no maximum."
    yield from _highest_loads(solvers["classic"], solvers["fem-second-order"])
    yield from _other_failures(column, solvers["fem"])


def _highest_loads(one: Collapse, other: Collapse) -> Iterator[str]:
    """The verdict is on the first maximum. The path beyond it may fork, and the solvers may then part."""
    if one.highest_load and other.highest_load and (one.highest_load, other.highest_load) != (one.load, other.load):
        difference = abs(one.highest_load / other.highest_load - 1)
        if difference > (one.highest_error or 0) + (other.highest_error or 0):
            yield f"The solvers' highest loads differ by {difference:.2%}, beyond their bounds. Trust neither."


@functools.lru_cache(maxsize=32)
def _lateral(section: Section) -> tuple[float, float]:
    return section.lateral_moments(segments=24)


def _other_failures(column: Column, result: Collapse) -> Iterator[str]:
    section, material = column.section, column.material
    lateral, product = _lateral(section)
    if abs(product) > 0.01 * math.sqrt(lateral * section.inertia):
        yield f"The axis of bending is not principal: unless held, the column also bends sideways, {_NO_CAPACITY}."
    if result.n_bar is None or result.path is None:
        return
    sideways = european_curve(column.lambda_bar * math.sqrt(section.inertia / lateral), "b")
    if lateral < 0.99 * section.inertia and sideways < result.n_bar:
        yield (
            "Unless it is braced, the column buckles sideways first, near "
            f"{sideways * column.squash_load / 1000:.4g} kN (curve b, on the same supports), {_NO_CAPACITY}."
        )
    strain, curvature = result.path.strain[result.path.collapse], result.path.curvature[result.path.collapse]
    stress = min(material.fy, material.E * max((y * curvature - strain).max() for y in (section.bottom, section.top)))
    for wall in section.walls:
        if (critical := wall.critical_stress(material.E)) < stress:
            yield f"The {wall.name} would buckle locally first, near {critical:.3g} MPa, {_NO_CAPACITY}."
