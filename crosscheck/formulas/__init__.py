"""The third method: closed forms. They never call a solver."""

from crosscheck.formulas import plastic_design, plates, sheeting
from crosscheck.formulas.assumed import assumptions
from crosscheck.formulas.elastic import ayrton_perry, euler_load, first_yield_load, lever_arm, secant_formula
from crosscheck.formulas.estimate import Estimate, design_estimate, estimate_applies
from crosscheck.formulas.european import (
    Criterion,
    end_section_yield,
    equivalent_eccentricity,
    european_curve,
    failure_criteria,
    fibre_stress,
    imperfection,
    switch_eccentricity,
    tension_yield,
)
from crosscheck.formulas.frey import frey_curvature, straightening_moment, straightening_stresses
from crosscheck.formulas.inelastic import (
    plateau_modulus,
    reduced_modulus,
    reduced_modulus_load,
    tangent_modulus,
    tangent_modulus_load,
)
from crosscheck.formulas.plastic import plastic_axis, plastic_limit, plastic_modulus
from crosscheck.formulas.rules import (
    beam_curves,
    design_notes,
    design_rules,
    lateral_slenderness,
    lateral_torsional_curve,
)
from crosscheck.formulas.stability import CriticalLoad, buckling_loads, critical_moment, out_of_plane, torsional_load
from crosscheck.formulas.stability.moments import greatest_moment
from crosscheck.formulas.standards import (
    aisc_curve,
    choose_curve,
    design_curves,
    en1993_1_4_curve,
    en1993_curve,
    en1999_curve,
    ssrc_curve,
)

__all__ = [
    "Criterion",
    "CriticalLoad",
    "Estimate",
    "aisc_curve",
    "assumptions",
    "ayrton_perry",
    "beam_curves",
    "buckling_loads",
    "choose_curve",
    "critical_moment",
    "design_curves",
    "design_estimate",
    "design_notes",
    "design_rules",
    "en1993_1_4_curve",
    "en1993_curve",
    "en1999_curve",
    "end_section_yield",
    "equivalent_eccentricity",
    "estimate_applies",
    "euler_load",
    "european_curve",
    "failure_criteria",
    "fibre_stress",
    "first_yield_load",
    "frey_curvature",
    "greatest_moment",
    "imperfection",
    "lateral_slenderness",
    "lateral_torsional_curve",
    "lever_arm",
    "out_of_plane",
    "plastic_axis",
    "plastic_design",
    "plastic_limit",
    "plastic_modulus",
    "plateau_modulus",
    "plates",
    "reduced_modulus",
    "reduced_modulus_load",
    "secant_formula",
    "sheeting",
    "ssrc_curve",
    "straightening_moment",
    "straightening_stresses",
    "switch_eccentricity",
    "tangent_modulus",
    "tangent_modulus_load",
    "tension_yield",
    "torsional_load",
]
