"""The rows of a study in memory, as arrays. They are read from the CSV's own lines, whether new or old."""

import csv
import operator
import sys

import numpy as np

from crosscheck.display.tally import Tally
from crosscheck.studies.rows import CONFIRMED, VERDICTS, Outcome

NUMBERS = tuple(
    name for name in Outcome._fields if name not in ("verdict", "reason", "stop", "warnings", "study", "kind")
)
_PICK_NUMBERS = operator.attrgetter(*NUMBERS)


class Records:
    """Room for `size` rows that have `keys` varied values each. The first `count` are filled."""

    def __init__(self, size: int, keys: int) -> None:
        self._keys = keys
        self.count = 0
        self.numbers = np.full((size, len(NUMBERS)), np.nan)
        self.verdict = np.full(size, "", dtype=object)
        self.reason = np.full(size, "", dtype=object)
        self.reasons, self.warnings = Tally(), Tally()

    def add(self, text: str) -> None:
        """Take whole lines. One that is no row raises `ValueError`."""
        for line in csv.reader(text.splitlines()):
            cells = line[self._keys :]
            if len(cells) != len(Outcome._fields):
                raise ValueError(f"a row has {len(line)} cells")
            row = Outcome(*cells)
            answered = row.fem_load or row.fem_load_factor or row.fem_carried
            if row.verdict not in VERDICTS or (row.verdict in CONFIRMED and not answered):
                raise ValueError(f"{row.verdict} is no verdict for this row")
            self.numbers[self.count] = [float(cell or "nan") for cell in _PICK_NUMBERS(row)]
            self.verdict[self.count] = sys.intern(row.verdict)
            if row.reason:
                self.reason[self.count] = sys.intern(row.reason)
                self.reasons.add(f"{row.verdict}: {row.reason}")
            for warning in filter(None, row.warnings.split(" | ")):
                self.warnings.add(warning)
            self.count += 1
