"""Sketches for the theory: the axes and signs, an element, and the layout of the code."""

import numpy as np
from manual_style import save
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Polygon

LOAD, FAINT = "#c55a11", "#8a8a8a"


def sheet(size, x, y):
    figure = Figure(figsize=size)
    ax = figure.subplots()
    ax.set(xlim=x, ylim=y, aspect="equal")
    ax.set_axis_off()
    return figure, ax


def arrow(ax, start, end, colour="black", bend=0.0):
    look = {"arrowstyle": "-|>", "mutation_scale": 11, "shrinkA": 0, "shrinkB": 0}
    ax.add_patch(FancyArrowPatch(start, end, color=colour, connectionstyle=f"arc3,rad={bend}", **look))


def label(ax, x, y, text, colour="black", **look):
    ax.text(x, y, text, color=colour, ha="center", va="center", **look)


def signs():
    figure, ax = sheet((7.2, 3.0), (-2.2, 15.4), (-3.0, 3.4))
    x = np.linspace(0, 8, 60)
    ax.plot([0, 8], [0, 0], color=FAINT, linestyle="-.", linewidth=0.8)
    ax.plot(x, -0.8 * np.sin(np.pi * x / 8), color="black", linewidth=2.2)
    for end, outwards in (0, -1), (8, 1):
        ax.add_patch(Polygon([(end, 0), (end - 0.3, -0.5), (end + 0.3, -0.5)], fill=False))
        ax.plot([end, end], [0, 0.9], color="black", linewidth=1)
        arrow(ax, (end + 1.7 * outwards, 0.9), (end, 0.9), LOAD)
        label(ax, end + 1.2 * outwards, 1.3, "axial", LOAD)
        label(ax, end - 0.4 * outwards, 0.45, "e₁" if outwards < 0 else "e₂")
        arrow(ax, (end + 0.5 * outwards, -0.7), (end + 0.5 * outwards, 0.6), LOAD, 0.6 * outwards)
        label(ax, end + 1.4 * outwards, -0.2, "M₁" if outwards < 0 else "M₂", LOAD)
        label(ax, end, -1.0, "end 1" if outwards < 0 else "end 2")
    for at in np.linspace(1.2, 6.8, 8):
        arrow(ax, (at, 2.2), (at, 1.4), LOAD)
    label(ax, 4, 2.65, "uniform, points", LOAD)
    arrow(ax, (4, 0), (4, -0.8))
    label(ax, 4.7, -0.35, "bow")
    for tip, name in ((1.6, -2.7), "x"), ((0.6, -1.7), "y"):
        arrow(ax, (0.6, -2.7), tip)
        label(ax, tip[0] + 0.3, tip[1], name)
    half = [(0.08, -1.3), (1, -1.3), (1, -1.5), (-1, -1.5), (-1, -1.3), (-0.08, -1.3)]
    ax.add_patch(Polygon([(12.6 + s * z, s * y) for s in (1, -1) for z, y in half], color="#b8c4cc"))
    for tip, name in ((14.6, 0), "z"), ((12.6, 2.6), "y"):
        arrow(ax, (12.6, 0), tip)
        label(ax, tip[0] + 0.3, tip[1] + 0.2, name)
    arrow(ax, (13.0, 2.1), (14.4, 0.6), LOAD, -0.35)
    label(ax, 14.7, 1.9, "twist", LOAD)
    label(ax, 12.6, -2.2, "the section")
    save(figure, "signs.svg")


def element():
    figure, ax = sheet((6.4, 2.4), (-2.2, 10.2), (-1.9, 2.2))
    turn, xi = np.exp(0.12j), np.linspace(0, 1, 60)
    stations = (1 + np.array([-1, -np.sqrt(3 / 7), 0, np.sqrt(3 / 7), 1])) / 2

    def at(x, y=0.0):
        point = (x + 1j * y) * turn
        return point.real, point.imag

    def axis(share):
        return at(8 * share, -4 * share * (1 - share) * (0.8 + 0.5 * share))

    ax.plot(*at(8 * xi), color=FAINT, linestyle="--", linewidth=1)
    ax.plot(*axis(xi), color="black", linewidth=2)
    ax.plot(*axis(stations), "o", color="#1f77b4")
    for end, outwards, name in (0, -1, "M₁, θ₁"), (8, 1, "M₂, θ₂"):
        arrow(ax, at(end), at(end + 1.5 * outwards), LOAD)
        label(ax, *at(end + 1.85 * outwards), "N", LOAD)
        arrow(ax, at(end + 0.5, 0.35), at(end - 0.5, 0.35), LOAD, 0.7)
        label(ax, *at(end, 1.05), name, LOAD)
    arrow(ax, at(4), axis(0.5))
    label(ax, *at(4.5, -0.5), "−v")
    label(ax, *at(4, 0.4), "the chord, L + e long", FAINT, rotation=7)
    label(ax, *at(4, -1.65), "ε and κ at five stations", "#1f77b4")
    save(figure, "element.svg")


def architecture():
    figure, ax = sheet((6.6, 5.0), (-6.3, 6.3), (-0.7, 8.7))
    boxes = {
        "file": (0, 8, "case.toml"),
        "cases": (0, 6.5, "crosscheck.cases\nfibre.Column or fibre.Frame"),
        "meshes": (-4.6, 6.5, "meshes\ndrawings"),
        "alloys": (4.6, 6.5, "crosscheck.alloys\ntest curves"),
        "fem": (-4.2, 4.4, "fem\nfinite elements"),
        "classic": (0, 4.4, "fibre.classic\nfinite differences"),
        "formulas": (4.2, 4.4, "crosscheck.formulas\nclosed forms"),
        "comparison": (0, 2.3, "crosscheck.comparison\nthe verdict"),
        "display": (-3, 0.2, "crosscheck.display\ntables, figures, pages"),
        "jobs": (3, 0.2, "studies, checking,\nvalidation, papers, ..."),
    }
    methods, drawn = ("fem", "classic", "formulas"), {}
    for name, (x, y, text) in boxes.items():
        box = {"boxstyle": "round,pad=0.5", "facecolor": "#fde9d9" if name in methods else "#e8eef2", "lw": 0.6}
        drawn[name] = ax.text(x, y, text, ha="center", va="center", bbox=box, fontsize=9)
    links = [(name, "cases") for name in ("file", "meshes", "alloys")]
    links += [link for name in methods for link in (("cases", name), (name, "comparison"))]
    for start, end in [*links, ("comparison", "display"), ("comparison", "jobs"), ("jobs", "display")]:
        clipped = {"patchA": drawn[start].get_bbox_patch(), "patchB": drawn[end].get_bbox_patch()}
        ax.annotate("", boxes[end][:2], boxes[start][:2], arrowprops={"arrowstyle": "-|>", "color": FAINT, **clipped})
    save(figure, "architecture.svg")


signs()
element()
architecture()
