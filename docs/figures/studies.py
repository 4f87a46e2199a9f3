"""A column curve beside a beam curve, and the pictures of a Monte Carlo study."""

from manual_style import EXAMPLES, save
from matplotlib.figure import Figure

import crosscheck
from crosscheck.curves.solving import steps
from crosscheck.studies.results.figures import SIZE, draw_study
from crosscheck.studies.results.labels import Labels

figure = Figure(figsize=(7.2, 9.0))
for ax, name in zip(figure.subplots(2), ("hea200", "beam_that_twists"), strict=True):
    crosscheck.column_curve(crosscheck.load_case(EXAMPLES / f"{name}.toml"), steps(0.2, 2, 0.2), 3e-3).plot(ax)
save(figure, "curves.svg")

figure, result = Figure(figsize=SIZE), crosscheck.study(EXAMPLES / "monte_carlo.toml")
draw_study(figure, result, Labels(result.plan))
save(figure, "study.png")
