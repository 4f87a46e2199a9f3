"""A draw from the tail of a distribution is no suspect input. So a distribution is judged once, by its mean and sd."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from crosscheck.cases.suspect_inputs import suspect_inputs
from crosscheck.cases.suspect_inputs.frames import frame_warnings
from crosscheck.cases.suspect_inputs.lengths import imperfection_slip
from crosscheck.studies.planning.variables import Random
from fibre import Column, Frame

# An sd below this share of its mean is probably a cov, or in another unit. Only lengths are made so closely.
_LEAST_SCATTER, _LEAST_SCATTER_OF_LENGTHS = 2e-3, 2e-5


def typical(random: Random) -> float:
    """A value that stands for a distribution: its mean, or its sd if that is larger."""
    return random.mean if abs(random.mean) >= random.sd else random.sd


def suspect_distributions(
    randoms: Sequence[Random], case: Mapping[str, Any], usual: Column | Frame, stated: Collection[str]
) -> Iterator[str]:
    """The warnings on the distributions of a study, whose `usual` case has their typical values.

    The `stated` keys had units.
    """
    own = frame_warnings(usual) if isinstance(usual, Frame) else suspect_inputs(usual)
    length = usual.members[0].length if isinstance(usual, Frame) else usual.length
    for random in randoms:
        key, unit, bare = random.key, random.key.unit(case), random.key.name not in stated
        read = f"{key.name} has its sd read as {random.sd:g} {unit}".rstrip()
        is_offset = key.name.endswith(("bow", "column.sway")) and not random.of_length
        found = [text for text in own if text.startswith((f"{key.name} ", f"{key.whole} ")) and " is read as " in text]
        if is_offset and bare and imperfection_slip(key.name, random.sd, length):
            yield f'{read}. If a fraction of the length was meant, write sd = "L/{max(random.sd, 1 / random.sd):.4g}".'
        elif found:
            yield from found
        elif bare and random.sd < abs(random.mean) * (_LEAST_SCATTER_OF_LENGTHS if unit == "mm" else _LEAST_SCATTER):
            yield f"{read}, beside a mean of {random.mean:g}. Give the sd its unit, or give cov in its place."
