"""The product on Windows' own Python, under Wine. `.ci/windows` installs that Python."""

import os
import shutil
import stat
import subprocess
import sys
from pathlib import Path

import ifcopenshell
import pytest

from tests.cli.running import results_in

pytestmark = pytest.mark.slow

MODEL, OUTPUT = "構架 Café[1].ifc", "Résultats 結果"


@pytest.fixture(scope="module")
def windows(tmp_path_factory):
    """Runs brbdetail in a folder, and returns what it prints."""
    home = Path(os.environ.get("BRBDETAIL_WINDOWS_PYTHON", ""))
    if not ((home / "python.exe").is_file() and shutil.which("wine")):
        pytest.skip("needs Wine, and BRBDETAIL_WINDOWS_PYTHON set to the folder that .ci/windows fills")
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "LOKY"))
    } | {
        "LC_ALL": "C.UTF-8",
        "WINEPREFIX": str(tmp_path_factory.mktemp("wine")),
        "WINEDEBUG": "-all",
        "WINEPATH": "Z:" + str(home / "Library" / "bin").replace("/", "\\"),
        # Wine's own C runtime lacks a function that numpy calls. It has no use for .NET or a browser.
        "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree,mshtml=",
    }
    # Wine may call itself Windows 7, yet its pipes are those of later versions. Python would then wait for
    # ever on a message that it has already read, as soon as there is a second process.
    subprocess.run(["wine", "winecfg", "-v", "win10"], env=environment, check=True, capture_output=True)

    def run(folder, *arguments):
        command = ["wine", home / "python.exe", "-m", "brbdetail", *arguments]
        done = subprocess.run(
            command, cwd=folder, env=environment, input=b"", capture_output=True, timeout=900
        )
        assert done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")
        return done.stdout.decode()

    return run


def identities(folder):
    model = ifcopenshell.open(folder / MODEL)
    return sorted((item.GlobalId, item.is_a(), item.Name or "") for item in model.by_type("IfcRoot"))


def files_in(folder):
    return sorted(path.relative_to(folder) for path in folder.rglob("*"))


def assert_same(ours, theirs, path="results"):
    """The two C libraries may round a sine differently, in its last bit."""
    if isinstance(ours, dict):
        assert ours.keys() == theirs.keys(), path
        for key in ours:
            assert_same(ours[key], theirs[key], f"{path}.{key}")
    elif isinstance(ours, list):
        for index, pair in enumerate(zip(ours, theirs, strict=True)):
            assert_same(*pair, f"{path}[{index}]")
    else:
        assert theirs == (pytest.approx(ours, rel=1e-9, abs=1e-9) if isinstance(ours, float) else ours), path


def test_two_runs_on_windows_give_the_results_marks_and_guids_of_linux(windows, samples, tmp_path):
    here, there = tmp_path / "linux", tmp_path / "wíndows"
    for folder in (here, there):
        folder.mkdir()
        shutil.copy(samples / "building.ifc", folder / MODEL)
        shutil.copy(
            samples / "bay.ifc", folder / MODEL.replace("[1]", "1")
        )  # what the name matches as a pattern
    arguments = "design", MODEL, "-o", OUTPUT
    subprocess.run([sys.executable, "-m", "brbdetail", *arguments], cwd=here, check=True, capture_output=True)
    linux, out = here / OUTPUT, there / OUTPUT

    for _ in range(2):
        assert OUTPUT in windows(there, *arguments)
        assert_same(results_in(linux), results_in(out))
        assert (out / "marks.json").read_bytes() == (linux / "marks.json").read_bytes()
        assert identities(out) == identities(linux)
        assert files_in(out) == files_in(linux)
        (out / "report.html").chmod(stat.S_IREAD)  # as a document system leaves it
