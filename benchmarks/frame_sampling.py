"""Random plane frames of the kinds that people build: portals, gables, storeys, braced bays and leaning columns."""

import math
from itertools import pairwise

import numpy as np

import fem
import fibre

POSTS = ("HEA 200", "HEB 200", "HEA 260", "HEB 300", "HEA 340", "HEB 400", "IPE 360", "IPE 450", "IPE 500")
BEAMS = ("IPE 240", "IPE 270", "IPE 300", "IPE 360", "IPE 400", "IPE 450", "IPE 550", "HEA 300")
TUBES = ("CHS 114.3x5", "CHS 139.7x5", "CHS 168.3x8")
PINS = (0.0, 0.0)


def draw_frame(seed: int, index: int) -> fem.Frame:
    """Frame number `index` of a seeded series, in rolled steel, under gravity and wind. Gravity may be held."""
    random = np.random.default_rng([seed, index, 2])
    kind = ["portal", "portal", "gable", "storeys", "braced", "leaning"][random.integers(6)]
    steel, residual = (
        _steel(random),
        [None, fibre.Linear(0.3), fibre.Linear(0.5), fibre.Lehigh(0.3)][random.integers(4)],
    )
    post, beam = (
        fibre.FibreSection(fibre.catalogue(str(random.choice(names)), "strong"), steel, residual)
        for names in (POSTS, BEAMS)
    )
    span, height = 500.0 * random.integers(10, 25), 500.0 * random.integers(6, 13)
    bays, storeys = (random.integers(1, 3), random.integers(2, 4)) if kind == "storeys" else (1, 1)
    floors = [[fem.Node(span * bay, height * level) for bay in range(bays + 1)] for level in range(storeys + 1)]
    bow = height / 1000 * random.choice([0, 1, -1])
    posts = [
        fem.Member(a, b, post, bow) for below, above in pairwise(floors) for a, b in zip(below, above, strict=True)
    ]
    if kind == "gable":
        ridge = fem.Node(span / 2, height + round(span / 2 * math.tan(math.radians(random.uniform(5, 25)))))
        beams = [fem.Member(floors[1][0], ridge, beam), fem.Member(ridge, floors[1][1], beam)]
    else:
        rigidity = steel.E * beam.section.inertia / span
        joint = rigidity * random.uniform(0.5, 12) if random.random() < 0.4 else math.inf
        beams = [fem.Member(a, b, beam, springs=(joint, joint)) for floor in floors[1:] for a, b in pairwise(floor)]
    fixed = bool(random.integers(2))
    supports, others, heads = [fem.Support(node, rotation=fixed) for node in floors[0]], [], floors[-1]
    if kind == "braced":
        tube = fibre.FibreSection(fibre.catalogue(str(random.choice(TUBES))), steel)
        others = [fem.Member(floors[0][0], floors[1][1], tube, math.hypot(span, height) / 1000, springs=PINS)]
    if kind == "leaning":
        foot, head = fem.Node(2 * span, 0), fem.Node(2 * span, height)
        others = [fem.Member(foot, head, post, bow, springs=PINS), fem.Member(heads[-1], head, beam, springs=PINS)]
        supports, heads = [*supports, fem.Support(foot)], [*heads, head]
    held = random.random() < 0.25
    line = steel.fy * beam.section.elastic_modulus / span**2 * (random.uniform(2, 6) if held else random.uniform(4, 12))
    loads = [fem.MemberLoad(member, y=-line, held=held) for member in beams]
    if random.integers(2):
        force = steel.fy * post.section.area * random.uniform(0.02, 0.15 if held else 0.4)
        loads += [fem.Load(node, y=-force, held=held) for node in heads]
    if held or random.integers(3):
        wind = line * span * random.uniform(0.03, 0.3) * (random.choice([-1, 1]) if kind == "braced" else 1)
        loads += [fem.Load(floor[0], x=wind) for floor in floors[1:]]
    sway = 1 / random.choice([200, 300, 500])
    return fem.Frame(posts + beams + others, supports, loads, sway=sway, name=f"{kind}-{seed}-{index}")


def _steel(random):
    fy = float(random.choice([235, 275, 355, 460]))
    match random.integers(10):
        case 0 | 1:
            return fibre.ElasticPlastic(210000, fy, 210000 * random.choice([0.001, 0.005, 0.01]))
        case 2:
            return fibre.Plateau(210000, fy, 10 * fy / 210000, 4200)
    return fibre.ElasticPlastic(210000, fy)
