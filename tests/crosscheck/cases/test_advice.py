"""What is solved is what was meant, and no advice leads to another structure or to a refusal."""

import math
import re
from pathlib import Path

import pytest

from crosscheck import InputError, compare
from crosscheck.cases import build_case, read_toml
from crosscheck.cases.suspect_inputs import input_warnings
from crosscheck.cases.suspect_inputs.frames import frame_warnings
from fibre.units import quantity
from tests.hard_cases import FOLDER, hard


def changed(name, **tables):
    case = read_toml(FOLDER / f"{name}.toml")
    for table, keys in tables.items():
        case[table] = case[table] | keys if isinstance(case.get(table), dict) else keys
    return build_case(case, Path(name))


def test_brace_in_space_says_what_it_holds_and_is_warned_of_without_holds():
    result = compare(hard("brace-without-holds"), 1e-2)
    assert "1 brace holding y" in str(result)
    (holds,) = re.findall(r'or (\["z", "twist"\])', result.warnings[0])
    lateral = changed("brace-without-holds", brace=[{"at": 0.4, "holds": eval(holds)}])
    assert not input_warnings(lateral)
    assert "1 brace holding z and twist" in str(compare(lateral, 1e-2))


@pytest.mark.parametrize(
    "tables",
    [
        {"brace": [{"at": 0.5, "holds": ["z"], "height": 150}]},
        {"brace": [{"at": 0.5, "eccentricity": 150}]},
        {"lateral": {"springs": [1e9, 1e9]}},
        {"lateral": {"uniform": 1}},
    ],
)
def test_key_that_would_mean_another_thing_elsewhere_cannot_be_stated(tables):
    with pytest.raises(InputError, match="cannot be stated"):
        changed("brace-without-holds", **tables)


@pytest.mark.parametrize("tables", [{"brace": [{"at": 0.5, "holds": ["z"]}]}, {"lateral": {}}, {"zone": [{"fy": 300}]}])
def test_frame_says_what_it_cannot_state(tables):
    with pytest.raises(InputError, match="cannot be stated"):
        changed("crane-elastic-links", **tables)


@pytest.mark.parametrize("key", ["length", "eccentricity", "lateral", "uniform"])
def test_key_in_a_frame_is_not_sent_to_a_table_that_a_frame_refuses(key):
    members = read_toml(FOLDER / "crane-elastic-links.toml")["member"]
    with pytest.raises(InputError, match="Fix: use one of"):
        changed("crane-elastic-links", member=[members[0] | {key: 1}, *members[1:]])


def test_value_with_its_unit_is_taken_at_its_word():
    assert not [text for text in frame_warnings(hard("crane-elastic-links")) if "was meant" in text]
    stubs = [input_warnings(changed("rhs-slope", column={"length": length}))[0] for length in ("0.1 m", 100)]
    assert ["was meant" in text for text in stubs] == [False, True]


@pytest.mark.parametrize("unit", ["kNm/Grad", "kNm/grad", "kNm/Mrad", "kNm/Gdeg"])
def test_prefix_is_never_guessed(unit):
    with pytest.raises(InputError):
        quantity(f"50 {unit}", "moment per angle")


def test_prefixes_of_the_field_are_read():
    assert quantity("50 kNm/mrad", "moment per angle") == pytest.approx(5e10)
    assert quantity("50 kNm/deg", "moment per angle") == pytest.approx(5e7 * 180 / math.pi)


@pytest.mark.parametrize("name", ["rhs-slope", "hot-steel"])
def test_sound_case_gets_no_warning(name):
    assert compare(hard(name), 3e-3).warnings == ()
