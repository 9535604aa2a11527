"""The page's own elements, whose scripts are in browser/, and the few shapes that every step uses."""

from collections.abc import Callable, Iterable
from typing import Any

import nicegui.elements.aggrid  # to import these serves the libraries that the scripts import
import nicegui.elements.scene  # noqa: F401
from nicegui import ui

from brbdetail.app.routes import too_large
from brbdetail.app.session import UPLOADS

_STAGE = ("browser/brbdetail_stage.js",)


class FrameViewer(ui.element, component="browser/frame_viewer.js", dependencies=_STAGE):
    pass


class JointViewer(ui.element, component="browser/joint_viewer.js", dependencies=_STAGE):
    pass


class SheetViewer(ui.element, component="browser/sheet_viewer.js"):
    pass


class BraceGrid(ui.element, component="browser/brace_grid.js"):
    pass


class FileDrop(ui.element, component="browser/file_drop.js"):
    def __init__(
        self, kind: str, words: str, taken: Callable[[], Any], refused: Callable[[str], Any], note: str = ""
    ) -> None:
        super().__init__()
        limit, endings = UPLOADS[kind]
        self.props.update(url=f"upload/{kind}", words=words, note=note, accept=",".join(endings))
        self.props.update({"limit": limit, "tooLarge": too_large(kind), "data-kind": kind})
        self.on("taken", lambda: taken())
        self.on("refused", lambda event: refused(str(event.args)))


def box(classes: str) -> ui.element:
    return ui.element().classes(classes)


def title(text: str) -> ui.label:
    return ui.label(text).classes("title")


def quiet(text: str) -> ui.label:
    return ui.label(text).classes("quiet")


def note(text: str, tone: str = "") -> ui.label:
    """`tone` is "good", "care" or "bad"."""
    return ui.label(text).classes(f"note {tone}").props("role=alert" if tone == "bad" else "")


def notes(texts: Iterable[str], tone: str = "", most: int = 50) -> None:
    listed = list(dict.fromkeys(texts))
    for text in listed[:most]:
        note(text, tone)
    if len(listed) > most:
        quiet(f"And {len(listed) - most:,} more.")


def facts(pairs: Iterable[tuple[str, str]]) -> None:
    with box("facts"):
        for name, value in pairs:
            ui.label(name)
            ui.label(value)


def button(words: str, action: Callable[[], Any], main: bool = False) -> ui.button:
    return ui.button(words, on_click=lambda: action()).props("unelevated" if main else "outline")


def toggle(options: list[str] | dict[str, str], value: str, changed: Callable[[Any], Any]) -> ui.toggle:
    return ui.toggle(options, value=value, on_change=lambda e: changed(e.value)).props("dense unelevated")


def styled(field: Any, hint: str = "") -> Any:
    """Any input or choice. Users' text must never go through `props("...")`, which parses it."""
    field.without_auto_validation().props("outlined dense stack-label no-error-icon")
    if hint:
        field.props["hint"] = hint
    return field


def mark_wrong(field: Any, message: str) -> None:
    field.error = message or None
