"""Designs a job, and writes what the page shows of the results."""

import re
import shutil
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

from brbdetail.app.job.folder import OUTPUT, VIEW, write_json
from brbdetail.app.work.joint_solids import joint_solids
from brbdetail.app.work.sheets import drawing_pages
from brbdetail.calc.terms import FORCE, LENGTH
from brbdetail.designer.building.assumptions import NOT_CHECKED, conditions
from brbdetail.designer.building.verdict import held_marks, other_warnings, sentence
from brbdetail.designer.model.results import BraceResult, Results
from brbdetail.errors import InputError
from brbdetail.exports.drawing_numbers import brace_drawings, elevation_numbers
from brbdetail.exports.held_items import HeldItems
from brbdetail.pipeline import design
from brbdetail.project.text.units import show
from brbdetail.report.sections.shared_calculations import Groups
from brbdetail.terminal.diff import diff_lines
from brbdetail.terminal.sizes import bare_size, core_size


def design_job(
    progress: Callable[[str], None], model: str, options: dict[str, Any], fingerprint: str
) -> dict[str, Any]:
    """Runs in the job's folder. It returns the review, which it also keeps there."""
    output, view = Path(OUTPUT), Path(VIEW)
    view.mkdir(exist_ok=True)
    before = view / "before.json"
    before.unlink(missing_ok=True)
    if (output / "results.json").is_file():
        shutil.copyfile(output / "results.json", before)

    def stage(words: str) -> None:
        if words == "Finishing":  # the old review must never stand beside the new output
            (view / "review.json").unlink(missing_ok=True)
        progress(words)

    results = design(model, output, progress=stage, **options)
    write_json(view / "joints.json", joint_solids(results))
    review = _review(results, output) | {"fingerprint": fingerprint}
    review["changes"] = _changes(before, output, results.settings.units)
    write_json(view / "review.json", review)
    return review


def _changes(before: Path, output: Path, units: str) -> list[str]:
    """Empty after a first design."""
    try:
        return diff_lines(before, output, units) if before.is_file() else []
    except InputError as error:
        return [f"The last design cannot be compared: {error}"]


def _review(results: Results, output: Path) -> dict[str, Any]:
    braces, marks = _BraceReviews(results, output), held_marks(results)
    return {
        "ok": results.ok,
        "counts": Counter(brace.status for brace in results.braces),
        "holds": [
            {
                "id": hold.id,
                "reason": sentence(hold.reason),
                "cure": sentence(hold.cure),
                "accepted": hold.accepted,
                "marks": marks[hold],
            }
            for hold in (*results.holds, *results.accepted_holds)
        ],
        "warnings": other_warnings(results),
        "conditions": conditions(results),
        "not_checked": NOT_CHECKED,
        "braces": {brace.guid: braces.of(brace) for brace in results.braces},
    }


class _BraceReviews:
    def __init__(self, results: Results, output: Path) -> None:
        self._units, self._groups, self._held = results.settings.units, Groups(results), HeldItems(results)
        self._families, self._elevations = brace_drawings(results), elevation_numbers(results)
        self._beside = {id: joint.mark for joint in results.joints for id in joint.gussets}
        self._beside |= {id: base.mark for base in results.bases for id in base.forces.joints}
        self._sheets: dict[str, list[int]] = defaultdict(list)
        for title, pages in drawing_pages(output / "drawings.pdf"):
            # A frame's name, which an elevation's title gives, could read as any mark.
            pattern = r"\b(E\d+), FRAME" if title.startswith("ELEVATION") else r"\b[A-Z]+\d+\b"
            for mark in re.findall(pattern, title):
                self._sheets[mark] += pages

    def of(self, brace: BraceResult) -> dict[str, Any]:
        record = {
            "mark": brace.mark,
            "status": brace.status,
            "reason": brace.reason,
            "warnings": brace.warnings,
            "holds": [hold.id for hold in self._held.on([brace.guid])],
        }
        if not (brace.design and (check := brace.governing)):
            return record
        calculations = {
            self._groups.link(brace, check): f"Governing check: {check.id}",
            self._groups.of_brace[brace.guid].anchor: f"Brace {brace.design.type}",
            **{self._groups.of_gusset[one.id].anchor: f"Gusset {one.mark}" for one in brace.gussets},
        }
        return record | {
            "ratio": check.ratio if check.passes else max(check.ratio, 1.01),
            "governing": f"{check.title} ({check.id})",
            "sizes": self._sizes(brace),
            "gussets": [gusset.id for gusset in brace.gussets],
            "sheets": self._sheets_of(brace),
            "calculations": list(calculations.items()),
        }

    def _sizes(self, brace: BraceResult) -> list[tuple[str, str]]:
        assert brace.design
        units, v = self._units, brace.design.values
        unit = "in" if units == "us" else "mm"
        core, t_g = core_size(v, units, " × "), bare_size(brace.gussets[0].design.values.tg, units)
        marks = " and ".join(gusset.mark for gusset in brace.gussets)
        return [
            ("Type", f"{brace.design.type}, {brace.design.connection}, {show(v.LBRB, LENGTH, units)} long"),
            ("Yield force", show(v.Py, FORCE, units)),
            ("Core", f"{core} {unit}, {brace.design.steel.name}"),
            ("Casing", brace.design.casing.name),
            ("Gussets", f"{marks}, {t_g} {unit} thick"),
        ]

    def _sheets_of(self, brace: BraceResult) -> list[tuple[int, str]]:
        assert brace.design
        drawings = {self._families[brace.design.type]: f"Brace {brace.design.type}"}
        for end, gusset in zip(("Lower", "Upper"), brace.gussets, strict=True):
            drawings.setdefault(gusset.mark, f"{end} gusset {gusset.mark}")
            if mark := self._beside.get(gusset.id):
                drawings.setdefault(mark, f"{'Base' if gusset.joint.kind == 'base' else 'Joint'} {mark}")
        drawings[self._elevations[brace.found.frame]] = f"Elevation of frame {brace.found.frame}"
        sheets: dict[int, list[str]] = defaultdict(list)
        for mark, title in drawings.items():
            for page in self._sheets[mark]:
                sheets[page].append(title)
        return [(page, f"{', '.join(titles)} (sheet {page})") for page, titles in sheets.items()]
