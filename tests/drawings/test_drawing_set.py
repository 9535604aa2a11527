"""Failing designs, revisions, users' text, many sheets, and the PDF."""

import io
import json
import math
import re
import shutil
import zlib
from dataclasses import replace

import ezdxf
import pytest
from ezdxf.lldxf.types import cast_tag_value

from brbdetail.designer.building.design import design_building
from brbdetail.designer.inputs.capacities import resolve_demands
from brbdetail.drawings import drawing_set
from brbdetail.drawings.drawing_set import write_drawings
from brbdetail.drawings.output.dxf_tags import plain
from brbdetail.errors import InputError
from brbdetail.parts.marking import marked_parts
from tests.drawings.cases import SAMPLES, Issued, from_model
from tests.drawings.readers import layout_faults, words_of
from tests.support import building_of, design_of, designed, poppler, settings_with

WARNING = "NOT FOR FABRICATION"


def faults(issued):
    return [fault for d in issued.drawings.values() for page in d.pages for fault in layout_faults(page)]


def pdf_text(issued):
    return poppler("pdftotext", "-enc", "UTF-8", issued.folder / "drawings.pdf", "-")


def files(issued):
    return {p.relative_to(issued.folder): p.read_bytes() for p in issued.folder.rglob("*") if p.is_file()}


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return Issued(*designed(), tmp_path_factory.mktemp("first"))


def test_a_failing_design_is_marked_everywhere_and_has_nothing_to_cut(tmp_path):
    issued = Issued(*designed(fixed=(("tg", 16.0),)), tmp_path)
    (brace,) = issued.results.braces
    assert brace.status == "fail" and not (tmp_path / "cut").exists() and faults(issued) == []
    details = {instance.assembly.mark for instance in issued.fabrication.instances}
    assert set(issued.drawings) == {"cover", "anchor-rods", "E1", *details}
    for number, drawing in issued.drawings.items():
        assert not issued.records[number].for_fabrication
        assert brace.reason in drawing.prose or re.fullmatch(r"B\d|anchor-rods", number)
        for page in drawing.pages:
            assert page.title_block["STATUS"] == WARNING
            assert sum(WARNING in words for words, _ in page.texts) >= 2
        if number != "cover":  # For programs that show only model space.
            assert any(WARNING in words_of(text) for text in drawing.model.query("TEXT"))


def test_only_the_failing_storey_is_held_back(tmp_path):
    building, settings = building_of(heights=(4000, 4000)), settings_with()
    demands = resolve_demands(building, settings, None, 1000e3)
    guid, demand = next(iter(demands.braces.items()))
    thin = replace(demand, request=replace(demand.request, fixed=(("tg", 16.0),)))
    results = design_building(building, replace(demands, braces=demands.braces | {guid: thin}), settings)
    results, fabrication = marked_parts(results)
    issued = Issued(results, fabrication, tmp_path)
    assert sorted(brace.status for brace in results.braces) == ["fail", "pass"]
    assert f"1 OF 2 BRACES FAIL: THEIR DRAWINGS ARE {WARNING}" in issued.drawings["cover"].texts
    for brace in results.braces:
        for gusset in brace.gussets:
            plate = issued.fabrication.by_id[gusset.id].assembly.pieces[0].part.mark
            made = brace.status == "pass"
            assert (tmp_path / "cut" / f"{plate}.nc1").exists() == made
            assert (plate in issued.drawings["bill-of-materials"].texts) == made
            assert (WARNING in issued.drawings[gusset.mark].prose) != made


def test_a_brace_that_is_skipped_is_named_with_its_reason(tmp_path):
    issued = Issued(*designed(None), tmp_path)
    (brace,) = issued.results.braces
    assert brace.status == "skipped" and len(issued.drawings) == 2 and faults(issued) == []
    assert all("SKIPPED" in d.texts and brace.reason in d.prose for d in issued.drawings.values())


def test_the_same_design_gives_the_same_bytes_and_revisions_on_another_day(first, tmp_path):
    previous = tmp_path / "previous"
    shutil.copytree(first.folder, previous)
    assert files(Issued(*designed(), tmp_path / "again", previous)) == files(first)
    record = previous / "drawings" / "revisions.json"
    record.write_text(re.sub(r"\d{4}-\d\d-\d\d", "2001-02-03", record.read_text()))
    later = Issued(*designed(), tmp_path / "later", previous)
    blocks = [page.title_block for drawing in later.drawings.values() for page in drawing.pages]
    assert {(block["REVISION"], block["DATE"]) for block in blocks} == {("0", "2001-02-03")}


def test_only_the_sheets_that_change_take_a_new_revision(first, tmp_path):
    results, fabrication = designed()
    noted = replace(results, settings=settings_with(drawings={"notes": ("Paint it red.",)}))
    second = Issued(noted, fabrication, tmp_path / "second", first.folder)
    assert {n: r.revision for n, r in second.records.items() if r.revision} == {"cover": 1}
    assert second.drawings["cover"].pages[0].title_block["REVISION"] == "1"

    stronger = Issued(*designed(1400e3), tmp_path / "third", second.folder)
    revised = {n: r.revision for n, r in stronger.records.items() if r.revision}
    assert revised.items() >= {"cover": 2, "E1": 1, "G1": 1, "bill-of-materials": 1}.items()

    back = Issued(results, fabrication, tmp_path / "fourth", stronger.folder)
    revised = {n: r.revision for n, r in back.records.items() if r.revision}
    assert revised.items() >= {"cover": 3, "E1": 2, "G1": 2, "bill-of-materials": 2}.items()


@pytest.mark.parametrize("text", ["", "[]", '{"format": 2}', json.dumps({"format": 1, "drawings": {"a": 1}})])
def test_a_damaged_record_of_revisions_is_refused(text, tmp_path):
    (tmp_path / "drawings").mkdir()
    (tmp_path / "drawings" / "revisions.json").write_text(text)
    with pytest.raises(InputError, match=r"revisions\.json cannot be read"):
        Issued(*designed(), tmp_path / "new", tmp_path)


def test_chinese_japanese_and_accents_survive(tmp_path):
    block = {
        "project": "台北醫院 耐震補強",
        "client": "東京ブレース株式会社",
        "company": "Müller & Čapek Ingénieurs",
    }
    note = "鋼材はすべてミルシートを提出すること。" * 8
    results, fabrication = designed()
    settings = settings_with(title_block=block, drawings={"notes": (note,)})
    issued = Issued(replace(results, settings=settings), fabrication, tmp_path)
    for drawing in issued.drawings.values():
        assert {tag: drawing.pages[0].title_block[tag.upper()] for tag in block} == block
    assert note in "".join(issued.drawings["cover"].texts) and faults(issued) == []
    text = "".join(pdf_text(issued).split())
    assert all(words.replace(" ", "") in text for words in (*block.values(), note))


def test_korean_gets_a_font_that_has_it_and_the_paper_a_plotters_name(tmp_path):
    results, fabrication = designed()
    settings = settings_with("us", title_block={"project": "서울 병원", "client": "台北醫院"})
    write_drawings(replace(results, settings=settings), fabrication, tmp_path)
    document = ezdxf.readfile(tmp_path / "drawings" / "cover.dxf")
    (block,) = (layout := document.layout("Sheet 1")).query("INSERT[name=='TITLE-BLOCK']")
    fonts = [document.styles.get(block.get_attrib(tag).dxf.style).dxf.font for tag in ("PROJECT", "CLIENT")]
    assert fonts == ["malgun.ttf", "msyh.ttc"]
    assert layout.dxf.paper_size == "ARCH_full_bleed_C_(24.00_x_18.00_Inches)"


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("50% off", "50% off"),
        ("%%c20", "%%%%%%c20"),
        (r"%<\AcVar Login>%", r"%%%<\AcVar Login>%"),
        (r"\U+0041", r"\U+005CU+0041"),
        ("a^Jb", "a^ Jb"),
        ("one\r\n0\nEOF\x00", "one  0 EOF "),
    ],
)
def test_control_codes_are_disarmed(text, written):
    assert plain(text) == written


@pytest.mark.parametrize(
    "name", ["../../up a\n0\nEOF\x00 {\\fx;%%c}) Tj \ud800", "Wide " * 300], ids=["codes", "long"]
)
def test_hostile_names_stay_text_and_inside_the_folder(name, tmp_path):
    building = building_of()
    (frame,), (brace,) = building.frames, building.braces
    beams = tuple(replace(beam, section=replace(beam.section, name=name)) for beam in frame.beams)
    building = replace(
        building,
        project_name=name,
        levels=tuple(replace(level, name=name) for level in building.levels),
        frames=(replace(frame, name=name, beams=beams, grids=tuple((name, x) for _, x in frame.grids)),),
        braces=(replace(brace, frame=name, mark=name, storey=name),),
    )
    issued = Issued(*design_of(building), tmp_path / "out")
    assert [path.name for path in tmp_path.iterdir()] == ["out"]
    assert {path.parent.name for path in files(issued)} == {"", "drawings", "cut"}
    assert faults(issued) == []
    assert not any(drawing.document.audit().has_errors for drawing in issued.drawings.values())
    assert pdf_text(issued).count("\f") == sum(record.sheets for record in issued.records.values())


@pytest.mark.slow
def test_the_sample_building_takes_few_sheets_and_the_index_finds_each(tmp_path):
    issued = Issued(*from_model(SAMPLES / "building.ifc"), tmp_path, shared=True)
    pages, index = pdf_text(issued).split("\f")[:-1], issued.drawings["cover"].texts
    assert len(pages) <= 36 and faults(issued) == []
    assert all(f"SHEET {n} OF {len(pages)} IN THE SET" in page for n, page in enumerate(pages, 1))
    start = index.index("DRAWING INDEX")
    for number in list(issued.records)[1:]:
        first = int(index[index.index(number, start) - 1].split("-")[0])
        assert number in pages[first - 1]
    for instance in issued.fabrication.instances:
        if (assembly := instance.assembly).kind != "brace":
            (drawing,) = (d for number, d in issued.drawings.items() if assembly.mark in number.split("-"))
            assert {piece.part.mark for piece in assembly.pieces} <= set(drawing.texts)


def test_the_cover_specifies_the_work_in_words_that_the_project_can_change(first, tmp_path):
    results, fabrication = designed()
    design, prose = results.braces[0].design, first.drawings["cover"].prose
    subjects = (
        "MORTAR",
        "DEBONDING",
        "COUPONS",
        "TOUGHNESS",
        "TOLERANCES",
        "INSPECTION",
        "BACKING",
        "LIFTING",
    )
    assert all(f"{subject}: " in prose for subject in (*subjects, "COATING")) and "at least 55 MPa" in prose
    assert f"{design.steel.omega:.2f} {design.steel.beta:.2f} {design.values.Q:.2f} ±" in prose
    settings = settings_with(drawings={"coating": "Two coats of zinc.", "lifting": ""})
    changed = Issued(replace(results, settings=settings), fabrication, tmp_path).drawings["cover"].prose
    assert "COATING: Two coats of zinc." in changed and "LIFTING" not in changed and "primer" not in changed


@pytest.fixture(scope="module")
def tall(tmp_path_factory):
    made = designed(400e3, heights=(4000,) * 22, span=8000)
    return Issued(*made, tmp_path_factory.mktemp("tall"), shared=True)


def test_a_tall_frame_goes_on_to_more_sheets_and_loses_no_brace(tall):
    elevation = tall.drawings["E1"]
    count = len(elevation.pages)
    assert count > 1 and faults(tall) == [] and all("ON HOLD" in words for words in elevation.lost)
    assert [page.title_block["SHEET"] for page in elevation.pages] == [
        f"{n + 1} of {count}" for n in range(count)
    ]
    drawn = [words_of(text) for text in elevation.model.query("TEXT")]
    assert all(drawn.count(brace.mark) == 1 for brace in tall.results.braces)


def test_worker_processes_draw_the_same_bytes(first, tmp_path, monkeypatch):
    monkeypatch.setattr(drawing_set, "DRAWINGS_A_PROCESS", 2)
    monkeypatch.setattr("brbdetail.parallel._cores", lambda: 2)
    assert files(Issued(*designed(), tmp_path)) == files(first)


def _entities(text):
    """By handle: the tags, less those that may be left out because they hold the default."""
    defaults = {(50, 0), (66, 0), (41, 1), (42, 1), (43, 1), (48, 1), (11, 1), (21, 0), (31, 0)}
    found, lines = [], text.split("\n")
    for code, value in zip(map(int, lines[:-1:2]), lines[1::2], strict=True):
        if code == 0:
            found.append([])
        if (tag := (code, cast_tag_value(code, value))) not in defaults and code != 330:
            found[-1].append(tag)
    return {tags[1][1]: tags for tags in found if len(tags) > 1 and tags[1][0] == 5 and len(tags[1][1]) > 4}


def test_ezdxf_writes_back_every_tag_that_we_wrote_and_in_our_order(tall):
    kinds = set()
    for drawing in tall.drawings.values():
        ours, stream = drawing.path.read_text(encoding="utf-8"), io.StringIO()
        drawing.document.write(stream)
        mine, theirs = _entities(ours), _entities(stream.getvalue())
        assert [tags for handle, tags in mine.items() if tags != theirs[handle]] == []
        assert int(re.search(r"\$HANDSEED\s+5\s+(\w+)", ours)[1], 16) > max(int(h, 16) for h in mine)
        kinds |= {tags[0][1] for tags in mine.values()}
    assert kinds >= {"LINE", "LWPOLYLINE", "CIRCLE", "HATCH", "SOLID", "DIMENSION", "ATTRIB", "VIEWPORT"}


def test_the_pdf_is_vector_and_the_size_of_its_paper(first):
    path = first.folder / "drawings.pdf"
    facts = poppler("pdfinfo", "-box", "-l", "999", path)
    boxes = [tuple(map(float, box.split())) for box in re.findall(r"MediaBox:(.*)", facts)]
    assert boxes == [pytest.approx((0, 0, 594 * 72 / 25.4, 420 * 72 / 25.4), abs=0.01)] * sum(
        record.sheets for record in first.records.values()
    )
    _heading, _rule, *images = poppler("pdfimages", "-list", path).splitlines()
    assert not images


def test_the_pdf_holds_its_fonts_and_is_true_to_scale(first):
    data = (first.folder / "drawings.pdf").read_bytes()
    assert data.count(b"/FontFile2") >= 2
    streams = [zlib.decompress(s) for s in re.findall(rb"Decode>>\nstream\n(.*?)endstream", data, re.DOTALL)]
    numbers = [number for number, record in first.records.items() for _ in range(record.sheets)]
    pages = dict(zip(numbers, (s.decode() for s in streams if b" 0 0 cm " in s), strict=True))
    for gusset in first.results.gussets:
        page, scale = pages[gusset.mark], first.drawings[gusset.mark].pages[0].scales[0]
        (size,) = {float(a) for a in re.findall(r"([\d.]+) 0 0 \1 0 0 cm", page)} - {1}
        lines = re.findall(r"^(\S+) (\S+) m (\S+) (\S+) l S", page, re.MULTILINE)
        drawn = [
            math.hypot(float(c) - float(a), float(d) - float(b)) * size * 25.4 / 72 for a, b, c, d in lines
        ]
        for length in (
            math.dist(edge.start, edge.end) for edge in gusset.design.interfaces
        ):  # Their dimension lines.
            assert min(abs(line - length / scale) for line in drawn) < 0.015
