"""Step 5: the verdict and the holds, then each brace."""

from functools import partial
from typing import Any

from nicegui import ui

from brbdetail.app.pages.brace_review import BraceReview
from brbdetail.app.pages.elevation import ratio_tone
from brbdetail.app.pages.frame_picker import BraceLook, FramePicker
from brbdetail.app.pages.see import model_looks
from brbdetail.app.pages.visit import PageVisit
from brbdetail.app.pages.widgets import box, button, note, notes, quiet, styled, title
from brbdetail.wording import counted

_MOST_HOLDS = 50
_MOST_LINES = 2000


def verdict(review: dict[str, Any]) -> tuple[str, str]:
    """Its words and its tone. Only a package that can be issued is "good"."""
    counts = {status: review["counts"].get(status, 0) for status in ("pass", "fail", "skipped")}
    words = f"{counts['pass']:,} pass, {counts['fail']:,} fail, {counts['skipped']:,} skipped."
    standing = sum(not hold["accepted"] for hold in review["holds"])
    if standing:
        words += f" ON HOLD: {counted(standing, 'hold')} to cure or accept before issue."
    elif review["holds"]:
        words += f" {counted(len(review['holds']), 'hold')} accepted, and none stands."
    elif review["ok"]:
        words += " No holds."
    return words, "bad" if counts["fail"] else "good" if review["ok"] and not standing else "care"


def review_step(visit: PageVisit) -> None:
    session = visit.session
    assert session.review and session.survey
    review, looks = session.review, model_looks(session.survey)
    for guid, brace in review["braces"].items():
        if guid in looks and (brace["status"] != "skipped" or looks[guid].tone == "found"):
            looks[guid] = _look(brace)
    known = [guid for guid in review["braces"] if guid in looks]
    if visit.picked not in known:
        visit.picked = max(known, key=lambda guid: review["braces"][guid].get("ratio", 0), default="")

    def show_staleness() -> None:
        stale.set_visibility(not session.is_current and not session.task)

    words, tone = verdict(review)
    with box(f"note line verdict {tone}"):
        title(words)
        with box("line push"):
            if review["changes"]:
                button("What changed", partial(_changes, review["changes"]))
            count = len(review["warnings"])
            label = f"{counted(count, 'warning')}, and conditions" if count else "Conditions"
            button(label, partial(_conditions, review))
            button("Next: take it away", partial(visit.go, "Take away"), main=True)
    with box("note care line") as stale:
        ui.label("The input has changed since this design.")
        button("Design again", visit.design, main=True).props("dense").style("padding: 0 12px")
    show_staleness()
    _holds(visit, review["holds"])
    with box("split"):
        left, right = box("card grow"), BraceReview(visit, show_staleness)
        with left:
            FramePicker(visit, looks, right.show)


def _look(brace: dict[str, Any]) -> BraceLook:
    if "ratio" not in brace:
        failed = brace["status"] == "fail"
        return BraceLook("fail", "✕", "fails") if failed else BraceLook("skipped", "skipped", "skipped")
    ratio, held = f"{brace['ratio']:.2f}", bool(brace["holds"])
    if brace["status"] == "fail":
        return BraceLook("fail", f"✕ {ratio}", f"{ratio} fails")
    return BraceLook(ratio_tone(brace["ratio"]), ratio + " held" * held, f"{ratio} passes" + ", held" * held)


def _holds(visit: PageVisit, holds: list[dict[str, Any]]) -> None:
    with box("stack few holds"):
        for hold in holds[:_MOST_HOLDS]:
            with box(f"note line {'' if hold['accepted'] else 'care'}"):
                after = f"Accepted: {hold['accepted']}" if hold["accepted"] else hold["cure"]
                ui.label(f"Hold “{hold['id']}”: {hold['reason']} {after}").classes("grow")
                if not hold["accepted"]:
                    button("Accept…", partial(_accept, visit, hold)).props("flat dense")
        if len(holds) > _MOST_HOLDS:
            quiet(f"The report has the other {len(holds) - _MOST_HOLDS:,}.")


def _dialog(heading: str) -> tuple[ui.dialog, ui.element]:
    with ui.context.client.content, ui.dialog(value=True) as dialog, box("card narrow"):
        with box("line"):
            title(heading)
            button("Close", dialog.close).classes("push")
        dialog.on("hide", dialog.delete)
        return dialog, box("stack")


def _accept(visit: PageVisit, hold: dict[str, Any]) -> None:
    assert visit.session.job
    settings = visit.session.job.typed.settings

    def accept() -> None:
        others = [one for one in settings.get("accepted_holds", []) if one.get("id") != hold["id"]]
        settings["accepted_holds"] = [*others, {"id": hold["id"], "reason": reason.value}]
        dialog.close()
        visit.attempt(visit.session.changed)

    dialog, body = _dialog(f"Accept the hold “{hold['id']}”")
    with body:
        ui.label(f"{hold['reason']} {hold['cure']}")
        quiet(f"It holds {', '.join(hold['marks']) or 'every brace'}.")
        reason = ui.input("Why the package may be issued all the same")
        styled(reason, "The report prints your words. The hold is lifted when you design again.")
        done = button("Accept it", accept, main=True)
        done.bind_enabled_from(reason, "value", lambda text: any(map(str.isalnum, text)))


def _conditions(review: dict[str, Any]) -> None:
    with _dialog("Warnings and conditions")[1]:
        notes(review["warnings"], "care", 200)
        title("A pass assumes")
        notes(review["conditions"], most=200)
        title("Not checked")
        for text in review["not_checked"]:
            ui.label(text)


def _changes(lines: list[str]) -> None:
    with _dialog("What changed since the design before")[1]:
        note(lines[-1])
        if lines[1:]:
            ui.label("\n".join(lines[:-1][:_MOST_LINES])).classes("code")
        if len(lines) > _MOST_LINES + 1:
            quiet("The list is cut short. Pick a brace to see its own changes.")
