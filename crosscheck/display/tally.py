"""Counting the messages of many cases."""

import re
from collections import Counter

_NUMBER = re.compile(r"[-+]?\d+\.?\d*(?:e[-+]?\d+)?")
_MOST_KINDS = 200  # Of messages. More would only fill the memory.


class Tally:
    """Counts of messages. Those that differ only in their numbers are one kind, shown by its first."""

    def __init__(self) -> None:
        self._first: dict[str, str] = {}
        self.counts: Counter[str] = Counter()

    def add(self, message: str) -> None:
        kind = _NUMBER.sub("", message)
        known = kind in self._first or len(self._first) < _MOST_KINDS
        self.counts[self._first.setdefault(kind, message) if known else "others: see the CSV"] += 1
