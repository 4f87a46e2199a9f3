"""Many members in one call: the expected values are those of the same solver, asked for one member at a time."""

import copy
import pickle
from dataclasses import replace

import numpy as np
import pytest

import fem
import fem.plane.runs
import fibre
import fibre.classic.plane.simulation
from benchmarks.sampling import draw, draw_member
from fibre import classic

BAR = fibre.Column(fibre.Rectangle(40, 20), fibre.ElasticPlastic(210000, 355), 800)
MIXED = [
    *(draw(3, index) for index in range(30)),
    *(draw_member(3, index) for index in range(10)),
    replace(BAR, bow=0),
    replace(BAR, material=fibre.Elastic(210000)),
]


def counting(monkeypatch, module, name):
    calls, kernel = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *tables: calls.append(1) or kernel(*tables))
    return calls


def test_fem_gives_a_batch_the_same_digits_as_each_member_alone():
    singly = [fem.collapse(member) for member in MIXED]
    batch = fem.collapse_all(iter(MIXED))
    assert batch == singly
    assert fem.collapse_all(MIXED[::-1]) == singly[::-1]
    assert all(np.array_equal(a.path.offset, b.path.offset) for a, b in zip(batch[:-1], singly[:-1], strict=True))
    assert len(fem.plane.runs.follow_paths.signatures) == 1, "a batch must not be compiled anew"


def test_classic_gives_a_batch_the_same_digits_as_each_member_alone():
    singly = [classic.collapse_both(member) for member in MIXED]
    assert classic.collapse_all(MIXED) == singly
    assert classic.collapse_all(MIXED[::-1]) == singly[::-1]
    assert len(fibre.classic.plane.simulation.load_series.signatures) == 1, "a batch must not be compiled anew"


def test_batch_takes_frames_and_the_other_kinematics():
    foot, head = fem.Node(0, 0), fem.Node(0, 800)
    post = fem.Member(foot, head, BAR.fibre_section)
    frames = [fem.Frame([post], [fem.Support(foot, rotation=True)], [fem.Load(head, x, -1e5)]) for x in (100, 1000)]
    expected = [fem.collapse(frame, 1e-2, kinematics="second-order") for frame in frames]
    assert fem.collapse_all(frames, 1e-2, kinematics="second-order") == expected


def test_batch_refuses_a_bad_tolerance_even_with_no_members():
    for solve in fem.collapse_all, classic.collapse_all:
        with pytest.raises(fibre.InputError, match="tolerance"):
            solve([], 2)


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, replace, lambda each: pickle.loads(pickle.dumps(each))]
)
@pytest.mark.parametrize("solve", [fem.collapse, classic.collapse])
def test_copy_of_a_result_has_the_path_that_nobody_has_read_yet(solve, duplicate):
    result = duplicate(solve(BAR))
    assert isinstance(vars(result)["path"], fibre.LoadPath)
    assert result.path.load[result.path.collapse] == pytest.approx(result.load, rel=1e-12)


def test_path_is_made_once_and_only_when_it_is_read(monkeypatch):
    readings = counting(monkeypatch, fem.plane.runs, "read_stations")
    result = fem.collapse(BAR)
    assert not readings
    assert result.path is result.path
    assert len(readings) == 1
