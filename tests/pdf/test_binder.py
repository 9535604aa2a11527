"""The PDF's own syntax. Viewers repair a broken file in silence, so some of it is read here by hand."""

import re

from brbdetail.report.model.document import Cell, Document, Paragraph, ReportSection, Table
from brbdetail.report.pdf.document import write_pdf
from tests.report.cases import pdf_pages
from tests.support import poppler


def pdf_of(folder, *blocks, title="Title"):
    inner = tuple(
        ReportSection(name, f"s{i}", (Paragraph("text"),) * 80) for i, name in enumerate(("Één", "二 (b)"))
    )
    sections = (ReportSection("Verdict", "verdict", blocks), ReportSection("Calculations", "all", (), inner))
    write_pdf(Document(title, (), "footer", sections), "si", folder / "report.pdf")
    return folder / "report.pdf"


def test_the_table_finds_every_object_and_streams_are_as_long_as_they_say(tmp_path):
    data = pdf_of(tmp_path, Table(("Go",), ((Cell("there", "s1"),),))).read_bytes()
    table = data[int(re.search(rb"startxref\n(\d+)\n%%EOF\n$", data)[1]) :]
    start = re.match(rb"xref\n0 (\d+)\n0{10} 65535 f \n", table)
    size = int(start[1])
    assert table[start.end() + 20 * (size - 1) :].startswith(b"trailer\n<</Size %d/" % size)
    for number, offset in enumerate(re.findall(rb"(\d{10}) 00000 n \n", table), 1):
        head, body, rest = data[int(offset) :].split(b"\n", 2)
        assert head == b"%d 0 obj" % number
        assert all(0 < int(other) < size for other in re.findall(rb"(\d+) 0 R", body))
        if length := re.match(rb"<</Length (\d+)", body):
            rest = rest.removeprefix(b"stream\n")[int(length[1]) :].removeprefix(b"\nendstream\n")
        assert rest.startswith(b"endobj\n")


def test_bookmarks_are_nested_and_lead_to_their_sections(tmp_path):
    path = pdf_of(tmp_path, title="鋼 (a) \\")
    outline = poppler("pdftohtml", "-xml", "-i", "-stdout", path).split("<outline>", 1)[1]
    outer, inner = (re.findall(r'page="(\d+)">(.*?)<', part) for part in outline.split("<outline>"))
    assert [title for _, title in outer + inner] == ["Verdict", "Calculations", "Één", "二 (b)"]
    pages = pdf_pages(tmp_path)
    for number, title in outer + inner:
        assert title in map(str.strip, pages[int(number) - 1].splitlines())
    assert "鋼 (a) \\" in poppler("pdfinfo", path)


def test_more_characters_than_a_font_has_codes_all_read_back(tmp_path):
    ranges = (range(0x21, 0x7F), range(0xC0, 0x130), range(0x410, 0x450), range(0x4E00, 0x4E00 + 600))
    text = "".join(chr(code) for codes in ranges for code in codes)
    words = [text[start : start + 10] for start in range(0, len(text), 10)]
    path = pdf_of(tmp_path, *(Paragraph(" ".join(own), prose=False) for own in (words, words[::-1])))
    assert text + "".join(words[::-1]) in "".join(poppler("pdftotext", "-raw", path, "-").split())


def test_cells_down_a_column_that_lead_to_one_place_share_a_link(tmp_path):
    targets = ["s0", "s0", "s0", "s1", "", "s1"]
    table = Table(("Go",), tuple((Cell(f"row{n}", target),) for n, target in enumerate(targets)))
    path = pdf_of(tmp_path, table)
    linked = {
        int(row): page
        for page, row in re.findall(r'#(\d+)">row(\d)', poppler("pdftohtml", "-xml", "-i", "-stdout", path))
    }
    assert sorted(linked) == [0, 1, 2, 3, 5]
    assert linked[0] == linked[1] == linked[2] != linked[3] == linked[5]
    assert path.read_bytes().count(b"/Link") == 3 + 4  # the contents have the other four


def test_a_table_may_have_no_rows(tmp_path):
    pdf_of(tmp_path, Table(("Mark", "Ratio"), ()))
    assert re.search("Mark +Ratio", pdf_pages(tmp_path)[0])
