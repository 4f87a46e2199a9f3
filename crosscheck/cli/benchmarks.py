"""`crosscheck benchmarks`."""

import typer

from crosscheck.cli.options import Json
from crosscheck.cli.terminal import NOT_CONFIRMED, print_json


def benchmarks(json: Json = False) -> None:
    """Solve exact and published problems, and show the observed orders of convergence."""
    from crosscheck import verification
    from crosscheck.verification.table import benchmark_table, explanations

    results = verification.benchmarks()
    passed = sum(result.passed for result in results)
    if json:
        print_json([result.to_dict() for result in results])
    else:
        print(benchmark_table(results), "", *explanations(results), sep="\n")
        print(f"\n{passed} of {len(results)} benchmarks pass.")
    if passed < len(results):
        raise typer.Exit(NOT_CONFIRMED)
