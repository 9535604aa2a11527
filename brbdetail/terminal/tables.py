"""Tables for the terminal. A name from a model is only ever text, never markup or a control code."""

import re
from collections.abc import Collection, Iterable, Sequence
from io import StringIO

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

_UNBOUNDED = 10_000
"""A row stays on one line, so that other programs can read it."""


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def coloured(text: str, colour: str) -> Text:
    return Text.assemble((printable(text), colour))


def table_lines(
    headings: Sequence[str], rows: Iterable[Sequence[str | Text]], flush_right: Collection[str] = ()
) -> list[str]:
    """The headings, then a line for each row. `click.echo` drops the colours where there is no terminal."""
    cells = (
        [cell if isinstance(cell, Text) else printable(cell) for cell in column]
        for column in zip([coloured(name, "bold") for name in headings], *rows, strict=True)
    )
    columns = (Column(justify="right" if name in flush_right else "left", no_wrap=True) for name in headings)
    table = Table(*columns, box=None, pad_edge=False, show_header=False)
    # A column goes in as one cell of many lines, since rich's time goes by the number of cells.
    table.add_row(
        *(Text.assemble(*[part for cell in column for part in ("\n", cell)][1:]) for column in cells)
    )
    text = StringIO()
    Console(file=text, width=_UNBOUNDED, height=1, color_system="standard", legacy_windows=False).print(table)
    return re.sub(" +$", "", text.getvalue(), flags=re.MULTILINE).splitlines()
