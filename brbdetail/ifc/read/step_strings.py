r"""Puts a file's strings into the one form that the parser reads whole: ASCII, with \X2\ escapes.

Viewers also read raw UTF-8, legacy code pages, strings that are wrapped over lines and Windows paths with
single backslashes. The parser would drop letters from the first two, and stop at the others.
"""

import re
from contextlib import suppress
from typing import NamedTuple

from brbdetail.ifc.step.escapes import escape
from brbdetail.project.text.files import legacy_texts

_STRING_OR_COMMENT = re.compile(rb"'(?:[^'\\]++|\\\\|\\S\\.|\\)*+'|/\*.*?(?:\*/|\Z)", re.DOTALL)
_ESCAPE = (
    r"\\(?:\\|X2\\(?P<wide>(?:[0-9A-Fa-f]{4})*)\\X0\\|X4\\(?:[0-9A-Fa-f]{8})*\\X0\\|X\\[0-9A-Fa-f]{2}"
    r"|S\\[ -~]|P[A-I]\\|N\\|(?P<stray>))"
)
_ESCAPES = re.compile(_ESCAPE.encode())
_ESCAPE_OR_RAW = re.compile(_ESCAPE + r"|(?P<raw>[^\x00-\x7f]+)")
_SURROGATE = re.compile(rb"(?:....)*?[Dd][89ABab]")
_NOT_QUOTE_OR_BREAK = bytes(set(range(256)) - set(b"'\n"))
_WORD = re.compile(r"(?:[A-Za-z]|[^\x00-\x7f])+")
_SAMPLE = 200
"""Strings by which a code page is chosen."""

_TRADE = (
    "层楼柱梁钢撑标高首一二三四五地下上屋面顶场建筑项目轴结构層樓樑鋼撐標頂場築項軸結構階鉄骨根"
    "층기둥보철골지붕가새"
)
"""Characters that name storeys and members in Chinese, Japanese and Korean."""
_EVERYDAY = {
    "gb18030": (b"\xb0\xa1", b"\xd7\xf9"),
    "cp950": (b"\xa4\x40", b"\xc6\x7e"),
    "cp932": (b"\x82\x4f", b"\x98\x72"),
    "cp949": (b"\xb0\xa1", b"\xc8\xfe"),
}
"""Where each double-byte code page keeps the characters of everyday use."""
_STEMS = re.compile(
    "этаж|уров|повер|колон|балк|стал|связ|όροφ|στάθμ|piętr|podlaží|přízem|étage", re.IGNORECASE
)


class Strings(NamedTuple):
    text: bytes
    raw: bool = False
    """Whether any held characters outside ASCII."""
    notes: tuple[str, ...] = ()


def readable_strings(text: bytes) -> Strings:
    """`text` itself where there is nothing to mend, which is quickly seen."""
    wrapped = b"'" in text.translate(None, _NOT_QUOTE_OR_BREAK).replace(b"''", b"")
    if text.isascii() and not wrapped and not any(map(_is_unread, _ESCAPES.finditer(text))):
        return Strings(text)
    strings = (found for found in _STRING_OR_COMMENT.findall(text) if found.startswith(b"'"))
    odd = {
        string: string.translate(None, b"\r\n")
        for string in strings
        if not string.isascii() or b"\\" in string or b"\n" in string
    }
    legacy = [string for string in odd.values() if _decoded(string, "utf-8") is None]
    page = _code_page(legacy[:_SAMPLE]) if legacy else "utf-8"
    mended = {
        old: _ESCAPE_OR_RAW.sub(_escaped, _characters(string, page)).encode() for old, string in odd.items()
    }
    notes = [
        f"The model's text is neither escaped nor UTF-8. It is read in the code page {page}, in which one "
        f"name is {_characters(string, page)[:60]}. If that is wrong, save the model as UTF-8."
        for string in legacy[:1]
    ]
    if any(old != new for old, new in mended.items()):
        text = _STRING_OR_COMMENT.sub(lambda found: mended.get(found[0], found[0]), text)
    return Strings(text, not all(string.isascii() for string in odd), tuple(notes))


def _is_unread(found: re.Match[bytes]) -> bool:
    return found["stray"] is not None or bool(found["wide"] and _SURROGATE.match(found["wide"]))


def _escaped(found: re.Match[str]) -> str:
    if found["stray"] is not None:
        return "\\\\"
    characters = found["raw"] or bytes.fromhex(found["wide"] or "").decode("utf-16-be", "replace")
    return escape(characters) if characters else found[0]


def _decoded(string: bytes, page: str) -> str | None:
    with suppress(UnicodeDecodeError):
        return string.decode(page)
    return None


def _characters(string: bytes, page: str) -> str:
    """A file that was edited in two programs may hold UTF-8 among its legacy text."""
    modern, legacy = _decoded(string, "utf-8"), string.decode(page, "replace")
    if modern is None or (page in _EVERYDAY and _likeness(legacy, page) > _likeness(modern, "utf-8")):
        return legacy
    return modern


def _code_page(strings: list[bytes]) -> str:
    """The one in which these read most like words. Of equals, this computer's own, then the Western one."""
    texts = legacy_texts(b" ".join(strings))
    return max(texts, key=lambda page: _likeness(texts[page], page))


def _likeness(text: str, page: str) -> float:
    """About one for each byte outside ASCII that reads as a part of a word, and more in the trade's words."""
    score = 6.0 * (sum(character in _TRADE for character in text) + len(_STEMS.findall(text)))
    if page in _EVERYDAY:
        first, last = _EVERYDAY[page]
        codes = (character.encode(page, "replace") for character in text)
        return score + 2 * sum(len(code) == 2 and first <= code <= last for code in codes)
    for word in _WORD.findall(text):
        foreign = [character for character in word if not character.isascii()]
        cased = word.isalpha() and (word[1:].islower() or word.isupper())
        latin = max(foreign, default="") < "\u0250"
        if cased and (len(foreign) <= len(word) / 2 + 0.5 if latin else len(foreign) == len(word) > 2):
            score += 1.2 * len(foreign)
        elif len(foreign) == 1 and foreign[0] in "°²×Ø":
            score += 1
    return score
