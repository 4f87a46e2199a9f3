"""A table for a paper. Text from the user's file stays text."""

import re

from crosscheck.display.text import Grid

_SYMBOLS = {
    "λ̄": r"$\bar\lambda$",
    "Vδ": r"$V_\delta$",
    "kd,n": r"$k_{d,n}$",
    "γM": r"$\gamma_M$",
    "b": "$b$",
    **{f"α {name}": rf"$\alpha_\mathrm{{{name}}}$" for name in ("fit", "safe")},
    **{f"γM {name}": rf"$\gamma_{{M,\mathrm{{{name}}}}}$" for name in ("fit", "safe")},
    "α γ": r"$\alpha_\gamma$",
}
_ESCAPES = {"\\": "textbackslash", "~": "textasciitilde", "^": "textasciicircum", "<": "textless", ">": "textgreater"}
_ESCAPES |= {"|": "textbar"}


def tabular(grid: Grid) -> str:
    """A `tabular` environment, which needs the package booktabs."""
    columns = "".join("r" if index in grid.numbers else "l" for index in range(len(grid.header)))
    header = " & ".join(_SYMBOLS.get(cell) or _escaped(cell) for cell in grid.header)
    # The braces keep a row that starts with [ or * from being read as an option of the line break before it.
    rows = ["{}" * row[0].startswith(("[", "*")) + " & ".join(map(_escaped, row)) + r" \\" for row in grid.rows]
    lines = [rf"\begin{{tabular}}{{{columns}}}", r"\toprule", header + r" \\", r"\midrule", *rows]
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}", ""])


def _escaped(text: str) -> str:
    return re.sub(r"[\\~^<>|&%$#_{}]", lambda c: f"\\{_ESCAPES[c[0]]}{{}}" if c[0] in _ESCAPES else f"\\{c[0]}", text)
