"""Unless a test says otherwise, loads are OpenSeesPy's, from tests/data/reference/expected.csv."""

import csv
import json
import math
from dataclasses import replace

import pytest
from matplotlib.figure import Figure

import fibre
from crosscheck import Verdict, load_case
from crosscheck.checking import Status, suite_columns, verify, verify_solver
from crosscheck.checking.convergence import convergence
from fibre import InputError, classic

BAR, TEE = "bar-eccentric", "tee-one-end"
BAR_LOAD = 291979.6


def only_case(column, answer, **options):
    (case,) = verify_solver(lambda _: answer, [column], **options).cases
    return case


@pytest.fixture
def bar(reference):
    return load_case(reference / f"{BAR}.toml")


def test_the_reference_file_itself_passes(command, reference):
    result = command("verify", reference / "expected.csv", "--json")
    assert result.exit_code == 0
    assert [case["status"] for case in json.loads(result.stdout)["cases"]] == ["pass"] * 21


@pytest.mark.parametrize("factor", [1.03, 0.97])
def test_one_load_three_per_cent_off_fails_and_is_named(command, reference, table, factor):
    with (reference / "expected.csv").open() as file:
        loads = {row["case"]: float(row["load_N"]) for row in csv.DictReader(file)}
    loads["tube-swiss"] *= factor
    text = "case,load\n" + "".join(f"{case},{load}\n" for case, load in loads.items())
    result = command("verify", table(text), "--cases", reference)
    assert result.exit_code == 1
    assert result.stdout.endswith("disagree: 20 of 21 cases pass, to 1 %. Failed: tube-swiss.\n")


@pytest.mark.parametrize(
    "content",
    [
        "Case;Load;Elements\r\nbar-eccentric;291.979,6;48\r\n".encode("utf-8-sig"),
        "My results\n\nload (kN)\tcase\n291,9796\tBAR-ECCENTRIC.toml\n".encode("utf-16"),
        b'case,load,remark\nbar-eccentric,"291,979.6",fa\xe7ade\n',
        "case;load [N]\nbar-eccentric;291\u202f979,6\n;\n".encode(),
    ],
)
def test_a_table_reads_alike_in_any_locale(table, content):
    verification = verify(table(content, BAR))
    assert verification.passed
    assert verification.cases[0].load == pytest.approx(BAR_LOAD, rel=1e-12)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("bar-eccentric,291979.6,", "bar-eccentric is repeated from row 2"),
        ("bar-eccentric,291979.6,8", "bar-eccentric is repeated from row 2"),
        ("bar-excentric,291979.6,", 'the case "bar-excentric" is unknown\n  Fix: did you mean "bar-eccentric"?'),
        ("bar-eccentric,,16", "bar-eccentric has no load for 16 elements"),
        (",291979.6,", "the case is missing"),
        ("bar-eccentric,nan,16", 'the load of bar-eccentric, "nan", is no number'),
        ("bar-eccentric,#DIV/0!,16", 'the load of bar-eccentric, "#DIV/0!", is no number'),
        ("bar-eccentric,291979.6,2.5", '"2.5" is no number of elements'),
        ("bar-eccentric,291979,6,16", "bar-eccentric has more numbers than there are titles"),
    ],
)
def test_a_row_that_cannot_be_used_is_reported_with_its_number(command, table, row, words):
    result = command("verify", table(f"case,load,elements\n{BAR},{BAR_LOAD},8\n{row}\n", BAR))
    assert result.exit_code == 2
    assert f"results.csv: row 3: {words}" in result.stderr


@pytest.mark.parametrize(("row", "note"), [("", "no load"), (f"{TEE},\n", "row 3 has no load")])
def test_a_case_without_a_load_does_not_pass(command, table, row, note):
    result = command("verify", table(f"case,load\n{BAR},{BAR_LOAD}\n{row}", BAR, TEE))
    assert result.exit_code == 1
    assert note in result.stdout and f"Missing: {TEE}." in result.stdout


@pytest.mark.parametrize("content", ["", "case,load\n", f"case,load\n{BAR},\n", f"{BAR},{BAR_LOAD}\n"])
def test_an_empty_table_never_passes(command, table, content):
    assert command("verify", table(content, BAR)).exit_code == 2


def test_no_cases_never_pass(table):
    assert not verify_solver(lambda _: 1.0, only=lambda _: False)
    with pytest.raises(InputError, match="no case files"):
        verify(table(f"case,load\n{BAR},{BAR_LOAD}\n"))


@pytest.mark.parametrize("order", [1, 2, 4])
@pytest.mark.parametrize("meshes", [(4, 8, 16), (3, 5, 16), (2, 10, 12, 14)])
def test_an_exact_power_law_gives_back_its_order_and_limit(order, meshes):
    fit = convergence({n: 100 - 70 / n**order for n in meshes})
    assert (fit.order, fit.extrapolated) == pytest.approx((order, 100))


@pytest.mark.parametrize("loads", [(3, 1, 2), (1, 1, 1), (1, 2, 4)])
def test_loads_that_do_not_settle_have_no_order(loads):
    assert convergence(dict(zip((4, 8, 16), loads, strict=True))) is None


@pytest.mark.parametrize(
    ("limit", "size", "meshes", "status"),
    [
        (1.0, 2.0, (2, 4, 8), Status.CONVERGES),
        (1.0, 2.0, (8, 16, 32), Status.PASS),
        (1.0, 2.0, (4, 8), Status.INCONCLUSIVE),
        (1.03, 2.0, (8, 16, 32), Status.FAIL),
        (1.03, 0.1, (16, 32), Status.FAIL),
        (0.97, 2.0, (2, 4, 8), Status.FAIL),  # Its two errors cancel on the finest mesh.
    ],
)
def test_a_coarse_mesh_is_told_from_a_wrong_program(bar, limit, size, meshes, status):
    assert only_case(bar, {n: BAR_LOAD * (limit + size / n**2) for n in meshes}).status is status


@pytest.mark.parametrize(
    ("case", "load", "mistake"),
    [
        ("hea200-cooled-80", 735.0816, "kilonewtons"),
        ("hea200-cooled-80", 0.611797, "n-bar"),
        ("hea200-cooled-80", -735081.6, "negative"),
        ("hea200-cooled-80", 938869.8, "residual-dropped"),  # The load of hea200-annealed-80.
    ],
)
def test_a_known_mistake_is_named(reference, case, load, mistake):
    check = only_case(load_case(reference / f"{case}.toml"), load)
    assert (check.status, check.mistakes[0].name) == (Status.FAIL, mistake)


def test_mistakes_that_give_the_same_load_are_all_named(reference):
    # Straightening leaves stresses that are odd in y, so each mistake turns this column into hea200-d2-100.
    check = only_case(load_case(reference / "hea200-d1-100.toml"), 746668.6)
    assert {mistake.name for mistake in check.mistakes} == {"bow-side", "residual-reversed", "case-fixed"}


def test_the_wrong_axis_is_named(reference):
    strong = load_case(reference / "hea200-strong-80.toml")
    weak = replace(strong, section=replace(strong.section, axis="weak"))
    assert only_case(weak, 869516).mistakes[0].name == "wrong-axis"


def test_reversed_residual_stresses_are_named(bar):
    def stressed(tip):
        points = [(bar.section.bottom, tip), (0, -tip), (bar.section.top, tip)]
        return replace(bar, eccentricity=0, residual=fibre.ResidualTable(points))

    assert only_case(stressed(-100), classic.collapse(stressed(100)).load).mistakes[0].name == "residual-reversed"


def test_a_first_order_analysis_is_named():
    column = fibre.Column(fibre.Rectangle(60, 40), fibre.ElasticPlastic(210000, 235), 2000, bow=2, eccentricity=28)
    # A rectangle's exact plastic limit, n² + 4·n·e/h = 1, at e = h/2.
    assert only_case(column, (math.sqrt(2) - 1) * column.squash_load).mistakes[0].name == "first-order"


def test_an_error_that_fits_no_mistake_names_none(bar):
    check = only_case(bar, 0.8 * BAR_LOAD)
    assert (check.status, check.mistakes) == (Status.FAIL, ())


def test_a_small_rotation_program_passes_a_tight_tolerance_only_if_it_says_so(reference):
    tube = load_case(reference / "tube-swiss.toml")
    load = 0.674572 * tube.squash_load  # The reference's n_bar_second_order.
    assert only_case(tube, load, tolerance=1e-3).mistakes[0].name == "small-rotations"
    assert only_case(tube, load, tolerance=1e-3, small_rotations=True).passed


def test_nothing_passes_against_a_reference_that_our_methods_dispute(bar, monkeypatch):
    honest = classic.collapse

    def too_high(*given, **options):
        return replace(result := honest(*given, **options), load=1.005 * result.load)

    monkeypatch.setattr(classic, "collapse", too_high)
    check = only_case(bar, BAR_LOAD)
    assert (check.status, check.comparison.verdict) == (Status.INCONCLUSIVE, Verdict.DISAGREE)


@pytest.mark.parametrize("answer", [None, math.nan, {}, {4: BAR_LOAD, 8: math.inf}])
def test_a_solver_that_gives_no_load_does_not_pass(bar, answer):
    assert only_case(bar, answer).status is Status.MISSING


def test_a_name_stays_text_in_html_and_in_the_figure(bar):
    verification = verify_solver(lambda _: BAR_LOAD, [replace(bar, name=r"<b>$\x$")])
    assert "&lt;b&gt;" in verification._repr_html_()
    figure = Figure()
    assert verification.plot(figure.subplots()).get_yticklabels()[0].get_text() == r"<b>$\x$"
    figure.draw_without_rendering()


def test_finer_mesh_that_is_further_off_is_said_to_move_away():
    column = suite_columns()[0]
    load = classic.collapse(column).load
    (case,) = verify_solver(lambda _: {8: 1.002 * load, 16: 1.2 * load}, [column]).cases
    assert (case.status, case.note) == ("fail", "refining moves away from the answer")
