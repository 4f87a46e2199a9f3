"""Plane frames with large rotations, snap-backs and plasticity, solved by `fem`.

A tolerance is half a unit in the source's last digit, unless a comment gives another reason.
"""

import functools
import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from crosscheck.verification.record import Benchmark, converging
from fem import Ending, Trace, trace
from fibre import Elastic, ElasticPlastic, FibreSection, Frame, ISection, Linear, Load, Member, Node, Rectangle, Support

_ROOT, _TIP = Node(0, 0), Node(1, 0)
_MATTIASSON = {1: (0.30172, 0.05643), 2: (0.49346, 0.16064), 5: (0.71379, 0.38763), 10: (0.81061, 0.55500)}


def elastic_section(area: float, inertia: float, modulus: float) -> FibreSection:
    """The elastic rectangle that has this area and inertia."""
    depth = math.sqrt(12 * inertia / area)
    return FibreSection(Rectangle(depth, area / depth), Elastic(modulus))


def _thin() -> FibreSection:
    """EI = 1, and so thin that a length of 1 is inextensible to 1e-7."""
    return elastic_section(1e8, 1, 1)


def _cantilever(elements: int, load: Load, factor: float) -> Trace:
    frame = Frame([Member(_ROOT, _TIP, _thin(), elements=elements)], [Support(_ROOT, rotation=True)], [load])
    return trace(frame, load_factor=factor, strips=1, stride=0.3)


def _last(path: Trace, values: np.ndarray) -> float | None:
    return float(values[-1]) if path.stop is Ending.GOAL else None


def tip_force() -> Iterator[Benchmark]:
    for force, (sideways, along) in _MATTIASSON.items():
        yield from _tip_force(force, sideways, along)


def _tip_force(force: int, sideways: float, along: float) -> Iterator[Benchmark]:
    bent = functools.cache(lambda elements: _cantilever(elements, Load(_TIP, y=-1), force))
    name, source, meshes = f"Cantilever, PL²/EI = {force}", "Mattiasson (1981), quoted second-hand", (2, 4, 8, 32)
    yield converging(
        f"{name}: w/L",
        source,
        sideways,
        5e-6 / sideways,
        lambda n: _last(bent(n), -bent(n).displacement(_TIP, "y")),
        meshes,
        4,
    )
    yield converging(
        f"{name}: u/L",
        source,
        along,
        5e-6 / along,
        lambda n: _last(bent(n), -bent(n).displacement(_TIP, "x")),
        meshes,
        4,
    )


def roll_up() -> Iterator[Benchmark]:
    """Equal chords close a polygon whatever their length, so every mesh is exact."""
    for turns in (1, 2):
        path = _cantilever(16, Load(_TIP, moment=1), 2 * math.pi * turns)
        gap = np.hypot(1 + path.displacement(_TIP, "x"), path.displacement(_TIP, "y"))
        yield Benchmark(f"Roll-up, M = {2 * turns}πEI/L: 1 - gap/L", "exact", 1.0, _last(path, 1 - gap), 1e-7)


def elastica() -> Iterator[Benchmark]:
    for degrees in (60, 120):
        yield _elastica(degrees)


def _elastica(degrees: int) -> Benchmark:
    from scipy.special import ellipk

    def load(elements: int) -> float | None:
        supports = [Support(_ROOT), Support(_TIP, x=False)]
        frame = Frame(
            [Member(_ROOT, _TIP, elastic_section(1e7, 1, 1), elements=elements)], supports, [Load(_TIP, x=-1)]
        )
        # The column may leave the bifurcation to either side.
        side = np.sign(trace(frame, load_factor=10, strips=1, stride=0.3).displacement(_ROOT, "rotation")[-1])
        path = trace(frame, displacement=(_ROOT, "rotation", side * math.radians(degrees)), strips=1, stride=0.3)
        return _last(path, path.load_factor)

    exact = 4 * float(ellipk(math.sin(math.radians(degrees) / 2) ** 2)) ** 2
    name = f"Elastica from a straight column, end slope {degrees}°: PL²/EI"
    # The bar shortens by 2e-6, which the exact solution leaves out.
    return converging(name, "Euler, by elliptic integrals; exact", exact, 5e-6, load, (4, 8, 48), 4)


def lee_frame(elements: int = 8) -> Frame:
    """Lee's frame, with `elements` in each fifth of a member. Its load factor is PL²/EI."""
    section, nodes = elastic_section(6, 2, 720), [Node(0, 0), Node(0, 120), Node(24, 120), Node(120, 120)]
    members = [
        Member(*ends, section, elements=elements * n) for ends, n in zip(pairwise(nodes), (5, 1, 4), strict=True)
    ]
    return Frame(members, [Support(nodes[0]), Support(nodes[3])], [Load(nodes[2], y=-720 * 2 / 120**2)])


def lee() -> Iterator[Benchmark]:
    limits = functools.cache(
        lambda n: (*trace(lee_frame(n), limit_points=2, strips=1, stride=0.2).limit_points, None, None)
    )
    # The source is itself extrapolated, and differs from NAFEMS NL7 (18.552) by 3e-4.
    source = "OpenSeesPy 3.7.1.2, extrapolated"
    yield converging(
        "Lee's frame, first limit point: PL²/EI", source, 18.557, 3e-4, lambda n: limits(n)[0], (1, 2, 8), 2
    )
    yield converging(
        "Lee's frame, after the snap-back: PL²/EI", source, -9.414, 3e-4, lambda n: limits(n)[1], (1, 2, 8), 2
    )


def deep_arch() -> Iterator[Benchmark]:
    def load(count: int) -> float | None:
        angles = np.radians(np.linspace(-107.5, 107.5, count + 1))
        nodes, half = [Node(math.sin(a), math.cos(a)) for a in angles], math.radians(215) / count / 2

        def arc(xi: np.ndarray) -> np.ndarray:
            return np.asarray(np.sqrt(1 - ((2 * xi - 1) * math.sin(half)) ** 2) - math.cos(half))

        members = [Member(*ends, _thin(), bow=arc, elements=1) for ends in pairwise(nodes)]
        frame = Frame(members, [Support(nodes[0]), Support(nodes[-1], rotation=True)], [Load(nodes[count // 2], y=-1)])
        return (*trace(frame, strips=1, stride=0.3).limit_points, None)[0]

    source = "DaDeppo and Schmidt (1975), quoted second-hand"
    yield converging("Deep arch of 215°: PR²/EI", source, 8.97, 0.005 / 8.97, load, (12, 24, 96), 2)


def portal() -> Iterator[Benchmark]:
    steel = ElasticPlastic(205000, 235)
    post = FibreSection(ISection(300, 300, 11, 19, axis="strong"), steel, Linear(0.5))
    beam = FibreSection(ISection(330, 300, 9.5, 16.5, axis="strong"), steel, Linear(0.5))
    a, b, c, d = Node(0, 0), Node(12.5, 5000), Node(4012.5, 5000), Node(4000, 0)

    def load(elements: int) -> float | None:
        members = [Member(*ends, elements=elements) for ends in ((a, b, post), (b, c, beam), (d, c, post))]
        loads = [Load(b, x=35e3, y=-2800e3), Load(c, y=-2800e3)]
        frame = Frame(members, [Support(a, rotation=True), Support(d, rotation=True)], loads)
        return (*trace(frame, strips=64, stride=0.2).limit_points, None)[0]

    # The source's displacement elements are too stiff at the bases, so it is good to a unit in its last digit.
    source = "OpenSeesPy 3.7.1.2, 80 elements a member"
    yield converging("Inelastic portal: load factor", source, 0.980, 1e-3, load, (1, 2, 3, 4, 6, 8, 32), 2)


PROBLEMS = (tip_force, roll_up, elastica, lee, deep_arch, portal)
