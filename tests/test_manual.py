"""The manual's commands, scripts, project files and links all work, and its tables are those of the code."""

import ast
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from dataclasses import MISSING

import pytest

from brbdetail.cli import main
from brbdetail.project.catalogue.steels import all_steels
from brbdetail.project.project_file import all_keys, read_project
from brbdetail.project.schedule.read import read_schedule
from brbdetail.project.settings import Settings
from brbdetail.project.template import allowed, toml_value
from tests.cli.running import run
from tests.support import ROOT

PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text("utf-8")
    for path in (ROOT / "README.md", ROOT / "samples" / "README.md", *sorted(ROOT.glob("docs/*.md")))
}


def commands(text):
    return re.findall(r"^    (?:.* && python -m )?brbdetail (.*)$", text, re.MULTILINE)


def blocks(language):
    pattern = re.compile(rf"^( *)```{language}\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
    return [
        pytest.param(textwrap.dedent(found[2]), id=f"{page}-{number}")
        for page, text in PAGES.items()
        for number, found in enumerate(pattern.finditer(text), 1)
    ]


@pytest.fixture
def clone(samples, tmp_path, monkeypatch):
    shutil.copytree(samples, tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, marks=[pytest.mark.slow] if page == "docs/tutorial.md" else [])
        for page, text in PAGES.items()
        if commands(text)
    ],
)
def test_commands(clone, page):
    """Each page starts from a fresh clone, and names only outputs that its own commands wrote."""
    for command in commands(PAGES[page]):
        done = run(*shlex.split(command, comments=True))
        assert done.exit_code == 0, f"{command}\n{done.output}"
    assert [path for path in re.findall(r"`(out/[\w./]+)`", PAGES[page]) if not (clone / path).exists()] == []


@pytest.mark.parametrize("script", blocks("python"))
def test_scripts(clone, script, capsys):
    exec(script, {})
    assert bool(capsys.readouterr().out) == ("print(" in script)


@pytest.mark.parametrize("text", blocks("toml"))
def test_project_files(tmp_path, text):
    (tmp_path / "project.toml").write_text(text, "utf-8")
    warnings = []
    read_project(tmp_path / "project.toml", warnings)
    assert warnings == []


@pytest.mark.parametrize("text", blocks("csv"))
def test_schedules(tmp_path, text):
    (tmp_path / "schedule.csv").write_text(text, "utf-8")
    assert len(read_schedule(tmp_path / "schedule.csv").rows) == len(text.splitlines()) - 1


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", PAGES[page]):
        path = ((ROOT / page).parent / target if target else ROOT / page).resolve()
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)$", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    assert [
        page for page in PAGES if page.startswith("docs/") and f"({page})" not in PAGES["README.md"]
    ] == []


def test_the_site_builds_strictly(tmp_path):
    pytest.importorskip("mkdocs")
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", tmp_path]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_every_image_is_shown():
    text = "".join(PAGES.values())
    assert [path.name for path in ROOT.glob("docs/images/*.*") if f"images/{path.name})" not in text] == []


@pytest.mark.parametrize("script", sorted(path.name for path in ROOT.glob("docs/make_*.py")))
def test_a_script_of_the_manual_finds_all_that_it_imports(script):
    nodes = ast.parse((ROOT / "docs" / script).read_text("utf-8")).body
    for node in (node for node in nodes if isinstance(node, ast.ImportFrom) and "brbdetail" in node.module):
        exec(ast.unparse(node), {})


def test_every_option_is_described():
    manual = PAGES["docs/commands.md"] + PAGES["docs/making-a-frame.md"]
    options = {name for command in main.commands.values() for each in command.params for name in each.opts}
    assert {name for name in options if name.startswith("-") and f"`{name}`" not in manual} == set()


def cells(row):
    return [cell.replace("`", "").strip() for cell in row.split("|")[1:-1]]


def test_every_key_is_listed_with_its_default_range_and_meaning():
    listed, table = {}, ""
    for line in PAGES["docs/project-file.md"].split("\n## Keys\n")[1].splitlines():
        if heading := re.fullmatch(r"### `\[+([\w.]+)\]+`", line):
            table = f"{heading[1]}."
        elif line.startswith("| `"):
            name, *rest = cells(line)
            listed[table + name] = rest

    def default(key):
        if key.default is MISSING:
            return "required"
        return "" if key.default in (None, (), "") else toml_value(key, key.default)

    assert listed == {
        path: [
            default(key),
            "a list: " * key.is_list + (allowed(key, "si") or "text"),
            key.doc.replace("`", ""),
        ]
        for path, key in all_keys()
        if not key.is_table
    }


def test_every_steel_is_listed_with_its_values():
    section = PAGES["docs/project-file.md"].split("\n## Steels\n")[1].split("\n#")[0]
    listed = [cells(line) for line in section.splitlines() if line.startswith("| ")][1:]
    assert [(name, *(float(x or 0) for x in numbers), source) for name, *numbers, source in listed] == [
        (s.name, s.Fy, s.Fu, s.Ry, s.omega, s.beta, round(s.max_thickness or 0), s.source)
        for s in all_steels(Settings())
    ]
