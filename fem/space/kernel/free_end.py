"""The section at an end that is free to warp, whose bimoment is nil.

Once it yields, only a warping strain keeps it so. In a tube, that dies out within a millimetre, and no element is so
short. So the end section finds this strain for itself, and the twist's own curvature there stays elastic.
"""

import math

from fem.space.kernel.section import respond
from fem.space.kernel.tables import STRAINS, WARPING, Fibres, History, Laws, Scratch
from fibre.runtime.compiling import kernel

_MOST_TRIES, _ROUNDING = 60, 1e-13


@kernel
def release_warping(fibres: Fibres, laws: Laws, history: History, station: int, scratch: Scratch) -> None:
    """Change the warping strain in `scratch` until there is no bimoment, by Newton's method within a bracket."""
    strains, low, high = scratch.strains, -math.inf, math.inf
    strains[WARPING] = history.warping[station]
    for _ in range(_MOST_TRIES):
        respond(fibres, laws, history, station, scratch)
        bimoment, present = scratch.forces[WARPING], strains[WARPING]
        longest = elastic_step = abs(bimoment) / fibres.elastic[WARPING, WARPING]
        for i in range(STRAINS):
            longest += abs(strains[i]) * fibres.reach[i] / fibres.reach[WARPING]
        if elastic_step <= _ROUNDING * longest:
            return
        low, high = (low, present) if bimoment > 0 else (present, high)
        aim = present - math.copysign(min(abs(bimoment) / scratch.stiffness[WARPING, WARPING], longest), bimoment)
        strains[WARPING] = aim if low < aim < high else (low + high) / 2


@kernel
def condense_warping(fibres: Fibres, curvature: float, scratch: Scratch) -> None:
    """Take the warping strain out of a section's response, and put in the elastic one of the twist's `curvature`."""
    stiffness = scratch.stiffness
    for i in range(STRAINS):
        for j in range(STRAINS):
            if i != WARPING and j != WARPING:
                stiffness[i, j] -= stiffness[i, WARPING] * stiffness[WARPING, j] / stiffness[WARPING, WARPING]
    for i in range(STRAINS):
        stiffness[i, WARPING] = stiffness[WARPING, i] = 0.0
    stiffness[WARPING, WARPING] = fibres.elastic[WARPING, WARPING]
    scratch.forces[WARPING] = stiffness[WARPING, WARPING] * curvature
