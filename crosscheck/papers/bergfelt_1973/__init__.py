"""Bergfelt (1973): buckling and collapse of cold-formed sheeting."""

from collections.abc import Sequence

from crosscheck.papers.bergfelt_1973 import collapse
from crosscheck.papers.bergfelt_1973.buckling import buckling_claims, buckling_figure
from crosscheck.papers.bergfelt_1973.specimens import Specimen, read_specimens
from crosscheck.papers.findings import Findings, Solve

__all__ = ["reproduce"]

_INPUTS = (
    "The 21 trapezoidal sheets of Table I, on their centre lines and with sharp corners. E = 20000 kg/mm², ν = 0.3, "
    "and fy is from 36.5 to 43.4 kg/mm². The flange of test 15 is illegible, and is taken from tests 16 and 19.",
    "Two readings are inferred: the column scanned as “e” is the web's angle in degrees, and the moment is the "
    "tabulated load times 0.70 m.",
    "The web's buckling moment is that of the whole section, with its own ψ, as in Table I. The yield moment has an "
    "effective flange, and is reached when either flange yields.",
    "Between the printed values, kb comes from EN 1993-1-5. So do the webs' effective widths in method (c).",
    "Finite strips model half a wave of each profile, between planes of symmetry, under the stresses of bending.",
)


def reproduce(solve: Solve) -> Findings:
    """This paper has no column, so it leaves `solve` unused."""
    specimens = read_specimens()
    return Findings(
        paper="bergfelt-1973",
        title="Collapse of cold-formed sheeting",
        citation="A. Bergfelt (1973). Profilés minces formés à froid. Bulletin technique de la Suisse romande 99 (17).",
        background="Trapezoidal roof sheeting is so thin that its plates buckle long before it collapses in bending. "
        "The design rules of the day checked the flange and the web apart. The author tested 21 sheets, and tried "
        "three methods on them: (a) separate checks, (b) a formula for their interaction, and (c) a section in which "
        "both are cut down to the widths that still carry load.",
        question="Are separate checks of flange and web safe for thin sheeting, and does a joint rule do better?",
        conclusion=_conclusion(specimens),
        inputs=_INPUTS,
        claims=[*buckling_claims(specimens), *collapse.collapse_claims(specimens)],
        figures=[collapse.first_figure(specimens), buckling_figure(specimens), collapse.collapse_figure(specimens)],
        tables=[collapse.collapse_table(specimens)],
    )


def _conclusion(specimens: Sequence[Specimen]) -> str:
    safety = collapse.safeties(specimens)
    methods = (
        f"{mean:.2f} ± {mean * variation:.2f} by {name}"
        for name, (mean, variation) in collapse.scatter(specimens).items()
    )
    return (
        f"The AISI rules give a safety factor of {min(safety):.2f} to {max(safety):.2f}, where 1.66 was meant. Test "
        f"over calculation, as mean and standard deviation, is {', '.join(methods)}. By finite strips, the webs raise "
        f"the flange's buckling load by a factor of up to {max(each.gain for each in specimens):.2f}."
    )
