"""The design curves that a figure can be asked to show."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from crosscheck import formulas
from crosscheck.formulas.standards import STEEL_ALPHA, look_up

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Curve = Callable[[float], float]

_STAINLESS = {"hollow": "hollow", "major": "welded open, major axis", "minor": "welded open, minor axis"}
CURVES: dict[str, tuple[str, Curve]] = {
    **{name: (f"EN 1993-1-1, curve {name}", partial(formulas.en1993_curve, curve=name)) for name in STEEL_ALPHA},
    "aisc": ("AISC 360", formulas.aisc_curve),
    **{f"ssrc-{name}": (f"SSRC {name}", partial(formulas.ssrc_curve, curve=name)) for name in "123"},
    **{
        f"stainless-{name}": (f"EN 1993-1-4, {row}", partial(formulas.en1993_1_4_curve, member=row))
        for name, row in _STAINLESS.items()
    },
    **{
        f"aluminium-{name.lower()}": (f"EN 1999-1-1, class {name}", partial(formulas.en1999_curve, buckling_class=name))
        for name in "AB"
    },
    "euler": ("Euler", lambda lambda_bar: lambda_bar**-2),
}
_DASHES = "-", (0, (6, 2)), (0, (1, 1.5)), (0, (6, 2, 1, 2)), (0, (3, 2)), (0, (6, 2, 1, 2, 1, 2))


def named_curves(names: str | Iterable[str]) -> dict[str, Curve]:
    """The curves by their labels. One text may hold several names, with commas between."""
    words = names.replace(",", " ").split() if isinstance(names, str) else names
    return dict(look_up("curve", name, CURVES) for name in words if name != "none")


def draw_curves(ax: "Axes", names: str | Iterable[str], last: float) -> None:
    """Thin grey lines, up to a slenderness, behind whatever else is drawn."""
    x = np.linspace(0, last, 300)[1:]
    for index, (label, curve) in enumerate(named_curves(names).items()):
        style = _DASHES[index % len(_DASHES)]
        ax.plot(x, [curve(each) for each in x], color="0.4", linestyle=style, linewidth=0.8, zorder=1, label=label)
