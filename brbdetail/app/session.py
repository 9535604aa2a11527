"""The job in hand, and what is being done to it. Every open page shows this one session."""

import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal

from brbdetail.app.job.checking import CheckedInput, check_input
from brbdetail.app.job.folder import (
    OUTPUT,
    VIEW,
    AppJob,
    TypedInput,
    job_folders,
    read_json,
    stored_job,
    write_json,
)
from brbdetail.app.job.frame_form import FIRST_FRAME
from brbdetail.app.job.project_form import form_of
from brbdetail.app.job.schedule_grid import import_schedule
from brbdetail.app.work.survey import ModelSurvey, survey
from brbdetail.app.work.task import ChildTask
from brbdetail.errors import InputError
from brbdetail.exports.output_folder import write_file
from brbdetail.exports.safe_names import safe_name
from brbdetail.ifc.common.limits import MAX_BYTES
from brbdetail.ifc.generate.frame_layout import write_frame
from brbdetail.ifc.generate.typed_frame import typed_frame
from brbdetail.project.project_file import LARGEST_PROJECT
from brbdetail.project.schedule.read import LARGEST_SCHEDULE
from brbdetail.project.schedule.storey_forces import LARGEST_TABLE, read_storey_forces
from brbdetail.terminal.errors import as_on_the_command_line

CANCELLED = "The work was cancelled."
UPLOADS = {
    "model": (MAX_BYTES, (".ifc", ".ifczip")),
    "schedule": (LARGEST_SCHEDULE, (".csv", ".xlsx", ".txt", ".tsv")),
    "project": (LARGEST_PROJECT, (".toml",)),
    "shears": (LARGEST_TABLE, (".csv", ".xlsx", ".txt", ".tsv")),
}
"""The most bytes of each kind of file, which are the command line's limits, and how its name may end."""


def _design(*arguments: Any) -> Any:
    """Only the child imports the pipeline, which would stall the page for seconds."""
    from brbdetail.app.work.design_run import design_job

    return design_job(*arguments)


class AppSession:
    def __init__(self, jobs: Path) -> None:
        self.jobs = jobs.resolve()
        self.job: AppJob | None = None
        self.survey: ModelSurvey | None = None
        self.checked = CheckedInput()
        self.review: dict[str, Any] | None = None
        self.frame_form = FIRST_FRAME | (read_json(self.jobs / "frame.json") or {})
        self.task: ChildTask | None = None
        self.doing: Literal["", "reading", "designing"] = ""
        self.ended: tuple[int, str] = (0, "")
        """How many tasks have ended, and how the last did: "read", "designed" or "stopped"."""
        self.problem = ""
        """Why the last task stopped."""
        self.notices: list[str] = []
        """About the last file that was given."""
        self._finish: Callable[[Any], None] = lambda _: None
        self._incoming: Path | None = None

    @property
    def is_current(self) -> bool:
        """Whether the last design is of the input as it now stands."""
        return bool(self.review and self.review["fingerprint"] == self.checked.fingerprint)

    def start_with(self, model: Path | None) -> None:
        """Without a model, the latest job is opened again."""
        if model is not None:
            if not model.is_file():
                raise InputError(f"{model}: there is no such file. Give the path of a .ifc or .ifczip file")
            copy = self.incoming("model", model.name)
            shutil.copyfile(model, copy)
            self.open_model(copy)
        elif folders := job_folders(self.jobs):
            try:
                self.reopen(folders[0])
            except InputError as error:
                self.problem = str(error)

    def incoming(self, kind: str, name: str) -> Path:
        """Where a file waits until it has been read, so that a bad one replaces nothing."""
        path, endings = Path(name.replace("\\", "/")), UPLOADS[kind][1]
        if path.suffix.lower() not in endings:
            raise InputError(f"{path.name}: the name of the {kind} file must end in {' or '.join(endings)}")
        self.jobs.mkdir(parents=True, exist_ok=True)
        return Path(tempfile.mkdtemp(prefix=".incoming-", dir=self.jobs), safe_name(path.stem) + path.suffix)

    def take(self, kind: str, path: Path) -> None:
        """`path` is from `incoming`, and is used up."""
        if kind == "model":
            return self.open_model(path)
        try:
            self._import(kind, path)
        except InputError as error:
            raise InputError(as_on_the_command_line(error, path.parent)) from None
        finally:
            shutil.rmtree(path.parent, ignore_errors=True)
        self.changed()

    def _import(self, kind: str, path: Path) -> None:
        if not (self.job and self.survey):
            raise InputError("open a model first")
        typed, warnings = self.job.typed, list[str]()
        if kind == "schedule":
            warnings = import_schedule(typed, path, self.survey.building, self.checked.settings)
        elif kind == "project":
            typed.settings = form_of(path, warnings)
        else:
            self._require_idle()
            read_storey_forces(path)
            typed.shears = path.replace(self.job.folder / f"shears{path.suffix.lower()}").name
        self.notices = [f"{path.name} was read.", *warnings]

    def open_frame(self, form: dict[str, Any], name: str) -> None:
        self._require_idle()
        spec = typed_frame(**form)
        path = self.incoming("model", f"{name.replace('/', '-').strip() or 'frame'}.ifc")
        write_frame(path, spec)
        self.open_model(path)

    def open_model(self, path: Path) -> None:
        """A model of a name that was opened before is taken for a revision, and keeps what was typed."""
        folder = self.jobs / path.stem
        try:
            self._require_idle()
            job = stored_job(folder) or AppJob(folder, TypedInput(path.name))
        except InputError:
            shutil.rmtree(path.parent, ignore_errors=True)
            raise

        def finish(found: ModelSurvey) -> None:
            folder.mkdir(exist_ok=True)
            job.typed.model = path.replace(folder / path.name).name
            self._adopt(job, found)

        self._incoming = path.parent
        self._run("reading", ChildTask(path.parent, survey, path.name, job.typed.crossing), finish)

    def reopen(self, folder: Path, crossing: Literal["skip", "keep-one"] | None = None) -> None:
        self._require_idle()
        if not (job := stored_job(folder)):
            raise InputError(f"{folder} holds no job")
        job.typed.crossing = crossing or job.typed.crossing
        task = ChildTask(folder, survey, job.typed.model, job.typed.crossing)
        self._run("reading", task, lambda found: self._adopt(job, found))

    def _adopt(self, job: AppJob, found: ModelSurvey) -> None:
        self.job, self.survey, self.notices = job, found, []
        self._load_review()
        if gone := job.typed.rows.keys() - {brace.guid for brace in found.building.braces}:
            self.notices = [
                f"Values were typed for {len(gone)} braces that this model no longer has, or that are now "
                "skipped. They are kept, but not used."
            ]
        self.changed()

    def _load_review(self) -> None:
        assert self.job
        whole = (self.job.folder / OUTPUT / "results.json").is_file()
        self.review = read_json(self.job.folder / VIEW / "review.json") if whole else None

    def changed(self) -> None:
        """To be called after each change to what is typed."""
        assert self.job and self.survey
        self.job.save()
        units = self.job.typed.grid_units
        self.checked = check_input(self.job, self.survey.building)
        if units != self.job.typed.grid_units:
            self.job.save()

    def save_frame_form(self) -> None:
        write_json(self.jobs / "frame.json", self.frame_form)

    def design(self) -> None:
        self._require_idle()
        assert self.job
        self.changed()
        job, checked = self.job, self.checked
        if checked.faults:
            raise InputError(checked.faults[0])
        for name, content in checked.files.items():
            write_file(job.folder / name, content)
        task = ChildTask(job.folder, _design, job.typed.model, checked.options, checked.fingerprint)
        self._run("designing", task, lambda _: self._load_review())

    def _require_idle(self) -> None:
        if self.task:
            raise InputError(f"The app is still {self.doing}. Wait for it, or cancel it")

    def _run(
        self, doing: Literal["reading", "designing"], task: ChildTask, finish: Callable[[Any], None]
    ) -> None:
        self.task, self.doing, self._finish, self.problem = task, doing, finish, ""

    def poll(self) -> None:
        if not (self.task and self.task.has_ended()):
            return
        self.problem = self.task.error
        self.task.stop()  # Windows cannot move a file that the child has open
        try:
            if not self.problem:
                self._finish(self.task.result)
        except (InputError, OSError) as error:
            self.problem = str(error)
        self._end("stopped" if self.problem else "read" if self.doing == "reading" else "designed")

    def cancel(self) -> None:
        if self.task:
            self.task.stop()
            self.problem = CANCELLED
            self._end("stopped")

    def _end(self, how: str) -> None:
        if self._incoming:
            shutil.rmtree(self._incoming, ignore_errors=True)
        if how == "stopped" and self.job:
            self._load_review()
        self.task, self.doing, self._incoming = None, "", None
        self.ended = (self.ended[0] + 1, how)
