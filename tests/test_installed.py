"""The wheel, away from the checkout; and the report that it writes, in a real browser."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = ("crosscheck", "fem", "fibre", "meshes")


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    (path,) = folder.glob("*.whl")
    return zipfile.ZipFile(path)


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    """Runs commands from the unpacked wheel, read-only and with no display, in a folder that holds the examples."""
    site, folder = tmp_path_factory.mktemp("site"), tmp_path_factory.mktemp("work")
    wheel.extractall(site)
    shutil.copytree(ROOT / "examples", folder, dirs_exist_ok=True)
    # Compiling again would take a minute, so the kernels that the other tests compiled are lent to it.
    for cache in (path for package in PACKAGES for path in (ROOT / package).rglob("*.nb[ic]")):
        copy = site / cache.relative_to(ROOT)
        copy.parent.mkdir(exist_ok=True)
        shutil.copy(cache, copy)
    for source in site.rglob("*.py"):
        shutil.copystat(ROOT / source.relative_to(site), source)
        source.chmod(0o444)
    environment = {key: value for key, value in os.environ.items() if "DISPLAY" not in key} | {"PYTHONPATH": str(site)}

    def run(*commands):
        script = (
            "import sys, json, crosscheck; from crosscheck.cli import app\n"
            f"assert crosscheck.__file__.startswith({str(site)!r})\n"
            "codes = [app(words, standalone_mode=False) or 0 for words in json.loads(sys.argv[1])]\n"
            "print(codes)"
        )
        words = [sys.executable, "-c", script, json.dumps([command.split() for command in commands])]
        result = subprocess.run(words, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
        assert result.returncode == 0, result.stderr
        return json.loads(result.stdout.splitlines()[-1])

    run.folder = folder
    return run


@pytest.fixture(scope="module")
def report(installed):
    assert installed("papers --out out") == [0]
    return installed.folder / "out" / "report.html"


def test_wheel_holds_the_data_and_templates_and_no_tests(wheel):
    names = set(wheel.namelist())
    files = (path for package in PACKAGES for path in (ROOT / package).rglob("*") if path.is_file())
    expected = {path.relative_to(ROOT).as_posix() for path in files if "__pycache__" not in path.parts}
    assert {name for name in names if ".dist-info/" not in name} == expected
    assert {f"{package}/py.typed" for package in PACKAGES} <= names


def test_every_command_runs_from_the_wheel(installed):
    (installed.folder / "results.csv").write_text("case,load\nhea200,735082\n")  # OpenSeesPy's load
    (installed.folder / "one").mkdir()
    shutil.copy(installed.folder / "hea200.toml", installed.folder / "one")
    commands = [
        "new new.toml",
        "run new.toml --report new.html --vtu vtu",
        "section extrusion.dxf --figure section.png",
        "fit tensile_test.csv --figure fit.png",
        "benchmarks",
        "curve hea200.toml --step 0.5 --figure curve.pdf",
        "study monte_carlo.toml --out rows.csv",
        "suite cases",
        "verify results.csv --cases one",
        "export hea200.toml --to opensees",
    ]
    assert dict(zip(commands, installed(*commands), strict=True)) == dict.fromkeys(commands, 0)


def test_all_five_papers_run_from_the_wheel_and_our_methods_agree(report):
    results = json.loads(report.with_name("results.json").read_text(encoding="utf-8"))
    assert len({claim["paper"] for claim in results["claims"]}) == 5
    assert {column["verdict"] for column in results["columns"]} == {"agree"}


@pytest.fixture(scope="module")
def browser():
    found = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Chromium: apt-get install chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=["--disable-background-networking"])


@pytest.mark.parametrize(("media", "width"), [("screen", 1200), ("screen", 375), ("print", 718)])
def test_report_opens_in_chromium_whole_and_offline(browser, report, media, width):
    """375 pixels is a phone, and 718 the text width of an A4 page."""
    page, problems, requests = browser.new_page(viewport={"width": width, "height": 800}), [], []
    page.on("console", lambda message: problems.append(message.text))
    page.on("pageerror", lambda error: problems.append(error))
    page.on("request", lambda request: requests.append(request.url))
    page.emulate_media(media=media)
    page.goto(report.as_uri())
    assert problems == []
    assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
    widths = page.evaluate("[...document.images].map(image => image.naturalWidth && image.clientWidth)")
    assert len(widths) == len(list(report.parent.glob("figures/*.svg"))) > 10
    assert min(widths) > 250
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert re.search("agree", page.locator(".verdict").first.inner_text())
    assert page.locator(".verdict").first.bounding_box()["y"] < 400
