"""The finite-difference simulator of Liège: Frey (1969), §6, and Bernard et al. (1973), §9. See docs/classic.md."""

from fibre.classic.collapse_load import collapse, collapse_all, collapse_both, load_path
from fibre.classic.plane.problem import Kinematics
from fibre.classic.plane.program_1973 import collapse_1973
from fibre.classic.plane.simulation import Subdivision

__all__ = ["Kinematics", "Subdivision", "collapse", "collapse_1973", "collapse_all", "collapse_both", "load_path"]
