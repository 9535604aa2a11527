"""What our elements need from the model: units, contexts, an owner and a storey to stand in."""

from datetime import UTC, datetime
from functools import cached_property, partial
from typing import Any

from brbdetail.errors import InputError
from brbdetail.frame.model import Point
from brbdetail.ifc.common.caches import method_cache
from brbdetail.ifc.common.limits import MAX_NESTING
from brbdetail.ifc.common.placements import Transform
from brbdetail.ifc.common.units_and_entities import MALFORMED, Entity, entities, unit_factor
from brbdetail.ifc.read.element_properties import text
from brbdetail.ifc.read.model import Model
from brbdetail.ifc.step.entities import Step, Unit, derived_guid, listed
from brbdetail.ifc.step.patch import REPRESENTATION, Patch, reachable, references
from brbdetail.ifc.write.elements import Home
from brbdetail.parts.model import Placement
from brbdetail.version import __version__

_UNITS = {
    # measure: (unit type, our units in the SI unit without a prefix, the unit to use if the project has none)
    "IFCAREAMEASURE": ("AREAUNIT", 1e6, ("$,.SQUARE_METRE.", 1e6)),
    "IFCVOLUMEMEASURE": ("VOLUMEUNIT", 1e9, ("$,.CUBIC_METRE.", 1e9)),
    "IFCMASSMEASURE": ("MASSUNIT", 1e-3, (".KILO.,.GRAM.", 1.0)),
    "IFCFORCEMEASURE": ("FORCEUNIT", 1.0, ("$,.NEWTON.", 1.0)),
}
_MAKER = "IFCORGANIZATION($,'brbdetail',$,$,$)"


def reference(entity: Entity) -> str:
    return f"#{entity.id()}" if hasattr(entity, "id") else "$"


def element_with(model: Model, guid: str) -> Entity | None:
    try:
        return model.file.by_guid(guid)
    except RuntimeError:
        return None


def world_of(model: Model, product: Entity) -> Transform:
    try:
        return model.members.bodies.places.world(product.ObjectPlacement)
    except MALFORMED as error:
        raise InputError(
            f"{model.name}: the placement of {product.is_a()} {product.GlobalId} cannot be read. "
            "Export the model again."
        ) from error


def placement_of(model: Model, product: Entity) -> Placement:
    """In world coordinates."""
    world = world_of(model, product)
    return Placement(world.origin, world.x, world.y)


def inverse(placement: Placement) -> Placement:
    x, y, _ = zip(placement.x, placement.y, placement.z, strict=True)
    a, b, c = Placement(x=x, y=y).direction(placement.origin)
    return Placement((-a, -b, -c), x, y)


def model_date(file: Any) -> datetime:
    """The model's own time stamp dates our work too, so that the same input gives the same bytes."""
    try:
        date = datetime.fromisoformat(file.header.file_name.time_stamp)
    except MALFORMED:
        return datetime.fromtimestamp(0, UTC)
    return date if date.tzinfo else date.replace(tzinfo=UTC)


class Setting:
    def __init__(self, model: Model, patch: Patch, step: Step) -> None:
        self._model, self._patch, self._step = model, patch, step
        self._file = model.file
        self._project = self._file.by_type("IfcProject")[0]
        self._homes: dict[int, Home] = {}
        self.body = self.axis = "$"
        self._borrowed: tuple[int, ...] = ()
        self._state_units()

    def begin(self) -> None:
        """Call it first, if anything at all will be added."""
        # Contexts outlive our parts, so they come first: a second run then numbers its entities alike.
        self.body, self.axis = self._context("Body", "MODEL_VIEW"), self._context("Axis", "GRAPH_VIEW")
        self._step.history = self._history()
        used = references(f"{self.body},{self.axis},{self._model_context},{self._application}")
        self._borrowed = tuple(number for number in used if number <= self._patch.last_id)

    def home(self, container: Entity | None, middle: Point) -> Home:
        """`container`; failing that the storey below `middle`, the building or the site."""
        if container is None and self._storeys:
            below = [storey for height, storey in self._storeys if height <= middle[2]]
            container = below[-1] if below else self._storeys[0][1]
        if container is None:
            container = next(iter(self._file.by_type("IfcBuilding") or self._file.by_type("IfcSite")), None)
        if container is None:
            return self._new_building
        if container.id() not in self._homes:
            placement = reference(container.ObjectPlacement)
            from_world = inverse(placement_of(self._model, container))
            self._homes[container.id()] = Home(
                reference(container), container.GlobalId, placement, from_world
            )
        return self._homes[container.id()]

    def skeleton(self, first_id: int) -> list[str]:
        """What connections.ifc needs of the model: the project, its georeferencing, and the storeys in use.

        They keep their STEP ids; the relationships between them are numbered from `first_id`.
        """
        file, patch = self._file, self._patch
        places = {self._project.id(): self._project}
        made = []
        for number in self._homes:
            place = file.by_id(number)
            while place.id() not in places:
                places[place.id()] = place
                parent = _whole(place) or self._project
                made.append(("IFCRELAGGREGATES", place, f"{reference(parent)},({reference(place)})"))
                place = parent
        for place in places.values():
            for link in place.IsDefinedBy if self._step.legacy else ():
                pset = getattr(link, "RelatingPropertyDefinition", None)
                if pset and text(getattr(pset, "Name", None)).lower() in (
                    "epset_mapconversion",
                    "epset_projectedcrs",
                ):
                    made.append(
                        ("IFCRELDEFINESBYPROPERTIES", pset, f"({reference(place)}),{reference(pset)}")
                    )
        texts = {
            number: patch.with_attribute(number, REPRESENTATION, "$")
            for number, place in places.items()
            if place.is_a("IfcProduct")
        }
        for number, (kind, subject, attributes) in enumerate(made, first_id):
            guid = derived_guid(f"{subject.GlobalId}/{kind}")
            texts[number] = f"{kind}('{guid}',{self._step.history},$,$,{attributes})"
        starts = [*texts, self._project.id(), *self._borrowed]
        starts += [] if self._step.legacy else [link.id() for link in file.by_type("IfcCoordinateOperation")]

        def links(number: int) -> list[int]:
            if number not in texts:
                texts[number] = patch.entity(number)
            return [other for other in references(texts[number]) if other <= patch.last_id]

        return [f"#{number}={texts[number]};\n" for number in sorted(reachable(starts, links))]

    @cached_property
    def _storeys(self) -> list[tuple[float, Entity]]:
        found = []
        for storey in self._file.by_type("IfcBuildingStorey"):
            height = (
                placement_of(self._model, storey).origin[2] or (storey.Elevation or 0.0) * self._model.scale
            )
            found.append((height, storey))
        return sorted(found, key=lambda pair: pair[0])

    @cached_property
    def _new_building(self) -> Home:
        step, key = self._step, f"{self._project.GlobalId}/building"
        placement = step.add(f"IFCLOCALPLACEMENT($,{step.origin})")
        building = step.rooted("IFCBUILDING", key, f"'Building',$,$,{placement},$,$,.ELEMENT.,$,$,$")
        step.rooted("IFCRELAGGREGATES", f"{key}/in", f"$,$,{reference(self._project)},({building})")
        return Home(building, derived_guid(key), placement, Placement())

    @cached_property
    def _model_context(self) -> str:
        step = self._step
        contexts = self._file.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
        spatial = [context for context in contexts if context.CoordinateSpaceDimension == 3]
        if spatial:
            return reference(min(spatial, key=lambda context: text(context.ContextType).lower() != "model"))
        context = step.add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{step.origin},$)")
        others = map(reference, self._project.RepresentationContexts or ())
        self._patch.change(self._project.id(), 7, listed([*others, context]))
        return context

    def _context(self, name: str, view: str) -> str:
        for context in self._file.by_type("IfcGeometricRepresentationSubContext"):
            if context.ContextIdentifier == name and reference(context.ParentContext) == self._model_context:
                return reference(context)
        return self._step.add(
            f"IFCGEOMETRICREPRESENTATIONSUBCONTEXT('{name}','Model',*,*,*,*,{self._model_context},$,.{view}.,$)"
        )

    @cached_property
    def _application(self) -> str:
        """Its identifier must be unique in the file."""
        name = f"brbdetail {__version__}"
        for known in self._file.by_type("IfcApplication"):
            if known.ApplicationIdentifier == name and known.id() not in self._patch.gone:
                return reference(known)
        return self._step.add(
            f"IFCAPPLICATION({self._step.shared(_MAKER)},'{__version__}','brbdetail','{name}')"
        )

    def _history(self) -> str:
        step = self._step
        maker = step.shared(_MAKER)
        person = step.add("IFCPERSON($,'brbdetail',$,$,$,$,$,$)")
        user = step.add(f"IFCPERSONANDORGANIZATION({person},{maker},$)")
        date = min(max(int(model_date(self._file).timestamp()), 0), 2**31 - 1)
        return step.add(f"IFCOWNERHISTORY({user},{self._application},$,.ADDED.,{date},$,$,{date})")

    def _state_units(self) -> None:
        step = self._step
        shared = method_cache(step.shared)  # The step keeps its units, so they must not keep it.
        step.units["IFCLENGTHMEASURE"] = Unit(self._model.scale)
        step.units["IFCLINEARSTIFFNESSMEASURE"] = Unit(1e-3, method_cache(self._newtons_per_metre))
        for measure, (kind, per_si, (name, size)) in _UNITS.items():
            factor = unit_factor(self._file, kind)
            own = Unit(size, partial(shared, f"IFCSIUNIT(*,.{kind}.,{name})"))
            step.units[measure] = own if factor is None else Unit(factor * per_si)

    def _newtons_per_metre(self) -> str:
        step = self._step
        newton = step.shared("IFCSIUNIT(*,.FORCEUNIT.,$,.NEWTON.)")
        metre = step.shared("IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)")
        elements = [step.add(f"IFCDERIVEDUNITELEMENT({unit})") for unit in (f"{newton},1", f"{metre},-1")]
        name = ",$" if step.schema == "IFC4X3" else ""
        return step.add(f"IFCDERIVEDUNIT({listed(elements)},.LINEARSTIFFNESSUNIT.,${name})")


def _whole(part: Entity) -> Entity | None:
    wholes = tuple(link.RelatingObject for link in part.Decomposes)
    return next(iter(entities(wholes, "IfcObjectDefinition")), None)


def container_of(element: Entity) -> Entity | None:
    for _ in range(MAX_NESTING):
        if element is None:
            break
        for link in getattr(element, "ContainedInStructure", ()):
            if entities(link.RelatingStructure, "IfcProduct"):
                return link.RelatingStructure
        element = _whole(element)
    return None
