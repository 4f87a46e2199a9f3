"""Case files as tests. Like the plug-in, this imports nothing until it meets one."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from collections.abc import Iterator

BASELINE = "crosscheck-baseline.json"
_STORED = "crosscheck-baseline"  # The property by which a test hands its answer on, from another process too.


class CaseFile(pytest.File):
    """A TOML file, which is one test if it states a case."""

    def collect(self) -> Iterator[pytest.Item]:
        from crosscheck.checking.answers import is_case
        from fibre import InputError

        try:
            wanted = is_case(self.path)
        except InputError:  # Its test will say what is wrong.
            wanted = True
        if wanted:
            yield CaseItem.from_parent(self, name="collapse")


class CaseItem(pytest.Item):
    """The solvers agree, and the load has not moved from the folder's baseline, if there is one."""

    def runtest(self) -> None:
        from crosscheck.cases import load_case
        from crosscheck.checking.baseline import entry_of, movement, read_baseline
        from crosscheck.comparison import compare

        result, baseline = compare(load_case(self.path)), self.path.with_name(BASELINE)
        if not result.verdict.confirms:
            pytest.fail(result.summary(pairs=True).text(), pytrace=False)
        if self.config.getoption("crosscheck_update"):
            self.user_properties.append((_STORED, [str(self.path), entry_of(result)]))
        elif baseline.exists():
            stored = read_baseline(baseline).get(self.path.name)
            if fault := movement(stored, entry_of(result)) if stored else f"it is not in {BASELINE}":
                pytest.fail(
                    f"{self.path.name}: {fault}. If that is meant, run pytest with --crosscheck-update.", pytrace=False
                )

    def repr_failure(self, excinfo: Any, style: Any = None) -> Any:
        from fibre import InputError

        return str(excinfo.value) if isinstance(excinfo.value, InputError) else super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.path.name


class BaselineWriter:
    """Gathers the answers of the cases that pass, and stores them at the end."""

    def __init__(self) -> None:
        self.folders: dict[Path, dict[str, Any]] = {}

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        for name, value in report.user_properties:
            if name == _STORED and isinstance(value, list):
                self.folders.setdefault(Path(value[0]).parent, {})[Path(value[0]).name] = value[1]

    def pytest_sessionfinish(self) -> None:
        from crosscheck.checking.baseline import update_baseline

        for folder, entries in self.folders.items():
            update_baseline(folder / BASELINE, entries)

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        for folder, entries in self.folders.items():
            terminalreporter.write_line(f"Stored the loads of {len(entries)} cases in {folder / BASELINE}")
