"""Solve a neutral model in the plane with OpenSeesPy: python examples/neutral_opensees.py MODEL.json [PATH.csv]

It reads nothing but the JSON, as a program in any other language would. It prints the first maximum of the load.
"""

import itertools
import json
import math
import os
import sys
from pathlib import Path

import openseespy.opensees as ops

DIRECTIONS = {"x": 1, "y": 2, "rotation": 3}
STEP, FALL, TURN = 0.04, 0.97, 0.5  # The growth of a step, and where the path ends: by its load, or by a rotation.


def define_sections(model):
    """A material for each law and residual stress."""
    tags = {}
    for number, section in enumerate(model["sections"], start=1):
        for *_, residual, law in section["fibres"]:
            if (key := (law, round(residual, 3))) not in tags:
                tags[key] = tag = 2 * len(tags) + 2
                define_material(tag, model["laws"][law], residual)
        ops.section("Fiber", number)
        levels = {}  # In the plane, fibres that differ only in z are one.
        for y, _, area, residual, law in section["fibres"]:
            key = round(y, 6), tags[law, round(residual, 3)]
            levels[key] = levels.get(key, 0.0) + area
        for (y, tag), area in levels.items():
            ops.fiber(y, 0.0, area, tag)
        ops.beamIntegration("Legendre", number, number, 2)


def define_material(tag, law, residual):
    points = law["points"]
    if not points:
        ops.uniaxialMaterial("Elastic", tag - 1, float(law["E"]))
    elif points[0][1] == points[-1][1]:
        ops.uniaxialMaterial("Steel01", tag - 1, points[0][1], float(law["E"]), 1e-7)
    else:
        ops.uniaxialMaterial("MultiLinear", tag - 1, *(float(value) for point in points for value in point))
    ops.uniaxialMaterial("InitStrainMaterial", tag, tag - 1, residual / law["E"])


def build(model):
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Corotational", 1)
    define_sections(model)
    for number, place in enumerate(model["nodes"]):
        ops.node(number, *place)
    for number, element in enumerate(model["elements"]):
        ops.element("dispBeamColumn", number, *element["nodes"], 1, element["section"] + 1)
    for support in model["supports"]:
        ops.fix(support["node"], *(int(word in support["holds"]) for word in DIRECTIONS))
    for tag, spring in enumerate(model["springs"] + model["joints"], start=10**6):
        if "nodes" in spring:
            ops.equalDOF(*spring["nodes"], 1, 2)
        else:
            ops.node(tag, *model["nodes"][spring["node"]])
            ops.fix(tag, 1, 1, 1)
        ops.uniaxialMaterial("Elastic", tag, spring["stiffness"])
        ends = spring.get("nodes") or (tag, spring["node"])
        ops.element("zeroLength", tag, *ends, "-mat", tag, "-dir", DIRECTIONS[spring.get("direction", "rotation")])


def add_loads(model, tag, held, scale):
    ops.timeSeries("Linear", tag)
    ops.pattern("Plain", tag, tag)
    for load in model["loads"]:
        if load["held"] == held:
            ops.load(load["node"], *(scale * load[key] for key in ("x", "y", "moment")))


def movements(model):
    return {(node, k): ops.nodeDisp(node, k) for node in range(len(model["nodes"])) for k in (1, 2, 3)}


def displacement(model, moved):
    """The one that the model names."""
    nodes = range(len(model["nodes"]))
    if "across" in model["displacement"]:
        return max(abs(moved[node, 2]) for node in nodes)
    if "end 2" in model["displacement"]:
        return -moved[nodes[-1], 1]
    return max(math.hypot(moved[node, 1], moved[node, 2]) for node in nodes)


def strain(model):
    """The largest, at the outermost fibres."""
    faces = [(min(y for y, *_ in s["fibres"]), max(y for y, *_ in s["fibres"])) for s in model["sections"]]
    states = ((ops.sectionDeformation(n, k), e["section"]) for n, e in enumerate(model["elements"]) for k in (1, 2))
    return max(abs(axial - y * curvature) for (axial, curvature), section in states for y in faces[section])


def start(model):
    """Apply the held loads, and a first step of the others. It returns the load that their pattern stands for."""
    ops.logFile(os.devnull, "-noEcho")
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-7, 25)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static")
    add_loads(model, 1, True, 1.0)
    if ops.analyze(10):
        sys.exit("The held loads are not carried.")
    ops.loadConst("-time", 0.0)
    unit = 1e9 if model["answer"] == "load" else 1e3
    add_loads(model, 2, False, unit)
    return unit


def path(model):
    """The displacement and the load after each step, under the control of the translation that grows most."""
    build(model)
    unit, before = start(model), movements(model)
    origin, load, highest = before, 0.0, 0.0
    twins = {joint["nodes"][1] for joint in model["joints"]}  # OpenSees cannot drive a node that is tied to another.
    yield displacement(model, before), 0.0
    ops.integrator("LoadControl", (1e3 if model["answer"] == "load" else 0.02) / unit)
    ops.analyze(1)
    for _ in range(2000):
        now, last, load = movements(model), load, unit * ops.getLoadFactor(2)
        yield displacement(model, now), load
        highest = max(highest, load)
        turned = max(abs(value) for (_, k), value in now.items() if k == 3)
        if load < FALL * highest or turned > TURN or (model["strain_limit"] and strain(model) > model["strain_limit"]):
            return
        sizes = {key: abs(now[key] - origin[key]) for key in now if key[1] < 3 and key[0] not in twins}
        floor = 0.2 * max(sizes.values())
        key = max(
            sizes, key=lambda key: abs(now[key] - before[key]) / (sizes[key] + floor) * (sizes[key] > 0.01 * floor)
        )
        change, before = now[key] - before[key], now
        step = math.copysign(min(STEP * (sizes[key] + floor), STEP * abs(change * highest / (load - last))), change)
        for halvings, algorithm in itertools.product(range(12), ("Newton", "NewtonLineSearch", "KrylovNewton")):
            ops.algorithm(algorithm)
            ops.integrator("DisplacementControl", *key, step / 2**halvings)
            if ops.analyze(1) == 0:
                break
        else:
            return


def main(model_file, path_file=None):
    points = list(path(json.loads(Path(model_file).read_text())))
    if path_file:
        Path(path_file).write_text("displacement,load\n" + "".join(f"{d},{p}\n" for d, p in points))
    highest = max(load for _, load in points)
    if points[-1][1] == highest:
        print("The load was still rising at the end of the path.", file=sys.stderr)
    print(highest)


if __name__ == "__main__":
    main(*sys.argv[1:]) if sys.argv[1:] else sys.exit(__doc__)
