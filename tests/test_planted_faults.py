"""The comparison can fail: each realistic fault, planted in one witness alone, is caught on the suite's columns."""

import inspect
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import crosscheck
import fem.column
import fem.kernel.column
import fem.mesh
import fem.refinement
import fibre.classic.refinement
import fibre.classic.simulation
import fibre.classic.tables
from crosscheck.checking import suite_columns
from crosscheck.formulas import elastic
from fem.kernel.follow import Event
from fibre import Supports

FOLLOW = fem.kernel.column.follow


def after(monkeypatch, owner, name, change):
    """Pass what a function returns through `change(result, *its arguments)`."""
    original = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *args: change(original(*args), *args))


def in_fem_kernel(monkeypatch, spoil):
    """Run the column's driver as plain Python, and let `spoil` change the arrays of each path before it begins."""

    def follow(*arguments):
        arrays = SimpleNamespace(**inspect.signature(FOLLOW.py_func).bind(*arguments).arguments)
        if arrays.controls["length"] == 0:
            spoil(arrays)
        return FOLLOW(*arguments)

    monkeypatch.setattr(fem.column, "run_meshes", fem.kernel.column.run_meshes.py_func)
    monkeypatch.setattr(fem.kernel.column, "follow", follow)
    for name in ("ELEMENT", "GROUP", "CONTROL"):  # Compiled code reads a field as an attribute.
        for module in (fem.kernel.column, fem.mesh, fem.column):
            if hasattr(module, name):
                monkeypatch.setattr(module, name, np.dtype((np.record, getattr(module, name))))


def in_fem_laws(monkeypatch, spoil):
    after(monkeypatch, fem.column, "law_tables", lambda tables, *_: (spoil(tables[0]), tables)[1])


def in_classic_strips(monkeypatch, spoil):
    after(monkeypatch, fibre.classic.simulation, "tables", lambda tables, *_: (spoil(tables.strips), tables)[1])


def no_elastic_unloading_in_fem(monkeypatch):
    def forgetful(elements, fibres, groups, ramps, cubics, history, *others):
        *others, controls, path = others
        while True:
            history[:] = fem.kernel.column.history_at_rest(fibres, len(elements))
            model = elements, fibres, groups, ramps, cubics, history
            event = FOLLOW(*model, *others, controls, path[: controls[0]["rows"] + 1])
            if event != Event.FULL or controls[0]["rows"] == len(path):
                return event

    in_fem_kernel(monkeypatch, lambda arrays: None)
    monkeypatch.setattr(fem.kernel.column, "follow", forgetful)


def residual_stress_reversed_in_classic(monkeypatch):
    in_classic_strips(monkeypatch, lambda strips: np.multiply(strips, (1, 1, 1, -1, 1, 1), out=strips))


def residual_stress_dropped_in_fem(monkeypatch):
    in_fem_kernel(monkeypatch, lambda arrays: arrays.history.fill(0))


def yield_stress_half_a_per_cent_high_in_classic(monkeypatch):
    in_classic_strips(monkeypatch, lambda strips: np.multiply(strips, (1, 1, 1, 1, 1.005, 1), out=strips))


def yield_stress_half_a_per_cent_low_in_corotational_fem_alone(monkeypatch):
    branches = fem.column._branches

    def spoil(groups):
        groups["yield_strain"] *= 0.995

    def spoilt(column, kinematics, *others, **side):
        with monkeypatch.context() as patch:
            if kinematics == "corotational":
                in_fem_laws(patch, spoil)
            return branches(column, kinematics, *others, **side)

    monkeypatch.setattr(fem.column, "_branches", spoilt)


def modulus_half_a_per_cent_low_in_fem(monkeypatch):
    def spoil(groups):
        groups["modulus"] *= 0.995
        groups["yield_strain"] /= 0.995

    in_fem_laws(monkeypatch, spoil)


def geometric_term_of_the_bows_slope_dropped_in_fem(monkeypatch):
    in_fem_kernel(monkeypatch, lambda arrays: arrays.elements["tilt"].fill(0))


def hardening_dropped_in_fem(monkeypatch):
    in_fem_laws(monkeypatch, lambda groups: np.minimum(groups["hardening"], 1e-4, out=groups["hardening"]))


def end_moment_with_the_wrong_sign_in_fem(monkeypatch):
    after(monkeypatch, fem.column, "_loads", lambda loads, _: (*loads[:-1], -loads[-1]))


def ramberg_osgood_exponent_off_by_one_in_classic(monkeypatch):
    law = fibre.classic.tables._law

    def wrong(material, *others):
        return law(replace(material, n=material.n + 1) if hasattr(material, "n") else material, *others)

    monkeypatch.setattr(fibre.classic.tables, "_law", wrong)


def sine_bow_on_every_support_in_classic(monkeypatch):
    numerov = fibre.classic.simulation.numerov
    monkeypatch.setattr(
        fibre.classic.simulation, "numerov", lambda n, crowded, _: numerov(n, crowded, Supports.PINNED_PINNED)
    )


def elastic_limit_for_the_plastic_one_in_fem(monkeypatch):
    def elastic_limit(statement, e):
        return statement.material.fy / (1 / statement.section.area + abs(e) / statement.section.elastic_modulus)

    monkeypatch.setattr(fem.refinement, "plastic_limit", elastic_limit)


def bow_not_amplified_in_the_formula(monkeypatch):
    lever_arm = elastic.lever_arm
    monkeypatch.setattr(elastic, "lever_arm", lambda column, load, xi: lever_arm(column, 1e-6 * load, xi))


def eulers_load_half_a_per_cent_high_in_the_formula(monkeypatch):
    after(monkeypatch, elastic, "euler_load", lambda load, _: 1.005 * load)


FAULTS = [
    no_elastic_unloading_in_fem,
    residual_stress_reversed_in_classic,
    residual_stress_dropped_in_fem,
    yield_stress_half_a_per_cent_high_in_classic,
    yield_stress_half_a_per_cent_low_in_corotational_fem_alone,
    modulus_half_a_per_cent_low_in_fem,
    geometric_term_of_the_bows_slope_dropped_in_fem,
    hardening_dropped_in_fem,
    end_moment_with_the_wrong_sign_in_fem,
    ramberg_osgood_exponent_off_by_one_in_classic,
    sine_bow_on_every_support_in_classic,
    elastic_limit_for_the_plastic_one_in_fem,
    bow_not_amplified_in_the_formula,
    eulers_load_half_a_per_cent_high_in_the_formula,
]


@pytest.mark.parametrize("plant", FAULTS)
def test_fault_leaves_a_difference_unexplained(monkeypatch, plant):
    """That every column agrees without a fault is shown by test_cross_methods.py."""
    plant(monkeypatch)
    differences = (d for column in suite_columns() for d in crosscheck.compare(column).differences)
    assert any(difference.cause.startswith("unexplained") for difference in differences)


def test_kernel_run_as_plain_python_shows_no_fault_of_its_own(monkeypatch):
    in_fem_kernel(monkeypatch, lambda arrays: None)
    assert {crosscheck.compare(column).verdict for column in suite_columns()[:8]} == {"agree"}
