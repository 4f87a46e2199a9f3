"""From a tensile test and a drawing of an extrusion to a column curve. It writes extrusion.pdf.

Both files are made up for this example. Reading a DXF drawing needs the `cad` extra.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import crosscheck
import fibre
import meshes
from crosscheck import alloys

here = Path(__file__).parent
fit = alloys.fit(alloys.read_curve(here / "tensile_test.csv"))
print(fit.to_toml())

column = fibre.Column(meshes.read_section(here / "extrusion.dxf"), fit.material, lambda_bar=1, name="extrusion")
curve = crosscheck.column_curve(column, [0.2 * step for step in range(1, 11)])
print(curve)

figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
fit.plot(left)
curve.plot(right)
figure.savefig("extrusion.pdf")
