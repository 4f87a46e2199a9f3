"""What a solver answers for a frame."""

from dataclasses import dataclass, field
from typing import Any

from fibre.collapse import Stop


@dataclass(frozen=True)
class FrameCollapse:
    """The load factor at which a frame collapses, with `error`, a relative bound on its numerical error.

    The fields are those of `fibre.Collapse`. From `fem`, `path` is the `fem.Trace` of the finest mesh, and collapse is
    at its step `step`.
    """

    load_factor: float | None
    error: float | None
    stop: Stop
    path: Any = field(default=None, repr=False, compare=False)
    step: int = -1
    highest_load_factor: float | None = None
    highest_error: float | None = None
    carried: float | None = None
    close_call: "FrameCollapse | None" = field(default=None, repr=False, compare=False)

    @property
    def capacity(self) -> float | None:
        """What `error` bounds: the load factor."""
        return self.load_factor
