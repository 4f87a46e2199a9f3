"""The arrays in which the kernels work, since a kernel cannot allocate."""

import numpy as np

from fem.space.kernel.tables import BAND, LOCALS, STRAINS, Equations, History, MemberTables, Scratch, Vectors, Workspace
from fibre.runtime.compiling import Floats


def workspace_of(member: MemberTables, unknowns: int) -> Workspace:
    """The workspace of a member at rest."""
    stations, fibres = len(member.stations.length), member.fibres
    plastic, hardening = (np.tile(each, (stations, 1)) for each in (fibres.plastic, fibres.hardening))
    history = History(plastic, hardening, np.full(stations, fibres.margin), np.zeros(stations))
    equations = Equations(*_zeros(unknowns, unknowns, *[(unknowns, BAND)] * 4, (stations, STRAINS)))
    vectors = Vectors(*_zeros(*[unknowns] * len(Vectors._fields)))
    return Workspace(history, scratch_of(len(fibres.area)), equations, vectors)


def scratch_of(fibres: int) -> Scratch:
    """The workspace of one station that has this many fibres."""
    section = _zeros(STRAINS, STRAINS, (STRAINS, LOCALS), STRAINS, (STRAINS, STRAINS))
    return Scratch(
        np.zeros(LOCALS), *section, *_zeros(LOCALS, (LOCALS, LOCALS), (LOCALS, BAND), fibres, fibres, fibres)
    )


def _zeros(*shapes: int | tuple[int, int]) -> list[Floats]:
    return [np.zeros(shape) for shape in shapes]
