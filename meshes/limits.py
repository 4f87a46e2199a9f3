"""The largest input that is read. Each limit lies far above what a cross-section needs."""

from fibre.errors import InputError

MESH_BYTES = 250_000_000
DRAWING_BYTES = 50_000_000
CELLS = 2_000_000
CURVES = 200_000


def require_few_cells(count: float) -> None:
    """Refuse a mesh beyond the limit."""
    if count > CELLS:
        problem = f"{count:,.0f} cells are more than the limit of {CELLS:,}"
        raise InputError("", problem, "use larger cells: only the outline counts")
