"""Users' text in spreadsheets, kept as text."""

import re
from typing import Any

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
"""The characters that no XML file may hold."""
_FORMULA_START = re.compile(r"'*\s*[-+=@]")


def put_text(cell: Any, text: str) -> None:
    """Fill an openpyxl cell with text that never becomes a formula, not even when the cell is edited."""
    cell.value = NOT_XML.sub(" ", text)
    cell.data_type = "s"
    if _FORMULA_START.match(text):
        cell.quotePrefix = True


def csv_text(text: str) -> str:
    """A CSV cell that a spreadsheet will not run. `plain_text` undoes it."""
    text = NOT_XML.sub(" ", text)
    return f"'{text}" if _FORMULA_START.match(text) else text


def plain_text(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA_START.match(cell) else cell
