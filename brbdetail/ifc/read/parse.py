"""Parses an IFC file, and refuses one that is damaged or past our limits before the parser sees it.

It imports little, so that a command can start the parser first and load the rest of the program meanwhile.
"""

import codecs
import hashlib
import re
import tempfile
import zipfile
import zlib
from concurrent.futures import Future, ThreadPoolExecutor, wait
from pathlib import Path
from typing import NamedTuple

import ifcopenshell
import numpy as np

from brbdetail.errors import InputError
from brbdetail.ifc.common.limits import MAX_BYTES, MAX_NESTING
from brbdetail.ifc.read.step_strings import Strings, readable_strings

_SCHEMA = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
_TEXT_OR_COMMENT = re.compile(rb"'[^']*'|/\*.*?(?:\*/|\Z)", re.DOTALL)
_NOT_BRACKET_OR_QUOTE = bytes(set(range(256)) - set(b"()'"))
_ENTITY = re.compile(rb"\n#(\d{1,9}) ?=")
_DANGLING = re.compile(r"reference #(\d+) used by instance #(\d+)")
_ERROR = re.compile(r"^\[error\](?: \[[^]]*\])* (.*)$", re.MULTILINE | re.IGNORECASE)
_WITHDRAWN = re.compile(rb"(= ?IFC(?:BEAM|COLUMN|MEMBER|PLATE|SLAB|DOOR|WINDOW))STANDARDCASE(?= ?\()")
"""Classes of the IFC4X3 drafts that the final schema has merged into their parents."""
_FOUR_COORDINATES = re.compile(rb"IFCCARTESIANPOINT ?\( ?\((?:[^,)']*+,){3}")
_EXTRA_ATTRIBUTES = re.compile(r"Expected (\d+) attribute values, found (\d+) for instance #(\d+)")
_SPLIT_NUMBER = re.compile(rb"[(,] ?-?\d+,\d+[.,)]")
_EXPORT_AGAIN = "Export the model again."


class Parsed(NamedTuple):
    """`Model` describes the fields."""

    path: Path
    file: ifcopenshell.file
    text: bytes
    sha256: str
    schema: str
    dangling: tuple[tuple[int, int], ...]
    unparsed: tuple[str, ...]
    raw_text: bool
    text_notes: tuple[str, ...]


class _Checked(NamedTuple):
    path: Path
    stored: bytes
    text: bytes
    strings: Strings
    """What the parser is to read."""
    schema: str


def parse(path: Path) -> Parsed:
    return _parsed(_checked(path))


class PendingParse:
    """It gives its result once, and then keeps nothing of the model in memory."""

    def __init__(self, parsed: Future[Parsed]) -> None:
        self._waiting = [parsed]

    def take(self) -> Parsed:
        return self._waiting.pop().result()


def parse_ahead(path: Path) -> PendingParse | Path:
    """Starts the parser in a thread, where it runs without Python's lock. Give the result to `open_model`,
    which raises any refusal. It is `path` itself if no thread can be started."""
    pool = ThreadPoolExecutor(1)
    try:
        checked = pool.submit(_checked, path)
    except RuntimeError:
        return path
    parsed = pool.submit(lambda: _parsed(checked.result()))
    pool.shutdown(wait=False)
    wait([checked])  # The checks do need the lock, and the caller's work would hold up the parser.
    return PendingParse(parsed)


def _checked(path: Path) -> _Checked:
    stored = _read(path)
    text = _unzip(path) if stored.startswith(b"PK") else stored
    text = text.removeprefix(b"\xef\xbb\xbf")
    if text.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = text.decode("utf-16", "replace").encode()
    stated = _check_text(path.name, text)
    schema = stated[1].decode("latin-1")
    readable = readable_schema(path.name, schema)
    if readable != schema:
        text = text[: stated.start(1)] + readable.encode("ascii") + text[stated.end(1) :]
        text = _WITHDRAWN.sub(rb"\1", text) if readable.startswith("IFC4X3") else text
    strings = readable_strings(text)
    if _bracket_depth(strings.text) > MAX_NESTING:
        raise InputError(
            f"{path.name} is damaged: its brackets nest more than {MAX_NESTING} deep. {_EXPORT_AGAIN}"
        )
    for point in _FOUR_COORDINATES.finditer(text):
        _refuse_split_number(path.name, text, point.start())
    return _Checked(path, stored, text, strings, schema)


def _refuse_split_number(name: str, text: bytes, start: int) -> None:
    """The statement at `start` has too many values. The parser would take 7,600. for 7, and say nothing."""
    statement = text[start : start + 1000].partition(b";")[0]
    if _SPLIT_NUMBER.search(_TEXT_OR_COMMENT.sub(b"", statement)):
        line = text.count(b"\n", 0, start) + 1
        raise InputError(
            f"{name}, line {line}: {statement[:80].decode('ascii', 'replace')!r} has a comma within a "
            "number, as a thousands separator or a decimal comma, so no size can be trusted. Export the "
            "model again with a decimal point and no digit grouping in the computer's regional settings."
        )


def _parsed(checked: _Checked) -> Parsed:
    path, stored, text, strings, schema = checked
    last = [int(number) for number in _ENTITY.findall(text[-1_000_000:])[-20:]]
    if strings.text is stored:
        file, log = _parse(path, path.name)
    else:
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, "model.ifc")
            copy.write_bytes(strings.text)
            file, log = _parse(copy, path.name)
    if last and not any(_holds(file, number) for number in last):
        raise InputError(
            f"{path.name} is damaged: it can be read only part of the way through. {_EXPORT_AGAIN}"
        )
    extra = [number for wanted, given, number in _EXTRA_ATTRIBUTES.findall(log) if int(given) > int(wanted)]
    for number in extra[:20]:
        if entity := re.search(rb"#%b ?=" % number.encode(), text):
            _refuse_split_number(path.name, text, entity.start())
    dangling = tuple((int(user), int(missing)) for missing, user in _DANGLING.findall(log) if int(user))
    errors = (error for error in _ERROR.findall(log) if not _DANGLING.search(error))
    unparsed = tuple(error.strip() for error in errors)
    digest = hashlib.sha256(stored).hexdigest()
    return Parsed(path, file, text, digest, schema, dangling, unparsed, strings.raw, strings.notes)


def _read(path: Path) -> bytes:
    try:
        if not path.is_file():
            what = "is not a file" if path.exists() else "does not exist"
            raise InputError(f"{path} {what}. Give the path of a .ifc or .ifczip file.")
        _check_size(path.name, path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error


def _check_size(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{name} holds {size / 1e6:,.0f} MB, and the limit is {MAX_BYTES / 1e6:,.0f} MB. "
            "Export only the structure, or one part of the building at a time."
        )


def _unzip(path: Path) -> bytes:
    try:
        with zipfile.ZipFile(path) as archive:
            models = [
                entry
                for entry in archive.infolist()
                if entry.filename.lower().endswith(".ifc") and not entry.filename.startswith("__MACOSX/")
            ]
            if len(models) != 1:
                raise InputError(
                    f"{path.name} holds {len(models)} .ifc files. Give an archive of exactly one."
                )
            _check_size(f"{path.name}, unzipped,", models[0].file_size)
            with archive.open(models[0]) as stream:
                return stream.read(models[0].file_size)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise InputError(f"{path.name} cannot be unzipped ({error}). {_EXPORT_AGAIN}") from error


def _check_text(name: str, text: bytes) -> re.Match[bytes]:
    """Refuses what is not a whole STEP file, and finds the schema in its header."""
    if b"ISO-10303-21" not in text[:4096]:
        raise InputError(
            f"{name} is not an IFC file: it does not begin with ISO-10303-21. "
            "Export the model as .ifc or .ifczip (ifcXML is not read)."
        )
    if b"END-ISO-10303-21" not in text[-65536:]:
        raise InputError(
            f"{name} is truncated: it does not end with END-ISO-10303-21, so members may be missing. "
            "Copy or export the model again."
        )
    stated = _SCHEMA.search(text)
    if stated is None:
        raise InputError(f"{name} names no schema in its header. {_EXPORT_AGAIN}")
    return stated


def _bracket_depth(text: bytes) -> int:
    """The parser recurses on brackets, and a stack overflow there would end the process."""
    # A search for one byte is many times quicker than for two, and often settles it.
    if b"\\" in text:
        text = text.replace(b"\\S\\'", b"")
    # Comments are rare after the header, and without them the quotes alone tell what is text.
    end = text.find(b";\n", text.rfind(b"*/", 0, text.rfind(b"/") + 1) + 1) + 1 or len(text)
    head = text[:end]
    marks = _marks(_TEXT_OR_COMMENT.sub(b"", head)) + _marks(text)[len(_marks(head)) :]
    codes = np.frombuffer(marks, np.uint8)
    brackets = codes[~np.logical_xor.accumulate(codes == ord("'")) & (codes != ord("'"))]
    return int(
        np.cumsum(np.where(brackets == ord("("), np.int8(1), np.int8(-1)), dtype=np.int32).max(initial=0)
    )


def _marks(text: bytes) -> bytes:
    return text.translate(None, _NOT_BRACKET_OR_QUOTE)


def readable_schema(name: str, schema: str) -> str:
    """The schema that IfcOpenShell reads this one as."""
    upper = schema.upper()
    if upper.startswith("IFC4X3"):
        return "IFC4X3_ADD2"
    if upper.startswith("IFC2X3"):
        return "IFC2X3"
    if upper == "IFC4" or upper.startswith("IFC4_"):
        return "IFC4"
    raise InputError(f"{name} uses the schema {schema[:40]!r}. Export the model as IFC2X3, IFC4 or IFC4X3.")


def _parse(path: Path, name: str) -> tuple[ifcopenshell.file, str]:
    ifcopenshell.get_log()  # Reading the log empties it.
    try:
        file = ifcopenshell.open(path, format=".ifc")
    except (ifcopenshell.Error, OSError, RuntimeError) as error:
        raise InputError(f"{name} is damaged: {error}. {_EXPORT_AGAIN}") from error
    return file, ifcopenshell.get_log()


def _holds(file: ifcopenshell.file, number: int) -> bool:
    try:
        file.by_id(number)
    except RuntimeError:
        return False
    return True
