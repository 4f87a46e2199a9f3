"""The third witness: closed forms. They never call a solver."""

from crosscheck.formulas.elastic import ayrton_perry, euler_load, first_yield_load, lever_arm, secant_formula
from crosscheck.formulas.european import Estimate, choose_curve, design_estimate, european_curve
from crosscheck.formulas.frey import frey_curvature, straightening_moment, straightening_stresses
from crosscheck.formulas.inelastic import tangent_modulus, tangent_modulus_load

__all__ = [
    "Estimate",
    "ayrton_perry",
    "choose_curve",
    "design_estimate",
    "euler_load",
    "european_curve",
    "first_yield_load",
    "frey_curvature",
    "lever_arm",
    "secant_formula",
    "straightening_moment",
    "straightening_stresses",
    "tangent_modulus",
    "tangent_modulus_load",
]
