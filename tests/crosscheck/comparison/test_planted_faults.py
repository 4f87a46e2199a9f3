"""The comparison can fail: each realistic fault, planted in one witness alone, gives "disagree" on the suite."""

from dataclasses import replace

import numpy as np
import pytest

import crosscheck
import fem
import fem.plane.model.arrays
import fem.plane.problem
import fem.plane.runs
import fibre.classic.plane.column
import fibre.classic.plane.problem
from benchmarks.sampling import draw_member
from crosscheck.checking import suite_columns
from crosscheck.formulas import elastic
from fem.plane.kernel.records import FIXED, HELD, SECOND_ORDER
from fibre.column.lengths import ElasticMember


def after(monkeypatch, owner, name, change):
    """Pass what a function returns through `change(result, *its arguments)`."""
    original = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *args: change(original(*args), *args))


def in_fem_arrays(monkeypatch, spoil):
    """Let `spoil` change a copy of the arrays from which each of fem's meshes is made."""
    follow_paths = fem.plane.runs.follow_paths

    def spoilt(arrays, guide, controls):
        own = {name: array.copy() for name, array in zip(fem.plane.model.arrays.Arrays._fields, arrays, strict=True)}
        spoil(**own, controls=controls)
        return follow_paths(tuple(own.values()), guide, controls)

    monkeypatch.setattr(fem.plane.runs, "follow_paths", spoilt)


def in_classic_problem(monkeypatch, name, spoil):
    """Give one of the functions that set up classic's problem a changed first argument."""
    original = getattr(fibre.classic.plane.column, name)
    monkeypatch.setattr(fibre.classic.plane.column, name, lambda first, *others: original(spoil(first), *others))


def reverse_stresses(bands):
    bands["stress_low"] *= -1
    bands["stress_high"] *= -1
    return bands


def corotation_off_in_fem(monkeypatch):
    monkeypatch.setitem(fem.plane.model.arrays.KINEMATICS, fem.Kinematics.COROTATIONAL, SECOND_ORDER)


def finite_rotation_off_in_classic(monkeypatch):
    monkeypatch.setattr(fibre.classic.plane.problem.Problem, "with_finite_rotations", lambda problem: problem)


def residual_stress_reversed_in_fems_cutter(monkeypatch):
    in_fem_arrays(monkeypatch, lambda bands, **_: reverse_stresses(bands))


def residual_stress_reversed_in_classics_cutter(monkeypatch):
    after(
        monkeypatch,
        fibre.classic.plane.column,
        "cut",
        lambda cut, *_: cut._replace(bands=reverse_stresses(cut.bands.copy())),
    )


def spread_of_residual_stress_across_a_flange_dropped_in_fem(monkeypatch):
    in_fem_arrays(monkeypatch, lambda bands, **_: bands["spread"].fill(0))


def yield_stress_half_a_per_cent_high_in_classic(monkeypatch):
    def stronger(materials):
        return tuple(replace(each, fy=1.005 * each.fy) if hasattr(each, "hardening") else each for each in materials)

    in_classic_problem(monkeypatch, "law_tables", stronger)


def yield_stress_half_a_per_cent_low_in_corotational_fem_alone(monkeypatch):
    def spoil(corners, controls, **_):
        corners[:, :2] *= 1 if controls["kinematics"][0] == SECOND_ORDER else 0.995

    in_fem_arrays(monkeypatch, spoil)


def modulus_half_a_per_cent_low_in_fem(monkeypatch):
    def spoil(groups, corners, **_):
        groups["modulus"] *= 0.995
        corners[:, :2] /= 0.995

    in_fem_arrays(monkeypatch, spoil)


def hardening_dropped_in_fem(monkeypatch):
    in_fem_arrays(monkeypatch, lambda corners, **_: np.minimum(corners[:, 2], 1e-4, out=corners[:, 2]))


def end_moment_with_the_wrong_sign_in_fem(monkeypatch):
    in_fem_arrays(monkeypatch, lambda joints, **_: np.negative(joints[-1, :FIXED], out=joints[-1, :FIXED]))


def ramberg_osgood_exponent_off_by_one_in_classic(monkeypatch):
    in_classic_problem(
        monkeypatch, "law_tables", lambda laws: tuple(replace(m, n=m.n + 1) if hasattr(m, "n") else m for m in laws)
    )


def sine_bow_on_every_support_in_fem(monkeypatch):
    def spoil(bows, **_):
        bows[:] = -np.abs(bows).max() * np.sin(np.pi * fem.plane.model.arrays.BOW_PLACES)

    in_fem_arrays(monkeypatch, spoil)


def elastic_limit_for_the_plastic_one_in_fem(monkeypatch):
    def elastic_limit(fibre_section, e):
        return fibre_section.material.fy / (
            1 / fibre_section.section.area + abs(e or 0) / fibre_section.section.elastic_modulus
        )

    monkeypatch.setattr(fem.plane.problem, "plastic_limit", elastic_limit)


def bow_not_amplified_in_the_formula(monkeypatch):
    lever_arm = elastic.lever_arm
    monkeypatch.setattr(elastic, "lever_arm", lambda column, load, xi: lever_arm(column, 1e-6 * load, xi))


def eulers_load_half_a_per_cent_high_in_the_formula(monkeypatch):
    after(monkeypatch, elastic, "euler_load", lambda load, _: 1.005 * load)


def mode_of_the_wrong_length_in_the_shared_statement(monkeypatch):
    after(monkeypatch, ElasticMember, "buckling_length", lambda length, *_: 1.01 * length)


def springs_a_tenth_too_stiff_in_fem(monkeypatch):
    in_fem_arrays(monkeypatch, lambda springs, **_: np.multiply(springs[:, 2], 1.1, out=springs[:, 2]))


def held_loads_one_per_cent_low_in_fem(monkeypatch):
    in_fem_arrays(monkeypatch, lambda joints, **_: np.multiply(joints[:, HELD], 0.99, out=joints[:, HELD]))


def uniform_load_one_per_cent_low_in_fem(monkeypatch):
    in_fem_arrays(monkeypatch, lambda members, **_: np.multiply(members["loads"], 0.99, out=members["loads"]))


def braces_dropped_in_classic(monkeypatch):
    after(
        monkeypatch,
        fibre.classic.plane.column,
        "_supports",
        lambda held, *_: tuple(each for each in held if each[0] == 1),
    )


IN_COLUMNS = [
    corotation_off_in_fem,
    finite_rotation_off_in_classic,
    residual_stress_reversed_in_fems_cutter,
    residual_stress_reversed_in_classics_cutter,
    spread_of_residual_stress_across_a_flange_dropped_in_fem,
    yield_stress_half_a_per_cent_high_in_classic,
    yield_stress_half_a_per_cent_low_in_corotational_fem_alone,
    modulus_half_a_per_cent_low_in_fem,
    hardening_dropped_in_fem,
    end_moment_with_the_wrong_sign_in_fem,
    ramberg_osgood_exponent_off_by_one_in_classic,
    sine_bow_on_every_support_in_fem,
    elastic_limit_for_the_plastic_one_in_fem,
    bow_not_amplified_in_the_formula,
    eulers_load_half_a_per_cent_high_in_the_formula,
    mode_of_the_wrong_length_in_the_shared_statement,
]
IN_MEMBERS = [
    springs_a_tenth_too_stiff_in_fem,
    held_loads_one_per_cent_low_in_fem,
    uniform_load_one_per_cent_low_in_fem,
    braces_dropped_in_classic,
]
MEMBERS = [draw_member(1, index) for index in range(20)]


@pytest.mark.parametrize("plant", IN_COLUMNS)
def test_fault_makes_a_column_of_the_suite_disagree(monkeypatch, plant):
    """That every column agrees without a fault is shown by test_cross_methods.py."""
    plant(monkeypatch)
    assert any(crosscheck.compare(replace(column)).verdict == "disagree" for column in suite_columns())


@pytest.mark.parametrize("plant", IN_MEMBERS)
def test_fault_makes_a_member_disagree(monkeypatch, plant):
    plant(monkeypatch)
    assert any(crosscheck.compare(member, formulas=False).verdict == "disagree" for member in MEMBERS)


def test_the_members_agree_when_nothing_is_spoilt(monkeypatch):
    in_fem_arrays(monkeypatch, lambda **_: None)
    assert {crosscheck.compare(member, formulas=False).verdict for member in MEMBERS} == {"agree"}
