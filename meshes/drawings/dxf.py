"""From a DXF file to a drawing. Each entity is read, or named in a remark, or refused."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from fibre.errors import InputError
from meshes.drawings.contents import Placed, model_space, paper_space_curves
from meshes.drawings.dimensions import warn_of_scale
from meshes.drawings.entities import entity_curves, has_no_sweep, is_curve
from meshes.drawings.fills import FACETS, HATCHES, facets, filled_areas, hatch_strokes, with_fills
from meshes.drawings.layer_names import warn_of_layers
from meshes.drawings.loops import Stroke, closed_loops, encloses_area
from meshes.drawings.nesting import Drawing
from meshes.drawings.sheet_frames import frame_layers, warn_of_frames
from meshes.drawings.visibility import Look
from meshes.files import on_disk, plain_lines
from meshes.libraries import library, parsing
from meshes.points import plane_axes
from meshes.remarks import Remarks, counted, on_layers

# Millimetres in each unit of $INSUNITS, from 1 (inches) to 16 (hectometres), and in the US survey foot and inch.
_SIZES = (25.4, 304.8, 1609344, 1, 10, 1e3, 1e6, 25.4e-6, 25.4e-3, 914.4, 1e-7, 1e-6, 1e-3, 100, 1e4, 1e5)
_UNITS = {**dict(enumerate(_SIZES, 1)), 21: 1.2e6 / 3937, 22: 1e5 / 3937}
_BODIES = ("REGION", "3DSOLID", "BODY", "MLINE", "SURFACE")
_ANNOTATION = ("TEXT", "DIMENSION", "LEADER", "ATTDEF", "TOLERANCE", "TABLE", "POINT", "XLINE", "RAY", "VIEWPORT")
# What has these looks is no outline, unless there is none without it.
_DOUBTFUL = (Look.DASHED, Look.UNPLOTTED)
_MOST_LAYERS = 30


def read_dxf(data: bytes, remarks: Remarks, layers: Sequence[str] = ()) -> Drawing:
    """The areas that model space shows, on these `layers` if any are given."""
    with parsing("DXF drawing"):
        document = _document(data)
        entities, on_sheets = model_space(document), paper_space_curves(document)
        with _listing_layers([] if layers else entities):
            shapes = _shapes(_on_layers(entities, layers) if layers else entities, remarks)
            if on_sheets and not shapes:
                problem = "the drawing's curves are all in paper space, where a sheet's scale applies"
                raise InputError("", problem, "move the section to model space, at full size")
            if on_sheets:
                remarks.notes.append(f"Left out, being in paper space: {on_sheets} curves or blocks.")
            drawing = _outlined(shapes if layers else _without_frame(shapes, remarks), remarks)
        shown = (placed for placed in entities if placed.style.look is not Look.HIDDEN)
        warn_of_scale((placed for placed in shown if placed.kind == "DIMENSION"), remarks)
        # ezdxf gives a file without a header one of its own, in metres.
        code = document.units if b"$INSUNITS" in data else 0
    if code and code not in _UNITS:
        raise InputError("", f"$INSUNITS = {code} is no unit for a section", "save the drawing in mm or inches")
    drawing = replace(drawing, unit=float(_UNITS[code]) if code else None)
    warn_of_frames(drawing, remarks)
    if not layers:
        warn_of_layers(drawing, remarks)
    remarks.warnings += drawing.notch_warnings()
    return drawing


def _drawn_layers(entities: Sequence[Placed]) -> list[str]:
    """The layers that show curves or fills, the fullest first."""
    shapes = (placed for placed in entities if is_curve(placed.entity) or placed.kind in (*FACETS, *HATCHES))
    counts = Counter(placed.style.layer for placed in shapes if placed.style.look is not Look.HIDDEN)
    return [layer for layer, _ in counts.most_common()]


def _listed(layers: Sequence[str]) -> str:
    return ", ".join(f'"{layer}"' for layer in layers[:_MOST_LAYERS]) + ", ..." * (len(layers) > _MOST_LAYERS)


def _on_layers(entities: Sequence[Placed], layers: Sequence[str]) -> list[Placed]:
    """As in a CAD program, a layer's name has no letter case."""
    wanted, drawn = {layer.strip().casefold(): layer for layer in layers}, _drawn_layers(entities)
    for name in sorted(wanted.keys() - {layer.casefold() for layer in drawn}):
        raise InputError(
            "layer", f'the drawing shows no curve on layer "{wanted[name]}"', f"use one of {_listed(drawn)}"
        )
    return [placed for placed in entities if placed.style.layer.casefold() in wanted]


@contextmanager
def _listing_layers(entities: Sequence[Placed]) -> Iterator[None]:
    """On a sheet, what is refused is more often the title block than the section."""
    try:
        yield
    except InputError as error:
        if len(drawn := _drawn_layers(entities)) < 2:
            raise
        fix = f"pick the section's layer with layer or --layer, from {_listed(drawn)}; or {error.fix}"
        raise InputError(error.key, error.problem, fix) from None


def _document(data: bytes) -> Any:
    ezdxf = library("ezdxf")
    if data.startswith(b"AC10"):
        raise InputError("", "the file is a DWG drawing, whatever its name", "save it as DXF from the CAD program")
    if not data.startswith(b"AutoCAD Binary DXF"):
        data = b"\n".join(line.rstrip() for line in plain_lines(data).lstrip().split(b"\n"))
    with on_disk(data) as name:
        try:
            return ezdxf.readfile(name)
        except OSError as error:
            raise InputError("", "the file is no DXF drawing", "export the section as DXF") from error


def _shapes(entities: Sequence[Placed], remarks: Remarks) -> list[Placed]:
    """The curves and fills. Everything else is remarked on, or refused."""
    shapes, annotation, hidden, sweepless, unknown = [], [], [], [], []
    for placed in entities:
        if placed.kind.endswith(_ANNOTATION):
            annotation.append(placed)
        elif is_curve(placed.entity) and has_no_sweep(placed.entity) and placed.style.look is Look.PLAIN:
            sweepless.append(placed)
        elif is_curve(placed.entity) or placed.kind in (*FACETS, *HATCHES):
            shapes.append(placed)
        elif placed.style.look is Look.HIDDEN:
            hidden.append(placed)
        elif placed.kind.endswith(_BODIES):
            problem = f'a {placed.kind} on layer "{placed.style.layer}" is a solid or a surface, and no outline'
            raise InputError("", problem, "explode it into lines and arcs, or turn its layer off")
        else:
            unknown.append(placed)
    remarks.notes += _left_out(annotation, "annotation")
    remarks.notes += _left_out(hidden + _with_look(shapes, Look.HIDDEN), Look.HIDDEN.value)
    remarks.notes += _left_out(_with_look(shapes, Look.CHAIN), Look.CHAIN.value)
    remarks.warnings += _left_out(sweepless, "of no length", "If a full turn is meant, draw it again as one.")
    remarks.warnings += _left_out(unknown, "of a kind that is not read", "If it shapes the section, draw it in lines.")
    kept = _with_look(shapes, Look.PLAIN, *_DOUBTFUL)
    if not kept and (others := shapes + hidden + sweepless + unknown):
        reasons = " ".join(remarks.notes + remarks.warnings).rstrip(".")
        fix = f"show the outline {on_layers(placed.style.layer for placed in others)} in continuous lines"
        raise InputError("", f"the drawing is empty: it shows no outline. {reasons}", fix)
    return kept


def _without_frame(shapes: list[Placed], remarks: Remarks) -> list[Placed]:
    if len({placed.style.layer for placed in shapes}) < 2:
        return shapes
    layers = frame_layers(_strokes(_with_look(shapes, Look.PLAIN)))
    frame = [placed for placed in shapes if placed.style.layer in layers]
    remarks.warnings += _left_out(
        frame, "taken for the frame of the sheet", "If it is metal, list it with the others in layer or --layer."
    )
    return [placed for placed in shapes if placed.style.layer not in layers]


def _outlined(shapes: list[Placed], remarks: Remarks) -> Drawing:
    """The drawing without its doubtful lines, or with them if that alone gives a section."""
    plain, doubtful = _with_look(shapes, Look.PLAIN), _with_look(shapes, *_DOUBTFUL)
    try:
        drawing = _areas(plain, remarks)
    except InputError as error:
        if not doubtful:
            raise
        try:
            drawing = _areas(shapes, remarks)
        except InputError:
            if not plain:
                raise
            raise error from None
        remarks.warnings.append(
            f"Read, though dashed or not plotted, since no outline closes without it: {_described(doubtful)}."
        )
        return drawing
    for look in _DOUBTFUL:
        own = _with_look(doubtful, look)
        if not all(is_curve(placed.entity) for placed in own) or encloses_area(_strokes(own)):
            remarks.warnings += _left_out(own, look.value, "If it is an edge of the section, make it a plain line.")
        else:
            remarks.notes += _left_out(own, look.value)
    return drawing


def _areas(shapes: Sequence[Placed], remarks: Remarks) -> Drawing:
    strokes = _strokes(shapes)
    fills = [placed for placed in shapes if not is_curve(placed.entity)]
    # A hatch may lie at any height above its outline, but faces out of the plane belong to a body.
    edges = strokes or [stroke for placed in fills if placed.kind in HATCHES for stroke in hatch_strokes(placed)]
    points = [curve.points for stroke in edges for curve in stroke.curves]
    points += [face for placed in fills if placed.kind in FACETS for face in facets(placed)]
    drawing = Drawing()
    if points:
        axes = plane_axes(np.concatenate(points))
        drawing = Drawing.nested(closed_loops(strokes, axes))
        drawing = with_fills(drawing, filled_areas(fills, axes, remarks), remarks)
    if not drawing.areas:
        raise InputError("", "the drawing is empty: it shows no outline", "draw the outline in model space")
    return drawing


def _strokes(shapes: Sequence[Placed]) -> list[Stroke]:
    curves = (placed for placed in shapes if is_curve(placed.entity))
    strokes = (Stroke(placed.style.layer, entity_curves(placed.entity, placed.matrix)) for placed in curves)
    return [stroke for stroke in strokes if stroke.curves]


def _with_look(entities: Sequence[Placed], *looks: Look) -> list[Placed]:
    return [placed for placed in entities if placed.style.look in looks]


def _described(entities: Sequence[Placed]) -> str:
    return f"{counted(placed.kind for placed in entities)} {on_layers(placed.style.layer for placed in entities)}"


def _left_out(entities: Sequence[Placed], being: str, advice: str = "") -> list[str]:
    return [f"Left out, being {being}: {_described(entities)}. {advice}".strip()] if entities else []
