"""Assemblies and their parts as IFC elements. Identical parts share a type, its solids and its properties."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from brbdetail.exports.held_items import ON_HOLD
from brbdetail.ifc.common.caches import method_cache
from brbdetail.ifc.common.previous_run import NAME_SUFFIX, PART, RESULT, TYPE
from brbdetail.ifc.step.entities import Measure, Step, label, listed
from brbdetail.ifc.write import property_sets
from brbdetail.ifc.write.solids import Solids
from brbdetail.ifc.write.weld_shapes import WeldShape, weld_shape
from brbdetail.parts.model import Assembly, Instance, Part, Piece, Placement, Weld
from brbdetail.project.settings import Units

FAILED = "FAILS - NOT FOR CONSTRUCTION"
WELD_METAL = "Weld metal"
_IN_PLACE = Placement()

COLOURS = {
    "fail": (0.9, 0.05, 0.05),
    "core": (0.95, 0.7, 0.15),
    "casing": (0.2, 0.42, 0.7),
    "mortar": (0.78, 0.76, 0.7),
    "gusset": (0.25, 0.62, 0.4),
    "plate": (0.55, 0.78, 0.5),
    "fastener": (0.3, 0.3, 0.33),
    "weld": (0.55, 0.3, 0.6),
}
_COLOUR_OF_ROLE = {
    **dict.fromkeys(("core plate", "rib", "lug", "filler", "shim"), "core"),
    **dict.fromkeys(("casing", "cap plate"), "casing"),
    **dict.fromkeys(("bolt", "pin", "pin cap", "anchor rod", "plate washer"), "fastener"),
    "mortar": "mortar",
    "gusset": "gusset",
    "weld": "weld",
}
_PLATE_TYPES = {
    "gusset": "GUSSET_PLATE",
    "base plate": "BASE_PLATE",
    "flange plate": "FLANGE_PLATE",
    **dict.fromkeys(("splice plate", "tie plate", "lug"), "SPLICE_PLATE"),
    **dict.fromkeys(("beam doubler", "column doubler", "web plate"), "WEB_PLATE"),
    **dict.fromkeys(("continuity plate", "diaphragm", "chair gusset"), "STIFFENER_PLATE"),
    **{f"{place} stiffener": "STIFFENER_PLATE" for place in ("edge", "central", "beam", "column", "base")},
}
"""Only IFC4X3 has these."""
_ASSEMBLY_TYPES = {
    "brace": "Buckling-restrained brace",
    "connection": "BRB connection",
    "joint": "BRB beam joint",
    "base": "BRB column base",
}
_QUANTITY_SETS = {"IFCPLATE": "Qto_PlateBaseQuantities", "IFCMEMBER": "Qto_MemberBaseQuantities"}


def assembly_key(instance: Instance) -> str:
    return f"{instance.id}/{instance.assembly.kind}"


def part_key(instance: Instance, item: Piece | Weld) -> str:
    return assembly_key(instance) + _key_ending(item)


def _key_ending(item: Piece | Weld) -> str:
    return f"/weld {item.key}" if isinstance(item, Weld) else f"/{item.key}"


def element_keys(instance: Instance) -> Iterator[str]:
    """What the GUID of each element of an instance is made from."""
    yield assembly_key(instance)
    yield from (part_key(instance, piece) for piece in instance.assembly.pieces)
    yield from (part_key(instance, weld) for weld in instance.assembly.welds)


@dataclass(frozen=True)
class Home:
    """The spatial element that holds an assembly."""

    reference: str
    guid: str
    placement: str
    from_world: Placement


@dataclass(frozen=True)
class _Class:
    """An IFC class, with the attributes that follow Tag on an element and ElementType on its type."""

    name: str
    element: str
    type: str


@dataclass
class _Type:
    key: str
    reference: str
    head: str
    """An occurrence's Name, Description and ObjectType."""
    tail: str
    """Its attributes from Tag on."""
    ifc_class: str
    body: str
    """The shape representation that each occurrence repeats."""
    quantities: str
    material: str
    occurrences: list[str] = field(default_factory=list)


class _Slot(NamedTuple):
    """One element of an assembly, ready to repeat for every instance."""

    key_ending: str
    type: _Type
    axes: str
    described: list[str]


@dataclass(frozen=True)
class _Layout:
    slots: list[_Slot]
    key: str
    quantities: str
    described: list[str]


class Elements:
    """`add` each instance, then `finish`."""

    def __init__(self, step: Step, context: str, units: Units) -> None:
        self._step = step
        self._context = context
        self._units = units
        self._solids, self._style = Solids(step), method_cache(self._new_style)
        self._weld_class = _Class("IFCFASTENER", step.since_ifc4("$"), step.since_ifc4(".WELD."))
        self._types: dict[str, _Type] = {}
        self._layouts: dict[tuple[str, bool], _Layout] = {}
        self._sets: list[tuple[str, str, list[str]]] = []
        self._uses: dict[str, list[str]] = {}
        self._homes: dict[Home, list[str]] = defaultdict(list)

    def add(self, instance: Instance, name: str, home: Home, result: property_sets.Values) -> str:
        """Returns the assembly."""
        step, assembly, key = self._step, instance.assembly, assembly_key(instance)
        layout = self._layout(assembly, instance.passes)
        axes = step.axes(home.from_world.place(instance.placement))
        parent = step.add(f"IFCLOCALPLACEMENT({home.placement},{axes})")
        kind = _ASSEMBLY_TYPES[assembly.kind]
        reason = str(result.get("Hold", "") if instance.passes else result["Reason"])
        name = f"{ON_HOLD}: {name}" if instance.passes and "Hold" in result else name
        whole = step.rooted(
            "IFCELEMENTASSEMBLY",
            key,
            f"{element_name(name, instance.passes)},{label(reason)},'{kind}',{parent},$,"
            f"{label(assembly.mark)},"
            ".FACTORY.,.USERDEFINED.",
        )
        parts: list[str] = []
        for key_ending, shared, local, described in layout.slots:
            shape = step.placed_shape(f"IFCLOCALPLACEMENT({parent},{local})", shared.body)
            element = step.rooted(shared.ifc_class, key + key_ending, f"{shared.head},{shape},{shared.tail}")
            parts.append(element)
            shared.occurrences.append(element)
            described.append(element)
        step.rooted("IFCRELAGGREGATES", f"{key}/parts", f"$,$,{whole},{listed(parts)}")
        step.attach([whole], RESULT, key, result)
        layout.described.append(whole)
        self._homes[home].append(whole)
        return whole

    def finish(self) -> None:
        """Writes the relationships that many elements share."""
        step = self._step
        materials: dict[str, list[str]] = defaultdict(list)
        for shared in self._types.values():
            objects = listed(shared.occurrences)
            step.rooted("IFCRELDEFINESBYTYPE", f"{shared.key}/types", f"$,$,{objects},{shared.reference}")
            step.describe(shared.occurrences, shared.quantities, f"{shared.key}/quantities")
            materials[shared.material] += [shared.reference, *shared.occurrences]
        for layout in self._layouts.values():
            step.describe(layout.described, layout.quantities, f"{layout.key}/quantities")
        for key, pset, described in self._sets:
            step.describe(described, pset, key)
        for name, made in materials.items():
            category = "$,'concrete'" if name.lower().startswith("mortar") else "$,'steel'"
            material = step.add(f"IFCMATERIAL({label(name or 'Steel')}{step.since_ifc4(category)})")
            step.rooted("IFCRELASSOCIATESMATERIAL", f"material {name}", f"$,$,{listed(made)},{material}")
        for home, held in self._homes.items():
            attributes = f"$,$,{listed(held)},{home.reference}"
            step.rooted("IFCRELCONTAINEDINSPATIALSTRUCTURE", f"{home.guid}/holds", attributes)

    def _layout(self, assembly: Assembly, passes: bool) -> _Layout:
        if (assembly.mark, passes) not in self._layouts:
            key = f"{assembly.kind} {assembly.mark} {property_sets.status(passes)}"
            slots = [self._piece(piece, passes, piece.key in assembly.protected) for piece in assembly.pieces]
            unseen = []
            for number, weld in enumerate(assembly.welds, 1):
                if shape := weld_shape(weld):
                    slots.append(self._weld(weld, shape, f"{assembly.mark}-W{number}", passes))
                else:
                    unseen.append(weld)
            values = property_sets.assembly_values(assembly, passes, unseen, self._units)
            quantities = self._step.quantities(
                "BRB_Quantities", key, property_sets.assembly_quantities(assembly)
            )
            self._layouts[assembly.mark, passes] = _Layout(slots, key, quantities, self._set(key, values))
        return self._layouts[assembly.mark, passes]

    def _set(self, key: str, values: property_sets.Values) -> list[str]:
        """Writes one BRB_Part. Returns the list of the elements that it describes."""
        described: list[str] = []
        self._sets.append((key, self._step.property_set(PART, key, values), described))
        return described

    def _piece(self, piece: Piece, passes: bool, protected: bool) -> _Slot:
        part = piece.part
        key = f"part {part.mark} {property_sets.status(passes)}"
        if key not in self._types:
            solids = [self._solids.extrusion(prism, _IN_PLACE) for prism in part.prisms]
            words = (part.mark, part.role, part.description, part.material)
            quantities = property_sets.part_quantities(part)
            self._types[key] = self._new_type(key, words, self._class(part), passes, solids, quantities)
        if (use := f"{key} {piece.field} {protected}") not in self._uses:
            self._uses[use] = self._set(use, property_sets.part_values(part, passes, piece.field, protected))
        return _Slot(_key_ending(piece), self._types[key], self._step.axes(piece.placement), self._uses[use])

    def _weld(self, weld: Weld, shape: WeldShape, mark: str, passes: bool) -> _Slot:
        key = f"weld {mark} {property_sets.status(passes)}"
        words = (mark, "weld", f"{weld.joins}: {property_sets.weld_text(weld, self._units)}", WELD_METAL)
        solids = list(map(self._solids.bead, shape.runs))
        quantities = property_sets.weld_quantities(weld, sum(run.volume for run in shape.runs))
        self._types[key] = self._new_type(key, words, self._weld_class, passes, solids, quantities)
        described = self._set(key, property_sets.weld_values(weld, mark, passes))
        return _Slot(_key_ending(weld), self._types[key], self._step.axes(shape.placement), described)

    def _class(self, part: Part) -> _Class:
        """An occurrence leaves its PredefinedType to its type."""
        step, blank = self._step, self._step.since_ifc4("$")
        if part.role in ("bolt", "pin", "anchor rod"):
            kind = {"bolt": ".BOLT.", "anchor rod": ".ANCHORBOLT."}.get(part.role, ".USERDEFINED.")
            return _Class("IFCMECHANICALFASTENER", f",$,${blank}", step.since_ifc4(f"{kind},$,$"))
        if part.form != "plate":
            return _Class("IFCMEMBER", blank, ",.USERDEFINED.")
        kind = _PLATE_TYPES.get(part.role, "USERDEFINED") if step.schema == "IFC4X3" else "USERDEFINED"
        return _Class("IFCPLATE", blank, f",.{kind}.")

    def _new_type(
        self,
        key: str,
        words: tuple[str, str, str, str],
        ifc_class: _Class,
        passes: bool,
        solids: list[str],
        quantities: dict[str, Measure],
    ) -> _Type:
        step = self._step
        mark, role, description, material = words
        style = self._style(_COLOUR_OF_ROLE.get(role, "plate") if passes else "fail")
        for solid in solids:
            step.add(f"IFCSTYLEDITEM({solid},({style}),$)")
        shape = step.add(f"IFCSHAPEREPRESENTATION({self._context},'Body','SweptSolid',{listed(solids)})")
        source = step.add(f"IFCREPRESENTATIONMAP({step.origin},{shape})")
        in_place = step.shared(f"IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{step.point((0, 0, 0))},$,$)")
        named = f"{element_name(f'{role.capitalize()} {mark}', passes)},{label(description)}"
        own = step.property_set(TYPE, key, {"TypeMark": mark})
        reference = step.rooted(
            f"{ifc_class.name}TYPE",
            key,
            f"{named},$,({own}),({source}),{label(mark)},'{role}'{ifc_class.type}",
        )
        standard = "BaseQuantities" if step.legacy else _QUANTITY_SETS.get(ifc_class.name, "BaseQuantities")
        item = step.add(f"IFCMAPPEDITEM({source},{in_place})")
        return _Type(
            key,
            reference,
            head=f"{named},'{role}'",
            tail=label(mark) + ifc_class.element,
            ifc_class=ifc_class.name,
            body=f"IFCSHAPEREPRESENTATION({self._context},'Body','MappedRepresentation',({item}))",
            quantities=step.quantities(standard, key, quantities),
            material=material,
        )

    def _new_style(self, name: str) -> str:
        step = self._step
        colour = step.shared(f"IFCCOLOURRGB($,{','.join(map(str, COLOURS[name]))})")
        shading = step.shared(f"IFCSURFACESTYLERENDERING({colour},0.,$,$,$,$,$,$,.NOTDEFINED.)")
        style = step.shared(f"IFCSURFACESTYLE('BRB {name}',.BOTH.,({shading}))")
        return step.shared(f"IFCPRESENTATIONSTYLEASSIGNMENT(({style}))") if step.legacy else style


def element_name(name: str, passes: bool) -> str:
    return label(name + NAME_SUFFIX if passes else f"{FAILED}: {name}{NAME_SUFFIX}")
