"""What to suggest for a word that is not known. A guess is made only where it cannot lead to another structure."""

from collections.abc import Iterable

# Other names for the very same thing. Each is offered only where its meaning is among the choices.
_SYNONYMS = {
    "L": ("angle", "l-section"),
    "I": ("h", "w", "i-section", "i-beam", "wide-flange"),
    "T": ("tee", "t-section"),
    "channel": ("c", "u", "pfc"),
    "tube": ("pipe", "chs"),
    "box": ("rhs", "shs"),
    "elastic-plastic": ("elastoplastic", "elasto-plastic", "bilinear", "elastic-perfectly-plastic"),
    "poisson": ("nu",),
    "E": ("modulus", "young", "youngs_modulus"),
    "fy": ("yield", "yield_stress", "yield_strength"),
    "length": ("l", "span"),
    "h": ("height", "depth"),
    "b": ("width",),
    "d": ("diameter",),
    "uniform": ("q", "udl"),
    "stiffness": ("k",),
}
_SHORTEST_ABBREVIATION = 3
_LONG_WORD = 8  # From this length on, two typos still leave no doubt. Below 3 letters, even one does: fu is not fy.


def hint(word: str, known: Iterable[str]) -> str:
    """The name of which `word` is a synonym, a misspelling or the beginning, or else the list of them."""
    names, word = list(dict.fromkeys(known)), word.strip().lower()
    guesses = [name for name in names if word in _SYNONYMS.get(name, ()) or _is_misspelt(word, name.lower())]
    if not guesses and len(word) >= _SHORTEST_ABBREVIATION:
        guesses = [name for name in names if name.lower().startswith(word)]
    return f'did you mean "{guesses[0]}"?' if len(guesses) == 1 else "use one of " + ", ".join(names)


def offer(value: float, unit: str, *others: str) -> str:
    """The advice for a bare number that was probably meant in another unit. Of the `others`, the first is named."""
    second = f'; if {others[0]}, "{value:g} {others[0]}"' if others else ""
    return f'If {unit} was meant, write "{value:g} {unit}"{second}.'


def _is_misspelt(word: str, name: str) -> bool:
    typos = 2 if len(name) >= _LONG_WORD else 1 if len(name) >= _SHORTEST_ABBREVIATION else 0
    return word.replace("_", "") == name or (word[:1] == name[:1] and _within(word, name, typos))


def _within(one: str, other: str, typos: int) -> bool:
    """Whether so many letters added, dropped, changed or swapped with a neighbour turn one word into the other."""
    same = next((i for i, pair in enumerate(zip(one, other, strict=False)) if pair[0] != pair[1]), None)
    if same is None:
        return abs(len(one) - len(other)) <= typos
    one, other = one[same:], other[same:]
    mended = [(one[1:], other), (one, other[1:]), (one[1:], other[1:]), (one[1::-1] + one[2:], other)]
    return typos > 0 and any(_within(*pair, typos - 1) for pair in mended)
