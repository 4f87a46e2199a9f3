"""A column curve beside a beam curve, the pictures of a Monte Carlo study, and a calibration."""

import tempfile

from manual_style import EXAMPLES, save
from matplotlib.figure import Figure

import crosscheck
from crosscheck.curves.solving import steps
from crosscheck.studies.results.figures import SIZE, Choice, draw_study
from crosscheck.studies.results.labels import Labels

figure = Figure(figsize=(7.2, 9.0))
for ax, name in zip(figure.subplots(2), ("hea200", "beam_that_twists"), strict=True):
    crosscheck.column_curve(crosscheck.load_case(EXAMPLES / f"{name}.toml"), steps(0.2, 2, 0.2), 3e-3).plot(ax)
save(figure, "curves.svg")

figure, result = Figure(figsize=SIZE), crosscheck.study(EXAMPLES / "monte_carlo.toml")
draw_study(figure, result, Labels(result.plan), Choice())
save(figure, "study.png")

with tempfile.TemporaryDirectory() as folder:
    crosscheck.study(EXAMPLES / "s690_study.toml", f"{folder}/rows.csv")
    crosscheck.calibrate(f"{folder}/rows.csv", "shape").plot((figure := Figure(figsize=(7.2, 4.6))).subplots(), "a,b")
save(figure, "calibration.svg")
