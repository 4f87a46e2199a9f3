"""The command line. It only parses and prints: each command imports what it needs when it runs."""

import gc
from importlib import import_module

import typer

from crosscheck.cli.terminal import guarded, show_version
from crosscheck.display.spelling import spell_out_symbols

__all__ = ["main"]

app = typer.Typer(
    help="The collapse load of a metal column by three independent methods, with error bounds and a verdict.",
    epilog="Exit status: 0, all agree; 1, a disagreement or no conclusion; 2, bad input; 3, the run broke down.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.callback()(show_version)

_COMMANDS = "new run section fit benchmarks papers curve interaction study calibrate validate suite verify export solid"
for _name in _COMMANDS.split():  # Each is the function of its name, in the module of that name.
    app.command()(guarded(getattr(import_module(f"{__name__}.{_name}"), _name)))


def main() -> None:
    """The entry point of `crosscheck`."""
    # Importing numba makes objects by the hundred thousand. Searching them for garbage, then and again
    # at exit, would take a fifth of a short run.
    gc.set_threshold(200_000)
    spell_out_symbols()
    try:
        app(prog_name="crosscheck")
    finally:
        gc.freeze()
