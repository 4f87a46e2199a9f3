"""Ways to fail that the solvers were not asked to follow. These estimates only decide whether to warn."""

import math
from collections.abc import Iterator
from dataclasses import replace

from crosscheck.formulas import CriticalLoad, euler_load, european_curve, greatest_moment, out_of_plane
from crosscheck.formulas.stability.constants import thin_walled_constants
from crosscheck.formulas.stability.critical_load import has_bending_loads
from crosscheck.formulas.stability.estimates import out_of_plane_multiple
from fibre import Collapse, Column, InputError, taper

_NO_CAPACITY = "so the in-plane load is no capacity"
_REMEDY = f"{_NO_CAPACITY}. Add [lateral] to solve it in space; or if it is held, set column.held_laterally = true."
_EQUAL = 0.01  # Loads or second moments within this share of one another are equal, and such a product is none.
_NEAR = 4.0  # A mode at this multiple of the loads has a slenderness of 0.5, at which curve b takes off a tenth.


def other_failures(column: Column, result: Collapse) -> Iterator[str]:
    """Warnings that the member leaves its plane before the load in `result`."""
    if not (column.lateral or column.held_laterally):
        try:
            yield from (_taper_out_of_plane if column.end_section else _out_of_plane)(column, result)
        except InputError as error:
            yield f"Buckling out of the plane was not checked, because {error.problem}."


def _taper_out_of_plane(column: Column, result: Collapse) -> Iterator[str]:
    """No solver takes a taper in space, so a uniform member with the smaller end's section stands for it."""
    uniform = replace(column, section=taper.smaller(column.section, column.end_section), end_section=None)
    if any(_out_of_plane(uniform, result)):
        yield (
            f"Unless it is held, the member may leave its plane first, {_NO_CAPACITY}. "
            "A taper is solved only in its plane. If it is held, set column.held_laterally = true."
        )


def _out_of_plane(column: Column, result: Collapse) -> Iterator[str]:
    lateral, product = column.section.lateral_moments()
    if abs(product) > _EQUAL * math.sqrt(lateral * column.section.inertia):
        yield f"The axis of bending is not principal: unless held, the column also bends sideways, {_REMEDY}"
    if result.load is None:
        return
    factor = result.load / column.squash_load if result.load_factor is None else result.load_factor
    critical, twists = None, _bending_can_twist(column)
    if twists and factor and not column.growing_loads.held:  # All the loads grow, so one mode answers both questions.
        critical = out_of_plane(column)
        multiple = critical.load_factor / factor if critical else math.inf
    else:
        multiple = out_of_plane_multiple(column, factor, bending=twists)
    # A mode that is no lower than the one in the plane, as in a square tube, is no other way to fail.
    in_plane = euler_load(column) / result.load if result.load > 0 else math.inf
    if multiple >= (1 - _EQUAL) * in_plane:
        return
    is_near = multiple < _NEAR or _is_weaker_sideways(column, result.load, multiple)
    if is_near and (critical := critical or out_of_plane(column)):
        yield f"Unless it is held, {_how_it_buckles(column, critical, factor)}, {_REMEDY}"


def _bending_can_twist(column: Column) -> bool:
    """Not about the weaker axis of a section whose shear centre is its centroid, unless loads stand above it."""
    section, loads = thin_walled_constants(column.section), column.loads
    raised = loads is not None and any(each.height > 0 for each in loads.sets)
    centred = not (section.centre_y or section.centre_z or section.product)
    return raised or not centred or section.lateral_inertia < (1 - _EQUAL) * section.inertia


def _is_weaker_sideways(column: Column, load: float, multiple: float) -> bool:
    """Whether curve b gives a centred column less about its weaker axis, which it can far below the critical load."""
    section = column.section
    if any(column.eccentricity) or has_bending_loads(column) or section.lateral_moments()[0] >= section.inertia:
        return False
    reduction = european_curve(math.sqrt(column.squash_load / (multiple * load)), "b")
    return reduction < min(load / column.squash_load, 1.0)  # A stub that hardens exceeds A·fy about either axis.


def _how_it_buckles(column: Column, critical: CriticalLoad, factor: float) -> str:
    if not critical.load_factor:
        if column.loads and column.loads.held and out_of_plane_multiple(column, 0.0) > 0:
            return "the member buckles sideways first, under the held loads alone"
        return "the member swings sideways first: springs and braces along y do not hold it along z"
    sizes = [f"{critical.load / 1e3:.4g} kN"] if critical.load > 0 else []
    if any(column.eccentricity) or has_bending_loads(column):
        sizes.append(f"{greatest_moment(column, critical.load_factor) / 1e6:.4g} kN·m")
    load = " and ".join(sizes)
    if column.loads:
        load = f"a load factor of {critical.load_factor:.4g} ({load})"
    ratio = critical.load_factor / factor
    does, may = ("twists", "may twist") if critical.mode == "torsional" else ("buckles sideways", "may buckle sideways")
    mode = f"Its elastic {critical.mode} mode comes at {load}, {ratio:.2f} times the answer in the plane"
    if ratio < 1:
        return f"the member {does} first. {mode}"
    return f"the member {may} first. {mode}. Any bow or yielding lowers that"
