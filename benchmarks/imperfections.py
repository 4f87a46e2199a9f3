"""Do the solvers agree with mode-shaped bows and with local buckling, and how do equivalent bows compare?

python -m benchmarks.imperfections {modes,csm,equivalent} [--count N] [--seed S] [--tolerance T]

"modes" draws members in space, and "csm" members in the plane. A member that the key refuses is passed over.
"""

import argparse
import itertools
import sys
from collections import Counter
from dataclasses import replace

import fem
import fibre
from benchmarks import space_sampling
from benchmarks.sampling import draw_member
from crosscheck.comparison.accounting import cross_check


def with_mode(seed, index):
    member = space_sampling.draw(seed, index)
    return replace(member, lateral=replace(member.lateral, twist=0.0, bow_shape="mode", bow=member.lateral.bow or None))


def with_csm(seed, index):
    return replace(draw_member(seed, index), strain_limit="csm")


def drawn(draw, seed):
    for index in itertools.count():
        try:
            yield index, draw(seed, index)
        except fibre.InputError:
            continue


def agreement(draw, count, seed, tolerance):
    verdicts, stops = Counter(), Counter()
    for index, member in itertools.islice(drawn(draw, seed), count):
        result = cross_check(member, tolerance)
        verdicts[str(result.verdict)] += 1
        stops[str(result.solvers["fem"].stop)] += 1
        if result.verdict != "agree":
            answers = (
                f"{a.stop} {a.capacity or a.carried or 0:.6g} ± {a.error or 0:.1e};" for a in result.solvers.values()
            )
            print(" ", index, result.verdict, *answers, flush=True)
        if verdicts.total() % 50 == 0 or verdicts.total() == count:
            print(dict(verdicts), dict(stops), flush=True)
    return not verdicts["disagree"]


def equivalent():
    """Pinned columns: the equivalent bow alone, over L/1000 with the residual stresses of EN 1993-1-14."""
    for fy, axis in itertools.product((235, 355, 460), ("strong", "weak")):
        ratios = []
        for name in "HEA 200", "HEB 300", "HEM 240", "IPE 200", "IPE 500", "HEB 600":
            section = fibre.catalogue(name, axis)
            residual = fibre.Linear(0.5 if section.h <= 1.2 * section.b else 0.3, reference=235)
            for slenderness in 0.4, 0.6, 0.8, 1.0, 1.2, 1.5, 2.0:
                column = fibre.Column(section, fibre.ElasticPlastic(210000, fy), lambda_bar=slenderness)
                ratios.append(
                    fem.collapse(replace(column, bow="equivalent")).load
                    / fem.collapse(replace(column, residual=residual)).load
                )
        print(f"fy = {fy}, {axis} axis: from {min(ratios):.3f} to {max(ratios):.3f}")
    return True


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kind", choices=("modes", "csm", "equivalent"))
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--tolerance", type=float, default=1e-3)
    args = parser.parse_args()
    draw = {"modes": with_mode, "csm": with_csm}.get(args.kind)
    sys.exit(not (agreement(draw, args.count, args.seed, args.tolerance) if draw else equivalent()))
