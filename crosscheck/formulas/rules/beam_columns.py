"""A steel member that is bent: EN 1993-1-1:2005, §6.3.2, and §6.3.3 with Annex B."""

import math
from typing import NamedTuple

import numpy as np

from crosscheck.formulas.rules import annex_b, compression
from crosscheck.formulas.rules.actions import Actions, DesignMember
from crosscheck.formulas.rules.classes import section_class
from crosscheck.formulas.rules.lateral_torsional import beam_curve, lateral_torsional_curve
from crosscheck.formulas.rules.resistance import modulus, section_utilisation
from crosscheck.formulas.stability.critical_load import TWIST, V, W
from crosscheck.formulas.stability.restraints import restraints_of
from crosscheck.formulas.standards import is_hollow
from fibre import Box, Tube


class Check(NamedTuple):
    """One of the standard's conditions. It fails once its `utilisation` passes 1."""

    utilisation: float
    clause: str
    curve: str = ""


def may_buckle_laterally(member: DesignMember) -> bool:
    """Whether it is bent about its major axis and free to twist. By §6.3.2.1(2), square and round tubes are exempt."""
    section = member.column.section
    exempt = isinstance(section, Tube) or (isinstance(section, Box) and section.plates == section.plates.turned())
    return member.column.lateral is not None and member.major in member.bent and not exempt


class BeamColumn:
    """The checks of one member. `rolled` takes χLT from §6.3.2.3, in place of the general case."""

    def __init__(self, member: DesignMember, *, rolled: bool = False) -> None:
        self.member, self.column, self.rolled = member, member.column, rolled
        self.major, self.minor = (V, W) if member.major == V else (W, V)
        self.restraints = {movement: restraints_of(member.column, movement) for movement in (V, W, TWIST)}
        self.stations = np.array(member.stations)
        compressed = any(loads.axial > 0 or (loads.axial and len(member.sets) > 1) for loads in member.sets)
        self.reductions = compression.reductions(member, compression.steel) if compressed else {}

    def section_class(self, factor: float) -> int:
        """The class of its section at a load factor."""
        actions = self.member.at(factor)
        moments = {plane: actions.greatest(plane) for plane in self.member.bent}
        return section_class(self.column.section, self.column.material.fy, actions.axial, moments)

    def governing(self, factor: float) -> Check:
        """The check that is nearest to failing at a load factor."""
        actions, plastic = self.member.at(factor), self.section_class(factor) <= 2
        section, fy = self.column.section, self.column.material.fy
        shares = {
            plane: actions.greatest(plane) / (modulus(section, plane, plastic=plastic) * fy)
            if plane in self.member.bent
            else 0.0
            for plane in (V, W)
        }
        clause = "§6.2.9" if actions.axial or len(self.member.bent) > 1 else "§6.2.5"
        checks = [Check(section_utilisation(section, fy, actions, plastic=plastic), clause)]
        if may_buckle_laterally(self.member) and shares[self.major]:
            curve = beam_curve(self.column, rolled=self.rolled)
            resistance = modulus(section, self.major, plastic=plastic) * fy
            slenderness = math.sqrt(resistance / self.member.critical_moment(factor))
            shares[self.major] /= lateral_torsional_curve(slenderness, curve, rolled=self.rolled)
            checks.append(Check(shares[self.major], "§6.3.2.3" if self.rolled else "§6.3.2.2", curve))
        if actions.axial > 0 or (self.column.lateral and len(self.member.bent) > 1):
            checks += self._interaction(actions, shares, plastic)
        return max(checks, key=lambda check: check.utilisation)

    def _interaction(self, actions: Actions, shares: dict[str, float], plastic: bool) -> list[Check]:
        """(6.61) and (6.62). A member that is held in its plane has only the one for that plane."""
        (major, major_curve), (minor, minor_curve) = self._axis(self.major, actions), self._axis(self.minor, actions)
        k_yy = annex_b.k_yy(major, plastic=plastic)
        k_zz = annex_b.k_zz(minor, plastic=plastic, open_section=not is_hollow(self.column.section))
        k_yz, k_zy = (0.6 * k_zz, 0.6 * k_yy) if plastic else (k_zz, 0.8 * k_yy)
        if may_buckle_laterally(self.member) and not is_hollow(self.column.section):
            k_zy = annex_b.k_zy_if_it_twists(minor, self._twisting_factor(actions), plastic=plastic)
        m_y, m_z = shares[self.major], shares[self.minor]
        checks = {
            self.major: Check(major.n + k_yy * m_y + k_yz * m_z, "§6.3.3 (6.61), Annex B", major_curve),
            self.minor: Check(max(minor.n + k_zy * m_y + k_zz * m_z, minor.n), "§6.3.3 (6.62), Annex B", minor_curve),
        }
        return [checks[plane] for plane in self.member.planes]

    def _axis(self, plane: str, actions: Actions) -> tuple[annex_b.Axis, str]:
        """Torsional buckling, if it is weaker, stands in for buckling about the minor axis."""
        factor = self._moment_factor(plane, plane, actions)
        if actions.axial <= 0 or plane not in self.member.planes:
            return annex_b.Axis(1.0, 0.0, factor), ""
        modes = [(plane,), (TWIST,)] if plane == self.minor and self.column.lateral else [(plane,)]
        weakest, squash = min(self.reductions[moves] for moves in modes), self.column.squash_load
        slenderness = math.sqrt(squash / self.member.critical_forces[plane,])
        return annex_b.Axis(slenderness, actions.axial / (weakest.chi * squash), factor), weakest.curve

    def _twisting_factor(self, actions: Actions) -> float:
        """CmLT: the major moments, between the points that are braced against buckling about the minor axis."""
        return self._moment_factor(self.major, self.minor, actions)

    def _moment_factor(self, plane: str, braced: str, actions: Actions) -> float:
        if plane not in self.member.bent:
            return 1.0
        uniform = any(loads.uniform for loads in self.member.sets)
        moments = actions.moments[plane]
        return annex_b.member_moment_factor(self.stations, moments, self.restraints[braced], uniform=uniform)
