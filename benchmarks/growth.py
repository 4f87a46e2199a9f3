"""How the time and the memory grow with ten times the braces, point loads, storeys, bays, corners or points of a law.

    python -m benchmarks.growth [KIND ...]

Each size has a process of its own, which first solves a small case so that compiling is not counted. `fem`, `classic`
and the whole comparison then each solve a case that is stated anew, with nothing remembered from the others. A time is
processor time, and the least of as many runs as fill two seconds. The memory is the process's peak.
"""

import functools
import gc
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np

import fem
import fibre
from benchmarks.frame_sampling import building
from crosscheck import compare
from fibre import Brace, Column, Lateral, Linear, Loads, classic

STEEL = fibre.ElasticPlastic(210000, 355)
POST, BEAM = fibre.catalogue("HEA 200", "weak"), fibre.catalogue("IPE 300", "strong")


def evenly(count):
    return [(index + 1) / (count + 1) for index in range(count)]


def braced(count):
    braces = [Brace(at) for at in evenly(count)]
    return Column(POST, STEEL, 3000 * (count + 1), bow=3, residual=Linear(0.3), braces=braces)


def braced_in_space(count):
    braces = [Brace(at, holds=("y", "z", "twist")) for at in evenly(count)]
    lateral = Lateral(bow=3, bow_shape="mode")
    return Column(BEAM, STEEL, 3000 * (count + 1), bow=3, residual=Linear(0.3), braces=braces, lateral=lateral)


def loaded(count, lateral=None):
    loads = Loads(axial=3e5, points=[(at, 1e5 / count) for at in evenly(count)])
    return Column(BEAM, STEEL, 6000, residual=Linear(0.3), loads=loads, lateral=lateral)


def polygon(count):
    angle = 2 * np.pi * np.arange(count) / count
    outline = np.column_stack([60 * np.cos(angle) * (1 + 0.2 * np.cos(2 * angle)), 90 * np.sin(angle)])
    return Column(fibre.Polygon(outline.tolist()), STEEL, 4000)


def tabulated(count):
    stress = np.linspace(0, 330, count)
    points = np.column_stack([stress / 70000 + 0.002 * (stress / 250) ** 10, stress])
    return Column(POST, fibre.Tabulated(points.tolist()), 3000)


KINDS = {  # How to state a case of some size, and the smaller size.
    "braces": (braced, 20),
    "loads": (loaded, 20),
    "storeys": (building, 3),
    "bays": (lambda bays: building(3, bays), 2),
    "members": (lambda count: building(count // 10, 5), 50),  # Eleven to a storey.
    "corners": (polygon, 1000),
    "law": (tabulated, 1000),
    "braces-in-space": (braced_in_space, 10),
    "loads-in-space": (lambda count: loaded(count, Lateral()), 20),
}
SOLVERS = {"fem": fem.collapse, "classic": classic.collapse, "comparison": compare}


def measure(kind, size):
    """The seconds of each solver, and the megabytes."""
    make, smaller = KINDS[kind]
    compare(make(max(smaller // 4, 1)))
    caches = [each for each in gc.get_objects() if isinstance(each, type(functools.cache(len)))]
    seconds = []
    for solve in SOLVERS.values():
        times = []
        while sum(times) < 2:
            for cache in caches:
                cache.cache_clear()
            start = time.process_time()
            solve(make(size))
            times.append(time.process_time() - start)
        seconds.append(min(times))
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


if __name__ == "__main__":
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for kind in sys.argv[1:] or KINDS:
            size = KINDS[kind][1]
            (few, _), (many, megabytes) = pool.map(measure, [kind] * 2, [size, 10 * size])
            rows = (f"{name} {b:.2f} s (×{b / a:.0f})" for name, a, b in zip(SOLVERS, few, many, strict=True))
            print(f"{kind}, {size} to {10 * size}: {', '.join(rows)}; {megabytes:.0f} MB", flush=True)
