"""The model's own STEP text, arranged one entity to a line so that it can be patched.

Copying the text keeps what a parser would drop or blank: a value of a type that the schema lacks, an entity
of an unknown class, a reference to nothing. It stays as bytes, and is not copied if it is arranged already.
"""

import re
from collections.abc import Collection, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from brbdetail.ifc.step.escapes import escape

_TEXT = rb"'(?:[^'\\]++|\\\\|\\S\\.|\\)*+'"
_STATEMENT = re.compile(rb"(?:[^;'/]++|%b|/\*.*?\*/|/)*+;" % _TEXT, re.DOTALL)
_COMMENT = re.compile(rb"(%b)|/\*.*?\*/" % _TEXT, re.DOTALL)
_TWO_ON_A_LINE = re.compile(rb";[ \t]*#\d")
_SPACE = bytes(code for code in range(256) if chr(code).isspace())
_ID = re.compile(rb"\n(?:#0*(\d{1,18})(?!\d))?")
"""Each line break, and any number after it. A longer number is past what a parser reads."""
_GUID = re.compile(rb"'([\w$]{22})' *, *[#$]")
_WIDE = re.compile(r"\\X4\\((?:[0-9A-F]{8})+)\\X0\\")


class Source:
    """`stored` is the text that `file` was read from. Without it, IfcOpenShell writes the file out."""

    def __init__(self, file: Any, stored: bytes | None = None) -> None:
        parts = _header_and_entities(stored) if stored else None
        parts = parts or _header_and_entities(narrowed(file.to_string()).encode())
        assert parts, "IfcOpenShell writes whole statements"
        self.file = file
        self.header, self.text = parts
        self._starts = np.flatnonzero(np.frombuffer(self.text, np.uint8) == ord("\n")) + 1
        self._numbers = np.array([int(digits or 0) for digits in _ID.findall(self.text)])
        self.last_id = int(self._numbers.max(initial=0))

    @cached_property
    def guids(self) -> frozenset[str]:
        return frozenset(guids_in(self.text))

    def lines_of(self, numbers: Collection[int]) -> Iterator[tuple[int, int, int]]:
        """For each of these entities in the order of `text`: its STEP id, and its line's start and end."""
        lines = np.flatnonzero(np.isin(self._numbers[:-1], list(numbers)))
        columns = self._numbers[lines], self._starts[lines], self._starts[lines + 1]
        return zip(*(column.tolist() for column in columns), strict=True)


def guids_in(text: bytes | memoryview) -> Iterator[str]:
    return (found[1].decode() for found in _GUID.finditer(text))


def narrowed(text: str) -> str:
    r"""IfcOpenShell's own text, with \X2\ for its \X4\ wherever that will do."""
    return _WIDE.sub(lambda run: escape(bytes.fromhex(run[1]).decode("utf-32-be", "replace")), text)


def _header_and_entities(text: bytes) -> tuple[bytes, memoryview] | None:
    """The header ends with the line "DATA;". The entities each have a line break before and after them.

    None if the text cannot be told apart into statements.
    """
    if b"\r" in text:
        text = text.replace(b"\r\n", b"\n")
    start, end = 0, text.rfind(b"ENDSEC", 0, text.rfind(b"END-ISO-10303-21"))
    while statement := _STATEMENT.match(text, start, end):
        start = statement.end()
        if _plain(statement[0]).startswith(b"DATA"):
            entities = _in_lines(text, start, end)
            return None if entities is None else (text[:start] + b"\n", entities)
    return None


def _in_lines(text: bytes, start: int, end: int) -> memoryview | None:
    while start < end and text[start] in _SPACE:
        start += 1
    while start < end and text[end - 1] in _SPACE:
        end -= 1
    if _is_regular(text, start, end):
        view = memoryview(text)
        between_breaks = text[start - 1] == text[end] == ord("\n")
        return view[start - 1 : end + 1] if between_breaks else memoryview(b"\n%b\n" % text[start:end])
    lines = [b""]
    while statement := _STATEMENT.match(text, start, end):
        lines.append(_plain(statement[0]))
        start = statement.end()
    return None if _plain(text[start:end]) else memoryview(b"\n".join([*lines, b""]))


def _is_regular(text: bytes, start: int, end: int) -> bool:
    """Whether each line of this stretch is one whole entity, with no comment."""
    return (
        text.endswith(b";", start, end)
        and text.count(b"\n", start, end) == text.count(b";\n#", start, end)
        and text.find(b"/*", start, end) < 0
        and not _TWO_ON_A_LINE.search(text, start, end)
    )


def _plain(statement: bytes) -> bytes:
    """Without comments and line breaks, which mean nothing in STEP, even inside text."""
    if b"/*" in statement:
        statement = _COMMENT.sub(lambda found: found[1] or b"", statement)
    return statement.translate(None, b"\r\n").strip(_SPACE)
