"""Laws and plane sections, as every script states them."""

from collections.abc import Iterator, Sequence
from typing import Any

from crosscheck.exporting.spelling import number, numbers
from fibre import Column, FibreSection, InputError, Material, Member
from fibre.fibre_section import Band
from fibre.local_buckling import AveragedLimit
from fibre.thresholds import DEFINITE_FALL

# OpenSees does not look for bifurcations, so what is straight is given this fraction of its length as a bow.
SEED_BOW = 1e-8
SHARP, SHARPEST = 64, 10**7  # A seed bow yields through its depth within steps this much finer than the usual.
CROWDING = 0.95  # Where a hinge may form, elements are a twentieth of their mean length.
SMALL_SHARE = 1e-4  # Of the squash load, as a sum of loads: elastic and stable in any real structure.
FIRST_LOAD = 0.25
PLANE_FIBRES = 128
_TAPER_STEPS = 8  # The dimensions are straight anyway. A centroid or a residual stress is then so to 1e-3.


def sections_of(member: Column | Member) -> list[FibreSection]:
    """Its one section, or those of a taper at equal distances, between which a script goes in straight lines."""
    sections = [member.section_at(step / _TAPER_STEPS) for step in range(1 + _TAPER_STEPS * bool(member.end_section))]
    forms = {
        tuple((band.part.name, band.material, *(bool(p[4]) for p in band.part.pieces)) for band in each.bands)
        for each in sections
    }
    if len(forms) > 1:
        problem = "the taper's ends have different parts, such as a fillet at one only, so a script cannot blend them"
        raise InputError("section", problem, "give each dimension a value above 0 at both ends")
    return sections


def materials_of(sections: Sequence[FibreSection]) -> list[Material]:
    """Each material once, in the order of the script's LAWS."""
    return list(dict.fromkeys(material for section in sections for material in section.materials))


def averaged_values(limits: Sequence[AveragedLimit | None]) -> dict[str, Any]:
    """Each member's limit on its mean strain, if any has one."""
    words = [f"({number(each.strain)}, {number(each.length)}, {each.tension})" if each else "None" for each in limits]
    return {"averaged": f"[{', '.join(words)}]" if any(limits) else None}


def law_values(materials: Sequence[Material], strain_limit: float) -> dict[str, Any]:
    """The laws, and what they mean for the search for a maximum."""
    return {
        "laws": [list(_law(material)) for material in materials],
        "strain_limit": number(strain_limit),
        "averaged": None,
        "has_plateau": any(material.has_plateau for material in materials),
        "plateau_end": number(min(material.stiffens_at for material in materials)),
        "definite_fall": DEFINITE_FALL,
        "mechanism": None if any(material.hardens for material in materials) else "analysis",
    }


def plane_values(sections: Sequence[FibreSection], strain_limit: float, fibres: int | None) -> dict[str, Any]:
    """The laws and the sections, which the script cuts into strips."""
    materials = materials_of(sections)
    described = [_section(each, materials) for each in sections]
    values = {"sections": described, "fibres": fibres or PLANE_FIBRES, "in_space": False}
    return law_values(materials, strain_limit) | values


def _section(section: FibreSection, materials: list[Material]) -> dict[str, Any]:
    shape, parts = section.section, list(dict.fromkeys(band.part for band in section.bands))
    return {
        "description": ascii(shape.description.replace("×", "x")),
        "faces": numbers((shape.bottom, shape.top)),
        "parts": [(ascii(part.name), [numbers(p if p[4] else p[:4]) for p in part.pieces]) for part in parts],
        "bands": [_band(band, parts.index(band.part), materials) for band in section.bands],
    }


def _law(material: Material) -> Iterator[str]:
    curve = material.curve
    yield f"E={number(material.E)},"
    yield f"fy={number(material.fy)},"
    yield "corners=["
    yield from (f"    {numbers(corner)}," for corner in curve.corners)
    yield "],"
    keys = ["slope"] * bool(curve.slope) + ["coefficient", "scale", "exponent"] * bool(curve.coefficient)
    yield from (f"{key}={number(getattr(curve, key))}," for key in keys)
    if curve.second:
        yield f"second={numbers(curve.second)},"


def _band(band: Band, part: int, materials: list[Material]) -> str:
    layer = band.layer
    text = f"part={part}, law={materials.index(band.material)}, "
    text += f"levels={numbers(layer[:2])}, stresses={numbers(layer[2:4])}"
    if layer.spread or layer.share != 1:
        text += f", spread={number(layer.spread)}, share={number(layer.share)}"
    return text
