"""The problems on which programs for frames are usually verified. See data/NOTICE.txt.

A tolerance is half a unit in the source's last digit, unless a comment gives another reason.
"""

import csv
import math
import re
from collections.abc import Iterator
from importlib.resources import files
from itertools import pairwise

import numpy as np

import fem
from crosscheck.verification.frames import elastic_section
from crosscheck.verification.record import Benchmark, SecondSource
from fem import Ending
from fibre import (
    ElasticPlastic,
    FibreSection,
    Frame,
    ISection,
    Lehigh,
    Linear,
    Load,
    Member,
    MemberLoad,
    Node,
    Plateau,
    Spring,
    Support,
    catalogue,
    classic,
)

Row = dict[str, str]

# OpenSeesPy confirms Ziemian's figures to 0.23 %, so they are taken to be good to a little more.
_ZIEMIAN_PRECISION = 2.5e-3
_FRAME_9 = SecondSource(
    "OpenSeesPy with 32 corotational elements a member",
    -0.77223,
    2e-4,
    "Both programs converge to this sway. All four printed sways are a little smaller, as a coarse mesh makes them.",
)
_VOGEL = SecondSource(
    "OpenSeesPy, extrapolated from 16 and 32 elements a member,",
    1.02307,
    2e-4,
    "The fillets add 4 % to this load, and the source's way of modelling them and their stresses is not known.",
)
_MALECK_PRECISION = 6e-3  # The source has one mesh, and states no error of its own.
_QUARTERS = np.linspace(0, 1, 5)


def _table(name: str, **match: str) -> list[Row]:
    lines = (files("crosscheck.verification") / "data" / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return [row for row in csv.DictReader(lines) if all(row[key] == value for key, value in match.items())]


def _to_three_digits(name: str, printed: str, exact: float, computed: float | None) -> Benchmark:
    value, cause = float(printed), "The printed value is off by less than a unit in its last digit."
    half_a_unit = 0.5 * 10.0 ** (math.floor(math.log10(value)) - 2) / value
    second = SecondSource("the exact solution", exact, 1e-5, cause)
    return Benchmark(name, "AISC 360 Commentary, quoted second-hand", value, computed, half_a_unit, second=second)


def _pinned_beam_column(force: float, load: float, length: float, rigidity: float) -> tuple[float, float]:
    """The moment and deflection at mid-length under a uniform load: Timoshenko and Gere (1961), §1.5."""
    if not force:
        return load * length**2 / 8, 5 * load * length**4 / (384 * rigidity)
    moment = load * rigidity / force * (1 / math.cos(length / 2 * math.sqrt(force / rigidity)) - 1)
    return moment, (moment - load * length**2 / 8) / force


def _cantilever_beam_column(force: float, load: float, length: float, rigidity: float) -> tuple[float, float]:
    """The moment at the base and the deflection at the tip, under a load there: half of their §1.3."""
    if not force:
        return load * length, load * length**3 / (3 * rigidity)
    k = math.sqrt(force / rigidity)
    moment = load * math.tan(k * length) / k
    return moment, (moment - load * length) / force


def aisc_commentary() -> Iterator[Benchmark]:
    """A W14x48 of 28 ft under an axial force: pinned with 0.2 kip/ft along it, and a cantilever with 1 kip."""
    base, top = Node(0, 0), Node(0, 336)
    member = Member(base, top, elastic_section(14.1, 484, 29000))
    solutions = {"1": (_pinned_beam_column, 0.2 / 12), "2": (_cantilever_beam_column, 1.0)}
    supports = {"1": [Support(base), Support(top, y=False)], "2": [Support(base, rotation=True)]}
    sideways: dict[str, Load | MemberLoad] = {"1": MemberLoad(member, x=0.2 / 12), "2": Load(top, x=1)}
    for row in _table("aisc_commentary_C2"):
        frame = Frame([member], supports[row["case"]], [sideways[row["case"]], Load(top, y=-float(row["P_kip"]))])
        path = fem.trace(frame, load_factor=1, kinematics="second-order", strips=1, stride=0.5)
        reached, name = path.stop is Ending.GOAL, f"AISC case {row['case']}, P = {row['P_kip']} kip"
        moment, deflection = float(np.abs(path.moments()[0]).max()), float(path.shape()[0][:, 0].max())
        solution, load = solutions[row["case"]]
        exact = solution(float(row["P_kip"]), load, 336, 29000 * 484)
        yield _to_three_digits(f"{name}: M (kip·in)", row["M_no_shear_kipin"], exact[0], moment if reached else None)
        yield _to_three_digits(f"{name}: Δ (in)", row["defl_no_shear_in"], exact[1], deflection if reached else None)


def ziemian_frame(number: str, modulus: float, sway: float) -> tuple[Frame, dict[Node, float]]:
    """One of the frames, and the published sway of each free node."""
    rows = _table("ziemian_nodes", frame=number)
    nodes = {row["node"]: Node(float(row["x_in"]), float(row["y_in"])) for row in rows}
    free = {nodes[row["node"]]: row for row in rows if row["support"] == "free"}
    supports = [Support(nodes[r["node"]], rotation=r["support"] == "fixed") for r in rows if r["support"] != "free"]
    loads, members = [Load(node, float(row["Fx_kip"]), float(row["Fy_kip"])) for node, row in free.items()], []
    for row in _table("ziemian_members", frame=number):
        start, end = nodes[row["node_i"]], nodes[row["node_j"]]
        inner = [Node(start.x + at * (end.x - start.x), start.y + at * (end.y - start.y)) for at in _QUARTERS[1:-1]]
        section = elastic_section(float(row["A_in2"]), float(row["I_in4"]), modulus)
        members += [Member(*ends, section, elements=2) for ends in pairwise([start, *inner, end])]
        loads += [Load(node, y=float(row["Fy_at_each_quarter_point_kip"])) for node in inner]
    sways = {node: float(row["ref_second_order_ux_in"]) for node, row in free.items()}
    return Frame(members, supports, loads, sway=sway), sways


def ziemian() -> Iterator[Benchmark]:
    source = "Ziemian and Ziemian (2021), quoted second-hand"
    for row in _table("ziemian_frames"):
        frame, sways = ziemian_frame(row["frame"], float(row["E_ksi"]), float(row["sway_dx_per_y_second_order"]))
        name, critical = f"Ziemian's frame {row['frame']}, {row['description']}", fem.buckling(frame)[0].load_factor
        yield Benchmark(
            f"{name}: critical factor", source, float(row["ref_alpha_cr_perfect"]), critical, _ZIEMIAN_PRECISION
        )
        node, path = max(sways, key=lambda node: abs(sways[node])), fem.trace(frame, load_factor=1, strips=1)
        sway = float(path.displacement(node, "x")[-1]) if path.stop is Ending.GOAL else None
        second = _FRAME_9 if row["frame"] == "9" else None
        yield Benchmark(f"{name}: largest sway (in)", source, sways[node], sway, _ZIEMIAN_PRECISION, second=second)


def vogel_portal() -> Frame:
    """Vogel's portal frame, in N and mm."""
    steel = Plateau(205000, 235, plateau_end=10 * 235 / 205000, hardening=0.02 * 205000)
    post, beam = (FibreSection(catalogue(name, "strong"), steel, Linear(0.5)) for name in ("HEB 300", "HEA 340"))
    a, b, c, d = Node(0, 0), Node(0, 5000), Node(4000, 5000), Node(4000, 0)
    members = [Member(a, b, post), Member(b, c, beam), Member(d, c, post)]
    loads = [Load(b, x=35e3, y=-2800e3), Load(c, y=-2800e3)]
    return Frame(members, [Support(a, rotation=True), Support(d, rotation=True)], loads, sway=1 / 400)


def vogel() -> Iterator[Benchmark]:
    factor = fem.collapse(vogel_portal(), 1e-4).load_factor
    yield Benchmark(
        "Vogel's portal: load factor", "Vogel (1985), recalled", 1.022, factor, 0.0005 / 1.022, second=_VOGEL
    )


def maleck_frame(row: Row) -> Frame:
    """A W8x31 without fillets, and the rigid column that leans on it, in kips and inches. Its load is A·fy."""
    shape = ISection(8, 8, 0.285, 0.435, axis="weak" if row["axis"] == "weak" else "strong")
    section, length = (
        FibreSection(shape, ElasticPlastic(29000, 36, hardening=29), Lehigh(0.3)),
        float(row["L_over_r"]) * shape.gyration,
    )
    base, top, sways, force = Node(0, 0), Node(0, length), row["sway"] == "1", 36 * shape.area
    members, loads = [Member(base, top, section, length / 1000)], [Load(top, y=-force)]
    supports = [Support(base, rotation=row["bottom"] == "fixed"), Support(top, not sways, False, row["top"] == "fixed")]
    springs = [
        Spring(node, rotation=6 * 29000 * shape.inertia / (float(found[1]) * length))
        for node, end in ((base, "bottom"), (top, "top"))
        if (found := re.fullmatch(r"spring 6EI/\((\d)L\)", row[end]))
    ]
    if ratio := float(row["leaning_load_ratio"]):
        foot, head = Node(length, 0), Node(length, length)
        members += [Member(*ends, springs=(0, 0), rigid=True) for ends in ((foot, head), (top, head))]
        supports, loads = [*supports, Support(foot)], [*loads, Load(head, y=-ratio * force)]
    return Frame(members, supports, loads, springs, sway=sways / 500, name=row["frame"])


def maleck() -> Iterator[Benchmark]:
    for row in _table("maleck_frames"):
        frame = maleck_frame(row)
        for name, solver in ("fem", fem), ("classic", classic):
            factor = solver.collapse(frame, 2e-4).load_factor
            title, source = f"Maleck's {frame.name}, by {name}: n_bar", "Denavit's OpenSees results, quoted second-hand"
            yield Benchmark(title, source, float(row["n_bar"]), factor, _MALECK_PRECISION)


PROBLEMS = (aisc_commentary, ziemian, vogel, maleck)
