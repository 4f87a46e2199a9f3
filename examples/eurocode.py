"""The collapse load of an HEB 300 in S355, 6 m long, beside Eurocode 3."""

import crosscheck
import fibre
from crosscheck import formulas

column = fibre.Column(
    fibre.catalogue("HEB 300", axis="weak"),
    fibre.ElasticPlastic(E=210000, fy=355),
    length=6000,
    bow="L/1000",
    residual=fibre.Linear(k=0.33),
    name="HEB 300 in S355",
)
comparison = crosscheck.compare(column)
print(comparison)

curve = formulas.choose_curve(column)
resistance = formulas.en1993_curve(column.lambda_bar, curve) * column.squash_load
print(f"EN 1993-1-1, curve {curve}, with no partial factor: {resistance / 1000:.0f} kN")
