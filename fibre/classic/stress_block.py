"""What the end sections can carry, by the static theorem."""

from fibre.column import Column
from fibre.fibre_section import FibreSection


def end_capacity(column: Column) -> float:
    """The largest load that fully plastic stress blocks hold at every eccentric end, or else in pure compression."""
    section = column.fibre_section
    squash = section.stress_block(column.section.bottom, column.section.top)
    return min((_capacity(section, squash, e) for e in set(column.eccentricity) if e), default=squash[0])


def _capacity(section: FibreSection, squash: tuple[float, float], eccentricity: float) -> float:
    """Move the neutral axis until the blocks' resultant passes through the load."""
    side = 1.0 if eccentricity * squash[0] > squash[1] else -1.0
    low, high = section.section.bottom, section.section.top
    for _ in range(42):
        axis = (low + high) / 2
        below = section.stress_block(section.section.bottom, axis)
        force, moment = side * (squash[0] - 2 * below[0]), side * (squash[1] - 2 * below[1])
        low, high = (axis, high) if moment < eccentricity * force else (low, axis)
    return force
