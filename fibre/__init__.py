"""The problem and the form of its answer: materials, sections, residual stresses, loads, columns and frames."""

from fibre.collapse import Collapse, LoadPath, Stop
from fibre.column import Column
from fibre.errors import InputError
from fibre.fibre_section import Fibres, FibreSection, Patch, Zone
from fibre.frame import Frame, FrameCollapse, Load, Member, MemberLoad, ModeShape, Node, PointLoad, Spring, Support
from fibre.loads import Loads
from fibre.local_buckling import LocalBuckling
from fibre.materials import (
    Curve,
    Elastic,
    ElasticPlastic,
    Material,
    Plateau,
    QuadLinear,
    RambergOsgood,
    Tabulated,
    TwoStage,
)
from fibre.residual import Cooling, Lehigh, Linear, Residual, ResidualTable, Straightened, Welded
from fibre.restraints import Brace, Lateral, OtherSupports, SupportPair, Supports
from fibre.sections import (
    Angle,
    Box,
    Channel,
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
    "Angle",
    "Box",
    "Brace",
    "Channel",
    "Collapse",
    "Column",
    "Cooling",
    "Curve",
    "Elastic",
    "ElasticPlastic",
    "FibreSection",
    "Fibres",
    "Frame",
    "FrameCollapse",
    "ISection",
    "InputError",
    "Lateral",
    "Lehigh",
    "Linear",
    "Load",
    "LoadPath",
    "Loads",
    "LocalBuckling",
    "Material",
    "Member",
    "MemberLoad",
    "ModeShape",
    "Node",
    "OtherSupports",
    "Patch",
    "Plateau",
    "PointLoad",
    "Polygon",
    "QuadLinear",
    "RambergOsgood",
    "Rectangle",
    "Regions",
    "Residual",
    "ResidualTable",
    "Section",
    "Spring",
    "Stop",
    "Straightened",
    "Support",
    "SupportPair",
    "Supports",
    "TSection",
    "Tabulated",
    "Tube",
    "TwoStage",
    "Welded",
    "Zone",
    "catalogue",
    "catalogue_names",
]
