"""The keys of a frame's own tables. Those of a section, a material and a residual pattern are a column's."""

import math
import re
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator

from crosscheck.cases.schema import Keys, types_of
from crosscheck.cases.values import Bow, Count, Force, Length, LineLoad, Moment, Number, Spring, StrainLimit, Word
from fibre import InputError
from fibre.units import fraction_of_length

SUPPORTS = {"fixed": ("x", "y", "rotation"), "pinned": ("x", "y"), "roller": ("y",)}
SECTION_TABLES = ("section", "material", "residual")
_JOINTS = {"pin": 0.0, "pinned": 0.0, "rigid": math.inf, "inf": math.inf}


def _slope(value: object) -> object:
    fix = 'write "L/200", or "-L/200" for a lean towards -x'
    if isinstance(value, str):
        if (fraction := fraction_of_length(value)) is not None:
            return fraction
        if ratio := re.fullmatch(r"\s*([+-]?)(?:1|[hH])\s*[/:]\s*([\d.]+)\s*", value):
            fix = f'write "{ratio[1]}L/{ratio[2]}"'
    elif isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1:
        return value
    raise InputError("", f"{value!r} is no fraction of the height", fix)


def _joint(value: object) -> object:
    return _JOINTS.get(value.strip().lower(), value) if isinstance(value, str) else value


Slope = Annotated[float, BeforeValidator(_slope)]
Joint = Annotated[Spring, BeforeValidator(_joint)]


class Frame(Keys):
    sway: Slope | None = None
    signs: Word | None = None
    strain_limit: StrainLimit = None
    strain_length: Length | None = None


class Mode(Keys):
    number: Count = 1
    amplitude: Length


class MemberKeys(Keys):
    bow: Bow = None
    springs: tuple[Joint, Joint] | None = None
    rigid: bool | None = None


class NodeLoad(Keys):
    x: Force | None = None
    y: Force | None = None
    moment: Moment | None = None
    held: bool | None = None


class PointLoad(NodeLoad):
    at: Number


class MemberLoad(Keys):
    x: LineLoad | None = None
    y: LineLoad | None = None
    held: bool | None = None


class GroundSpring(Keys):
    x: LineLoad | None = None
    y: LineLoad | None = None
    rotation: Spring | None = None


# The keys that hold values, with their types. A [[load]] has those that `load_table` names.
TABLES: Mapping[str, Mapping[str, Any]] = {
    "frame": types_of(Frame),
    "member": types_of(MemberKeys),
    "load": types_of(NodeLoad),
    "member load": types_of(MemberLoad),
    "point load": types_of(PointLoad),
    "mode": types_of(Mode),
    "spring": types_of(GroundSpring),
}


def load_table(table: Mapping[str, Any]) -> str:
    """Which of the `TABLES` a [[load]] is."""
    return "load" if "member" not in table else "point load" if "at" in table else "member load"
