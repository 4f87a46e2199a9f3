import codecs
from pathlib import Path

import pytest

import crosscheck
from benchmarks.sampling import draw, draw_member
from benchmarks.space_sampling import draw as draw_in_space
from crosscheck.cases import case_text
from fibre import Brace, ElasticPlastic, InputError, Lateral, Polygon, Straightened, Zone

EXAMPLE = (Path(__file__).parents[3] / "examples" / "hea200.toml").read_text(encoding="utf-8")


@pytest.fixture
def load(tmp_path):
    def read(text, *changes):
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "case.toml").write_bytes(text if isinstance(text, bytes) else text.encode())
        return crosscheck.load_case(tmp_path / "case.toml")

    return read


@pytest.mark.parametrize(
    "encode",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace(" =", "\u00a0=").encode(),
        lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    ],
)
def test_case_saved_by_notepad_reads_the_same(load, encode):
    text = 'name = "Poteau étiré"\n' + EXAMPLE
    assert load(encode(text)) == load(text)


def test_keys_and_names_ignore_letter_case(load):
    assert load(EXAMPLE.upper()) == load(EXAMPLE.lower()) == load(EXAMPLE)


@pytest.mark.parametrize(
    ("text", "megapascals"),
    [
        ("24 kgf/mm2", 235.3596),
        ("24 kg/mm²", 235.3596),
        ("2.4 tf/cm2", 235.3596),
        ("50 KSI", 344.73786),
        ("235 N/mm^2", 235),
        ("0.03 Mpsi", 206.84272),
        ("0.235 GN/m²", 235),
    ],
)
def test_stress_may_carry_a_unit(load, text, megapascals):
    assert load(EXAMPLE, "235.36", f'"{text}"').material.fy == pytest.approx(megapascals)


def test_same_column_in_other_units_has_the_same_n_bar(load):
    changes = "h = 190", 'h = "0.19 m"', "b = 200", f'b = "{200 / 25.4} in"', "205940", '"205.94 GPa"'
    assert crosscheck.compare(load(EXAMPLE, *changes)).n_bar == pytest.approx(
        crosscheck.compare(load(EXAMPLE)).n_bar, rel=1e-9
    )


def test_sag_is_a_fraction_of_the_straightened_bar(load):
    column = load(EXAMPLE, '"linear"', '"straightened"\ncase = 2\nsag = "L/50"\nbar_length = "6 m"')
    assert column.residual == Straightened(0.5, 2, 120, 6000)


def test_zone_takes_the_other_keys_of_the_material(load):
    column = load(EXAMPLE + '[[zone]]\npart = "web"\nfy = 300\n')
    assert column.zones == (Zone("web", material=ElasticPlastic(205940, 300)),)


def test_table_law_reads_a_file_beside_the_case(load, tmp_path):
    (tmp_path / "curve.csv").write_text("strain (%);stress (MPa)\n0;0\n0,1;200\n0,55;300\n5;320\n")
    column = load(EXAMPLE, '"elastic-plastic"\nE = 205940\nfy = 235.36', '"table"\nfile = "curve.csv"')
    assert (column.material.E, column.material.fy) == pytest.approx((200000, 250))


def test_mesh_beside_the_case_gives_the_load_of_the_plain_shape(load, tmp_path, any_solver):
    nodes = "\n".join(f"{i + 1} {z} {y} 0" for i, (z, y) in enumerate([(1, 1), (1.06, 1), (1.06, 1.04), (1, 1.04)]))
    mesh = f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n{nodes}\n$EndNodes\n"
    mesh += "$Elements\n1\n1 3 2 1 1 1 2 3 4\n$EndElements\n"
    (tmp_path / "bar.msh").write_text(mesh)
    rest = '\n[material]\nlaw = "elastic-plastic"\nE = 210000\nfy = 355\n[column]\nlength = 900\n'
    meshed = load('[section]\nmesh = "bar.msh"\nunit = "m"' + rest)
    plain = load('[section]\nshape = "rectangle"\nh = 40\nb = 60' + rest)
    assert any_solver(meshed).load == pytest.approx(any_solver(plain).load, rel=1e-6)


@pytest.mark.parametrize("index", range(40))
@pytest.mark.parametrize("sample", [draw, draw_member, draw_in_space])
def test_written_case_reads_back_as_the_same_column(load, sample, index):
    column = sample(5, index)
    back = load(case_text(column))
    assert (back.section.area, back.section.inertia) == pytest.approx((column.section.area, column.section.inertia))
    assert back == column or isinstance(column.section, Polygon)


@pytest.mark.parametrize(
    ("old", "new", "key", "fix"),
    [
        ("slenderness", "slendernes", "column.slendernes", 'did you mean "slenderness"'),
        ("[material]", "[materail]", "materail", 'did you mean "material"'),
        ("shape =", "shap =", "section.shap", 'did you mean "shape"'),
        ("law =", "lwa =", "material.lwa", 'did you mean "law"'),
        ('"elastic-plastic"', '"elastoplastic"', "material.law", 'did you mean "elastic-plastic"'),
        ("tf = 10", "tf = -10", "section.tf", "greater than 0"),
        ("tf = 10", "tf = nan", "section.tf", "give a number"),
        ("tf = 10", "tf = true", "section.tf", "give a number"),
        ("tf = 10", "tf = [[10], 10]", "section.tf", "give a number"),
        ("tf = 10", "", "section.tf", "add a line"),
        ("tw = 6.5", "tw = 650", "section.tw", "smaller than b"),
        ("tw = 6.5", 'tw = "6,5 mm"', "section.tw", "decimal point"),
        ("h = 190", 'h = "190 MPa"', "section.h", "give a length"),
        ("h = 190", 'h = "190 smoots"', "section.h", "give a length"),
        ("fy = 235.36", 'fy = "235 mm"', "material.fy", "give a stress"),
        ("k = 0.5", "k = 50", "residual.k", "from 0 to 1"),
        ('pattern = "linear"', "", "residual.pattern", "add pattern"),
        ("slenderness = 80", "slenderness = 80\nlength = 4000", "column.length", "exactly one"),
        ("slenderness = 80", "", "column.length", "exactly one"),
        ('"L/1000"', '"L/0"', "column.bow", "L/1000"),
        ('"L/1000"', "1000", "column.bow", "L/1000"),
        ("bow =", 'supports = "fixed-free"\neccentricity = [5, 5]\nbow =', "column.eccentricity", "0 at end 1"),
        ("bow =", "eccentricity = [5]\nbow =", "column.eccentricity", "[e1, e2]"),
        ("tw = 6.5", "tw = 6,5", "", "decimal point"),
        ("h = 190", "h = 190\nH = 200", "H", "keep one"),
        ("k = 0.5", "k = 120", "residual.k", "the stress divided by fy"),
        ('"I"', '"angle"', "section.shape", 'did you mean "L"'),
        ('"I"', '"triangle"', "section.shape", "use one of"),
        ('"elastic-plastic"', '"plastic"', "material.law", "use one of"),
        ("bow =", 'supports = "guided-guided"\nbow =', "column.supports", "use one of"),
        ('"L/1000"', '"1/500"', "column.bow", 'write "L/500"'),
        ('"L/1000"', '"0.1 %"', "column.bow", '"L/1000"'),
        ("fy =", "fu = 360\nfy =", "material.fu", 'belongs to law = "quad-linear" or "two-stage"'),
        ("bow =", "axial = 5\nbow =", "column.axial", "belongs in [loads]"),
        ("bow =", "length_factor = 2\nbow =", "column.length_factor", "use one of"),
        ("bow =", "springs = 1e9\nbow =", "column.springs", "one for each end"),
        ("bow =", 'bow_shape = [["1 m"]]\nbow =', "column.bow_shape", "a list of pairs"),
        ("bow =", "bow = 0\nbow =", "", "twice"),
        ("[column]", '[loads]\naxial = "5 kN*m"\n[column]', "loads.axial", "give a force"),
        ("[column]", "[loads.held]\nmoment = [1, 1]\n[column]", "loads.held.moment", 'did you mean "moments"'),
        ("[column]", "[[brace]]\nat = 0.5\n[[brace]]\nat = 3000\n[column]", "brace.2.at", "fraction of the length"),
        ("[column]", "[[braces]]\nat = 0.5\n[column]", "braces", 'did you mean "brace"'),
        ("[column]", "[[member]]\n[column]", "member", "crosscheck run"),
        ('shape = "I"', 'shape = "I"\nname = "HEA 200"', "section.shape", "exactly one"),
    ],
)
def test_bad_input_names_the_file_the_key_and_the_fix(load, old, new, key, fix):
    with pytest.raises(InputError) as caught:
        load(EXAMPLE, old, new)
    assert (Path(caught.value.file).name, caught.value.key) == ("case.toml", key)
    assert fix in caught.value.fix


@pytest.mark.parametrize(
    ("unit", "kind"), [("mm", "length"), ("cm", "length"), ("m", "length"), ("MPa", "stress"), ("GPa", "stress")]
)
def test_common_units_are_those_of_pint(unit, kind):
    from fibre.units import factor

    assert factor(unit, kind) == pytest.approx(factor(f"{unit}^1", kind), rel=1e-14)


def test_text_that_fits_no_language_is_read_as_windows_1252(load, monkeypatch):
    import charset_normalizer

    monkeypatch.setattr(charset_normalizer, "from_bytes", lambda _: charset_normalizer.CharsetMatches())
    assert load(f'name = "Ø 90 €"\n{EXAMPLE}'.encode("cp1252")).name == "Ø 90 €"
    with pytest.raises(InputError, match="not a text file"):
        load(b"\x81\x02\xff")


def test_error_quotes_the_users_own_line(load):
    text = EXAMPLE + "[[brace]]\nat = 0.5\n[[brace]]\nAT = 3000  # mm\n"
    with pytest.raises(InputError, match=f"line {text.count(chr(10))}: AT = 3000  # mm"):
        load(text)


def test_loads_springs_and_braces_take_units(load):
    """1 kip is 4448.2216 N and 1 ft is 304.8 mm: NIST SP 811."""
    column = load(
        EXAMPLE
        + """
        springs = ["500 kN*m/rad", "1 kNm/deg"]
        [[brace]]
        at = 0.5
        stiffness = "2 kN/mm"
        [[brace]]
        at = 0.5
        holds = "Twist"
        stiffness = "30 kN·m/rad"
        [lateral]
        twist = "0.9 deg"
        eccentricity = "1 cm"
        [loads]
        moments = ["1 kip-ft", "-2 kN m"]
        points = [[0.25, "3 kN"]]
        [loads.held]
        axial = "10 kips"
        uniform = "1 klf"
        """
    )
    assert column.springs == pytest.approx((5e8, 5.729578e7))
    assert column.braces == (Brace(0.5, 2000), Brace(0.5, 3e7, ["twist"]))
    assert column.lateral == Lateral(None, column.lateral.twist, "fork-fork", 10)
    assert column.lateral.twist == pytest.approx(0.01570796)
    assert (*column.loads.moments, *column.loads.points[0]) == pytest.approx((1355817.9, -2e6, 0.25, 3000))
    assert (column.loads.held.axial, column.loads.held.uniform) == pytest.approx((44482.216, 14.593903))
