"""The collapse load of a metal column by three independent methods, with error bounds and a verdict.

It also has every name of `fibre`, which states the problem. The names are imported on first use, so that
the command line and the pytest plug-in start at once.
"""

import importlib
from typing import TYPE_CHECKING, Any

from crosscheck.name_clashes import watch_imports
from crosscheck.version import VERSION

if TYPE_CHECKING:
    from crosscheck import formulas
    from crosscheck.calibration import calibrate
    from crosscheck.cases import load_case
    from crosscheck.comparison import Comparison, Difference, FrameResult, Verdict, compare
    from crosscheck.interaction import interaction_curve
    from crosscheck.studies import column_curve, study
    from crosscheck.validation import validate
    from fibre import (
        Angle,
        Box,
        Brace,
        Channel,
        Collapse,
        Column,
        Cooling,
        Curve,
        Elastic,
        ElasticPlastic,
        Fibres,
        FibreSection,
        Frame,
        FrameCollapse,
        InputError,
        ISection,
        Lateral,
        Lehigh,
        Linear,
        Load,
        LoadPath,
        Loads,
        LocalBuckling,
        Material,
        Member,
        MemberLoad,
        ModeShape,
        Node,
        OtherSupports,
        Patch,
        Plateau,
        PointLoad,
        Polygon,
        QuadLinear,
        RambergOsgood,
        Rectangle,
        Regions,
        Residual,
        ResidualTable,
        Section,
        Spring,
        Stop,
        Straightened,
        Support,
        SupportPair,
        Supports,
        Tabulated,
        TSection,
        Tube,
        TwoStage,
        Welded,
        Zone,
        catalogue,
        catalogue_names,
    )

__version__ = VERSION
watch_imports()

_HOMES = {
    "Comparison": "crosscheck.comparison",
    "Difference": "crosscheck.comparison",
    "FrameResult": "crosscheck.comparison",
    "Verdict": "crosscheck.comparison",
    "calibrate": "crosscheck.calibration",
    "column_curve": "crosscheck.studies",
    "compare": "crosscheck.comparison",
    "interaction_curve": "crosscheck.interaction",
    "load_case": "crosscheck.cases",
    "study": "crosscheck.studies",
    "validate": "crosscheck.validation",
}

__all__ = [
    "Angle",
    "Box",
    "Brace",
    "Channel",
    "Collapse",
    "Column",
    "Comparison",
    "Cooling",
    "Curve",
    "Difference",
    "Elastic",
    "ElasticPlastic",
    "FibreSection",
    "Fibres",
    "Frame",
    "FrameCollapse",
    "FrameResult",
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
    "Verdict",
    "Welded",
    "Zone",
    "calibrate",
    "catalogue",
    "catalogue_names",
    "column_curve",
    "compare",
    "formulas",
    "interaction_curve",
    "load_case",
    "study",
    "validate",
]


def __getattr__(name: str) -> Any:
    if name == "formulas":
        return importlib.import_module("crosscheck.formulas")
    if name in __all__:
        return getattr(importlib.import_module(_HOMES.get(name, "fibre")), name)
    raise AttributeError(f"module 'crosscheck' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
