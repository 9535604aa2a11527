"""Marks, and the fingerprints that they stand for.

A design or a part first gets a fingerprint, which is made from its dimensions. The register then gives each
fingerprint the next mark in its series, and remembers it. So an unchanged part keeps its mark from run to
run, and no mark ever means two things.
"""

import hashlib
import json
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass
from functools import cache, lru_cache
from typing import Any

_FORMAT = 1
_MARK = re.compile(r"([A-Z]{1,3})([1-9][0-9]{0,8})")


def signature(value: Any) -> str:
    """Text that is the same for the same dimensions, to 0.01 mm. Checks are no part of it."""
    if isinstance(value, float):
        return _rounded(float(value))
    if isinstance(value, (bool, str)) or value is None:
        return repr(value)
    if isinstance(value, int):
        return _rounded(float(value))
    if not isinstance(value, tuple) and (names := _dimensions(value.__class__)):
        value = [getattr(value, name) for name in names]
    return f"({','.join(map(signature, value))})"


@lru_cache(maxsize=32768)
def _rounded(number: float) -> str:
    return f"{round(number + 1e-4, 2) + 0.0:.2f}"


@cache
def _dimensions(kind: type) -> tuple[str, ...]:
    """The fields of a dataclass that its signature holds."""
    held = fields(kind) if is_dataclass(kind) else ()
    return tuple(field.name for field in held if field.name not in ("checks", "source"))


def fingerprint(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:14]


def unique_marks(prefix: str, signatures: Iterable[str]) -> Mapping[str, str]:
    """The fingerprint of each signature, which serves as a mark until the register gives one."""
    return {text: prefix + fingerprint(text) for text in set(signatures)}


def natural(mark: str) -> tuple[str | int, ...]:
    """A key that sorts P2 before P10."""
    return tuple(int(run) if n % 2 else run for n, run in enumerate(re.split(r"([0-9]+)", mark)))


class MarkRegister:
    """Every mark that a job has ever used, by fingerprint."""

    def __init__(self) -> None:
        self._marks: dict[str, str] = {}
        self._last: Counter[str] = Counter()
        self._given: set[str] = set()

    def mark(self, series: str, *fingerprints: str) -> str:
        """The mark of one thing in this run, which may stand for several that are nearly the same."""
        known = (self._marks.get(one) for one in fingerprints)
        mark = next((mark for mark in known if mark and mark not in self._given), None)
        if mark is None:
            self._last[series] += 1
            mark = f"{series}{self._last[series]}"
        self._marks |= dict.fromkeys(fingerprints, mark)
        self._given.add(mark)
        return mark

    def learn(self, text: str) -> None:
        """Takes in a stored register. Where it contradicts what is known, what is known stands.

        Raises ValueError, and takes in nothing, if the text is not a register.
        """
        try:
            stored = json.loads(text)
            marks, last = dict(stored["marks"]), Counter(stored["last"])
            numbers = [_MARK.fullmatch(mark).groups() for mark in marks.values()]  # type: ignore[union-attr]
            sound = stored["format"] == _FORMAT and all(int(n) <= last[series] for series, n in numbers)
            sound = sound and all(type(number) is int and 0 <= number < 10**9 for number in last.values())
        except (KeyError, TypeError, AttributeError, RecursionError) as error:
            raise ValueError("not a register of marks") from error
        if not sound:
            raise ValueError("not a register of marks")
        taken = set(self._marks.values())
        self._marks = {key: mark for key, mark in marks.items() if mark not in taken} | self._marks
        self._last |= last

    def text(self) -> str:
        marks = dict(sorted(self._marks.items(), key=lambda pair: (natural(pair[1]), pair[0])))
        stored = {"format": _FORMAT, "last": dict(sorted(self._last.items())), "marks": marks}
        return json.dumps(stored, separators=(",", ":"))
