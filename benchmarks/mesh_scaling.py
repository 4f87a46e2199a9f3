"""How reading a mesh scales with its cells, and what solving on it costs: python benchmarks/mesh_scaling.py"""

import functools
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import meshio
import numpy as np

import meshes
from fibre import Column, ElasticPlastic, Rectangle, Section, classic

FORMATS = {".msh": "gmsh", ".inp": "abaqus", ".vtu": "vtu", ".bdf": "nastran"}


def grid(cells: int) -> meshio.Mesh:
    """A rectangle 200 wide and 100 deep, in quadrilaterals."""
    side = round(cells**0.5) + 1
    z, y = np.meshgrid(np.linspace(0, 200, side), np.linspace(0, 100, side))
    corner = np.arange(side**2).reshape(side, side)[:-1, :-1].reshape(-1, 1)
    quads = corner + np.array([0, 1, side + 1, side])
    return meshio.Mesh(np.column_stack([z.ravel(), y.ravel(), 0 * z.ravel()]), [("quad", quads)])


def seconds(job: Callable[[], object], repeats: int) -> float:
    """The least processor time of several runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return min(times)


def cost(path: Path) -> tuple[float, float]:
    """Seconds, and the peak of Python's and NumPy's memory in MB."""
    job = functools.partial(meshes.read_section, path)
    spent = seconds(job, 2)
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return spent, peak / 1e6


def solving(section: Section) -> float:
    steel = ElasticPlastic(E=210_000, fy=235)
    return seconds(lambda: classic.collapse(Column(section, steel, length=90 * section.gyration)), 10)


def main(cells: int = 100_000) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for suffix, kind in FORMATS.items():
            paths = {count: Path(folder) / f"{count}{suffix}" for count in (cells // 10, cells)}
            for count, path in paths.items():
                grid(count).write(path, kind)
            (few, small), (many, large) = map(cost, paths.values())
            ratios = f"time ×{many / few:.1f}, memory ×{large / small:.1f} of a tenth as many"
            print(f"{suffix}, {cells:,} cells: {many:.2f} s, {large:.0f} MB; {ratios}", flush=True)
        pairs = {f"rectangle of {cells:,} cells": (Rectangle(100, 200), meshes.read_section(paths[cells]))}
    for name, (plain, meshed) in (pairs | meshes.paper_sections()).items():
        print(f"{name}: solves in ×{solving(meshed) / solving(plain):.2f} the time of the plain shape")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]))
