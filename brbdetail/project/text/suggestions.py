"""Comparing what a user typed with the names that we know."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from brbdetail.errors import InputError

_YES = "yes y true 1 x ✓ skip ja wahr waar sant oui vrai si sí sì sim vero verdadero verdadeiro истина да 是"
_NO = "no n false 0 nein nee nej falsch onwaar falskt non faux não falso ложь нет 否"
_PLAIN = str.maketrans(
    dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("’‘′´`", "'")
    | dict.fromkeys("”“″", '"')
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad", "")
    | {"⁄": "/", "×": "x"}
    | {glyph: f" {glyph}" for glyph in "¼½¾⅛⅜⅝⅞"}
)


@lru_cache(maxsize=4096)
def tidy(text: str) -> str:
    """The text with plain quotes, dashes and digits and single spaces, however it was typed."""
    return " ".join(unicodedata.normalize("NFKC", text.translate(_PLAIN)).translate(_PLAIN).split())


def fold(text: str) -> str:
    """A key under which names match whatever their letter case and spacing."""
    return tidy(text).casefold()


def squeeze(text: str) -> str:
    """A looser key, for our own vocabulary: letters and digits only."""
    return re.sub(r"[\W_]", "", fold(text))


def quoted(value: object) -> str:
    """A user's text for a message: short, on one line and free of control codes."""
    text = "".join(c if c.isprintable() else " " for c in str(value)[:61])
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


def nearest(word: str, known: Iterable[str], cutoff: float = 0.5) -> str | None:
    """The known name most like the word, if its likeness (0 to 1) reaches the cutoff."""
    names = {fold(name): name for name in known}
    close = difflib.get_close_matches(fold(word[:100]), names, n=1, cutoff=cutoff)
    return names[close[0]] if close else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest right spelling, or else the choices."""
    names = list(dict.fromkeys(known))
    if close := nearest(word, names):
        return f"Did you mean {quoted(close)}?"
    if not names:
        return "There are none."
    return f"Choose from {', '.join(map(quoted, names[:12]))}{' and others' if len(names) > 12 else ''}."


def yes_or_no(text: str) -> bool:
    """Also in the words that Excel writes for TRUE and FALSE in other languages."""
    if fold(text) not in f"{_YES} {_NO}".split():
        raise InputError(f"{quoted(text)} is neither yes nor no")
    return fold(text) in _YES.split()
