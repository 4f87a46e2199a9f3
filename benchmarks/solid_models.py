"""Beam theory against solid models in CalculiX, as the manual's table has it.

    python -m benchmarks.solid_models [--keep FILE] [NAME...]

A member takes about a minute. With --keep, a second run goes on. The first five are also held to the loads of
separately built decks, in tests/data/reference/solid.
"""

import argparse
import csv
import json
import sys
import time
from dataclasses import replace
from pathlib import Path

import fibre
from crosscheck import load_case
from crosscheck.solid import solid
from fibre import Box, Brace, Channel, Column, ISection, Lateral, Loads, TSection, Tube, catalogue

REFERENCE = Path(__file__).parents[1] / "tests" / "data" / "reference" / "solid"
S235, S355, CLOSE = fibre.ElasticPlastic(210000, 235), fibre.ElasticPlastic(210000, 355), 0.02
UNIFORM_MOMENT = Loads(moments=(1e8, 1e8))


def beam(section, length, loads=UNIFORM_MOMENT, lateral=None, **more):
    return Column(section, S355, length, bow=0, loads=loads, lateral=lateral or Lateral("L/1000"), **more)


def strut(section, lambda_bar, material=S355, **more):
    return Column(section, material, lambda_bar=lambda_bar, **{"bow": "L/1000"} | more)


def members():
    plain, free = ISection(300, 150, 7.1, 10.7, axis="strong"), {"lateral": Lateral("L/1000")}
    return {file.stem: load_case(file) for file in sorted(REFERENCE.glob("*.toml"))} | {
        "stocky-tube": strut(Tube(100, 8), 0.6),
        "tee": strut(TSection(100, 100, 10, 12), 0.9, **free),
        "channel": strut(Channel(120, 60, 8, 10, axis="weak"), 0.9, **free),
        "angle": strut(fibre.Angle(80, 80, 10), 0.8, **free),
        "welded-box": strut(Box(200, 200, 12), 0.9, residual=fibre.Welded()),
        "alloy-cantilever": strut(Box(80, 60, 6), 1.1, fibre.RambergOsgood(70000, 240, 20), supports="fixed-free"),
        "fixed-ends": strut(
            catalogue("HEB 200", "weak"), 0.9, S235, supports="fixed-fixed", residual=fibre.Linear(0.5)
        ),
        "strong-axis": strut(catalogue("HEB 200", "strong"), 0.8, S235, eccentricity=60),
        "held-force": Column(plain, S355, 8000, bow=8, loads=Loads(uniform=5.0, held=Loads(6e5))),
        "tapered": strut(replace(plain, h=200), 1.3, end_section=replace(plain, h=350)),
        "rolled-beam": beam(catalogue("IPE 400", "strong"), 6000, residual=fibre.Linear(0.3)),
        "long-beam": beam(plain, 8000),
        "load-on-top": beam(plain, 6000, Loads(uniform=10.0, height=150)),
        "point-load": beam(plain, 5000, Loads(points=[(0.5, 5e4)])),
        "clamped-beam": beam(plain, 8000, lateral=Lateral("L/1000", supports="clamped-clamped")),
        "braced-beam": beam(
            plain, 8000, lateral=Lateral(4.0, bow_shape="mode"), braces=[Brace(0.5, holds=["z", "twist"])]
        ),
        "girder-thick-web": beam(ISection(600, 200, 12, 25, axis="strong"), 6000),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--keep", type=Path)
    args, passed = parser.parse_args(), True
    kept = map(json.loads, args.keep.read_text().splitlines()) if args.keep and args.keep.exists() else ()
    known = {found["name"]: found for found in kept}
    with (REFERENCE / "expected.csv").open() as file:
        expected = {row["case"]: float(row["calculix"]) for row in csv.DictReader(file)}
    for name, member in members().items():
        if args.names and name not in args.names:
            continue
        if name not in known:
            start = time.perf_counter()
            known[name] = solid(replace(member, name=name)).to_dict() | {"seconds": time.perf_counter() - start}
            if args.keep:
                with args.keep.open("a") as file:
                    print(json.dumps(known[name]), file=file)
        found = known[name]["solid"]
        words = found["failure"] or f"{known[name]['difference']:+.1%} ± {found['error']:.1%}"
        if name in expected:
            gap = (found["load_factor"] or 0) / expected[name] - 1
            words, passed = f"{words}; {gap:+.1%} from the reference", passed and abs(gap) <= CLOSE
        print(f"{name:18} {known[name]['seconds']:4.0f} s  fem over solid: {words}", flush=True)
    sys.exit(not passed)


if __name__ == "__main__":
    main()
