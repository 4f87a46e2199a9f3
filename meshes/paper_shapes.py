"""The sections of the papers, as plain shapes and as the meshes in `meshes/papers`."""

import functools
from dataclasses import replace
from pathlib import Path

from fibre import ISection, Rectangle, Regions, Section, Tube, catalogue
from meshes.reading import read_section

FOLDER = Path(__file__).with_name("papers")


def paper_shapes() -> dict[str, Section]:
    """The plain shapes, by the stem of their files. Each bends about its weak axis."""
    ipe, hea = catalogue("IPE 160"), catalogue("HEA 200")
    return {
        # Frey (1969) left the fillets out.
        "frey-ipe160": replace(ipe, r=0.0),
        "frey-ipe160-fillets": ipe,
        "frey-hea200": replace(hea, r=0.0),
        "frey-hea200-fillets": hea,
        # Bernard (1973), table 6.
        "bernard-france-i": ISection(140, 140, 10, 10),
        "bernard-sweden-i": ISection(100, 100, 7, 10),
        "bernard-switzerland-i": ISection(215.9, 101.6, 7.94, 11.11),
        "bernard-belgium-tube": Tube(95, 4),
        "bernard-italy-tube": Tube(80, 4),
        "bernard-norway-tube": Tube(90, 4.5),
        "bernard-switzerland-tube": Tube(90, 5),
        # Anslijn, Mas and Massonnet (1964).
        "anslijn-stub": Rectangle(h=15, b=20),
    }


def paper_sections() -> dict[str, tuple[Section, Regions]]:
    """Each plain shape, and the section read from its mesh. This does not need gmsh."""
    return {name: (shape, _meshed(name)) for name, shape in paper_shapes().items()}


@functools.cache
def _meshed(name: str) -> Regions:
    return read_section(FOLDER / f"{name}.msh")
