"""A member: its elastic mode, its initial shape, and what it refuses."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from fibre import Brace, Column, ElasticPlastic, InputError, Lateral, Loads, Rectangle, Supports

BAR, STEEL, LENGTH = Rectangle(40, 60), ElasticPlastic(210000, 235), 2000
RIGIDITY, XI = STEEL.E * BAR.inertia, np.linspace(0, 1, 41)


def member(**keys):
    return Column(BAR, STEEL, LENGTH, **keys)


@pytest.mark.parametrize(
    ("supports", "factor"), [("pinned-guided", 2), ("fixed-guided", 1), ("pinned-fixed", 0.699156)]
)
def test_other_supports_have_eulers_buckling_lengths_and_bow_towards_minus_y(supports, factor):
    column = member(supports=supports, bow=3)
    assert column.buckling_length == pytest.approx(factor * LENGTH, rel=1e-6)
    assert column.offsets(np.linspace(0, 1, 4001)).min() == pytest.approx(-3, rel=1e-6)


def test_equal_end_springs_give_the_root_of_timoshenkos_equation():
    """Timoshenko and Gere (1961), §2.3: tan(u)/u = -2·EI/(k·L), with u = π·L/(2·ℓ)."""
    u = brentq(lambda u: math.tan(u) / u + 2 / 5, math.pi / 2 + 1e-9, math.pi)
    assert member(springs=[5 * RIGIDITY / LENGTH] * 2).buckling_length == pytest.approx(math.pi * LENGTH / (2 * u))


@pytest.mark.parametrize("supports", Supports)
def test_a_trace_of_restraint_leaves_the_released_bow_and_its_sign(supports):
    plain = member(supports=supports, bow=1)
    springs = [0 if fixed else 1e-3 for fixed in supports.fixed]
    restrained = replace(plain, springs=springs, braces=[] if any(springs) else [Brace(0.3, 1e-9)])
    assert restrained.offsets(XI) == pytest.approx(plain.offsets(XI), abs=1e-8)


def test_brace_stiffer_than_winters_value_halves_the_buckling_length():
    """Winter (1958): a central brace of 16·π²·EI/L³ is as good as a rigid one."""
    full = 16 * math.pi**2 * RIGIDITY / LENGTH**3
    stiff, soft = (member(bow=2, braces=[Brace(0.5, share * full)]) for share in (1.01, 0.99))
    assert stiff.buckling_length == pytest.approx(LENGTH / 2) and soft.buckling_length > 1.002 * LENGTH / 2
    assert stiff.offsets(XI) == pytest.approx(-2 * np.sin(2 * np.pi * XI), abs=1e-8)


def test_length_is_found_from_lambda_bar_with_springs_and_braces():
    column = Column(BAR, STEEL, lambda_bar=0.9, supports="pinned-free", springs=[1e8, 0], braces=[Brace(0.6, 50)])
    assert (column.lambda_bar, column.at(lambda_bar=2).lambda_bar) == pytest.approx((0.9, 2))


def test_measured_bow_is_the_natural_spline_through_its_points_with_the_sway_added():
    """Through (0, 0), (½, 1) and (1, 0), the natural spline is 3·ξ - 4·ξ³ on the first half."""
    column = member(supports="fixed-free", bow_shape=[[0.5, 2]], sway="L/200")
    assert column.offsets(XI[:21]) == pytest.approx(-2 * (3 * XI[:21] - 4 * XI[:21] ** 3) - 10 * XI[:21])
    assert replace(column, name="copy").bow == 2


def test_open_bow_is_tried_on_both_sides_unless_they_mirror():
    assert len(member().sides()) == len(member(lateral=Lateral()).sides()) == 1
    assert len(member(loads=Loads(1, held=Loads(uniform=1))).sides()) == 2
    assert len(member(eccentricity=5, lateral=Lateral(eccentricity=5)).sides()) == 4


@pytest.mark.parametrize(
    ("keys", "key", "words"),
    [
        ({"supports": "pinned-free"}, "supports", "mechanism"),
        ({"supports": "free-fixed"}, "supports", '"fixed-free"'),
        ({"supports": "fixed-pinned", "springs": [1e6, 0]}, "springs", "cannot turn"),
        ({"sway": "L/200"}, "sway", "cannot sway"),
        ({"bow": 1, "bow_shape": [[0.5, 2]]}, "bow", "leave out"),
        ({"loads": Loads(points=[(1, 5)], held=Loads(axial=1))}, "loads.axial", "no load grows"),
        ({"supports": "fixed-free", "loads": Loads(moments=(1, 0))}, "loads.moments", "end 1 is fixed"),
        ({"loads": Loads(lateral_moments=(1, 0))}, "loads.lateral_moments", "[lateral]"),
        ({"lateral": Lateral(supports="fork-free")}, "lateral.supports", "free along z"),
    ],
)
def test_member_that_cannot_be_meant_is_refused_by_key(keys, key, words):
    with pytest.raises(InputError) as caught:
        member(**keys)
    assert caught.value.key == key and words in str(caught.value)
