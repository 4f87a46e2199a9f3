"""Units, against their definitions: a pound-force is 4.4482216152605 N, and an inch 25.4 mm."""

import pytest

from fibre import InputError
from fibre.units import quantity

PSI = 4.4482216152605 / 25.4**2


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        *((f"29 {unit}", "stress", 29e6 * PSI) for unit in ("Mpsi", "MPSI", "Msi")),
        ("30.458 Mpsi", "stress", 30.458e6 * PSI),
        ("29000 KSI", "stress", 29e6 * PSI),
        *((f"210 {unit}", "stress", 210e3) for unit in ("GN/m²", "GN/m^2", "GN m-2", "GN·m⁻²", "kN/mm²", "GPA")),
        ("0.21 TPa", "stress", 210e3),
        ("2 MN", "force", 2e6),
        ("2 Mlbf", "force", 2e6 * 4.4482216152605),
        ("3 MNm", "moment", 3e9),
        ("6000 MM", "length", 6000),
    ],
)
def test_quantity_has_its_value_in_newtons_and_millimetres(text, kind, value):
    assert quantity(text, kind) == pytest.approx(value, rel=1e-9)


@pytest.mark.parametrize(("text", "kind"), [("2 mN", "force"), ("3 mNm", "moment"), ("2 MLBF", "force")])
def test_letter_case_never_turns_mega_into_milli_or_back(text, kind):
    with pytest.raises(InputError):
        quantity(text, kind)
