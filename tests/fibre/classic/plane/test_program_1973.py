import math

import pytest

from fibre import Column, ElasticPlastic, InputError, Rectangle, Tube, classic

STEEL = ElasticPlastic(210000, 355)


def test_1973_program_has_the_exact_euler_load_of_twenty_central_differences():
    """The eigenvalue of central differences is (2·sin(πh/2)/h)², and 20 sectors have I = A·r²/2."""
    column = Column(Tube(90, 5), STEEL, lambda_bar=2, bow=0)
    inertia = column.section.area * 42.5**2 / 2
    exact = (40 * math.sin(math.pi / 40)) ** 2 * STEEL.E * inertia / column.length**2
    assert classic.collapse_1973(column).load == pytest.approx(exact, rel=1e-7)


@pytest.mark.parametrize("name", ["hea200-cooled-80", "hea200-strong-80", "hea200-d1-100", "tube-swiss", "i-french"])
def test_1973_program_is_within_its_subdivisions_error_of_the_reference(reference, name):
    """Ten strips lose 1 % of a flange's inertia, and twenty intervals 0.2 % of Euler's load."""
    column, row = reference(name)
    assert classic.collapse_1973(column).n_bar == pytest.approx(float(row["n_bar_second_order"]), rel=0.012)


def test_1973_program_refuses_a_section_that_it_never_had():
    with pytest.raises(InputError, match="1973"):
        classic.collapse_1973(Column(Rectangle(40, 60), STEEL, 900))
