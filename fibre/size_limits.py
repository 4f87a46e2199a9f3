"""The largest problems that are solved. Beyond them, a run would take many minutes or gigabytes. See docs/speed.md."""

from fibre.errors import InputError

_LIMITS = {
    "braces": (300, "model a part of the member, or let one spring stand for several"),
    "point loads": (500, "spread them as a uniform load"),
    "members": (1000, "model a part of the frame, or join members that lie in line"),
    "corners": (20_000, "draw curves with fewer points"),
    "points of a law": (50_000, "thin them out, or fit a law to them"),
}


def require_within_limit(key: str, things: str, count: int) -> None:
    """Refuse too many `things` of one kind."""
    most, fix = _LIMITS[things]
    if count > most:
        raise InputError(key, f"{count:,} {things} are more than the {most:,} that can be solved", fix)
