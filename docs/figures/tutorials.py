"""The tutorials' figures, as the reports and the results' own `plot` draw them."""

import runpy
from dataclasses import replace

from manual_style import EXAMPLES, save
from matplotlib.figure import Figure

import crosscheck
from crosscheck.checking import verify_solver
from crosscheck.comparison.figures import diagrams, frame_sketch, member_sketch, twisted
from crosscheck.comparison.report import report_figures as plates
from crosscheck.comparison.results.fibre_states import cell_history, cell_strains
from crosscheck.display.units import Units
from crosscheck.interaction import interaction_curve


def alone(name, draw):
    figure = Figure()
    draw(figure.subplots())
    save(figure, name)


member, portal, beam = (
    crosscheck.load_case(EXAMPLES / f"{name}.toml") for name in ("beam_column", "pitched_portal", "beam_that_twists")
)

figure, result = Figure(figsize=(5.2, 5.0)), crosscheck.compare(member).solvers["fem"]
top, bottom = figure.subplots(2)
member_sketch.draw_member(top, member)
diagrams.draw_moments(bottom, member, result, result.path, Units.SI)
save(figure, "member.svg")
alone("interaction.svg", interaction_curve(member).plot)

figure, result = Figure(figsize=(5.0, 4.8)), crosscheck.compare(portal)
top, bottom = figure.subplots(2)
frame_sketch.draw_frame(top, portal)
diagrams.draw_frame_moments(bottom, portal, (found := result.solvers["fem"]).path, found.step, Units.SI, result.hinges)
save(figure, "portal.svg")

path, section = crosscheck.compare(beam).solvers["fem"].path, plates.cells(beam.fibre_section, 36)
strains = cell_strains(beam, path, section, slice(path.collapse + 1))
plastic = cell_history(beam.fibre_section, section, strains).plastic_strain[-1]
alone("twisted.png", lambda ax: twisted.draw_twisted(ax, beam, path, section, plastic))

solve = runpy.run_path(str(EXAMPLES / "small_solver.py"))["solve"]
verification = verify_solver(
    lambda column: solve(replace(column, residual=None)),
    only=lambda column: column.name < "17" and column.supports == "pinned-pinned",
)
alone("verification.svg", verification.plot)
