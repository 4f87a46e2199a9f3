"""A wrong unit in one key often gets another refused: with E in GPa, a plateau ends before the metal yields."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from crosscheck.cases import schema
from crosscheck.cases.suspect_inputs import material_warnings, section_warnings
from crosscheck.cases.suspect_inputs.lengths import length_slip
from crosscheck.cases.tables import Reader
from crosscheck.cases.validating import Table, checked
from fibre import Column, ElasticPlastic, InputError

# The keys whose values are held against E and fy, and those that are held against the member's size.
_AGAINST_MATERIAL = ("plateau_end", "hardening", "fu", "residual.points", "residual.pattern", "residual.k")
_AGAINST_SIZE = ("bow", "sway", "bow_shape", "zone.y", "zone.z")
_LENGTHS = ("length", "slenderness", "lambda_bar")
_ANY_STEEL = ElasticPlastic(210_000, 355)


@contextmanager
def naming_the_cause(case: Table, reader: Reader) -> Iterator[None]:
    """Let the refusal of a value also name a suspect input among those that it was held against."""
    try:
        yield
    except InputError as error:
        doubt = ""
        with suppress(InputError):
            if error.key.endswith(_AGAINST_MATERIAL):
                doubt = _in_material(case["material"])
            elif error.key.endswith(_AGAINST_SIZE):
                doubt = _in_size(reader, case)
        if not doubt or error.problem.startswith("this key"):
            raise
        raise InputError(error.key, error.problem, f"{doubt} Otherwise, {error.fix}", error.file) from None


def _in_material(table: Table) -> str:
    values = checked(schema.Metal, {key: table[key] for key in ("e", "fy") if key in table})
    return next(material_warnings(ElasticPlastic(**values)), "")


def _in_size(reader: Reader, case: Table) -> str:
    section, _ = reader.section(case["section"])
    length = checked(schema.Column, {key: value for key, value in case["column"].items() if key in _LENGTHS})
    return next(section_warnings(section), "") or length_slip(Column(section, _ANY_STEEL, **length))
