"""Binds pages into a PDF, with its links and bookmarks.

A page's drawing goes to the file as soon as it is full, as a tower's full report has thousands of pages.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from brbdetail.pdf.objects import Objects, text_string

Box = tuple[float, float, float, float]


def content(objects: Objects, operators: Iterable[str]) -> str:
    """Writes a stream of operators, which any number of pages may draw."""
    return objects.add_stream("\n".join((*operators, "")).encode("ascii"))


@dataclass
class Page:
    section: str
    operators: list[str]
    anchors: list[tuple[str, float]] = field(default_factory=list)
    links: list[tuple[str, Box]] = field(default_factory=list)
    streams: list[str] = field(default_factory=list)

    def pack(self, objects: Objects) -> None:
        """Write what is drawn so far. More can be drawn afterwards."""
        if self.operators:
            self.streams.append(content(objects, self.operators))
            self.operators.clear()


class Bookmark(NamedTuple):
    title: str
    anchor: str
    inner: Sequence["Bookmark"] = ()


def bind(
    objects: Objects,
    pages: list[Page],
    size: tuple[float, float],
    resources: str,
    bookmarks: Sequence[Bookmark],
    info: dict[str, str],
) -> None:
    tree, outline = objects.reserve(), objects.reserve()
    references = [objects.reserve() for _ in pages]
    targets = {
        name: f"/Dest[{reference}/XYZ 0 {y:.1f} 0]"
        for page, reference in zip(pages, references, strict=True)
        for name, y in page.anchors
    }
    common = f"/Type/Page/Parent {tree}/MediaBox[0 0 {size[0]:.4f} {size[1]:.4f}]/Resources {resources}"
    for page, reference in zip(pages, references, strict=True):
        page.pack(objects)
        links = " ".join([objects.add(_link(box, targets[name])) for name, box in page.links])
        objects.add(f"<<{common}/Contents[{' '.join(page.streams)}]/Annots[{links}]>>", reference)
    objects.add(f"<</Type/Pages/Count {len(pages)}/Kids[{' '.join(references)}]>>", tree)
    listed = _outline(objects, bookmarks, outline, targets)
    objects.add(f"<</Type/Outlines{listed}/Count {len(bookmarks)}>>", outline)
    objects.finish(
        objects.add(f"<</Type/Catalog/Pages {tree}/Outlines {outline}/PageMode/UseOutlines/Lang(en)>>"),
        objects.add(f"<<{''.join(f'/{key}{text_string(text)}' for key, text in info.items())}>>"),
    )


def _link(box: Box, target: str) -> str:
    left, bottom, right, top = box
    place = f"/Rect[{left:.1f} {bottom:.1f} {right:.1f} {top:.1f}]"
    return f"<</Type/Annot/Subtype/Link/Border[0 0 0]{place}{target}>>"


def _outline(objects: Objects, bookmarks: Sequence[Bookmark], parent: str, targets: dict[str, str]) -> str:
    """Writes the bookmarks as a linked list, and returns their parent's entries for its two ends."""
    references = [objects.reserve() for _ in bookmarks]
    for index, (title, anchor, inner) in enumerate(bookmarks):
        entries = f"/Title{text_string(title)}/Parent {parent}{targets[anchor]}"
        if index:
            entries += f"/Prev {references[index - 1]}"
        if index + 1 < len(bookmarks):
            entries += f"/Next {references[index + 1]}"
        if inner:  # a negative count shows it closed
            entries += f"{_outline(objects, inner, references[index], targets)}/Count {-len(inner)}"
        objects.add(f"<<{entries}>>", references[index])
    return f"/First {references[0]}/Last {references[-1]}"
