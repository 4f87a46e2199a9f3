"""What happens in single fibres along a path."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fem.kernel.driver import drive
from fem.kernel.law import hardened_by, tabulate
from fem.kernel.layout import GROUP
from fibre import Material
from fibre.compiling import Floats


class FibreHistory(NamedTuple):
    """Stress in MPa, and the plastic strain since rest, with its sign."""

    stress: Floats
    plastic_strain: Floats


def fibre_history(material: Material, strains: ArrayLike, residual: ArrayLike = 0.0) -> FibreHistory:
    """Take fibres that start at a `residual` stress through `strains`, whose first axis counts the steps."""
    path = np.asarray(strains, dtype=float)
    at_rest = np.broadcast_to(np.asarray(residual, dtype=float) / material.E, path.shape[1:]).ravel()
    laws = tabulate(material)
    rows = (0, len(laws.ramps)), (0, len(laws.cubics) // 4)
    group = np.array([(0, 0, *rows, material.fy / material.E, 0, material.E)], GROUP)
    start = np.array([-at_rest, hardened_by(material, at_rest)])
    stress, plastic = drive(group, *laws, start, np.array(path.reshape(len(path), -1), order="C"))
    return FibreHistory(material.E * stress.reshape(path.shape), plastic.reshape(path.shape))
