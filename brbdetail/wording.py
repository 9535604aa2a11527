"""Phrases that messages, the report and the drawings share."""

from collections.abc import Iterable


def listed(names: Iterable[str], most: int | None = None, separator: str = ", ", where: str = "") -> str:
    """Each name once. Past `most` comes a count of the rest, and then `where` to find them."""
    names = list(dict.fromkeys(names))
    if most is None or len(names) <= most + 1:
        return separator.join(names)
    return f"{separator.join(names[:most])} and {len(names) - most} more{where}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
