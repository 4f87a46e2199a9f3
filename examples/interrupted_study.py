"""Stop a Monte Carlo study half way, and go on: no row is lost or repeated."""

import tempfile
from pathlib import Path

import crosscheck

STUDY = Path(__file__).with_name("monte_carlo.toml")


def interrupt_half_way(done: int, total: int) -> None:
    if done >= total / 2:
        raise KeyboardInterrupt  # As Ctrl-C would.


with tempfile.TemporaryDirectory() as folder:
    out = Path(folder, "rows.csv")
    try:
        crosscheck.study(STUDY, out, progress=interrupt_half_way)
    except KeyboardInterrupt:
        print(f"Interrupted, with {len(out.read_bytes().splitlines()) - 1} rows on disk.")

    result = crosscheck.study(STUDY, out)
    print(f"Went on after row {result.resumed}, and now has {len(out.read_bytes().splitlines()) - 1}.\n")
    print(result)
