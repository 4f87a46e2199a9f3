"""A problem as an OpenSeesPy script, which needs nothing from this package."""

import math
from collections.abc import Iterator
from types import ModuleType

import jinja2

import fem
from crosscheck.cases.suspect_inputs import input_warnings
from crosscheck.cases.suspect_inputs.frames import frame_warnings
from crosscheck.exporting.frames import frame_values
from crosscheck.exporting.members import member_values
from crosscheck.exporting.sections import materials_of
from crosscheck.exporting.space import space_values
from crosscheck.version import VERSION
from fibre import Column, Frame, InputError
from fibre.frame.signs import with_weakest_signs

_MOST_FIBRES = 20_000  # A script in space lists every one.
_ROUND_KNEE = 5  # From this exponent up, the rule for unloading changes a load by a few tenths of a per cent at most.


def opensees_script(column: Column | Frame, *, fibres: int | None = None) -> str:
    """A script whose last line of output is the collapse load in N, or the load factor of a member or frame.

    `fibres` is about how many a section gets. A plane script cuts its own, so that is only its default. A script
    for a member in space holds a table of them. What OpenSeesPy cannot model is refused with an `InputError`.
    """
    if fibres is not None and not 4 <= fibres <= _MOST_FIBRES:
        raise InputError("fibres", f"{fibres} is out of range", f"give from 4 to {_MOST_FIBRES}")
    if isinstance(column, Frame):
        signed = with_weakest_signs(column, fem.collapse)[0] if column.signs == "weakest" else column
        template, values = "frame", frame_values(signed, fibres)
    elif column.lateral:
        template, values = "space", space_values(column, fibres)
    else:
        template, values = "member", member_values(column, fibres)
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("crosscheck.exporting"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    return templates.get_template(f"{template}.py.jinja").render(values, version=VERSION, name=ascii(column.name))


def case_warnings(case: Column | Frame) -> list[str]:
    """The warnings on a case's input."""
    return frame_warnings(case) if isinstance(case, Frame) else input_warnings(case)


def export_warnings(case: Column | Frame) -> Iterator[str]:
    """Those, and where its script is known to differ from it."""
    sections = [member.section for member in case.deformable] if isinstance(case, Frame) else [case.fibre_section]
    yield from case_warnings(case)
    if any(getattr(material, "n", math.inf) < _ROUND_KNEE for material in materials_of(sections)):
        yield (
            f"With material.n below {_ROUND_KNEE}, the script's load may be up to about 2 % low: "
            "OpenSees's MultiLinear material yields again soon after its stress is reversed."
        )


def opensees_model(column: Column | Frame, *, fibres: int | None = None) -> ModuleType:
    """The script as a module in this process. It needs OpenSeesPy.

    `module.collapse(module.Settings(elements=32))` gives the load or load factor, what it is, and the bow.
    """
    module = ModuleType("opensees_column")
    exec(compile(opensees_script(column, fibres=fibres), module.__name__, "exec"), vars(module))
    return module
