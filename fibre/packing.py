"""Making a kernel's records from plain numbers. It holds no numerics, so every solver may use it."""

import math
import struct
from collections.abc import Iterable
from itertools import starmap
from typing import Any

import numpy as np

from fibre.compiling import Records

_CODES = {"f8": "d", "i8": "q"}


class Packer:
    """Turns rows of numbers into records of one type, several times as fast as `numpy.array` does.

    A row is flat: a field that is an array takes as many numbers as it holds. Only the fields `up_to` one of
    them are given, and that one and the rest are 0.
    """

    def __init__(self, kind: np.dtype[Any], up_to: str | None = None) -> None:
        names = kind.names or ()
        given = [kind[name] for name in names[: names.index(up_to) if up_to else None]]
        codes = "".join(_CODES[field.base.str[1:]] * math.prod(field.shape) for field in given)
        self._kind, self._pack = kind, struct.Struct(f"={codes}{kind.itemsize - 8 * len(codes)}x").pack

    def __call__(self, rows: Iterable[Iterable[float]]) -> Records:
        return np.frombuffer(bytearray().join(starmap(self._pack, rows)), self._kind)
