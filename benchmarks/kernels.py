"""How the solvers' time grows, and what a fibre update costs beside a plain loop. All are ratios in one run.

python -m benchmarks.kernels
"""

import timeit

import numba
import numpy as np

import fem
import fibre
from fem.column import run
from fibre import classic

SECTION = fibre.ISection(190, 200, 6.5, 10)
STEEL, ALLOY = fibre.ElasticPlastic(210000, 235), fibre.RambergOsgood(70000, 240, 20)


def best(*calls, repeats=15):
    """The least time of each call. They take turns, so that a busy machine slows all alike."""
    return np.min([[timeit.timeit(call, number=1) for call in calls] for _ in range(repeats)], axis=0)


def column(material):
    return fibre.Column(SECTION, material, lambda_bar=0.9, bow="L/1000")


@numba.njit(fastmath=True)
def plain_loop(a, b, c, d, repeats):
    """The least that a fibre needs: four numbers read, and one sum."""
    total = 0.0
    for repeat in range(repeats):
        for i in range(len(a)):
            total += (a[i] + repeat) * b[i] + c[i] * d[i]
    return total


def nanoseconds_a_fibre(material):
    """The whole path on a mesh where the fibres are nearly all the work, over the updates that it made."""
    bar = column(material)
    arguments = bar, fem.Kinematics.COROTATIONAL, [fem.Resolution(4, 1000)], 20, 1.0
    return 1e9 * best(lambda: run(*arguments))[0] / run(*arguments)[0].work


def main():
    solvers = {
        "fem": (fem.collapse, lambda along, across: {"resolution": fem.Resolution(along, across)}),
        "classic": (classic.collapse, lambda along, across: {"subdivision": classic.Subdivision(4 * along, across)}),
    }
    for name, (solve, fixed) in solvers.items():
        steel, alloy = best(*(lambda m=m, solve=solve: solve(column(m)) for m in (STEEL, ALLOY)))
        meshes = [fixed(*size) for size in ((10, 100), (100, 100), (10, 1000))]
        base, along, across = best(*(lambda m=m, solve=solve: solve(column(STEEL), **m) for m in meshes))
        print(f"{name}: steel {1e3 * steel:.2f} ms; Ramberg-Osgood ×{alloy / steel:.1f}; ", end="")
        print(f"ten times the elements ×{along / base:.1f}; ten times the fibres ×{across / base:.1f}")
    arrays = np.ones((4, 2000))
    floor = 1e9 * best(lambda: plain_loop(*arrays, 1000))[0] / 2e6
    for label, material in ("steel", STEEL), ("Ramberg-Osgood", ALLOY):
        cost = nanoseconds_a_fibre(material)
        print(f"a fibre update, {label}: {cost:.2f} ns, ×{cost / floor:.1f} a plain loop's {floor:.2f} ns")


if __name__ == "__main__":
    main()
