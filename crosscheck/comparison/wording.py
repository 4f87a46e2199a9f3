"""Numbers and phrases that every view of a run words alike."""

from crosscheck.display.text import percent, printable
from crosscheck.display.units import Units
from fibre import Collapse, Loads, Section
from fibre.frame import FrameCollapse
from fibre.loads import acting

_LEAST_BOUND = 1e-6  # A smaller one would print as 0.


def factor(value: float | None) -> str:
    """A load factor to six figures."""
    return "none" if value is None else f"{value:#.6g}".rstrip(".")


def bound(error: float | None) -> str:
    """A relative error bound, as in "± 0.05 %"."""
    return "" if error is None else "± " + percent(max(error, _LEAST_BOUND), sign="")


def fraction(offset: float, length: float) -> str:
    """A bow or a sway, as in "-L/1000"."""
    return f"{'-' * (offset < 0)}L/{length / abs(offset):.5g}" if offset else "0"


def force_number(load: float, units: Units) -> str:
    """A force without its unit, to six figures or to two decimals."""
    shown = units.force.of(load) + 0.0
    return f"{shown:.2f}" if 100 <= abs(shown) < 1e9 else f"{shown:.6g}"


def section_in_words(section: Section, end: Section | None) -> str:
    """A section, and the one to which it tapers."""
    return printable(section.description + (f", tapering to {end.description}" if end else ""))


def capacity_in_words(result: Collapse | FrameCollapse) -> str:
    """An answer in a sentence."""
    if result.carried is not None:
        return f"only {100 * result.carried:.3g} % of the held loads"
    return (
        f"a load factor of {result.load_factor:.4g}" if result.load_factor else f"{(result.capacity or 0) / 1e3:.4g} kN"
    )


def held_collapse(carried: float) -> str:
    """The sentence for held loads of which only this share is carried."""
    return f"the held loads alone bring collapse, at {100 * carried:.4g} % of their value."


def loads_in_words(loads: Loads, units: Units) -> str:
    """One set of a member's loads, without those that it holds."""
    words = []
    for _, kind, given in acting(loads):
        unit = getattr(units, kind.quantity)
        if kind.form == "points":
            points = [f"{unit.text(value)} at {at:.4g}·L" for at, value in given]
            words += points if len(points) <= 3 else [f"{len(points)} point loads"]
        else:
            value = f"{unit.number(given[0])} and {unit.text(given[1])}" if kind.form == "ends" else unit.text(given)
            words.append(f"{kind.symbol} = {value}")
    return ", ".join(words + [f"at a height of {units.length.text(loads.height)}"] * bool(loads.height))
