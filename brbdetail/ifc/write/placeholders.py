"""A brace that a BRB stands in for shows only its axis, until a later run gives it its body back.

Its shapes wait in a type that nothing uses, where no viewer draws them.
"""

import math
from collections.abc import Mapping, Sequence

import shapely

from brbdetail.designer.model.results import Results
from brbdetail.frame.boxes import line_boxes, near_pairs
from brbdetail.frame.model import Member, SkippedBrace
from brbdetail.frame.vectors import between, cross, minus, unit
from brbdetail.ifc.common import previous_run
from brbdetail.ifc.step.entities import Step, label, listed
from brbdetail.ifc.step.patch import REPRESENTATION, Patch
from brbdetail.ifc.write.solids import Solids
from brbdetail.ifc.write.target_context import Setting, inverse, placement_of, reference
from brbdetail.ifc.write.user_members import Original, Originals, Shared
from brbdetail.parts.model import Fabrication, Placement, Prism, Ring, circle
from brbdetail.project.catalogue.section import Section

_BESIDE = 1000.0
"""mm by which two braces that cross may pass each other, at the very most."""
_SHAPES = 2
"""The index of Representations in an IfcProductDefinitionShape."""


def stood_in_for(originals: Originals, results: Results, fabrication: Fabrication) -> list[Original]:
    """The braces that get a BRB, and those that cross them and were dropped in their favour."""
    members = [b.found.member for b in results.braces if b.guid in fabrication.by_id and b.found.member]
    dropped = [
        found.member
        for found in (brace.found for brace in results.braces)
        if isinstance(found, SkippedBrace) and found.replaced and found.member
    ]
    near = near_pairs(
        *(line_boxes([(one.start, one.end) for one in side], _BESIDE) for side in (dropped, members))
    )
    crossing = {first for first, second in near if _cross(dropped[first], members[second])}
    members += [dropped[index] for index in sorted(crossing)]
    return [piece for member in members for piece in originals.pieces(member)]


def _cross(dropped: Member, kept: Member) -> bool:
    apart = math.dist(between(dropped.start, dropped.end), between(kept.start, kept.end))
    return apart < math.dist(dropped.start, dropped.end) / 4


class Placeholders:
    """`hidden` are the elements whose bodies must not show after this run. `joined` holds, by their GUIDs,
    the labels of the beams and columns at their ends."""

    def __init__(
        self, originals: Originals, hidden: Sequence[Original], joined: Mapping[str, Sequence[str]]
    ) -> None:
        self._model, self._joined = originals.model, joined
        self._hidden = {item.number: item for item in hidden}
        remembered = self._model.memory
        kept = filter(None, map(originals.by_guid, remembered.bodies))
        numbers = {*remembered.placeholders, *(item.number for item in kept)} - self._hidden.keys()
        self._restored = [item for item in map(originals.by_id, sorted(numbers)) if not item.has_body]
        self._shapes = {item.number: item.shapes for item in (*hidden, *self._restored)}
        self._claimed: set[int] = set()

    @property
    def held(self) -> list[int]:
        """The user's shapes, which must outlive the types that keep them."""
        return [shape.id() for shapes in self._shapes.values() for shape in shapes]

    def old_axes(self) -> list[int]:
        """The lines that an earlier run drew, and the shapes that it made only to hold them."""
        bare = [item for item in (*self._hidden.values(), *self._restored) if not item.has_body]
        shapes = (shape for item in bare for shape in previous_run.shapes_of(item.element))
        made = (item.drawn.product for item in bare if item.hollow)
        axes = [shape.id() for shape in shapes if shape.RepresentationIdentifier == "Axis"]
        return axes + [product.number for product in made if product]

    def write(self, patch: Patch, step: Step, setting: Setting) -> None:
        for item in self._hidden.values():
            self._hide(item, patch, step, setting)
        for item in (item for item in self._restored if not item.hollow):
            shapes = [reference(shape) for shape in item.shapes]
            self._show(item, shapes or [self._rebuilt(item, step, setting)], patch, step)

    def _hide(self, item: Original, patch: Patch, step: Step, setting: Setting) -> None:
        hiding = item.hiding
        key = f"{hiding.guid}/placeholder"
        shapes = [
            f"#{shape.number}" if self._claim(shape) else step.add(patch.entity(shape.number))
            for shape in hiding.shapes
        ]
        if shapes:
            maps = listed(step.add(f"IFCREPRESENTATIONMAP({step.origin},{shape})") for shape in shapes)
            own = step.property_set(previous_run.TYPE, key, {"BodyOf": hiding.guid})
            name = label(f"Placeholder body of {hiding.name}")
            attributes = f"{name},$,$,({own}),{maps},$,'BRB placeholder',.USERDEFINED."
            step.rooted("IFCBUILDINGELEMENTPROXYTYPE", key, attributes)
        line = step.add(f"IFCPOLYLINE({listed(map(step.point, hiding.axis))})")
        axis = step.add(f"IFCSHAPEREPRESENTATION({setting.axis},'Axis','{step.curve_type}',({line}))")
        self._show(item, [axis], patch, step)
        values = hiding.remembered | previous_run.joined_properties(self._joined.get(item.member.guid, ()))
        step.attach([item.reference], previous_run.PLACEHOLDER, key, values)

    def _claim(self, shared: Shared) -> bool:
        """Whether the caller may take over something that several elements may use. The others get copies."""
        if shared.number in self._claimed or any(user not in self._shapes for user in shared.users):
            return False
        self._claimed.add(shared.number)
        return True

    def _show(self, item: Original, shapes: list[str], patch: Patch, step: Step) -> None:
        product, placed = item.drawn
        if product and not item.hollow and self._claim(product):
            patch.change(product.number, _SHAPES, listed(shapes))
        else:
            patch.change(
                item.number, REPRESENTATION, step.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,{listed(shapes)})")
            )
        if not placed:
            patch.change(item.number, REPRESENTATION - 1, step.add(f"IFCLOCALPLACEMENT($,{step.origin})"))

    def _rebuilt(self, item: Original, step: Step, setting: Setting) -> str:
        member = item.member
        along = unit(minus(member.end, member.start))
        axes = Placement(member.start, cross(member.depth_axis, along), member.depth_axis)
        prism = _bar(member.section, math.dist(member.start, member.end))
        solid = Solids(step).extrusion(prism, inverse(placement_of(self._model, item.element)).place(axes))
        return step.add(f"IFCSHAPEREPRESENTATION({setting.body},'Body','SweptSolid',({solid}))")


def _bar(section: Section, length: float) -> Prism:
    """A section's plain outline about its centroid, with no root fillets."""
    d, b, web, flange = section.depth, section.width, section.web, section.flange
    if section.shape == "round":
        return Prism(circle(0, 0, d), length, cutouts=(circle(0, 0, d - 2 * web),) if 0 < web < d / 2 else ())
    top, bottom = shapely.box(0, d - flange, b, d), shapely.box(0, 0, b, flange)
    left, middle, right = (shapely.box(x, 0, x + web, d) for x in (0, (b - web) / 2, b - web))
    plates = {
        "I": (top, middle, bottom),
        "box": (top, left, right, bottom),
        "channel": (top, left, bottom),
        "tee": (top, middle),
        "angle": (left, bottom),
    }.get(section.shape, (shapely.box(0, 0, b, d),))
    outline = shapely.union_all(plates).simplify(0)
    centre = outline.centroid

    def ring(line: shapely.LinearRing) -> Ring:
        points = line.coords[:-1] if line.is_ccw else line.coords[:0:-1]
        return tuple((x - centre.x, y - centre.y, 0.0) for x, y in points)

    return Prism(ring(outline.exterior), length, cutouts=tuple(map(ring, outline.interiors)))
