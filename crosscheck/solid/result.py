"""The collapse load of a solid model, against that of beam theory."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from crosscheck.comparison.wording import bound, factor, force_number
from crosscheck.display.summary import Summarised, Summary
from crosscheck.display.text import Grid, percent
from crosscheck.display.units import Units
from crosscheck.reading.files import write_file
from crosscheck.solid.deck import deck_of, solved_member
from crosscheck.solid.model import COARSE, FINE
from crosscheck.solid.running import Progress, SolidRun, calculix, run_all
from crosscheck.version import STAMP
from fibre import Collapse, Column, Frame, Stop

_NOTABLE = 0.02  # Beyond the solid model's own error.


@dataclass(frozen=True)
class SolidResult(Summarised):
    """A member's collapse by beam theory, from `fem`, and by two meshes of solid elements."""

    column: Column
    beam: Collapse
    runs: tuple[SolidRun, ...] = field(repr=False)

    @property
    def capacity(self) -> float | None:
        """The finer mesh's first maximum: the load in N, or the load factor. It is None unless both have one."""
        return self.runs[-1].load if all(run.load for run in self.runs) else None

    @property
    def error(self) -> float | None:
        """An estimate of its relative error: the change from the coarser mesh, and what the steps may have missed."""
        coarse, fine = self.runs
        return abs((coarse.load or 0.0) / self.capacity - 1) + fine.step_error if self.capacity else None

    @property
    def difference(self) -> float | None:
        """`fem` over the solid model, less 1. It is a model difference, and changes no verdict."""
        return self.beam.capacity / self.capacity - 1 if self.capacity and self.beam.capacity else None

    @property
    def failure(self) -> str:
        """Why there is no load, if there is none."""
        return next((run.failure for run in reversed(self.runs) if run.failure), "")

    @property
    def warnings(self) -> tuple[str, ...]:
        """What to act on."""
        if self.difference is None or self.error is None or self.difference <= _NOTABLE + self.error:
            return ()
        return ("Beam theory is notably too high here. It keeps the section's shape, and knows no shear deformation.",)

    def summary(self, units: Units | str = Units.SI) -> Summary:
        """The loads in "si" or "us" `units`, as `crosscheck solid` prints them."""

        def load(value: float | None) -> str:
            return factor(value) if self.column.loads or value is None else force_number(value, Units(units))

        rows = [["fem", load(self.beam.capacity), str(self.beam.stop)]]
        rows += [
            [f"{len(run.deck.model.elements)} solid elements", load(run.load), run.failure or "peak"]
            for run in self.runs
        ]
        title = "load factor" if self.column.loads else Units(units).force.label("load")
        conclusion = f"no maximum was found, so there is no load: {self.failure}."
        if self.difference is not None:
            conclusion = (
                f"{title} {load(self.capacity)} {bound(self.error)}. Beam theory differs by {percent(self.difference)}."
            )
        notes = [f"The answer of fem is {self.beam.stop.meaning}. A solid model gives only a maximum."]
        table, heading = Grid(["model", title, "stop"], rows, (1,)), self.column.section.description
        notes *= self.beam.stop is not Stop.PEAK
        return Summary(self.column.name, heading, [table], "solid model", conclusion, self.warnings, notes)

    def to_dict(self) -> dict[str, Any]:
        """The object that `crosscheck solid --json` prints. Loads are in N."""
        key = "load_factor" if self.column.loads else "load"
        meshes = [{"elements": len(run.deck.model.elements), key: run.load, "path": run.loads} for run in self.runs]
        return {
            **STAMP,
            "name": self.column.name,
            "solid": {key: self.capacity, "error": self.error, "failure": self.failure or None, "meshes": meshes},
            "fem": {key: self.beam.capacity, "error": self.beam.error, "stop": str(self.beam.stop)},
            "difference": self.difference,
            "warnings": list(self.warnings),
        }

    def write_vtu(self, path: str | PathLike[str]) -> None:
        """Write the finer mesh under its highest load, with its `displacement`, axial `stress` and `plastic_strain`.

        They are in mm and MPa.
        """
        import meshio

        from crosscheck.comparison.report.paraview import vtu_bytes

        model, tables = self.runs[-1].deck.model, self.runs[-1].peak
        sizes = np.array([len(element) for element in model.elements])
        kinds = {
            kind: np.flatnonzero(sizes == size) for kind, size in (("hexahedron20", 20), ("wedge", 15)) if size in sizes
        }
        # A wedge is written by its corners, since meshio cannot read back a quadratic one.
        cells = [
            (kind, [model.elements[n][: 6 if kind == "wedge" else 20] for n in own]) for kind, own in kinds.items()
        ]
        fields = {}
        for name, table in ("stress", tables["stresses"]), ("plastic_strain", tables["equivalent"]):
            owners = table[:, 0].astype(int) - 1
            means = np.bincount(owners, table[:, 2]) / np.bincount(owners)
            fields[name] = [means[own] for own in kinds.values()]
        moved = tables["displacements"][:, 1:]
        write_file(Path(path), vtu_bytes(meshio.Mesh(model.nodes + moved, cells, {"displacement": moved}, fields)))


def solid(column: Column | Frame, *, progress: Progress = lambda runs: None) -> SolidResult:
    """Solve a column or a member on two meshes of solid elements, by CalculiX's `ccx`. That takes minutes.

    `progress` is called with the runs as they grow. Without CalculiX, an `InputError` says how to get it.
    """
    program, (member, beam) = calculix(), solved_member(column)
    decks = [deck_of(member, beam, fineness) for fineness in (COARSE, FINE)]
    return SolidResult(member, beam, tuple(run_all(program, decks, progress)))
