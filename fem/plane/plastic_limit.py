"""The plastic limit of a section under an eccentric load, by the kinematic theorem."""

import math

from fem.plane.kernel.hinge import hinge_load
from fem.plane.model.arrays import section_tables
from fibre import FibreSection


def plastic_limit(section: FibreSection, eccentricity: float | None) -> float:
    """The least load, in N, that can turn a hinge, over every level of its axis. With None, that which squashes."""
    if any(material.elastic_limit == math.inf for material in section.materials):
        return math.inf
    (groups, bands, pieces, corners), _ = section_tables([section])
    edges = section.section.bottom, section.section.top
    return hinge_load(groups, bands, pieces, corners, *edges, math.nan if eccentricity is None else eccentricity)
