"""Verifies each different brace, side by side, and gives the results their verdicts."""

import os
from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace
from pathlib import Path
from threading import Event

from numpy.linalg import LinAlgError
from scipy.spatial import QhullError
from shapely.errors import GEOSException

from brbdetail.calc.check import Check
from brbdetail.calc.hold import Hold
from brbdetail.calc.terms import FORCE
from brbdetail.designer.model.results import BraceResult, Results
from brbdetail.designer.model.verification import Verification
from brbdetail.errors import OptionError
from brbdetail.exports.safe_names import safe_name
from brbdetail.parallel import report_count
from brbdetail.parts.model import Fabrication
from brbdetail.project.text.suggestions import quoted, suggestion
from brbdetail.verify.analysis import BraceAnalysis, Collapse
from brbdetail.verify.grid import CannotModelError
from brbdetail.verify.model import ShellModel, Subject, Subjects
from brbdetail.verify.solver import Solver, SolverError

FOLDER = "verify"
_MOST_AT_ONCE = 8
_ALWAYS_LEFT_OUT = (
    "cyclic loading, fracture and residual stress",
    "the strength of welds, bolts and pins, and the holes for them",
    "the yielding length, the mortar and the casing's bulging",
    "collapse in the frame's plane, self-weight, and the frame's drift in either direction",
    "yielding of the beams and columns, their gravity loads, any slab, and any change of their sections",
    "other braces at the same joints",
)
_CURES = {
    "gusset": "thicken the gusset or its stiffeners, or use a heavier beam or column behind it",
    "casing": "use a larger casing",
    "brace": "widen or thicken the brace's joint section, and stiffen the gusset or the members behind it",
}


def _left_out(subject: Subject) -> tuple[str, ...]:
    kinds = {gusset.joint.kind for gusset, _ in subject.sites}
    more = {
        "the base plate, its stiffeners and its anchorage: the column's foot is taken as fixed": "base"
        in kinds,
        "the apex's sideways bracing, which is taken as rigid": "middle" in kinds,
        "the other pair of the two-storey X, which is taken to balance this one and to share the beam": any(
            site.shared for _, site in subject.sites
        ),
        "the beam's axial force, and so the sideways mechanism of its hinge": any(
            site.design and site.design.hinge for _, site in subject.sites
        ),
        "the beam-to-column joint, which is by others and is taken as fully welded": any(
            site.joint.kind == "corner" and not site.beam_joints for _, site in subject.sites
        ),
    }
    return (*_ALWAYS_LEFT_OUT, *(text for text, applies in more.items() if applies))


def _cure(model: ShellModel, collapse: Collapse) -> str:
    """By where the steel has yielded most. Where none has, the brace has buckled on soft supports."""
    plates = [plate for plate in model.mesh.plates for _ in range(len(plate.grid.cells) * plate.layers)]
    element = max(collapse.strains, key=collapse.strains.__getitem__, default=None)
    plate = plates[element] if element is not None and collapse.strains[element] else None
    zone = "casing" if plate in model.leg.casing else "brace" if plate in model.leg.plates else "gusset"
    return f"{_CURES[zone]}; fix the larger size in the schedule, and verify again"


def verify_brace(
    subject: Subject, solver: Solver, folder: Path | None = None, fineness: float = 1.0
) -> Verification:
    """Raises `CannotModelError` or `SolverError` if there is no answer. Decks are kept under `folder`."""
    stem = f"{FOLDER}/{safe_name(subject.brace.mark)}"

    def keep(run: str, text: str) -> None:
        """Until the other is known to govern, the C shape's deck has the brace's own name."""
        if folder:
            (folder / FOLDER).mkdir(exist_ok=True)
            (folder / f"{stem}{'' if run == 'C' else f'.{run}'}.inp").write_bytes(text.encode("ascii"))

    model = ShellModel(subject, fineness)
    analysis = BraceAnalysis(model, solver, keep)
    buckling = analysis.buckling()
    lower, higher = analysis.collapses(buckling)
    if folder and lower.path.shape == "S":
        (folder / f"{stem}.inp").replace(folder / f"{stem}.C.inp")
        (folder / f"{stem}.S.inp").replace(folder / f"{stem}.inp")
    # A run that passes a buckling load, as one in the frame's plane, has stepped onto an unstable path.
    collapse = min(lower.path.peak, buckling.lowest)
    check = Check(
        "shell-collapse",
        "Collapse of the finite-element model",
        solver.version,
        float(analysis.P_max),
        collapse,
        FORCE,
        cure=_cure(model, lower),
        ours="The model, its supports and its imperfection are ours.",
    )
    lower_tip, upper_tip = (model.leg.at(station).tolist() for station in (0.0, model.leg.length))
    return Verification(
        buckling.load,
        collapse,
        check,
        (lower.path, higher.path),
        analysis.facets(buckling, lower),
        (tuple(lower_tip), tuple(upper_tip)),
        sum(len(plate.grid.cells) * plate.layers for plate in model.mesh.plates),
        f"{stem}.inp",
        solver.version,
        _left_out(subject),
    )


def _outcome(subject: Subject, solver: Solver, folder: Path | None) -> Verification | str:
    try:
        return verify_brace(subject, solver, folder)
    except (CannotModelError, SolverError) as error:
        return str(error)
    except (LinAlgError, QhullError, GEOSException) as error:
        return f"its parts could not be meshed ({str(error).splitlines()[0][:100]})"
    except MemoryError:
        return "there was not enough memory to build its model"


def _chosen(results: Results, marks: str | Collection[str]) -> set[str]:
    """The GUIDs of the braces with these marks; with no marks, of all that have a design."""
    known = {brace.mark: brace for brace in results.braces}
    wanted = [marks] if isinstance(marks, str) else marks
    for mark in wanted:
        if mark not in known:
            problem = f"no brace has the mark {quoted(mark)}. {suggestion(mark, known)}"
            raise OptionError("verify_only", problem.strip())
        if known[mark].design is None:
            raise OptionError("verify_only", f"{mark} has no design to verify: {known[mark].reason}")
    return {b.guid for b in results.braces if b.design and (not wanted or b.mark in wanted)}


def _side_by_side(
    subjects: dict[str, Subject], solver: Solver, folder: Path | None
) -> dict[str, Verification | str]:
    """Threads serve, as the work is the solver's. An interruption stops every run."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    solver, outcomes = replace(solver, cancelled=Event()), {}
    pool = ThreadPoolExecutor(min(cores, _MOST_AT_ONCE))
    try:
        keys = {pool.submit(_outcome, subject, solver, folder): key for key, subject in subjects.items()}
        report_count(0, len(keys))
        for future in as_completed(keys):
            outcomes[keys[future]] = future.result()
            report_count(len(outcomes), len(keys))
    finally:
        solver.cancelled.set()
        pool.shutdown(cancel_futures=True)
    return outcomes


def _judged(brace: BraceResult, outcome: Verification | str | None) -> BraceResult:
    """The model can fail a brace, but never pass one that the other checks fail."""
    if not isinstance(outcome, Verification):
        return replace(brace, not_verified=outcome or "")
    if outcome.check.passes:
        return replace(brace, verification=outcome)
    reason = (
        f"{outcome.check.id}: the finite-element model collapses at "
        f"{int(100 / outcome.check.ratio) / 100:.2f} P_max. To cure it, {outcome.check.cure}."
    )
    return replace(brace, verification=outcome, status="fail", reason=brace.reason or reason)


def with_verdicts(results: Results, outcomes: dict[str, Verification | str]) -> Results:
    """`outcomes` has, by GUID, each brace's verification or the reason why it has none."""
    braces = [_judged(brace, outcomes.get(brace.guid)) for brace in results.braces]
    failed = {brace.guid for brace in braces if brace.status == "fail"}
    gussets = {
        gusset.id: replace(gusset, status="fail") if failed.intersection(gusset.joint.braces) else gusset
        for gusset in results.gussets
    }
    stopped = {id for id, gusset in gussets.items() if gusset.status == "fail"}
    joints = (j if stopped.isdisjoint(j.on_beam) else replace(j, status="fail") for j in results.joints)
    bases = (b if failed.isdisjoint(b.braces) else replace(b, passes=False) for b in results.bases)
    holds = [
        Hold(
            f"not-verified:{brace.mark}",
            (brace.guid,),
            f"Brace {brace.mark} is not verified by finite elements: {brace.not_verified}",
            "mend that and verify it again, or check its stability by other means",
        )
        for brace in braces
        if brace.not_verified
    ]
    return replace(
        results,
        braces=tuple(replace(brace, gussets=tuple(gussets[g.id] for g in brace.gussets)) for brace in braces),
        gussets=tuple(gussets.values()),
        joints=tuple(joints),
        bases=tuple(bases),
        holds=(*results.holds, *holds),
    )


def verified(
    results: Results,
    fabrication: Fabrication,
    marks: str | Collection[str],
    solver: Solver,
    folder: Path | None = None,
    progress: Callable[[str], None] = lambda _: None,
) -> tuple[Results, Fabrication]:
    """With the braces of these `marks` verified, or all of them. Identical braces share one model.

    The parts of a brace that collapses are no longer to be made, nor those of its gussets, joints and bases.
    """
    progress("Verifying by finite elements")
    chosen, keys, subjects = _chosen(results, marks), {}, dict[str, Subject]()
    found = Subjects(results, fabrication)
    for brace in results.braces:
        if brace.guid in chosen:
            subject = found.of(brace)
            keys[brace.guid] = key = subject.key
            subjects.setdefault(key, subject)
    outcomes = _side_by_side(subjects, solver, folder)
    results = with_verdicts(results, {guid: outcomes[key] for guid, key in keys.items()})
    failed = {b.guid for b in results.braces if b.status == "fail"}
    failed |= {gusset.id for gusset in results.gussets if gusset.status == "fail"}
    failed |= {joint.id for joint in results.joints if joint.status == "fail"}
    failed |= {base.id for base in results.bases if not base.passes}
    instances = tuple(
        replace(one, passes=False) if one.id in failed else one for one in fabrication.instances
    )
    return results, replace(fabrication, instances=instances)
