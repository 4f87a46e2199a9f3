"""The units in which results are shown. Everything is computed, and written to JSON, in N and mm."""

import math
from enum import StrEnum
from typing import Any, NamedTuple

_INCH = 25.4  # mm, exactly.
_KIP = 4448.2216152605  # N, exactly: 1000 pounds of 0.45359237 kg, at 9.80665 m/s².


class Unit(NamedTuple):
    """A unit's `symbol`, and its `size` in N and mm."""

    symbol: str
    size: float

    def of(self, value: Any) -> Any:
        """A number or an array in N and mm, in this unit."""
        return value / self.size

    def number(self, value: float, figures: int = 6) -> str:
        """The value in this unit, without the symbol. It has an exponent only if it is very large or small."""
        shown = value / self.size + 0.0
        return f"{shown:.0f}" if 10**figures - 0.5 <= abs(shown) < 1e7 else f"{shown:.{figures}g}"

    def rounded(self, value: float, largest: float, figures: int = 4) -> str:
        """The value with as many decimals as give the `largest` of its column so many figures."""
        decimals = max(0, figures - 1 - math.floor(math.log10(largest / self.size))) if largest else 0
        return f"{round(value / self.size, decimals) + 0.0:.{decimals}f}"

    def text(self, value: float, figures: int = 6) -> str:
        """The value with the symbol, as in "12.5 kN"."""
        return f"{self.number(value, figures)} {self.symbol}".rstrip()

    def label(self, name: str) -> str:
        """The title of a column or an axis, as in "load (kN)"."""
        return f"{name} ({self.symbol})" if self.symbol else name


PLAIN = Unit("", 1.0)


class Units(StrEnum):
    """`si` shows kN, mm and MPa, and `us` shows kip, inch and ksi."""

    SI = "si"
    US = "us"

    @classmethod
    def _missing_(cls, value: object) -> "Units":
        from fibre import InputError

        raise InputError("units", f'"{value}" is not known', 'write "si" or "us"')

    @property
    def force(self) -> Unit:
        """kN or kip."""
        return self._either(Unit("kN", 1e3), Unit("kip", _KIP))

    @property
    def length(self) -> Unit:
        """mm or inch."""
        return self._either(Unit("mm", 1.0), Unit("in", _INCH))

    @property
    def stress(self) -> Unit:
        """MPa or ksi."""
        return self._either(Unit("MPa", 1.0), Unit("ksi", _KIP / _INCH**2))

    @property
    def moment(self) -> Unit:
        """kN·m or kip·in."""
        return self._either(Unit("kN·m", 1e6), Unit("kip·in", _KIP * _INCH))

    @property
    def line_load(self) -> Unit:
        """A load on each length of a member."""
        return self._either(Unit("kN/m", 1.0), Unit("kip/in", _KIP / _INCH))

    @property
    def stiffness(self) -> Unit:
        """The force of a spring for each length by which it moves."""
        return self._either(Unit("kN/mm", 1e3), Unit("kip/in", _KIP / _INCH))

    @property
    def spring(self) -> Unit:
        """The moment of a spring for each radian by which it turns."""
        return Unit(f"{self.moment.symbol}/rad", self.moment.size)

    def length_to(self, power: int) -> Unit:
        """A power of the length, from 2 for an area to 6 for a warping constant."""
        return Unit(self.length.symbol + "²³⁴⁵⁶"[power - 2], self.length.size**power)

    def _either(self, si: Unit, us: Unit) -> Unit:
        return us if self is Units.US else si
