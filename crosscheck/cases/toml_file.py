"""A TOML file as people save it, and the line on which a key stands."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from crosscheck.display.text import printable
from crosscheck.reading.text import read_text
from fibre import InputError
from fibre.arguments import WrongType, as_text, described

Source = str | PathLike[str] | Mapping[str, Any]

_LARGEST_FILE = 10_000_000
_LONGEST_QUOTE = 70
_OF_NODES = ("nodes", "supports")
_HEADING = re.compile(r"\s*(\[\[?)([\w. ]+)\]\]?\s*(#.*)?")


def read_toml(path: Path) -> dict[str, Any]:
    """A TOML file in any common encoding, with its keys in lower case, but for the names of a frame's nodes."""
    text = _text(path)
    try:
        return dict(_lower_keys(tomllib.loads(text)))
    except InputError as error:
        raise error.within(file=str(path)) from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        place = re.search(r"line (\d+)", str(error))
        line = _quote(text.split("\n")[int(place[1]) - 1]) if place else ""
        problem = f"this is not valid TOML: {error}" + (line and f"\n    {line}")
        raise InputError("", problem, _syntax_fix(str(error), line), str(path)) from None


def read_source(source: Source, name: str) -> tuple[dict[str, Any], Path]:
    """The tables of a file or of a mapping, and the path beside which other files are found.

    A mapping stands for a file of this `name` in the working folder.
    """
    if isinstance(source, Mapping):
        return dict(_lower_keys(_as_toml(source))), Path(f"<{name}>")
    if not isinstance(source, str | PathLike):
        raise WrongType("", f"{described(source)} is no {name}", "give the path of a file, or a mapping in its form")
    return read_toml(Path(source)), Path(source)


def _as_toml(value: Any) -> Any:
    """Python's values as a TOML file would give them. None leaves a key out."""
    value = as_text(value)
    if isinstance(value, Mapping):
        return {str(key): _as_toml(item) for key, item in value.items() if item is not None}
    if hasattr(value, "tolist"):
        return _as_toml(value.tolist())
    if isinstance(value, list | tuple | range):
        return [_as_toml(item) for item in value]
    return fspath(value) if isinstance(value, PathLike) else value


@contextmanager
def quoting(path: Path) -> Iterator[None]:
    """Let an error in a key of this file show the key's line, as the user wrote it."""
    try:
        yield
    except InputError as error:
        line = _line_of(error.key, _text(path)) if error.file == str(path) and path.is_file() else ""
        raise InputError(error.key, error.problem + line, error.fix, error.file) from None


def _text(path: Path) -> str:
    return read_text(path, _LARGEST_FILE).replace("\u00a0", " ")  # Text pasted from a page has no-break spaces.


def _quote(line: str) -> str:
    return printable(line.strip()[:_LONGEST_QUOTE])


def _lower_keys(value: Any) -> Any:
    if isinstance(value, list):
        return [_lower_keys(item) for item in value]
    if not isinstance(value, dict):
        return value
    table = {}
    for key, item in value.items():
        if key.lower() in table:
            raise InputError(key, "this key is given twice, since letter case is ignored", "keep one")
        table[key.lower()] = item if key.lower() in _OF_NODES and isinstance(item, dict) else _lower_keys(item)
    return table


def _syntax_fix(message: str, line: str) -> str:
    if "twice" in message:
        return (
            "give each table once; braces, zones, members and loads are repeated with double brackets, as in [[brace]]"
        )
    if "overwrite" in message:
        return "this key is given twice in one table: keep one"
    if "\\" in line:
        return "write a path with / in place of \\, or put it in 'single quotes'"
    return 'write key = value, with a decimal point in numbers and straight quotes round text: bow = "L/1000"'


def _line_of(key: str, text: str) -> str:
    """The one line that sets a dotted key. The second of several [[brace]] tables is both brace and brace.2."""
    tables, seen, found = [""], [], []
    for number, line in enumerate(text.split("\n"), start=1):
        if heading := _HEADING.fullmatch(line.lower()):
            seen.append(name := heading[2].replace(" ", ""))
            tables = [f"{name}.", f"{name}.{seen.count(name)}."]
        elif "=" in line and key.lower() in [table + line.split("=")[0].strip().lower() for table in tables]:
            found.append(f"\n    line {number}: {_quote(line)}")
    if not found and re.fullmatch(r"member(\.\d+)?\.[a-z]+\.\w+", key):  # The key of an inline table.
        return _line_of(key.rpartition(".")[0], text)
    return found[0] if len(found) == 1 else ""
