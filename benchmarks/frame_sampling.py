"""Random plane frames of the kinds that people build: portals, gables, storeys, braced bays, leaning columns,
trusses, and tapered gables, some with a crane's bracket.
"""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

import fem
import fibre

POSTS = ("HEA 200", "HEB 200", "HEA 260", "HEB 300", "HEA 340", "HEB 400", "IPE 360", "IPE 450", "IPE 500")
BEAMS = ("IPE 240", "IPE 270", "IPE 300", "IPE 360", "IPE 400", "IPE 450", "IPE 550", "HEA 300")
TUBES = ("CHS 114.3x5", "CHS 139.7x5", "CHS 168.3x8")
WEBS = ("CHS 60.3x4", "CHS 76.1x4", "CHS 88.9x5", "CHS 114.3x5")
PINS = (0.0, 0.0)


def draw_frame(seed: int, index: int) -> fem.Frame:
    """Frame number `index` of a seeded series, in rolled steel, under gravity and wind. Gravity may be held."""
    random = np.random.default_rng([seed, index, 2])
    kind = ["portal", "gable", "storeys", "braced", "leaning", "truss", "tapered"][random.integers(7)]
    steel, residual = (
        _steel(random),
        [None, fibre.Linear(0.3), fibre.Linear(0.5), fibre.Lehigh(0.3)][random.integers(4)],
    )
    if kind in ("truss", "tapered"):
        frame = _truss(random, steel) if kind == "truss" else _tapered(random, steel, residual)
        return replace(frame, name=f"{kind}-{seed}-{index}")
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
    if random.random() < 0.3:
        loads += [fem.PointLoad(beams[0], round(random.uniform(0.2, 0.8), 2), y=-line * span / 3, held=held)]
    if random.integers(2):
        force = steel.fy * post.section.area * random.uniform(0.02, 0.15 if held else 0.4)
        loads += [fem.Load(node, y=-force, held=held) for node in heads]
    if held or random.integers(3):
        wind = line * span * random.uniform(0.03, 0.3) * (random.choice([-1, 1]) if kind == "braced" else 1)
        loads += [fem.Load(floor[0], x=wind) for floor in floors[1:]]
    sway = 1 / random.choice([200, 300, 500])
    return fem.Frame(posts + beams + others, supports, loads, sway=sway, name=f"{kind}-{seed}-{index}")


def building(storeys, bays=2):
    """Bays of 6 m and storeys of 3.5 m. The floor loads are held, and the wind grows: on every third post."""
    steel, pattern = fibre.ElasticPlastic(210000, 355), fibre.Linear(0.3)
    post, beam = (
        fibre.FibreSection(fibre.catalogue(name, "strong"), steel, pattern) for name in ("HEB 400", "IPE 500")
    )
    floors = [[fem.Node(6000 * bay, 3500 * level) for bay in range(bays + 1)] for level in range(storeys + 1)]
    posts = [fem.Member(a, b, post) for below, above in pairwise(floors) for a, b in zip(below, above, strict=True)]
    beams = [fem.Member(a, b, beam) for floor in floors[1:] for a, b in pairwise(floor)]
    loads = [fem.Load(node, y=-3e6 / storeys, held=True) for floor in floors[1:] for node in floor]
    loads += [fem.Load(node, x=3e5 / storeys) for floor in floors[1:] for node in floor[::3]]
    return fem.Frame(posts + beams, [fem.Support(node, rotation=True) for node in floors[0]], loads, sway=1 / 200)


def _truss(random, steel):
    """A Warren truss of bowed tubes, whose joints are all pinned or all welded."""
    panels, width, depth = int(random.integers(2, 5)), 250.0 * random.integers(8, 17), 250.0 * random.integers(5, 11)
    low = [fem.Node(width * i, 0) for i in range(panels + 1)]
    high = [fem.Node(width * (i + 0.5), depth) for i in range(panels)]
    chord, web = (fibre.FibreSection(fibre.catalogue(str(random.choice(own))), steel) for own in (TUBES, WEBS))
    bars = [(*ends, chord) for row in (low, high) for ends in pairwise(row)]
    bars += [(low[i + side], top, web) for i, top in enumerate(high) for side in (0, 1)]
    springs = PINS if random.integers(2) else (math.inf, math.inf)
    members = [fem.Member(*bar, springs=springs) for bar in bars]
    members = [replace(member, bow=member.length / 1000 * random.choice([1, -1])) for member in members]
    loads = [fem.Load(node, y=-1e5 * random.uniform(0.5, 1.5)) for node in high]
    return fem.Frame(members, [fem.Support(low[0]), fem.Support(low[-1], x=False)], loads)


def _tapered(random, steel, residual):
    """A gable of welded members that are deepest at the eaves. The rafters taper throughout, or have haunches."""
    span, height = 1000.0 * random.integers(10, 25), 500.0 * random.integers(8, 17)
    rise, deep = round(span / 2 * random.uniform(0.05, 0.3)), 50.0 * random.integers(8, 16)
    eaves = fibre.ISection(
        deep, 20.0 * random.integers(8, 13), random.integers(6, 11), random.integers(10, 19), axis="strong"
    )
    section = fibre.FibreSection(eaves, steel, residual)
    foot, apex = (replace(eaves, h=round(deep * random.uniform(0.35, 0.8))) for _ in range(2))
    ridge, haunch = fem.Node(span / 2, height + rise), random.choice([1.0, 0.2, 0.3])
    bow, fixed, bracket = height / 1000 * random.choice([0, 1, -1]), random.random() < 0.25, random.random() < 0.3
    posts, rafters, supports = [], [], []
    for x in 0.0, span:
        base, head, tip = (
            fem.Node(x, 0),
            fem.Node(x, height),
            fem.Node(x + haunch * (ridge.x - x), height + haunch * rise),
        )
        posts.append(fem.Member(head, base, section, bow, end_section=foot))
        rafters.append(fem.Member(head, ridge if haunch == 1 else tip, section, end_section=apex))
        rafters += [fem.Member(tip, ridge, replace(section, section=apex))] if haunch < 1 else []
        supports.append(fem.Support(base, rotation=fixed))
    line, force = steel.fy * eaves.elastic_modulus / span**2 * random.uniform(4, 10), steel.fy * foot.area
    loads = [fem.MemberLoad(rafter, y=-line) for rafter in rafters]
    loads += [fem.PointLoad(posts[0], round(random.uniform(0.1, 0.7), 2), x=line * span * random.uniform(0, 0.15))]
    loads += [fem.Load(post.start, y=-force * random.uniform(0, 0.25)) for post in posts]
    if bracket:
        posts.append(fem.Member(posts[1].start, fem.Node(span + 600, height), rigid=True))
        loads.append(fem.Load(posts[-1].end, y=-0.05 * force, held=bool(random.integers(2))))
    return fem.Frame(posts + rafters, supports, loads, sway=1 / random.choice([200, 300, 500]))


def _steel(random):
    fy = float(random.choice([235, 275, 355, 460]))
    match random.integers(10):
        case 0 | 1:
            return fibre.ElasticPlastic(210000, fy, 210000 * random.choice([0.001, 0.005, 0.01]))
        case 2:
            return fibre.Plateau(210000, fy, 10 * fy / 210000, 4200)
    return fibre.ElasticPlastic(210000, fy)
