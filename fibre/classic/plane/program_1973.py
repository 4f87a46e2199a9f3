"""The program as Bernard et al. (1973) describe it in §9.4, so that its error can be measured."""

import numpy as np

from fibre.classic.plane.candidates import end_of, report
from fibre.classic.plane.column import column_problem
from fibre.classic.plane.grid import central_differences
from fibre.classic.plane.kernel.strips import BAND
from fibre.classic.plane.law_tables import law_tables
from fibre.classic.plane.problem import Kinematics
from fibre.classic.plane.simulation import Series, Subdivision, mesh_of, simulate
from fibre.collapse import Collapse, weakest
from fibre.column import Column, Supports
from fibre.errors import InputError
from fibre.residual import RolledPattern
from fibre.runtime.compiling import Floats, Records
from fibre.sections import ISection, Tube

INTERVALS, STRIPS, SECTORS = 20, 10, 20
# The paper gives neither the step of its table nor that of the deflection. These add no error of note.
_TABLE_STEP, _STRIDE = 0.01, 0.02
_ITERATIONS = 20


def collapse_1973(column: Column) -> Collapse:
    """The load by 20 intervals of central differences, and 10 strips a plate or 20 sectors.

    A smooth law is read from a table by equation (9.3). Like the original, it takes pinned I sections
    without fillets and tubes. It gives no bound.
    """
    if column.supports is not Supports.PINNED_PINNED or column.zones or not column.is_plain:
        problem = "the 1973 program takes a pinned bar of one material, under an end load alone"
        raise InputError("column.supports", problem, "use classic.collapse")
    y, area, residual = _strips(column)
    # Sampled at the strips' centres, an unsymmetric pattern is slightly out of balance.
    residual = residual - np.polyval(np.polyfit(y, residual, 1, w=np.sqrt(area)), y)
    fibres = np.zeros(len(y), BAND)
    fibres["low"] = fibres["high"] = y / column.section.gyration
    fibres["stress_low"] = fibres["stress_high"] = residual / column.material.fy
    fibres["weight"] = area / column.section.area
    return weakest(_simulate(side, fibres) for side in column.sides())


def _simulate(column: Column, fibres: Records) -> Collapse:
    problem, material = column_problem(column, Kinematics.SMALL_ROTATION, _TABLE_STEP), column.material
    laws = law_tables((material,), material.fy / material.E, column.point_limit, 0.0, _TABLE_STEP)
    problem.sections.cut.profiles["stop_band"] = len(fibres)
    sections = problem.sections._replace(cut=problem.sections.cut._replace(bands=fibres))
    problem = problem._replace(sections=sections, laws=laws)
    mesh = mesh_of(problem, Subdivision(INTERVALS, STRIPS, _STRIDE))
    (simulation,) = simulate(problem, Series([mesh], central_differences(INTERVALS)), _ITERATIONS)
    return report(end_of(simulation))


def _strips(column: Column) -> Floats:
    section, pattern = column.section, column.residual
    if isinstance(section, Tube) and not section.bore_offset and pattern is None:
        y = (section.d - section.t) / 2 * np.cos(2 * np.pi * (np.arange(SECTORS) + 0.5) / SECTORS)
        return np.array([y, np.full(SECTORS, section.area / SECTORS), np.zeros(SECTORS)])
    if not isinstance(section, ISection) or section.r or not isinstance(pattern, RolledPattern | None):
        problem = "the 1973 program takes a plain tube, or an I section without fillets and with a named pattern"
        raise InputError("section", problem, "use classic.collapse")
    u = (2 * np.arange(STRIPS) + 1) / STRIPS - 1
    lines = pattern.plates(section, column.material) if pattern else ([(0.0, 0.0)],) * 2
    flange, web = (column.material.fy * np.interp(u, *np.array(line).T) for line in lines)
    if section.axis == "weak":
        levels = [u * section.b / 2, u * section.b / 2, 0 * u]
    else:
        lever = np.full(STRIPS, (section.h - section.tf) / 2)
        levels = [lever, -lever, u * section.web_depth / 2]
    areas = np.repeat([section.b * section.tf] * 2 + [section.web_depth * section.tw], STRIPS) / STRIPS
    return np.array([np.concatenate(levels), areas, np.concatenate([flange, flange, web])])
