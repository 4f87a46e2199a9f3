"""What a column's title says: the quantity, in six languages, and its unit."""

import re
import unicodedata
from typing import NamedTuple

from fibre.errors import InputError
from fibre.units import Kind, factor

# The first match counts. "Tension" comes last: it is a stress in Spanish, but only a direction in English.
_WORDS: tuple[tuple[Kind, str], ...] = (
    ("strain", r"strain|dehnung|stauchung|deforma[tcz]|epsilon|\beps|ε|^e\b"),
    ("stress", r"stress|spannung|contrainte|esfuerzo|sforzo|\btensao|\btensione|sigma|\bsig\b|σ"),
    ("force", r"load|force|kraft|last\b|charge|effort|carga|fuerza|forca|carico|forza"),
    ("length", r"extens|displac|elonga|stroke|position|crosshead|travel|weg|verlanger|langenander|allongement"),
    ("length", r"deplacement|course|alargamiento|desplaz|alongamento|deslocamento|allungamento|spostamento"),
    ("stress", r"\btension\b"),
)
_UNRELATED = re.compile(
    r"\btime|zeit|\btemp|tiempo|\brate\b|geschw|vitesse|veloci|modul|tran?svers|lateral"
    r"|\bquer|breite|width|plastic|plastiq|plastisch|poisson|^(index|row|no|nr|point)\W*$"
)
_TRUE = re.compile(r"\btrue|\bwahr|\bvraie?\b|verdade|\breale?\b|\bver[ao]\b")
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_ATOM = r"(?:[kmg]?pa|[kpm]si|[km]psi|(?:k|m|g|da)?n|kgf?|kp|tf?|lbf?|kips?|[mcμ]?m|in|inch|ft)"
_UNIT = re.compile(rf"{_ATOM}(?:/{_ATOM}(?:\^|\*\*)?2?)?")
_POWER = re.compile(r"[x×*]?(?:10\^?|1?e)\(?-0?([1-6])\)?")
_STRAINS = {
    **dict.fromkeys(("-", "1", "/", "fraction", "ratio", "mm/mm", "m/m", "in/in"), 1.0),
    **dict.fromkeys(("%", "percent", "pct", "prozent"), 1e-2),
    **dict.fromkeys(("‰", "permille", "millistrain"), 1e-3),
    **dict.fromkeys(("με", "μe", "ue", "microstrain", "μstrain", "ustrain", "um/m", "ppm"), 1e-6),
}
_KINDS: tuple[Kind, ...] = ("stress", "force", "length", "strain")


class Unit(NamedTuple):
    """A unit as it was written, what it measures, and its size in N, mm and MPa."""

    name: str
    kind: Kind
    size: float


def parse_unit(text: str) -> Unit | None:
    """The unit of stress, force, length or strain that the whole text spells."""
    plain = unicodedata.normalize("NFKC", text).lower().replace("−", "-").strip("()[]{} ")
    plain = re.sub(r"[ .·*]+(mm|cm|m)\^?-2$", r"/\g<1>2", plain)
    plain = re.sub(r"[ _]per[ _]|_", "/", plain).replace(" ", "").replace("lbs", "lb")
    if plain in _STRAINS:
        return Unit(text, "strain", _STRAINS[plain])
    if power := _POWER.fullmatch(plain):
        return Unit(text, "strain", 10.0 ** -int(power[1]))
    # Letter case is ignored, as in "MPA". But a small load cell does read in mN, which is no meganewton.
    milli = 1e-9 if re.match(r"\W*mN", text) else 1.0
    for kind in _KINDS if _UNIT.fullmatch(plain) else ():
        try:
            return Unit(text, kind, milli * factor(plain, kind))
        except InputError:
            continue
    return None


def unit_in(title: str) -> Unit | None:
    """The unit in "Stress (MPa)", "stress_MPa", "Stress / MPa" or "MPa"."""
    endings = [title[match.end() :] for match in re.finditer(r"[\s_,/:]+|(?=[%‰])|(?<=[a-z])(?=[A-Z])", title[:200])]
    # A lone character after a name numbers a channel, as in "Strain 1", unless it is one of these.
    endings = [ending for ending in endings if len(ending) > 1 or ending in ("%", "‰", "N")]
    candidates = [*reversed(_BRACKETS.findall(title)), title, *(e for e in endings if not _BRACKETS.search(title))]
    return next(filter(None, map(parse_unit, candidates)), None)


def quantity_in(title: str) -> Kind | None:
    """The quantity that a title names. Words in brackets count only if the others say nothing."""
    texts = _folded(_BRACKETS.sub(" ", title)), _folded(title)
    return next((kind for text in texts for kind, words in _WORDS if re.search(words, text)), None)


def is_unrelated(title: str) -> bool:
    """Whether a title names something else: a time, a rate, a strain across the bar, a plastic strain."""
    return bool(_UNRELATED.search(_folded(title)))


def is_true_measure(title: str) -> bool:
    """Whether a title names a true stress or strain, as against an engineering one."""
    return bool(_TRUE.search(_folded(title)))


def _folded(title: str) -> str:
    """Small letters without accents, with the words of "trueStress" and "true_stress" apart."""
    letters = unicodedata.normalize("NFKD", re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", title))
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).casefold()
