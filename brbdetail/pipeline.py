"""The main job: read a model, design it, and write the output folder.

Each output imports its libraries only if it is wanted.
"""

from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from brbdetail.designer.building.design import design_building
from brbdetail.designer.building.verdict import with_holds_accepted
from brbdetail.designer.model.results import Results
from brbdetail.exports import mark_register, results_json
from brbdetail.exports.last_job import FreshStart, fresh_start
from brbdetail.exports.output_folder import Staging, output_folder
from brbdetail.ifc.read.model import Model
from brbdetail.inputs import FilePath, one_of, read_inputs
from brbdetail.parallel import shared_processes
from brbdetail.parts.marking import marked_parts
from brbdetail.parts.model import Fabrication
from brbdetail.pdf import cjk

if TYPE_CHECKING:
    from brbdetail.ifc.write.clash_report import ClashReport
    from brbdetail.verify.solver import Solver

OUTPUTS = ("results", "ifc", "drawings", "fabrication", "report")
Progress = Callable[[str], None]


class _Package(NamedTuple):
    """What every output is written from."""

    model: Model
    results: Results
    fabrication: Fabrication
    clashes: "ClashReport | None"


def design(
    model: Any,
    output: FilePath | None = None,
    *,
    capacity: str | float | None = None,
    schedule: FilePath | None = None,
    project: FilePath | None = None,
    shears: FilePath | None = None,
    crossing: Literal["skip", "keep-one"] = "skip",
    units: Literal["si", "us"] | None = None,
    only: str | Collection[str] | None = None,
    replace_existing: bool = False,
    verify: bool = False,
    verify_only: str | Collection[str] = (),
    solver: FilePath | None = None,
    progress: Progress = lambda _: None,
) -> Results:
    """Design every brace of `model`, a path or an open `ifcopenshell.file`, which is never changed.

    The arguments are the options of `brbdetail design`. `capacity` is text with a unit, or a number in N.
    Files are written only if `output` names a folder. Bad input raises `InputError` and writes nothing.
    """
    wanted = wanted_outputs(only) & set(OUTPUTS if output is not None else ())
    ccx = _solver(solver) if verify or verify_only else None

    progress("Reading the model")
    opened, building, demands, settings = read_inputs(
        model, capacity, schedule, project, crossing, units, shears
    )
    fonts = cjk.project_fonts(settings.report.font, project)

    with _staging(output, [opened.path, schedule, project, shears], wanted, opened) as staging:
        with shared_processes():
            results = design_building(building, demands, settings, "report" in wanted, progress)

        progress("Making the parts")
        fresh = fresh_start(results, Path(output)) if output is not None else None
        previous = None if fresh or output is None else Path(output)
        register = mark_register.stored_register(previous, opened.memory.mark_register, building.file_name)
        results, fabrication = marked_parts(results, register)

        if ccx:
            from brbdetail.verify.run import verified

            decks = staging.path if staging else None
            results, fabrication = verified(results, fabrication, verify_only, ccx, decks, progress)

        clashes = None
        if looks_for_clashes(wanted):
            progress("Looking for clashes")
            results, clashes = _with_clashes(
                opened, results, fabrication, replace_existing and "ifc" in wanted
            )

        results = with_holds_accepted(results, clashes is not None)
        if staging is None:
            return results

        staging.keep_old = bool(fresh and fresh.keep)
        package = _Package(opened, results, fabrication, clashes)
        with cjk.using(fonts):
            _write(package, wanted, staging.path, previous, progress)
        progress("Finishing")
    # These are about the folder and the machine, not the design, so no file says them.
    notices = (*fonts.notices, *_moved_notices(fresh, staging.kept_in))
    return replace(results, warnings=(*results.warnings, *notices))


def wanted_outputs(only: str | Collection[str] | None) -> set[str]:
    names = OUTPUTS if only is None else only.split(",") if isinstance(only, str) else only
    return {one_of("only", str(name).strip().lower(), OUTPUTS) for name in names}


def looks_for_clashes(wanted: set[str]) -> bool:
    """Whatever people read or build from must carry the whole verdict."""
    return bool(wanted - {"results"})


def _solver(path: FilePath | None) -> "Solver":
    from brbdetail.verify.solver import find_solver

    return find_solver(path)


def _staging(
    output: FilePath | None, inputs: list[Any], wanted: set[str], model: Model
) -> AbstractContextManager[Staging | None]:
    if output is None:
        return nullcontext()
    expected = [results_json.FILE_NAME, mark_register.FILE_NAME]
    if "report" in wanted:
        expected += ["report.html", "report.pdf", "schedule.xlsx"]
    if "drawings" in wanted:
        expected.append("drawings.pdf")
    if "ifc" in wanted:
        from brbdetail.ifc.write.updated_model import model_file_name

        expected.append(model_file_name(model))
    return output_folder(Path(output), [Path(path) for path in inputs if path], expected)


def _with_clashes(
    model: Model, results: Results, fabrication: Fabrication, replace_existing: bool
) -> tuple[Results, "ClashReport"]:
    from brbdetail.ifc.write.clash_report import find_clashes

    clashes = find_clashes(model, results, fabrication, replace_existing)
    holds, warnings = (*results.holds, *clashes.holds), (*results.warnings, *clashes.warnings)
    return replace(results, holds=holds, warnings=warnings), clashes


def _write(
    package: _Package, wanted: set[str], folder: Path, previous: Path | None, progress: Progress
) -> None:
    """The drawings' revisions go on from the output in `previous`."""
    if "drawings" in wanted:
        from brbdetail.drawings.drawing_set import write_drawings

        def meanwhile() -> None:
            _write_all_but_sheets(package, wanted, folder, progress)
            progress("Drawing the sheets")

        write_drawings(package.results, package.fabrication, folder, previous, meanwhile)
        return
    _write_all_but_sheets(package, wanted, folder, progress)
    if previous and (revisions := previous / "drawings" / "revisions.json").is_file():
        # The sheets go, as they may no longer match; their revisions must not start again.
        (folder / "drawings").mkdir()
        (folder / "drawings" / revisions.name).write_bytes(revisions.read_bytes())


def _write_all_but_sheets(package: _Package, wanted: set[str], folder: Path, progress: Progress) -> None:
    model, results, fabrication, clashes = package
    results_json.write_results(results, folder)
    (folder / mark_register.FILE_NAME).write_bytes(fabrication.mark_register.encode("ascii"))
    if "ifc" in wanted:
        from brbdetail.ifc.write.updated_model import write_ifc

        progress("Writing the model")
        write_ifc(model, results, fabrication, folder, clashes)
    model.close()  # The report and the sheets need its memory.
    if "fabrication" in wanted:
        from brbdetail.drawings.output.cutting_files import write_cut_files

        progress("Writing the cut files")
        write_cut_files(fabrication, results, folder)
    if "report" in wanted:
        from brbdetail.report.write import write_report

        progress("Writing the report")
        write_report(results, fabrication, folder)


def _moved_notices(fresh: FreshStart | None, kept_in: Path | None) -> Iterator[str]:
    if fresh and kept_in:
        yield (
            f"{fresh.why}, so the old output was moved to {kept_in} and revisions start afresh. "
            "To go on from the old output, give it back its name."
        )
