"""The stresses of one station's fibres, and their sums."""

from fibre.classic.space.kernel.arrays import Fibres, History, Workspace
from fibre.runtime.compiling import Floats, inlined, kernel

# A section that has yielded throughout keeps this share of its stiffness in Newton's matrix, though not in its stress.
_LEAST_TANGENT = 1e-8


@inlined
def _first_loading(laws: Floats, piece: int, strain: float) -> tuple[float, float, int]:
    """The stress and the slope at a strain, and the piece that it falls on. The search only goes forward."""
    while strain > laws[piece, 1]:
        piece += 1
    beyond = strain - laws[piece, 0]
    linear, square, cube = laws[piece, 3], laws[piece, 4], laws[piece, 5]
    stress = laws[piece, 2] + beyond * (linear + beyond * (square + beyond * cube))
    return stress, linear + beyond * (2 * square + 3 * beyond * cube), piece


@kernel
def update_stresses(fibres: Fibres, history: History, station: int, work: Workspace, keep: bool) -> None:
    """Take the fibres from their history to `work.strains`. With `keep`, that becomes their history.

    With isotropic hardening, a fibre that yields is where first loading would be at its elastic trial
    strain plus all its plastic strain so far. So the return needs no iteration.
    """
    levers, modulus, laws, stress, stiffness = fibres.levers, fibres.modulus, fibres.laws, work.stress, work.stiffness
    unstrained, strength = history.unstrained[station], history.strength[station]
    plastic, pieces = history.plastic[station], history.piece[station]
    axial, about_z, about_y = work.strains[0], work.strains[1], work.strains[2]
    warping, wagner = work.strains[3], work.strains[4]
    for i in range(len(modulus)):
        strain = axial + about_z * levers[0, i] + about_y * levers[1, i] + warping * levers[2, i]
        stress[i] = unstrained[i] + modulus[i] * (strain + wagner * levers[3, i])
        stiffness[i] = modulus[i]
    for i in range(len(modulus)):
        trial = stress[i]
        if abs(trial) > strength[i]:
            reached = plastic[i] + abs(trial) / modulus[i]
            size, slope, piece = _first_loading(laws, pieces[i], reached)
            stress[i] = size if trial > 0 else -size
            stiffness[i] = max(slope, _LEAST_TANGENT * modulus[i])
            if keep:
                unstrained[i] += stress[i] - trial
                strength[i], plastic[i], pieces[i] = size, reached - size / modulus[i], piece


@kernel
def sum_stresses(fibres: Fibres, station: int, work: Workspace) -> None:
    """The five resultants that do work on the generalised strains."""
    levers, area, stress = fibres.levers, fibres.area, work.stress
    axial = about_z = about_y = bimoment = wagner = 0.0
    for i in range(len(area)):
        force = area[i] * stress[i]
        axial += force
        about_z += force * levers[0, i]
        about_y += force * levers[1, i]
        bimoment += force * levers[2, i]
        wagner += force * levers[3, i]
    sums = work.resultants[station]
    sums[0], sums[1], sums[2], sums[3], sums[4] = axial, about_z, about_y, bimoment, wagner


@kernel
def sum_stiffnesses(fibres: Fibres, work: Workspace) -> None:
    """The derivatives of the resultants by the generalised strains, as `work.section`."""
    levers, area, stiffness, section = fibres.levers, fibres.area, work.stiffness, work.section
    total = 0.0
    for i in range(len(area)):
        stiffness[i] *= area[i]
        total += stiffness[i]
    section[0, 0] = total
    for row in range(4):
        own = levers[row]
        plain = by_y = by_z = by_warping = by_radius = 0.0
        for i in range(len(area)):
            weight = stiffness[i] * own[i]
            plain += weight
            by_y += weight * levers[0, i]
            by_z += weight * levers[1, i]
            by_warping += weight * levers[2, i]
            by_radius += weight * levers[3, i]
        sums = section[row + 1]
        sums[0], sums[1], sums[2], sums[3], sums[4] = plain, by_y, by_z, by_warping, by_radius
        section[0, row + 1] = plain
