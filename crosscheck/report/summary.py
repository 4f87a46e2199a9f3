"""Results in words and small tables, for the terminal and for HTML."""

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, NamedTuple

from crosscheck.comparison import Comparison, Verdict
from fibre import Collapse

if TYPE_CHECKING:
    from crosscheck.properties import Properties
    from crosscheck.verification import Benchmark


class Grid(NamedTuple):
    """A table of text. The columns in `numbers` are set flush right."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numbers: Collection[int] = ()

    def __str__(self) -> str:
        lines = [self.header, *self.rows]
        widths = [max(len(line[i]) for line in lines) for i in range(len(self.header))]
        lines.insert(1, ["-" * width for width in widths])
        specs = [f"{'>' if i in self.numbers else '<'}{width}" for i, width in enumerate(widths)]
        cells = (map(format, line, specs) for line in lines)
        return "\n".join("  ".join(line).rstrip() for line in cells)


def percent(fraction: float, sign: str = "+") -> str:
    """A fraction in per cent, to two figures or to 0.0001 %."""
    decimals = next((d for d, least in ((1, 1e-2), (2, 1e-3), (3, 1e-4)) if abs(fraction) >= least), 4)
    return f"{100 * fraction:{sign}.{decimals}f} %"


def kilonewtons(load: float) -> str:
    return f"{load / 1000:.6g}" if not 1e5 <= load < 1e12 else f"{load / 1000:.2f}"


def heading(comparison: Comparison) -> str:
    column, bow = comparison.column, comparison.solvers["fem"].bow
    shape = f"bow {'-' * (bow < 0)}L/{column.length / abs(bow):.5g}" if bow else "straight"
    words = [
        column.section.description,
        f"{column.supports}, L = {column.length:.6g} mm, λ̄ = {column.lambda_bar:.4f}",
    ]
    words.append(shape + (" (the weaker side)" if column.bow is None else ""))
    if any(column.eccentricity):
        words.append("e = {:g} and {:g} mm".format(*column.eccentricity))
    return "; ".join(words)


def tables(comparison: Comparison) -> list[Grid]:
    methods = []
    for name, result in comparison.methods.items():
        if isinstance(result, Collapse):
            error = "" if result.error is None else "± " + percent(max(result.error, 1e-6), sign="")
            note = str(result.stop)
            if result.highest_load is not None and result.highest_load != result.load:
                note += f"; later {kilonewtons(result.highest_load)} kN"
        else:
            error, note = "", ", ".join(f"{key} {value}" for key, value in result.details.items())
        load = ("none", "") if result.load is None else (kilonewtons(result.load), f"{result.n_bar:.5f}")
        methods.append([name, *load, error, note])
    differences = [
        [
            f"{d.method} / {d.against}",
            percent(d.value),
            "" if d.allowed is None else percent(d.allowed, ""),
            d.cause,
        ]
        for d in comparison.differences
    ]
    grids = [Grid(["method", "load (kN)", "n_bar", "error bound", "stop or form"], methods, (1, 2, 3))]
    return grids + [Grid(["pair", "difference", "allowed", "cause"], differences, (1, 2))] * bool(differences)


def conclusion(comparison: Comparison) -> str:
    result = comparison.solvers["fem"]
    if comparison.verdict is Verdict.AGREE and result.load is not None:
        return f"{kilonewtons(result.load)} kN, {result.stop.meaning}."
    if comparison.verdict is Verdict.DISAGREE:
        return "methods that solve the same equations differ by more than their bounds. Trust neither load."
    return "no load is confirmed by a second method."


def as_text(comparison: Comparison, warnings: bool = True) -> str:
    blocks = [f"{printable(comparison.column.name)}\n{heading(comparison)}", *map(str, tables(comparison))]
    notes = [f"Warning: {warning}" for warning in comparison.warnings if warnings]
    return "\n\n".join([*blocks, "\n".join([f"{comparison.verdict}: {conclusion(comparison)}", *notes])])


def as_html(comparison: Comparison) -> str:
    from crosscheck.report.pages import page

    words = {"heading": heading(comparison), "conclusion": conclusion(comparison), "warnings": comparison.warnings}
    return page("comparison.html", tables=tables(comparison), verdict=comparison.verdict, **words)


def benchmark_table(benchmarks: "Sequence[Benchmark]") -> Grid:
    def order(b: "Benchmark") -> str:
        return "" if b.order is None else f"{b.order:.1f} ({b.expected_order:g})"

    def ours(b: "Benchmark") -> tuple[str, str]:
        return ("none", "") if b.computed is None else (f"{b.computed:.8g}", f"{b.error:+.0e}")

    rows = [
        [b.name, f"{b.expected:.8g}", *ours(b), order(b), "yes" if b.passed else "NO", b.source] for b in benchmarks
    ]
    return Grid(["problem", "known", "ours", "off by", "order (expected)", "passes", "source"], rows, (1, 2, 3, 4))


def properties_table(p: "Properties") -> Grid:
    lines: list[tuple[str, Sequence[float], str]] = [
        ("area", [p.area], "mm²"),
        ("centroid z, y", p.centroid, "mm"),
        ("second moment, in the plane of y", [p.inertia], "mm⁴"),
        ("second moment, across it", [p.lateral_inertia], "mm⁴"),
        ("product of inertia", [p.product_inertia], "mm⁴"),
        ("principal moments", p.principal_inertias, "mm⁴"),
        ("major axis, from z", [p.principal_angle], "degrees"),
        ("radius of gyration", [p.gyration], "mm"),
        ("elastic modulus at +y, -y", [p.elastic_modulus_top, p.elastic_modulus_bottom], "mm³"),
        ("plastic modulus", [p.plastic_modulus], "mm³"),
    ]
    rows = [[name, ", ".join(f"{value:.6g}" for value in values), unit] for name, values, unit in lines]
    return Grid(["property", "value", "unit"], rows, (1,))


def printable(text: str) -> str:
    """Text from a user's file, without the control characters that would steer a terminal."""
    return "".join(character if character.isprintable() else " " for character in text)
