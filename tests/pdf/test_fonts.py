from importlib.util import find_spec
from io import BytesIO
from pathlib import Path

import numpy as np
import pytest
from fontTools import ttLib
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.t2CharStringPen import T2CharStringPen
from PIL import Image
from reportlab.pdfbase.pdfmetrics import getFont
from reportlab.pdfbase.ttfonts import TTFont

import brbdetail
from brbdetail.pdf import cjk
from brbdetail.pdf.binder import Bookmark, Page, bind
from brbdetail.pdf.font_subsets import Fonts, measured
from brbdetail.pdf.fonts import arial_widths, font, printable, runs, text_width
from brbdetail.pdf.objects import Objects
from brbdetail.pdf.typeface import Typeface
from tests.support import poppler

NAMES = "鋼構造 钢支撑 ブレース ｶﾅ 가새"
SAMPLES = ["φ β ≤ ≥ × − √ ° ² ⁴", "Zürich Łódź Đà Nẵng", "Связь", NAMES]
MATPLOTLIB = Path(find_spec("matplotlib").origin).parent / "mpl-data" / "fonts" / "ttf"


def pdf_of(path, lines, face="sans", size=12):
    with path.open("wb") as file:
        objects, fonts = Objects(file), Fonts()
        shown = (
            "".join(f"{name} {size} Tf{words}Tj" for name, words in fonts.encoded(t, face)) for t in lines
        )
        page = Page(
            "",
            [f"BT 0 {30 * (len(lines) - n)} Td{words} ET" for n, words in enumerate(shown, 1)],
            [("top", 0)],
        )
        bind(objects, [page], (300, 200), fonts.embed(objects), [Bookmark("Top", "top")], {})
    return path


def inked(path):
    """The page, at a pixel to the point, with True where it is dark. Row 0 is at the bottom."""
    poppler("pdftoppm", "-r", "72", "-gray", "-singlefile", path, path.with_suffix(""))
    return np.asarray(Image.open(path.with_suffix(".pgm")))[::-1] < 128


def text_in(path):
    return "".join(poppler("pdftotext", "-raw", path, "-").split())


@pytest.fixture
def no_system_font(monkeypatch):
    monkeypatch.setattr(cjk, "system_fonts", tuple)


def square_font(path, characters="鋼𠮷", licence=0):
    """A font with PostScript outlines, in which each character is a square from 0.1 to 0.6 em."""
    square, blank = T2CharStringPen(1000, None), T2CharStringPen(1000, None)
    square.moveTo((100, 100))
    for corner in ((600, 100), (600, 600), (100, 600)):
        square.lineTo(corner)
    square.closePath()
    builder = FontBuilder(1000, isTTF=False)
    builder.setupGlyphOrder([".notdef", "square"])
    builder.setupCharacterMap(dict.fromkeys(map(ord, characters), "square"))
    builder.setupCFF("Squares", {}, {".notdef": blank.getCharString(), "square": square.getCharString()}, {})
    builder.setupHorizontalMetrics({".notdef": (1000, 0), "square": (1000, 100)})
    builder.setupHorizontalHeader(ascent=880, descent=-120)
    builder.setupNameTable({"familyName": "Squares", "styleName": "Regular", "psName": "Squares"})
    builder.setupOS2(fsType=licence)
    builder.setupPost()
    builder.save(path)
    return path


@pytest.mark.parametrize("face", ["sans", "bold", "serif", "italic"])
def test_another_reader_gets_every_script_back(tmp_path, face):
    assert ["".join(part for _, part, _ in runs(text, face)) for text in SAMPLES] == SAMPLES
    assert text_in(pdf_of(tmp_path / "a.pdf", SAMPLES, face)) == "".join("".join(SAMPLES).split())


@pytest.mark.parametrize("width", [measured, text_width])
def test_widths_agree_with_reportlabs_and_a_han_character_is_one_em(width):
    theirs = TTFont("theirs", MATPLOTLIB / "DejaVuSans.ttf").stringWidth
    assert width("1.5×10⁶ N·mm", 7, "sans") == pytest.approx(theirs("1.5×10⁶ N·mm", 7))
    assert width("e\N{COMBINING ACUTE ACCENT}\x00", 7, "sans") == pytest.approx(theirs("é ", 7))
    assert width("a鋼ｶ", 7, "sans") == pytest.approx(theirs("a", 7) + 7 + 3.5)


@pytest.mark.parametrize("name", ["Helvetica", "Helvetica-Bold"])
def test_arials_widths_agree_with_reportlabs_helvetica(name):
    assert list(arial_widths("Bold" in name).values()) == getFont(name).widths[32:127]


def test_a_subset_has_the_outlines_of_the_whole_font():
    def drawn(file, code):
        read = ttLib.TTFont(file)
        glyphs = read.getGlyphSet()
        glyphs[read["cmap"].tables[0].cmap[code]].draw(pen := DecomposingRecordingPen(glyphs))
        return pen.value

    letters = ["", *"EÉEφ%"]
    subset = font("sans").subset(letters, [0] * len(letters))
    for code, letter in enumerate(letters[1:], 1):
        assert drawn(BytesIO(subset), code) == drawn(MATPLOTLIB / "DejaVuSans.ttf", ord(letter)) != []


def test_a_subset_does_not_depend_on_those_made_before_it():
    face = Typeface(MATPLOTLIB / "DejaVuSans.ttf")
    first = face.subset(["", "e", " "], [0, 600, 300])
    face.subset(["", "é"], [0, 600])  # it is drawn from e and an accent
    assert face.subset(["", "e", " "], [0, 600, 300]) == first


def test_an_italic_is_described_with_the_angle_that_fonttools_reads():
    angle = ttLib.TTFont(MATPLOTLIB / "STIXGeneralItalic.ttf")["post"].italicAngle
    assert angle < -10 and f"/ItalicAngle {angle:g}/" in font("italic").descriptor


def test_a_capital_is_drawn_at_its_height_with_its_accent(tmp_path):
    plain, accented = (inked(pdf_of(tmp_path / "a.pdf", [letter], size=100)).any(1) for letter in "EÉ")
    assert plain.sum() == pytest.approx(73, abs=1)
    assert accented[:72].all() and accented[80:90].any()


def test_control_codes_become_spaces_and_missing_glyphs_show():
    assert "".join(part for _, part, _ in runs("a\x00b\nc\U000f0000e\u0301")) == "a b c\ufffdé"


def test_a_name_cannot_reverse_or_break_the_text_after_it():
    assert printable("a\u202eb\u2067c\u2028d\ud800 é鋼") == "a b c d\ufffd é鋼"


def test_a_font_of_the_system_is_embedded(tmp_path):
    if not cjk.system_fonts():
        pytest.skip("the system has no Chinese, Japanese or Korean font")
    with cjk.using(fonts := cjk.CjkFonts()):
        path = pdf_of(tmp_path / "a.pdf", ["鋼"], size=100)
    assert fonts.notices == () and "yes yes yes" in poppler("pdffonts", path)
    assert 0.1 < inked(path)[:100, :100].mean() < 0.6


def test_the_projects_font_comes_first_whatever_its_outlines(tmp_path):
    square_font(tmp_path / "squares.otf")
    with cjk.using(cjk.project_fonts("squares.otf", tmp_path / "project.toml")):
        path = pdf_of(tmp_path / "a.pdf", ["鋼𠮷"], size=100)
    ink = inked(path)
    assert text_in(path) == "鋼𠮷" and ink[11:59, 11:59].all() and ink[11:59, 111:159].all()
    assert ink.sum() == pytest.approx(2 * 50 * 50, rel=0.05)


def test_with_no_font_the_standard_ones_stand_in(tmp_path, no_system_font):
    with cjk.using(fonts := cjk.CjkFonts()):
        path = pdf_of(tmp_path / "a.pdf", [NAMES])
    assert "鋼構造" in fonts.notices[0] and "report.font" in fonts.notices[0]
    assert all(name in path.read_bytes() for name in (b"/UniGB-UCS2-H", b"/UniKS-UCS2-H", b"/UniJIS-UCS2-H"))
    if not Path("/usr/share/poppler/cMap").is_dir():
        pytest.skip("poppler-data, which reads the standard fonts, is not installed")
    assert text_in(path) == "".join(NAMES.split())


def test_a_run_tells_of_the_standard_fonts_unless_the_project_names_one(samples, tmp_path, no_system_font):
    square_font(tmp_path / "squares.otf")
    for more, told in (("", True), ('[report]\nfont = "squares.otf"', False)):
        (tmp_path / "p.toml").write_text(f'[title_block]\nproject = "鋼"\n{more}', "utf-8")
        results = brbdetail.design(
            samples / "bay.ifc", tmp_path / "out", project=tmp_path / "p.toml", only="drawings"
        )
        assert any("report.font" in text for text in results.warnings) == told
        assert (b"+Squares" in (tmp_path / "out" / "drawings.pdf").read_bytes()) != told


@pytest.mark.parametrize("name", ["missing.ttf", "p.toml", "restricted.otf", "half.otf", ".", "a\\u0000"])
def test_a_font_that_cannot_be_used_is_refused_before_the_work(samples, tmp_path, name):
    whole = square_font(tmp_path / "restricted.otf", licence=2).read_bytes()
    (tmp_path / "half.otf").write_bytes(whole[: len(whole) // 2])
    (tmp_path / "p.toml").write_text(f'[report]\nfont = "{name}"')
    with pytest.raises(brbdetail.InputError, match=r"p\.toml: report\.font: "):
        brbdetail.design(samples / "bay.ifc", tmp_path / "out", project=tmp_path / "p.toml")
    assert not (tmp_path / "out").exists()
