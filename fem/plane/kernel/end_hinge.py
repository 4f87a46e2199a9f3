"""The geometry of a plastic hinge at the end of a member.

Under an axial force, a hinge changes its length by δ as it turns through Θ. That length lies along an arc, and not
along the chord. For smooth strains the difference vanishes with the element's length. But a hinge gathers in one
station on every mesh, so without these terms the load would converge to a wrong value.

Let L be the element's length, u = δ/(L + δ), and θ the end's rotation from the element's other stations. The arc adds

    E = Θ²·δ·(u/8 - 1/6) to the elongation, and G = u·(±Θ/2 - θ) to both end rotations (+ at the start).
"""

from typing import NamedTuple

from fibre.runtime.compiling import inlined


class Term(NamedTuple):
    """E or G, with its first and second derivatives by the hinge's length δ and its turn Θ."""

    value: float
    by_length: float
    by_turn: float
    by_length_twice: float
    by_both: float
    by_turn_twice: float


@inlined
def arc_terms(length: float, stretch: float, turn: float, sign: float, slope: float) -> tuple[Term, Term]:
    """E and G for an element of this `length`, where δ = `stretch`, Θ = `turn` and θ = `slope`."""
    u = stretch / (length + stretch)
    u1 = (1 - u) ** 2 / length
    u2 = -2 * u1 * (1 - u) / length
    f, f1, f2 = stretch * (u / 8 - 1 / 6), u * (2 - u) / 8 - 1 / 6, (1 - u) * u1 / 4
    half, mean = sign / 2, sign * turn / 2 - slope
    elongation = Term(turn**2 * f, turn**2 * f1, 2 * turn * f, turn**2 * f2, 2 * turn * f1, 2 * f)
    return elongation, Term(mean * u, mean * u1, half * u, mean * u2, half * u1, 0.0)
