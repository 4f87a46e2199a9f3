"""Stress-strain laws.

A law states first loading only, the same in tension and compression. Unloading is elastic, and
hardening is isotropic: a fibre yields again, either way, at the largest stress that it has carried.
Each solver turns a law into a stress update of its own.
"""

from fibre.materials.base import PROOF_STRAIN, Material
from fibre.materials.curve import Curve, SecondStage
from fibre.materials.laws import Elastic, ElasticPlastic, Plateau, QuadLinear, RambergOsgood, TwoStage
from fibre.materials.tabulated import Tabulated

__all__ = [
    "PROOF_STRAIN",
    "Curve",
    "Elastic",
    "ElasticPlastic",
    "Material",
    "Plateau",
    "QuadLinear",
    "RambergOsgood",
    "SecondStage",
    "Tabulated",
    "TwoStage",
]
