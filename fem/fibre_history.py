"""What happens in single fibres along a path."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fem.plane.model.laws import tail_stress
from fibre import Material
from fibre.runtime.compiling import Floats


class FibreHistory(NamedTuple):
    """Stress in MPa, and the plastic strain since rest, with its sign."""

    stress: Floats
    plastic_strain: Floats


def fibre_history(material: Material, strains: ArrayLike, residual: ArrayLike = 0.0) -> FibreHistory:
    """Take fibres that start at a `residual` stress through `strains`, whose first axis counts the steps."""
    path = np.asarray(strains, dtype=float)
    stress = np.broadcast_to(np.asarray(residual, dtype=float), path.shape[1:])
    # A residual stress counts as carried. It is read just short of its value, to stay clear of a plateau.
    carried = np.abs(stress) * (1 - 1e-12)
    at_rest = offset = -stress / material.E
    hardened = np.maximum(material.strain(carried) - carried / material.E, 0.0)
    history = FibreHistory(np.empty(path.shape), np.empty(path.shape))
    for step, strain in enumerate(path):
        trial = strain - offset
        elastic = np.copysign(np.minimum(np.abs(trial), _first_loading(material, hardened + np.abs(trial))), trial)
        offset, hardened = offset + (trial - elastic), hardened + np.abs(trial - elastic)
        history.stress[step], history.plastic_strain[step] = material.E * elastic, offset - at_rest
    return history


def _first_loading(material: Material, strain: Floats) -> Floats:
    """The stress over E at which first loading reaches a strain."""
    strains, stresses = np.array(material.curve.corners).T
    tail = tail_stress(material.curve, np.maximum(strain - strains[-1], 0.0))
    # Below yield the law is the elastic line itself, which rounding must not undercut.
    stress = np.where(
        strain * material.E <= material.elastic_limit, np.inf, np.interp(strain, strains, stresses) + tail
    )
    return np.asarray(stress / material.E)
