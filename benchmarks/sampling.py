"""Random columns that span everything a case file can describe."""

import math

import numpy as np

import fibre


def draw(seed: int, index: int) -> fibre.Column:
    """Column number `index` of a seeded series: λ̄ from 0.05 to 3, and bows from L/100 to L/20000."""
    random = np.random.default_rng([seed, index])
    section, material = _section(random), _material(random)
    supports = list(fibre.Supports)[random.integers(4)]
    sizes = _between(random, 0.01, 3, 2) * random.choice([-1, 1], 2) * section.depth
    ends = [(0, 0), (0, 0), (sizes[0], sizes[0]), (0, sizes[1]), sizes, (sizes[0], -sizes[0])][random.integers(6)]
    return fibre.Column(
        section,
        material,
        lambda_bar=_between(random, 0.05, 3),
        bow=f"{random.choice(['', '-'])}L/{_between(random, 100, 20000):.0f}",
        eccentricity=[0.0 if fixed else float(e) for e, fixed in zip(ends, supports.fixed, strict=True)],
        supports=supports,
        residual=_residual(random, section, material),
        name=f"random-{seed}-{index}",
    )


def _between(random, low, high, count=None):
    """Evenly spread in the logarithm."""
    value = np.exp(random.uniform(math.log(low), math.log(high), count))
    return float(value) if count is None else value


def _section(random):
    h = _between(random, 40, 600)
    b, t = h * random.uniform(0.4, 1.1), h * random.uniform(0.02, 0.1)
    axis = ["weak", "strong"][random.integers(2)]
    match random.integers(8):
        case 0 | 1:
            return fibre.ISection(h, b, 0.65 * t, t, t * random.integers(2), axis)
        case 2:
            return fibre.catalogue(random.choice(fibre.catalogue_names()), axis)
        case 3:
            return fibre.TSection(h, b, t, t * random.uniform(1, 1.6))
        case 4:
            return fibre.Rectangle(h, b)
        case 5:
            return fibre.Tube(h, t, t * random.uniform(-0.5, 0.5) * random.integers(2))
        case 6:
            return fibre.Box(h, b, t, 1.8 * t * random.integers(2))
    top = b * random.uniform(0.05, 1) / 2
    hole = [(-0.2 * b, 0.1 * h), (0.2 * b, 0.1 * h), (0, 0.6 * h)]
    return fibre.Polygon([(-b / 2, 0), (b / 2, 0), (top, h), (-top, h)], [hole] * random.integers(2))


def _material(random):
    fy = random.uniform(200, 690)
    match random.integers(8):
        case 0 | 1:
            return fibre.ElasticPlastic(210000, fy)
        case 2:
            return fibre.ElasticPlastic(210000, fy, 210000 * _between(random, 0.001, 0.05))
        case 3 | 4:
            return fibre.RambergOsgood(70000, fy / 2, _between(random, 5, 60))
        case 5 | 6:
            end, hardening = random.uniform(3, 12) * fy / 210000, random.uniform(2000, 7000)
            return fibre.Plateau(210000, fy, end, hardening, 2.16 * random.integers(2), 1.7)
    stresses = fy * np.array([random.uniform(0.5, 0.8), 0.9, 1.0, random.uniform(1.02, 1.3)])
    plastic = np.array([0, 0.0003, 0.002, random.uniform(0.02, 0.1)])
    return fibre.Tabulated(np.column_stack([stresses / 200000 + plastic, stresses]).tolist())


def _residual(random, section, material):
    choice, k = random.integers(6), random.uniform(0.1, 0.6)
    if choice == 5:
        levels = np.linspace(section.bottom, section.top, 5)
        return fibre.ResidualTable(np.column_stack([levels, random.uniform(-0.3, 0.3, 5) * material.fy]).tolist())
    if choice == 0 or not isinstance(section, fibre.ISection):
        return None
    if choice >= 3 and section.axis == "weak":
        return fibre.Straightened(k * random.integers(2), int(random.integers(1, 3)))
    return fibre.Lehigh(k) if choice % 2 else fibre.Linear(k)
