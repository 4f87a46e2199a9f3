"""The comparison can fail: each realistic fault, planted in one witness alone, is caught on the suite's columns."""

from dataclasses import replace

import numpy as np
import pytest

import crosscheck
import fem.column
import fem.follower
import fem.mesh
import fem.refinement
import fibre.classic.refinement
import fibre.classic.simulation
import fibre.classic.tables
from crosscheck.checking import suite_columns
from crosscheck.formulas import elastic
from fem.kernel.follow import Event
from fibre import Supports


def after(monkeypatch, owner, name, change):
    """Pass what a function returns through `change(result, *its arguments)`."""
    original = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *args: change(original(*args), *args))


def in_fem_mesh(monkeypatch, spoil):
    after(monkeypatch, fem.column, "Mesh", lambda mesh, *_: (spoil(mesh), mesh)[1])


def in_classic_tables(monkeypatch, spoil):
    after(monkeypatch, fibre.classic.simulation, "tables", lambda tables, *_: (spoil(tables), tables)[1])


def no_elastic_unloading_in_fem(monkeypatch):
    call = fem.follower.Follower._call

    def forgetful(self, loads, path):
        while True:
            self._history[:] = self.mesh.at_rest
            event = call(self, loads, path[: len(self.states) + 1])
            if event is not Event.FULL or len(self.states) == len(path):
                return event

    monkeypatch.setattr(fem.follower.Follower, "_call", forgetful)


def residual_stress_reversed_in_classic(monkeypatch):
    in_classic_tables(monkeypatch, lambda tables: np.negative(tables.at_rest[0], out=tables.at_rest[0]))


def residual_stress_dropped_in_fem(monkeypatch):
    in_fem_mesh(monkeypatch, lambda mesh: mesh.at_rest.fill(0))


def yield_stress_half_a_per_cent_high_in_classic(monkeypatch):
    in_classic_tables(monkeypatch, lambda tables: np.multiply(tables.at_rest[1], 1.005, out=tables.at_rest[1]))


def yield_stress_half_a_per_cent_low_in_corotational_fem_alone(monkeypatch):
    def spoil(mesh):
        mesh.groups["yield_strain"] *= 1 if mesh.second_order else 0.995

    in_fem_mesh(monkeypatch, spoil)


def modulus_half_a_per_cent_low_in_fem(monkeypatch):
    def spoil(mesh):
        mesh.fibres[1] *= 0.995
        mesh.groups["yield_strain"] /= 0.995

    in_fem_mesh(monkeypatch, spoil)


def geometric_term_of_the_bows_slope_dropped_in_fem(monkeypatch):
    in_fem_mesh(monkeypatch, lambda mesh: mesh.elements["tilt"].fill(0))


def hardening_dropped_in_fem(monkeypatch):
    in_fem_mesh(
        monkeypatch, lambda mesh: mesh.groups["hardening"].fill(1e-4) if mesh.groups["hardening"].any() else None
    )


def end_moment_with_the_wrong_sign_in_fem(monkeypatch):
    def spoil(mesh):
        mesh.loads[-1] *= -1

    in_fem_mesh(monkeypatch, spoil)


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
