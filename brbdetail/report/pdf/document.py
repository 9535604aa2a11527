"""Writes the document as a PDF, with contents, bookmarks, links, and a heading and number on every page."""

from pathlib import Path

from reportlab.lib.pagesizes import A4, LETTER

from brbdetail.pdf.binder import Bookmark, Page, bind, content
from brbdetail.pdf.font_subsets import Fonts
from brbdetail.pdf.fonts import printable
from brbdetail.pdf.objects import Objects
from brbdetail.project.settings import Units
from brbdetail.report.figures.canvas import GREY, INK, RULE, TONES, WHITE, FigureLine, rectangle
from brbdetail.report.model.document import Document, ReportSection
from brbdetail.report.pdf.blocks import Blocks
from brbdetail.report.pdf.operators import Ink, parts_of, shade, stroke, width_of, wrapped
from brbdetail.report.pdf.page_flow import BODY, FOOT, SMALL, SPACING, TINY, Flow

_CONTENTS = "contents"
_SIGNERS = ("Designed: name, signature, date", "Checked: name, signature, date", "Engineer's stamp")


def write_pdf(document: Document, units: Units, path: Path) -> None:
    size = LETTER if units == "us" else A4
    info = {
        "Title": printable(document.title),
        "Subject": printable(" · ".join(document.heading)),
        "Creator": document.footer,
    }
    with path.open("wb") as file:
        objects, fonts = Objects(file), Fonts()
        flow = Flow(objects, Ink(fonts), size)
        _lay_out(flow, document)
        _head_and_number(flow, document)
        bind(objects, flow.pages, size, fonts.embed(objects), _bookmarks(document.sections), info)


def _bookmarks(sections: tuple[ReportSection, ...]) -> list[Bookmark]:
    return [Bookmark(printable(s.title), s.anchor, _bookmarks(s.sections)) for s in sections]


def _lay_out(flow: Flow, document: Document) -> None:
    blocks = Blocks(flow)
    verdict, *others = document.sections
    flow.section = verdict.title
    flow.new_page()
    flow.lines(wrapped(document.title, False, flow.width, 15, "bold"), 15, "bold")
    _section(flow, blocks, verdict)
    _sign_off(flow)
    blocks.draw(verdict.aside)
    entries = [(level, inner) for s in document.sections for level, inner in _with_inner(s)]
    places = _contents(flow, entries)
    for section in others:
        _section(flow, blocks, section)

    numbers = {name: number for number, page in enumerate(flow.pages, 1) for name, _ in page.anchors}
    for (page, y), (_, section) in zip(places, entries, strict=True):
        page.operators.append(_flush_right(flow, str(numbers[section.anchor]), SMALL, y, INK))


def _head_and_number(flow: Flow, document: Document) -> None:
    """The pages of a section share one stream for all that is in their margins but the number."""
    margins: dict[str, str] = {}
    for number, page in enumerate(flow.pages, 1):
        if page.section not in margins:
            margins[page.section] = content(flow.objects, _margins(flow, document, page.section))
        page.pack(flow.objects)
        page.streams.append(margins[page.section])
        page.operators.append(
            _flush_right(flow, f"Page {number} of {len(flow.pages)}", SMALL, FOOT - 16, INK)
        )


def _with_inner(section: ReportSection) -> list[tuple[int, ReportSection]]:
    return [(0, section), *((1, inner) for inner in section.sections)]


def _title(flow: Flow, title: str, anchor: str, size: float, reserved: float = 0) -> None:
    flow.section = title
    flow.room(150, 14)
    flow.anchor(anchor)
    flow.lines(wrapped(title, False, flow.width - reserved, size, "bold"), size, "bold")
    flow.y -= 1
    flow.rule(INK, size / 12)
    flow.y -= 3


def _section(flow: Flow, blocks: Blocks, outer: ReportSection) -> None:
    for level, section in _with_inner(outer):
        if not level and outer.sections and not outer.blocks:
            flow.section = section.title
            flow.room(220)  # stay with the first calculation
        _title(flow, section.title, section.anchor, 10.5 if level else 13, 150 * level)
        flow.pages[-1].anchors += [(name, flow.y + 24) for name in section.cut_anchors]
        if section.verdict:
            flow.draw(_flush_right(flow, section.verdict.text, BODY, flow.y + 7, TONES[section.verdict.tone]))
        blocks.draw(section.blocks)


def _sign_off(flow: Flow) -> None:
    """Boxes for the engineers' names, signatures and stamp."""
    flow.room(64, 10)
    width = (flow.width + 6) / len(_SIGNERS)
    for index, label in enumerate(_SIGNERS):
        x = flow.left + index * width
        flow.draw(stroke(FigureLine(rectangle(x, flow.y - 60, x + width - 6, flow.y), RULE, fill=WHITE)))
        flow.draw(flow.ink.text((x + 4, flow.y - 9), parts_of(label, False), TINY, "sans", GREY))
    flow.y -= 62


def _contents(flow: Flow, entries: list[tuple[int, ReportSection]]) -> list[tuple[Page, float]]:
    """List the sections, and return where each one's page number goes."""
    _title(flow, "Contents", _CONTENTS, 13)
    places = []
    for level, section in entries:
        flow.room(SMALL * SPACING + 2, 1.5)
        top, page = flow.y, flow.pages[-1]
        places.append((page, top - SMALL))
        if section.verdict:
            text, colour = parts_of(section.verdict.text, False), TONES[section.verdict.tone]
            flow.draw(flow.ink.text((flow.right - 170, top - SMALL), text, SMALL, "sans", colour))
        lines = wrapped(section.title, False, flow.width - 190, SMALL, "sans" if level else "bold")
        flow.lines(lines[:1], SMALL, "sans" if level else "bold", indent=12 * level)
        flow.rule()
        page.links.append((section.anchor, (flow.left, flow.y, flow.right, top)))
    return places


def _flush_right(flow: Flow, text: str, size: float, y: float, colour: str = GREY) -> str:
    parts = parts_of(text, False)
    return flow.ink.text((flow.right - width_of(parts, size), y), parts, size, "sans", colour)


def _margins(flow: Flow, document: Document, name: str) -> list[str]:
    ink, top = flow.ink, flow.top
    title = wrapped(document.title, False, flow.width * 0.7, SMALL, "bold")[0]
    particulars = wrapped(" · ".join(document.heading), False, flow.width, TINY)[:2]
    section = wrapped(name, False, flow.width * 0.28, SMALL)[0][0][0]
    return [
        ink.text((flow.left, top + 22 + 8 * (len(particulars) - 1)), title, SMALL, "bold"),
        _flush_right(flow, section, SMALL, top + 22 + 8 * (len(particulars) - 1)),
        *(
            ink.text((flow.left, top + 13 + 8 * i), line, TINY, "sans", GREY)
            for i, line in enumerate(particulars[::-1])
        ),
        shade(flow.left, top + 8, flow.right, top + 8.5, RULE),
        shade(flow.left, FOOT - 6.5, flow.right, FOOT - 6, RULE),
        ink.text(
            (flow.left, FOOT - 16),
            wrapped(document.footer, False, flow.width - 90, TINY)[0],
            TINY,
            "sans",
            GREY,
        ),
    ]
