"""Moduli and stresses in another unit than MPa."""

import math
from collections.abc import Iterator

from crosscheck.cases.hints import offer
from fibre import Column, Elastic, ElasticPlastic, FibreSection, Material, Plateau, ResidualTable, Tabulated

_UNITS = {
    "GPa": 1e3,
    "ksi": 6.894757,
    "Pa": 1e-6,
    "kPa": 1e-3,
    "psi": 6.894757e-3,
    "kN/cm2": 10.0,
    "kgf/cm2": 0.0980665,
}
_MODULI = (205_000, 70_000, 110_000)  # Steel, aluminium, and titanium or copper.
_NEAR = 0.15  # A unit is offered if it brings E within this share of one of those.
_STIFFNESSES = (40_000, 450_000)  # From magnesium to tungsten.
_LIGHT_METALS_BELOW = 100_000  # MPa. Aluminium has 70 GPa, and steel is stiffer than this up to 500 °C.
_ALUMINIUM = (68_000, 73_000)
_YIELD_STRAINS = (1 / 1700, 1 / 60)  # For steel, from 120 MPa. The highest grade in ksi is 100.
_STRONGEST = 2100  # MPa. Prestressing wire has less, and mild steel in kgf/cm² more.
_USUAL_YIELD_STRAIN = 1 / 600
_GREATEST_RESERVE = 4  # fu over fy. Annealed stainless steel has up to 3.
_LEAST_HARDENING = 1 / 20_000  # Of E. Steel's is about 1/50, so that a slope in GPa lies below this.
_LARGEST_HARDENING_RATIO = 0.2  # A slope below this many MPa is a share of E.
_LONGEST_PLATEAU = 0.1  # A real one ends before 0.04.
_LEAST_RESIDUAL = 1 / 100  # Of fy. A smaller stress, of at most 1 MPa, is a share of fy.


def stress_warnings(fibre_section: FibreSection) -> Iterator[str]:
    """Warnings on the materials and the residual stresses of a section."""
    base = fibre_section.material
    yield from (own := list(material_warnings(base)))
    for zone in fibre_section.zones:
        if zone.material and not own:
            yield from material_warnings(zone.material, "zone")
        yield from _fraction_for_stress("zone.residual", zone.residual, base.fy)
    if isinstance(fibre_section.residual, ResidualTable):
        largest = max((stress for _, stress in fibre_section.residual.points), key=abs)
        yield from _fraction_for_stress("residual.points", largest, base.fy)


def material_warnings(material: Material, table: str = "material") -> Iterator[str]:
    """Warnings on one law, whose keys stand in `table`."""
    modulus, fy = material.E, material.fy
    if not _STIFFNESSES[0] <= modulus <= _STIFFNESSES[1]:
        advice, modulus = _meant_modulus(material)
        yield f"{_read(material, table, 'E')}, which no metal has. {advice}"
    if modulus and not isinstance(material, Elastic) and not _is_strength(fy, modulus):
        yield f"{_read(material, table, 'fy')}, which is far from a structural metal's. {_meant_stress(fy, modulus)}"
    elif (fu := getattr(material, "fu", fy)) > _GREATEST_RESERVE * fy:
        units = [unit for unit, size in _UNITS.items() if fy < fu * size < _GREATEST_RESERVE * fy]
        advice = offer(fu, *units) if units else "A bare stress is in MPa."
        yield f"{table}.fu is read as {fu:g} MPa, which is {fu / fy:.3g} times fy. {advice}"
    if isinstance(material, ElasticPlastic | Plateau) and 0 < material.hardening < _LEAST_HARDENING * material.E:
        slope = material.hardening
        advice = f"If that share of E was meant, write {slope * material.E:.6g}."
        advice = advice if slope < _LARGEST_HARDENING_RATIO else offer(slope, "GPa")
        yield f"{table}.hardening is read as a slope of {slope:g} MPa. {advice}"
    if isinstance(material, Plateau) and (end := material.plateau_end) > _LONGEST_PLATEAU:
        yield f"{table}.plateau_end is read as a strain of {100 * end:g} %. {offer(end, '%')}"


def metal_warnings(column: Column) -> Iterator[str]:
    """A warning if the metal that is named has the other's modulus. Hot steel may have any, and a table is believed."""
    modulus = column.material.E
    read = f'material.metal is read as "{column.metal}", with E = {modulus:g} MPa'
    if column.metal == "aluminium" and modulus >= _LIGHT_METALS_BELOW:
        yield f"{read}. Aluminium has about 70000, and steel about 200000: one of the two keys is wrong."
    elif (
        column.metal in ("steel", "stainless")
        and _ALUMINIUM[0] <= modulus <= _ALUMINIUM[1]
        and not isinstance(column.material, Tabulated)
    ):
        yield f"{read}. That is aluminium's modulus: unless the steel is hot, one of the two keys is wrong."


def _read(material: Material, table: str, key: str) -> str:
    """A table's E and fy follow from its points, which are what the user wrote."""
    value = getattr(material, key)
    if isinstance(material, Tabulated):
        return f"{table}.points is read as a curve with {table}.{key} = {value:g} MPa"
    return f"{table}.{key} is read as {value:g} MPa"


def _is_strength(fy: float, modulus: float) -> bool:
    return _YIELD_STRAINS[0] < fy / modulus < _YIELD_STRAINS[1] and fy < _STRONGEST


def _meant_stress(fy: float, modulus: float) -> str:
    units = [unit for unit, size in _UNITS.items() if _is_strength(fy * size, modulus)]
    units.sort(key=lambda unit: (unit != "ksi", abs(math.log(fy * _UNITS[unit] / modulus / _USUAL_YIELD_STRAIN))))
    return offer(fy, *units) if units else "A bare stress is in MPa."


def _meant_modulus(material: Material) -> tuple[str, float]:
    """The advice, and the modulus in MPa that was probably meant: 0 if there is no telling."""
    if material.E < _STIFFNESSES[0] <= material.fy <= _STIFFNESSES[1] and _is_strength(material.E, material.fy):
        return "E and fy seem to have changed places.", 0.0
    sizes = _UNITS | {"Mpsi": 6894.757} | ({"%": 100.0} if isinstance(material, Tabulated) else {})
    gap, unit = min(
        (abs(math.log(material.E * size / usual)), unit) for unit, size in sizes.items() for usual in _MODULI
    )
    if not isinstance(material, Tabulated):
        advice = offer(material.E, unit) if gap < _NEAR else "A bare modulus is in MPa: steel has 210000."
    elif gap >= _NEAR:
        advice = "Each point is [strain, stress], with the strain as a fraction and the stress in MPa."
    elif unit == "%":
        advice = 'If its strains are in per cent, write each like "0.2 %".'
    else:
        advice = f'If its stresses are in {unit}, write each like "{material.points[0][1]:g} {unit}".'
    return advice, material.E * sizes[unit] * (gap < _NEAR)


def _fraction_for_stress(key: str, stress: float, fy: float) -> Iterator[str]:
    if 0 < abs(stress) <= min(1, _LEAST_RESIDUAL * fy):
        yield f"{key} is read as {stress:g} MPa. If that share of fy was meant, write {stress * fy:.4g}."
