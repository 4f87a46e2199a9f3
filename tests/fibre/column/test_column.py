import math

import numpy as np
import pytest

from fibre import Collapse, Column, ElasticPlastic, InputError, Rectangle, Stop, Supports, TSection
from fibre.collapse import weakest

BAR, STEEL = Rectangle(40, 60), ElasticPlastic(210000, 355)


@pytest.mark.parametrize(("supports", "factor"), list(zip(Supports, (1, 2, 0.699156, 0.5), strict=True)))
def test_slenderness_uses_eulers_buckling_length_and_the_bow_the_real_one(supports, factor):
    column = Column(BAR, STEEL, slenderness=100, supports=supports, bow="-L/500")
    assert column.length == pytest.approx(100 * 40 / math.sqrt(12) / factor, rel=1e-6)
    assert column.bow == pytest.approx(-column.length / 500)
    assert np.abs(supports.bow_shape(np.linspace(0, 1, 2001))).max() == pytest.approx(1, abs=1e-6)


def test_one_eccentricity_goes_to_every_end_that_is_not_fixed():
    assert Column(BAR, STEEL, 900, eccentricity=5).eccentricity == (5, 5)
    assert Column(BAR, STEEL, 900, eccentricity=5, supports="fixed-free").eccentricity == (0, 5)


@pytest.mark.parametrize(("supports", "eccentricity"), [("fixed-pinned", (5, 0)), ("fixed-fixed", 5)])
def test_eccentricity_at_a_fixed_end_is_refused(supports, eccentricity):
    with pytest.raises(InputError, match="is fixed"):
        Column(BAR, STEEL, 900, supports=supports, eccentricity=eccentricity)


def test_bow_left_out_has_two_sides_unless_they_mirror_each_other():
    assert [side.bow for side in Column(BAR, STEEL, 900).sides()] == [0.9]
    assert [side.bow for side in Column(TSection(80, 80, 9, 9), STEEL, 900).sides()] == [0.9, -0.9]


def test_another_slenderness_keeps_the_bow_as_a_fraction():
    column = Column(BAR, STEEL, 900, bow=3).at(lambda_bar=2)
    assert (column.lambda_bar, column.length / column.bow) == pytest.approx((2, 300))


def test_weaker_side_is_unknown_if_one_side_failed():
    failed = Collapse(None, None, None, Stop.NO_CONVERGENCE, -1.0)
    assert weakest([Collapse(1.0, 1.0, 1e-4, Stop.PEAK, 1.0), failed]) is failed
