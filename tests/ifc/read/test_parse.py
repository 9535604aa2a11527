"""The parser, started ahead of the rest of a command."""

import atexit
import gc
import hashlib
import threading
import weakref

import pytest

from brbdetail.errors import InputError
from brbdetail.ifc.read.building import read_building
from brbdetail.ifc.read.model import open_model
from brbdetail.ifc.read.parse import parse_ahead
from tests.cli.running import run


@pytest.fixture
def damaged(samples, tmp_path):
    """With one reference to nothing, which only the parser's log tells of."""
    path = tmp_path / "bay.ifc"
    text = (samples / "bay.ifc").read_bytes()
    path.write_bytes(text.replace(b"DATA;\n", b"DATA;\n#9000=IFCLOCALPLACEMENT($,#9001);\n"))
    return path


def test_a_model_parsed_ahead_keeps_its_faults(damaged):
    model = open_model(parse_ahead(damaged))
    assert (model.path, model.dangling) == (damaged, ((9000, 9001),))
    assert model.sha256 == hashlib.sha256(damaged.read_bytes()).hexdigest()


def test_a_refusal_waits_until_the_model_is_opened(damaged):
    damaged.write_bytes(damaged.read_bytes()[:2000])
    ahead = parse_ahead(damaged)
    with pytest.raises(InputError, match="truncated"):
        open_model(ahead)


def test_a_model_is_still_opened_where_no_thread_can_start(damaged, monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert open_model(parse_ahead(damaged)).dangling == ((9000, 9001),)


def test_a_second_command_adds_nothing_to_do_at_exit(monkeypatch):
    run("--version")
    added = []
    monkeypatch.setattr(atexit, "register", added.append)
    assert run("--version").exit_code == 0
    assert added == []


def test_a_closed_model_frees_its_file_without_the_garbage_collector(samples):
    ahead = parse_ahead(samples / "bay.ifc")
    model = open_model(ahead)
    read_building(model)
    held = [weakref.ref(item) for item in (model.file, model.members, model.members.bodies.places)]
    gc.disable()
    try:
        model.close()
        assert [item() for item in held] == [None] * 3
    finally:
        gc.enable()
