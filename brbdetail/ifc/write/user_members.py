"""The user's own members, as writing needs them."""

from functools import cached_property
from typing import NamedTuple

from brbdetail.errors import InputError
from brbdetail.frame.model import Member, Point
from brbdetail.ifc.common import previous_run
from brbdetail.ifc.common.caches import method_cache
from brbdetail.ifc.common.units_and_entities import Entity, entities
from brbdetail.ifc.read.element_properties import describe
from brbdetail.ifc.read.model import Model
from brbdetail.ifc.write.target_context import container_of, element_with, inverse, placement_of, world_of


class Shared(NamedTuple):
    """An entity that several elements may use, and those elements, by their STEP ids."""

    number: int
    users: list[int]


class Drawn(NamedTuple):
    """How an element is drawn now."""

    product: Shared | None
    """Its IfcProductDefinitionShape."""
    placed: bool


class Hiding(NamedTuple):
    """What it takes to put an element's body away."""

    guid: str
    name: str
    shapes: list[Shared]
    axis: list[Point]
    """Its ends, in its own axes."""
    remembered: dict[str, str]


class Original:
    """Each thing is read when first asked for."""

    def __init__(self, model: Model, number: int) -> None:
        self._model, self.number, self.reference = model, number, f"#{number}"
        self.element = model.file.by_id(number)
        self.physical: bool = self.element.is_a("IfcElement")

    @cached_property
    def container(self) -> Entity | None:
        return container_of(self.element)

    @cached_property
    def has_body(self) -> bool:
        return previous_run.has_body(self.element)

    @cached_property
    def shapes(self) -> list[Entity]:
        """Its own. None are left where a re-export has dropped them, or the axis has been redrawn."""
        model, element = self._model, self.element
        if self.has_body:
            return previous_run.shapes_of(element)
        was = model.memory.hidden(element, world_of(model, element).matrix)
        keeper = model.memory.bodies.get(element.GlobalId)
        sources = keeper.RepresentationMaps if keeper and (was is None or was.body_fits) else None
        kept = (source.MappedRepresentation for source in entities(sources, "IfcRepresentationMap"))
        return entities(tuple(kept), "IfcRepresentation")

    @cached_property
    def hollow(self) -> bool:
        """Whether its parts hold its body, so that any shape of its own is the axis that we gave it."""
        return not self.shapes and bool(self.element.IsDecomposedBy)

    @cached_property
    def measured(self) -> Member | None:
        return self._model.members.member(self.element)

    @property
    def member(self) -> Member:
        if self.measured is None:
            fault = self._model.members.faults[self.number]
            raise InputError(
                f"{self._model.name}: {describe(self.element)} cannot be given its body back, as {fault}. "
                "Correct or delete it, and export the model again."
            )
        return self.measured

    @cached_property
    def label(self) -> str:
        return previous_run.label_text(self.member)

    @cached_property
    def drawn(self) -> Drawn:
        product = self.element.Representation
        shared = Shared(product.id(), _users(product)) if product else None
        return Drawn(shared, self.element.ObjectPlacement is not None)

    @cached_property
    def hiding(self) -> Hiding:
        element, member = self.element, self.member
        shapes = [
            Shared(shape.id(), [user for owner in shape.OfProductRepresentation for user in _users(owner)])
            for shape in self.shapes
        ]
        local, guid = inverse(placement_of(self._model, element)), element.GlobalId
        remembered = previous_run.placeholder_properties(member, world_of(self._model, element))
        return Hiding(
            guid,
            element.Name or guid,
            shapes,
            [local.point(member.start), local.point(member.end)],
            remembered,
        )


def _users(product: Entity) -> list[int]:
    return [element.id() for element in product.ShapeOfProduct]


class Originals:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.by_id = method_cache(self._by_id)
        self.by_guid = method_cache(self._by_guid)

    def pieces(self, member: Member | None) -> list[Original]:
        """The physical elements that make up a member, if they can be measured."""
        found = map(self.by_guid, (member.guid, *member.also) if member else ())
        return [piece for piece in found if piece and piece.physical and piece.measured]

    def _by_id(self, number: int) -> Original:
        return Original(self.model, number)

    def _by_guid(self, guid: str) -> Original | None:
        element = element_with(self.model, guid)
        return self.by_id(element.id()) if element else None
