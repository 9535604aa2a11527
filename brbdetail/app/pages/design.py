"""Step 4: what will be designed, and the progress of any work."""

from functools import partial
from typing import Any

from nicegui import ui

from brbdetail.app.pages.visit import PageVisit
from brbdetail.app.pages.widgets import box, button, note, notes, quiet, title
from brbdetail.wording import counted

_OPTIONS = {
    "replace_existing": "Remove the model's own plates and bolts where ours go",
    "verify": "Check each different brace by finite elements too. This is slow, and needs CalculiX",
}


def progress_strip(visit: PageVisit) -> None:
    session = visit.session
    if not (task := session.task):
        return

    def update() -> None:
        done, total = task.count
        minutes, seconds = divmod(int(task.seconds), 60)
        words.set_text(task.stage + (f": {done:,} of {total:,}" if total else ""))
        clock.set_text(f"{minutes}:{seconds:02}")
        bar.set_value(done / total if total else 0)
        bar.props["indeterminate"] = not done

    with box("card progress"):
        with box("line"):
            words = title("")
            clock = quiet("").classes("push")
            button("Cancel", session.cancel)
        bar = ui.linear_progress(show_value=False, size="6px")
        ui.timer(0.3, update)
    update()


def design_step(visit: PageVisit) -> None:
    session = visit.session
    assert session.job and session.survey
    typed, checked = session.job.typed, session.checked

    def choose(name: str, event: Any) -> None:
        setattr(typed, name, event.value)
        session.changed()

    with box("card narrow"):
        if session.doing == "designing":
            title("Designing")
            quiet("The other steps stay open meanwhile, and the work goes on if you close this page.")
            quiet("A cancel leaves the last design as it was.")
            return
        back = partial(visit.go, "Give")
        if not checked.demands:
            title("Some input must be corrected first")
            notes(checked.faults, "bad", 8)
            button("Back to the input", back, main=True)
            return
        waiting = [demand for demand in checked.demands.braces.values() if not demand.request]
        ready = len(checked.demands.braces) - len(waiting)
        title(f"{counted(ready, 'brace')} to design")
        if waiting:
            note(
                f"{counted(len(waiting), 'brace')} will be skipped: see the last column of the grid.", "care"
            )
        if skipped := sum(not item.replaced for item in session.survey.building.skipped):
            note(
                f"{counted(skipped, 'brace')} cannot be designed as modelled: the step See says why.", "care"
            )
        notes(checked.warnings, "care", 8)
        quiet("The design writes the drawings, the report, the cutting files and the updated model.")
        for name, words in _OPTIONS.items():
            ui.checkbox(words, value=getattr(typed, name), on_change=partial(choose, name)).props("dense")
        with box("line"):
            button("Start the design", visit.design, main=True).set_enabled(ready > 0 and not session.task)
            button("Back to the input", back)
