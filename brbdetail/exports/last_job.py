"""Whether a run goes on from the output in its folder, or would wipe out another job."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from brbdetail.designer.model.results import Results
from brbdetail.exports.results_json import FILE_NAME
from brbdetail.project.text.suggestions import quoted


class Job(NamedTuple):
    file_name: str
    sha256: str
    project: str | None
    """None where the results do not record it."""
    guids: frozenset[str]
    places: frozenset[tuple[int, ...]]
    designed: bool
    """Whether any brace has a design."""


class FreshStart(NamedTuple):
    why: str
    keep: bool
    """Whether the old output holds a design. If not, it must not push aside the job that it followed."""


def fresh_start(results: Results, folder: Path) -> FreshStart | None:
    """None if this run is a revision of the one in `folder`."""
    old, new = _stored_job(folder), _job_of(results)
    if old and not _same_model(old, new):
        return FreshStart(f"The last output was of another model, {quoted(old.file_name)}", old.designed)
    if not new.designed:
        return FreshStart("This run designed no brace", old is None or old.designed)
    return None


def _same_model(old: Job, new: Job) -> bool:
    """No one sign is enough. Files are renamed, exporters renew GUIDs, and `brbdetail frame` repeats them."""
    if old.sha256 == new.sha256:
        return True
    project = old.project in (None, new.project)
    places = 2 * len(old.places & new.places) > min(len(old.places), len(new.places))
    signs = (project, places, old.file_name == new.file_name, bool(old.guids & new.guids))
    return (project and places) or sum(signs) >= 3


def _place(work_points: Iterable[Sequence[float]]) -> tuple[int, ...]:
    """In plan and to 10 mm, so that a change of storey heights moves nothing."""
    return tuple(round(x / 10 + 0.137) for point in work_points for x in point[:2])


def _job_of(results: Results) -> Job:
    building, braces = results.building, results.braces
    return Job(
        building.file_name,
        building.sha256,
        building.project_name,
        frozenset(brace.guid for brace in braces),
        frozenset(_place(brace.work_points) for brace in braces if brace.work_points),
        any(brace.design for brace in braces),
    )


def _without_checks(record: dict[str, object]) -> dict[str, object] | None:
    """They are most of the file, and would take five times its size in memory."""
    return None if "ratio" in record else record


def _stored_job(folder: Path) -> Job | None:
    try:
        stored = json.loads((folder / FILE_NAME).read_bytes(), object_hook=_without_checks)
        model, braces = stored["model"], stored["braces"]
        return Job(
            model["file"],
            model["sha256"],
            model.get("project"),
            frozenset(brace["guid"] for brace in braces),
            frozenset(_place(brace["work_points"]) for brace in braces if brace.get("work_points")),
            any(brace["status"] != "skipped" for brace in braces),
        )
    except (OSError, ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError):
        return None
