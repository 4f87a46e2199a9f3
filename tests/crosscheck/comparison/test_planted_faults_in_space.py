"""Each realistic fault, planted in one of the solvers in space alone, gives "disagree" on a reference member."""

from dataclasses import replace
from pathlib import Path

import pytest

import crosscheck
import fem.space.stations
import fem.space.tracing
import fibre.classic.space.simulation
from fem.space.kernel import tables
from fibre.classic.space.kernel.arrays import PER_NODE, W

FOLDER = Path(__file__).parents[2] / "data" / "reference" / "space"
WAGNER, WARPING = -1, -2  # The rows of the fibres' levers, in both solvers.


def spoil(monkeypatch, owner, name, change):
    original = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *args: change(original(*args)))


def scaled(array, index, factor):
    copy = array.copy()
    copy[index] *= factor
    return copy


def fems_stations(change):
    return fem.space.tracing, "stations_of", change


def fems_levers(row, factor):
    def change(fibres):
        arms = scaled(fibres.arms, row, factor)
        elastic = scaled(scaled(fibres.elastic, row, factor), (slice(None), row), factor)
        return fibres._replace(arms=arms, elastic=elastic)

    return fem.space.tracing, "fibres_of", change


def classics(name, change):
    return fibre.classic.space.simulation, name, change


def classics_levers(row, factor):
    def change(section):
        return section._replace(fibres=section.fibres._replace(levers=scaled(section.fibres.levers, row, factor)))

    return classics("cross_section", change)


def halve_lateral_bow(member):
    return member._replace(initial=scaled(member.initial, slice(W, None, PER_NODE), 0.5))


FAULTS = {
    "G·J 5 % high in fem": fems_stations(lambda s: s._replace(torsion=1.05 * s.torsion)),
    "load height dropped in fem": fems_stations(lambda s: s._replace(loads=scaled(s.loads, (..., tables.RAISED), 0))),
    "imperfection halved in fem": fems_stations(lambda s: s._replace(initial=s.initial / 2)),
    "warping 5 % low in fem": fems_levers(WARPING, 0.95),
    "Wagner's term halved in fem": fems_levers(WAGNER, 0.5),
    "G·J 5 % low in classic": classics(
        "member_on", lambda m: m._replace(torsional_stiffness=0.95 * m.torsional_stiffness)
    ),
    "load height reversed in classic": classics("loading_on", lambda each: each._replace(raised=-each.raised)),
    "lateral bow halved in classic": classics("member_on", halve_lateral_bow),
    "warping 5 % high in classic": classics_levers(WARPING, 1.05),
    "residual stress dropped in classic": classics("cross_section", lambda section: section.relieved()),
}


@pytest.mark.parametrize("name", FAULTS)
def test_fault_makes_a_member_in_space_disagree(monkeypatch, name):
    """That all of them agree without a fault is shown by test_space_references.py."""
    spoil(monkeypatch, *FAULTS[name])
    members = map(crosscheck.load_case, sorted(FOLDER.glob("*.toml")))
    assert any(crosscheck.compare(replace(each), 3e-3, formulas=False).verdict == "disagree" for each in members)
