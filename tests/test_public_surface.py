"""What programs and stored files may rely on. `python -m tests.test_public_surface` adds new lines to the list."""

import dataclasses
import enum
import importlib
import inspect
import json
import re
import shutil
import tempfile
import tomllib
from pathlib import Path

import pytest
import typer
from typer.testing import CliRunner

import crosscheck
import fibre
from crosscheck.cli import app

ROOT = Path(__file__).parents[1]
LIST, RELEASED = ROOT / "tests/data/surface.txt", ROOT / "tests/data/released/0.1.0"
SECOND = ROOT / "tests/data/released/0.1.0-frames"  # The same version, once it had members, frames and space.
PACKAGES = sorted(page.stem for page in (ROOT / "docs/api").glob("*.md"))


def parameters(name, function):
    """One line a parameter, so that a new optional one only adds a line."""
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if not parameter.name.startswith("_") and parameter.name != "self":
            place = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else position
            plain = isinstance(parameter.default, int | float | str | None)
            default = "" if parameter.default is parameter.empty else f" = {parameter.default}" if plain else " = ..."
            yield f"{name}({place}: {parameter.name}{default})"


def describe(name, thing):
    yield name
    if inspect.ismodule(thing):
        for member in getattr(thing, "__all__", ()) if thing.__name__ not in PACKAGES else ():
            yield from describe(f"{name}.{member}", getattr(thing, member))
    elif isinstance(thing, enum.EnumType):
        yield from (f"{name}.{member.name} = {member.value}" for member in thing)
    elif inspect.isclass(thing):
        yield from parameters(name, thing)
        fields = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
        own = [base for base in thing.__mro__ if base.__module__.split(".")[0] in PACKAGES]
        for member in {*fields, *(member for base in own for member in vars(base))}:
            if not member.startswith("_"):
                yield f"{name}.{member}"
                if inspect.isfunction(method := getattr(thing, member, None)):
                    yield from parameters(f"{name}.{member}", method)
    elif callable(thing):
        yield from parameters(name, thing)


def keys(name, value):
    if isinstance(value, list):
        for item in value:
            yield from keys(f"{name}[]", item)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{name}.{key}"
            if key not in ("printed", "computed"):
                yield from keys(f"{name}.{key}", item)


def json_outputs(folder):
    case = shutil.copy(RELEASED / "case.toml", folder)
    (folder / "results.csv").write_text("case,load\ncase,1\n")
    lines = {
        "run": [case],
        "section": [case],
        "fit": [ROOT / "examples/tensile_test.csv"],
        "benchmarks": [],
        "curve": [case, "--from", "1", "--to", "2", "--step", "0.5"],
        "study": [RELEASED / "study.toml", "--out", folder / "rows.csv"],
        "calibrate": [folder / "rows.csv"],
        "verify": [folder / "results.csv"],
        "interaction": [case, "--points", "3"],
        "validate": [SECOND / "tests.csv", "--case", case, "--group", "series"],
    }
    structures = [("run", [SECOND / f"{name}.toml"]) for name in ("member", "frame", "space")]
    for name, words in [*lines.items(), *structures]:
        yield name, json.loads(CliRunner().invoke(app, [name, *map(str, words), "--json"]).stdout)
    CliRunner().invoke(app, ["papers", "bergfelt-1973", "--out", str(folder / "out")])
    yield "results.json", json.loads((folder / "out/results.json").read_text(encoding="utf-8"))


def surface(folder):
    for package in map(importlib.import_module, PACKAGES):
        for name in package.__all__:
            lines = list(describe(f"{package.__name__}.{name}", getattr(package, name)))
            is_repeated = package is crosscheck and name in fibre.__all__ and name != "InputError"
            yield from lines[:1] if is_repeated else lines
    for name, command in typer.main.get_command(app).commands.items():
        yield from (f"command {name} {flag}" for option in command.params for flag in option.opts)
    for name, value in json_outputs(folder):
        yield from keys(f"json {name}", value)


def test_public_names_flags_and_json_keys_are_those_listed(tmp_path):
    listed, found = set(LIST.read_text(encoding="utf-8").splitlines()), set(surface(tmp_path))
    required = {re.sub(r" = .*\)$", ")", line) for line in found}  # An argument may gain a default.
    assert sorted(listed - found - required) == [], "these were released, and must keep working"
    assert sorted(found - listed) == [], "these are new: if they are meant to be public, add them to the list"


def test_released_case_still_gives_its_stored_result():
    stored = json.loads((RELEASED / "run.json").read_text(encoding="utf-8"))
    now = crosscheck.compare(crosscheck.load_case(RELEASED / "case.toml")).to_dict()
    assert set(keys("", stored)) <= set(keys("", now))
    for name, then in stored["methods"].items():
        bound = then.get("error", 1e-9) + now["methods"][name].get("error", 0)
        assert now["methods"][name]["load"] == pytest.approx(then["load"], rel=bound)


@pytest.mark.parametrize("name", ["member", "frame", "space"])
def test_released_structure_still_gives_its_stored_load_factor(name):
    stored = json.loads((SECOND / f"{name}.json").read_text(encoding="utf-8"))
    now = crosscheck.compare(crosscheck.load_case(SECOND / f"{name}.toml")).to_dict()
    assert set(keys("", stored)) <= set(keys("", now))
    assert now["verdict"] == stored["verdict"]
    then, fem = stored["methods"]["fem"], now["methods"]["fem"]
    assert fem["load_factor"] == pytest.approx(then["load_factor"], rel=then["error"] + fem["error"])


def test_every_json_object_has_the_version_of_the_package(tmp_path):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    objects = [each for _, value in json_outputs(tmp_path) for each in (value if isinstance(value, list) else [value])]
    assert {each["version"] for each in objects} == {crosscheck.__version__} == {project["version"]}
    assert f"version: {project['version']}" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")


def test_half_finished_study_of_an_earlier_release_is_finished(tmp_path):
    stored = (SECOND / "half.csv").read_bytes()
    (rows := tmp_path / "rows.csv").write_bytes(stored)
    study = crosscheck.study(SECOND / "study.toml", rows)
    assert (study.resumed, len(study), study.agreed.all()) == (4, 8, True)
    assert rows.read_bytes().startswith(stored)
    assert study.fem_load_factor == pytest.approx(crosscheck.study(SECOND / "study.toml").fem_load_factor, rel=2e-3)


def test_released_study_opens_whole_and_goes_on_from_a_part(tmp_path):
    stored = (RELEASED / "study.csv").read_bytes()
    (whole := tmp_path / "whole.csv").write_bytes(stored)
    (part := tmp_path / "part.csv").write_bytes(b"".join(stored.splitlines(keepends=True)[:4]))
    read, resumed = (crosscheck.study(RELEASED / "study.toml", out) for out in (whole, part))
    assert whole.read_bytes() == stored
    assert resumed.fem_load == pytest.approx(read.fem_load, rel=2e-3)
    assert read.agreed.sum() == stored.count(b"\n") - 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        lines = {*surface(Path(scratch)), *(LIST.read_text(encoding="utf-8").splitlines() if LIST.exists() else ())}
    LIST.write_text("".join(f"{line}\n" for line in sorted(lines)), encoding="utf-8")
