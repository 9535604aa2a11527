"""Changes the words of a section."""

from collections.abc import Callable
from dataclasses import replace

from brbdetail.report.model.document import (
    Block,
    CheckTitle,
    Equation,
    Givens,
    LabelledFigures,
    Paragraph,
    ReportSection,
    Table,
)


def reworded(section: ReportSection, change: Callable[[str], str]) -> ReportSection:
    """With `change` made to every paragraph, cell, source and note."""

    def givens(old: Givens) -> Givens:
        return old._replace(rows=tuple((name, value, change(note)) for name, value, note in old.rows))

    def block(old: Block) -> Block:
        match old:
            case Paragraph():
                return old._replace(text=change(old.text))
            case CheckTitle():
                return old._replace(title=change(old.title), source=change(old.source))
            case Equation():
                return old._replace(note=change(old.note))
            case Givens():
                return givens(old)
            case LabelledFigures():
                return old._replace(dimensions=givens(old.dimensions))
            case Table():
                rows = (tuple(cell._replace(text=change(cell.text)) for cell in row) for row in old.rows)
                return replace(old, rows=tuple(rows))
        return old

    inner = tuple(reworded(own, change) for own in section.sections)
    return replace(section, blocks=tuple(map(block, section.blocks)), sections=inner)
