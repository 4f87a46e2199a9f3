"""Outlines in plain lines, on a layer whose name says that they are no metal."""

import re

from meshes.drawings.nesting import Drawing
from meshes.remarks import Remarks, on_layers

# The start of a word that draughtsmen give to axes, aids and annotation, in English, German, French and Spanish.
_NO_METAL = re.compile(
    r"(?i)(?<![a-z])(cent(er|re|roid)|ax[ei]s|achse|mittellinie|eje|construction|hilfs|aux|pitch|grid|hidden|verdeckt"
    r"|dim|bema|cot[ae]|anno|text|note|label|mark|symbol|detail|balloon|leader)"
)


def warn_of_layers(drawing: Drawing, remarks: Remarks) -> None:
    """Such an outline is read as it is drawn, since a name proves nothing. A drawing on one layer gets no warning."""
    used = {layer for layers in drawing.layers for layer in layers}
    doubtful = {layer for layer in used if _NO_METAL.search(layer)}
    if doubtful and doubtful != used:
        remarks.warnings.append(
            f"What is drawn {on_layers(sorted(doubtful))} is read as an edge of the section, in spite of that name. "
            "Pick the section's own layers with layer or --layer."
        )
