"""The program as Bernard et al. (1973) describe it in §9.4, so that its error can be measured."""

import numpy as np

from fibre.classic.refinement import report
from fibre.classic.simulation import Setup, Subdivision, execute, make_plan
from fibre.collapse import Collapse, weakest
from fibre.column import Column, Supports
from fibre.compiling import Floats
from fibre.errors import InputError
from fibre.residual import RolledPattern
from fibre.sections import ISection, Tube

INTERVALS, STRIPS, SECTORS = 20, 10, 20
# The paper gives neither the step of its table nor that of the deflection. These add no error of note.
_TABLE_STEP, _STRIDE = 0.01, 0.02


def collapse_1973(column: Column) -> Collapse:
    """The load by 20 intervals of central differences, and 10 strips a plate or 20 sectors.

    The deflection at mid-length is the control, and a smooth law is read from a table by equation
    (9.3). Like the original, it takes pinned I sections without fillets and tubes. It gives no bound.
    """
    if column.supports is not Supports.PINNED_PINNED or column.zones:
        problem = "the 1973 program takes a pinned bar of one material"
        raise InputError("column.supports", problem, "use classic.collapse")
    x = np.linspace(0, 1, INTERVALS + 1)
    grid = np.column_stack([x, np.sin(np.pi * x), np.tile((0, 1 / INTERVALS, 0), (len(x), 1))])
    y, area, residual = _strips(column)
    # Sampled at the strips' centres, an unsymmetric pattern is slightly out of balance.
    residual = residual - np.polyval(np.polyfit(y, residual, 1, w=np.sqrt(area)), y)
    plan = make_plan(column.sides()[0], Subdivision(INTERVALS, STRIPS, _STRIDE), 20, 1.0)
    plan = plan._replace(by_deflection=float(column.bow != 0 or sum(column.eccentricity) != 0))
    setup = Setup(grid, np.column_stack([y, area, residual, np.zeros_like(y)]), plan)
    return weakest(report(execute(side, [setup], _TABLE_STEP)[0]) for side in column.sides())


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
