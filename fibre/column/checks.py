"""Refusing a member that cannot be what was meant."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fibre.errors import InputError, require_pair
from fibre.loads import Loads, components
from fibre.restraints import Brace, Lateral, SupportPair

METALS = ("steel", "stainless", "aluminium")
FABRICATIONS = ("rolled", "welded", "hot-finished", "cold-formed")


def require_loads_carried(
    growing: Loads, supports: SupportPair, braces: Sequence[Brace], lateral: Lateral | None
) -> None:
    """Refuse a moment on a fixed end, and loads that all go straight into supports. `braces` are those that hold y."""
    for table, loads in zip(("loads", "loads.held"), growing.sets, strict=False):
        _require_free_to_turn(f"{table}.moments", loads.moments, supports.fixed)
        if lateral:
            clamped = [end == "clamped" for end in lateral.ends]
            _require_free_to_turn(f"{table}.lateral_moments", loads.lateral_moments, clamped)
        elif key := next((each.key for each in components(loads) if each.kind.effect == "lateral"), None):
            raise InputError(f"{table}.{key}", "these bend the member out of its plane", "add a [lateral] table")
    supported = {0.0, 0.0 if supports.sways else 1.0, *(brace.at for brace in braces if brace.stiffness == math.inf)}
    if not replace(growing, points=[point for point in growing.points if point[0] not in supported]).acts:
        problem = "no load grows: each is 0, is held, or goes straight into a support"
        raise InputError("loads.axial", problem, "give the member at least one load that is not held")


def one_of(key: str, word: str | None, known: Sequence[str]) -> str | None:
    """The word in its usual spelling."""
    plain = word and word.strip().lower().replace("aluminum", "aluminium")
    if plain is not None and plain not in known:
        raise InputError(key, f'"{word}" is not known', "use one of " + ", ".join(known))
    return plain


def end_eccentricities(given: float | Sequence[float], supports: SupportPair) -> tuple[float, float]:
    """One for each end. A single number goes to every end that can turn."""
    if isinstance(given, (tuple, np.ndarray, Sequence)):
        pair = list(given)
    else:
        pair = [0.0 if fixed and not all(supports.fixed) else given for fixed in supports.fixed]
    if len(pair) != 2:
        raise InputError("eccentricity", f"a column has 2 ends, not {len(pair)}", "write [e1, e2], or one number")
    _require_free_to_turn("eccentricity", pair, supports.fixed)
    return float(pair[0]), float(pair[1])


def _require_free_to_turn(key: str, values: Sequence[float], fixed: Sequence[bool]) -> None:
    require_pair(key, values, "one for each end")
    for end in 1, 2:
        if fixed[end - 1] and values[end - 1]:
            raise InputError(key, f"end {end} is fixed, so its support would take the moment", f"give 0 at end {end}")
