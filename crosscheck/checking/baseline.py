"""Stored loads of a folder of case files, against which a later run must not have moved."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from crosscheck.checking.references import Confirmation
from crosscheck.reading.files import write_file
from crosscheck.version import STAMP
from fibre import InputError

Entry = dict[str, Any]  # The quantity, its value, and the relative bound on that.


def entry_of(result: Confirmation) -> Entry:
    """What is stored of a confirmed answer."""
    found = result.solvers["fem"]
    quantity = "carried" if found.carried is not None else "load" if found.load_factor is None else "load_factor"
    return {"quantity": quantity, "value": getattr(found, quantity), "error": found.error}


def movement(stored: Entry, now: Entry) -> str:
    """How an answer has moved by more than the two bounds, or "" if it has not."""
    if stored["quantity"] != now["quantity"]:
        return "the answer was the {quantity} {value:.6g}".format(**stored) + f", and is now a {now['quantity']}"
    change, allowed = now["value"] - stored["value"], sum(each["value"] * each["error"] for each in (stored, now))
    if abs(change) <= allowed:
        return ""
    return (
        f"the {now['quantity']} has moved from {stored['value']:.7g} to {now['value']:.7g}: "
        f"by {change / stored['value']:+.3%}, where the two bounds allow {allowed / stored['value']:.3%}"
    )


def read_baseline(file: Path) -> dict[str, Entry]:
    """The entries by the names of the case files."""
    try:
        cases = json.loads(file.read_text(encoding="utf-8-sig"))["cases"]
        if all(e["quantity"] and 0 < e["value"] < float("inf") and 0 <= e["error"] < 1 for e in cases.values()):
            return dict(cases)
    except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        pass
    raise InputError(
        "", "this baseline is damaged", "restore it, or write it afresh with --crosscheck-update", str(file)
    )


def update_baseline(file: Path, entries: Mapping[str, Entry]) -> None:
    """Store these entries, and keep those of the folder's other cases."""
    try:
        kept = {name: entry for name, entry in read_baseline(file).items() if (file.parent / name).exists()}
    except InputError:
        kept = {}
    write_file(file, json.dumps({**STAMP, "cases": dict(sorted({**kept, **entries}.items()))}, indent=2) + "\n")
