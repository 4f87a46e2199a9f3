"""Making a kernel's records from named numbers."""

import math
import struct
from collections.abc import Iterable, Sequence
from operator import itemgetter
from typing import Any

import numpy as np

from fibre.runtime.compiling import Records

_CODES = {"f8": "d", "i8": "q"}


class Packer:
    """Makes records of one type, several times as fast as `numpy.array` does.

    Only the fields before `up_to` are given. That one and the rest are 0.
    """

    def __init__(self, kind: np.dtype[Any], up_to: str | None = None) -> None:
        names = kind.names or ()
        names = names[: names.index(up_to) if up_to else None]
        codes = "".join(_CODES[kind[name].base.str[1:]] * math.prod(kind[name].shape) for name in names)
        self._kind, self._pick = kind, itemgetter(*names)
        self._arrays = [index for index, name in enumerate(names) if kind[name].shape][::-1]
        self.in_order = struct.Struct(
            f"={codes}{kind.itemsize - 8 * len(codes)}x"
        ).pack  # For a type made from a tuple.

    def row(self, **fields: float | Sequence[float]) -> bytes:
        """One record. Every field must be named, and no other. An array is given flat."""
        values = [*self._pick(fields)]
        if len(values) != len(fields):
            raise TypeError(f"one of {[*fields]} is no field of this record")
        for index in self._arrays:
            values[index : index + 1] = values[index]
        try:
            return self.in_order(*values)
        except struct.error:  # Comparing NumPy's numbers gives its own truth values, which are no integers.
            return self.in_order(*(bool(value) if isinstance(value, np.bool_) else value for value in values))

    def table(self, rows: Iterable[bytes]) -> Records:
        """The array of these records."""
        return np.frombuffer(bytearray().join(rows), self._kind)
