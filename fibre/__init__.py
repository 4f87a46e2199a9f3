"""What a column is: materials, sections, residual stresses, and the form of a solver's answer."""

from fibre.collapse import Collapse, LoadPath, Stop
from fibre.column import Column, Supports
from fibre.errors import InputError
from fibre.fibre_section import Fibres, FibreSection, Zone
from fibre.materials import Curve, Elastic, ElasticPlastic, Material, Plateau, RambergOsgood, Tabulated
from fibre.residual import Cooling, Lehigh, Linear, Residual, ResidualTable, Straightened
from fibre.sections import (
    Box,
    ISection,
    Polygon,
    Rectangle,
    Regions,
    Section,
    TSection,
    Tube,
    catalogue,
    catalogue_names,
)

__all__ = [
    "Box",
    "Collapse",
    "Column",
    "Cooling",
    "Curve",
    "Elastic",
    "ElasticPlastic",
    "FibreSection",
    "Fibres",
    "ISection",
    "InputError",
    "Lehigh",
    "Linear",
    "LoadPath",
    "Material",
    "Plateau",
    "Polygon",
    "RambergOsgood",
    "Rectangle",
    "Regions",
    "Residual",
    "ResidualTable",
    "Section",
    "Stop",
    "Straightened",
    "Supports",
    "TSection",
    "Tabulated",
    "Tube",
    "Zone",
    "catalogue",
    "catalogue_names",
]
