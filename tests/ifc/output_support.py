"""Independent ways to look at an IFC file that we wrote."""

import json
import re
import shutil
import subprocess
from collections import Counter
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element as elements
import ifcopenshell.util.unit as units
import ifcopenshell.validate
import numpy as np
import pytest

import brbdetail
from tests.support import ROOT


def run(model, folder, **options):
    """(results, the updated model's path)"""
    results = brbdetail.design(model, folder, only="ifc", **options)
    (path,) = (path for path in folder.glob("*.ifc") if path.name != "connections.ifc")
    return results, path


def project_file(folder, text):
    path = folder / "project.toml"
    path.write_text(text, encoding="utf-8")
    return path


def extent(mesh):
    return np.array([mesh[0].min(axis=0), mesh[0].max(axis=0)])


def pset(element, name):
    return elements.get_pset(element, name, should_inherit=False) or {}


def ours(file, kind="IfcElement"):
    return [element for element in file.by_type(kind) if pset(element, "BRB_Part")]


def parts(file):
    """Our elements that have a body."""
    return [
        element for element in ours(file) if element.Representation and not element.is_a("IfcOpeningElement")
    ]


def guids(file):
    return Counter(entity.GlobalId for entity in file.by_type("IfcRoot"))


def schema_errors(file, rules=True):
    """By entity and message, with the STEP ids that a message quotes taken out."""
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log, express_rules=rules)
    found = Counter()
    for entry in log.statements:
        instance = entry.get("instance")
        kind = instance.is_a() if hasattr(instance, "is_a") else ""
        found[
            kind, str(entry.get("attribute")), re.sub(r"#\d+.*", "#", str(entry["message"]), flags=re.S)
        ] += 1
    return found


def ids_failures(file):
    import ifctester.ids

    specifications = ifctester.ids.open(ROOT / "samples" / "brbdetail.ids")
    units.cache_units(file)
    specifications.validate(file)
    return [spec.name for spec in specifications.specifications if not spec.status]


def stated_volume(element):
    """In m³."""
    (quantities,) = (link.RelatingPropertyDefinition for link in element.IsDefinedBy if _is_quantities(link))
    (volume,) = (quantity for quantity in quantities.Quantities if quantity.Name == "NetVolume")
    return volume.VolumeValue * (1 if volume.Unit else units.calculate_unit_scale(element.file, "VOLUMEUNIT"))


def _is_quantities(link):
    return link.is_a("IfcRelDefinesByProperties") and link.RelatingPropertyDefinition.is_a(
        "IfcElementQuantity"
    )


def web_ifc_volumes(path, chosen):
    """Not of every element, as web-ifc can take many seconds to drill one beam that lies askew."""
    if not shutil.which("node") or not (ROOT / "node_modules" / "web-ifc").is_dir():
        pytest.skip("needs node, and `npm install` in the repository's root")
    command = ["node", str(Path(__file__).with_name("web_ifc_volumes.js")), str(path)]
    numbers = json.dumps([element.id() for element in chosen])
    output = subprocess.run(command, input=numbers, capture_output=True, check=True, encoding="utf-8").stdout
    return json.loads(output.splitlines()[-1])


def meshes(file, chosen=None):
    """By GUID: world points in mm, and triangles, from IfcOpenShell's kernel."""
    settings = ifcopenshell.geom.settings()
    iterator = ifcopenshell.geom.iterator(settings, file, include=chosen or file.by_type("IfcElement"))
    found = {}
    for shape in iterator:
        matrix = np.reshape(shape.transformation.matrix, (4, 4))
        points = np.reshape(shape.geometry.verts, (-1, 3)) @ matrix[:3, :3] + matrix[3, :3]
        if shape.type != "IfcOpeningElement":
            found[shape.guid] = (points * 1000, np.reshape(shape.geometry.faces, (-1, 3)))
    return found


def re_export(source, target):
    """What a lossy program makes of a file: new numbers, meshes in world coordinates, and no types,
    openings, assemblies' links or other relationships. GUIDs, names and properties survive."""
    old = ifcopenshell.open(source)
    new = ifcopenshell.file(schema=old.schema_identifier)
    project = new.add(old.by_type("IfcProject")[0])
    context = next(item for item in project.RepresentationContexts if item.CoordinateSpaceDimension == 3)
    scale = units.calculate_unit_scale(old) * 1000
    shapes = meshes(old)

    def rooted(kind, **attributes):
        return new.create_entity(kind, ifcopenshell.guid.new(), project.OwnerHistory, **attributes)

    for kind in ("IfcSpatialStructureElement", "IfcGrid"):
        for place in old.by_type(kind):
            new.add(place)
    for link in old.by_type("IfcRelAggregates"):
        if not link.RelatingObject.is_a("IfcElement"):
            new.add(link)
    for element in reversed(old.by_type("IfcElement")):
        if element.is_a("IfcOpeningElement"):
            continue
        origin = new.createIfcAxis2Placement3D(new.createIfcCartesianPoint((0.0, 0.0, 0.0)))
        copy = new.create_entity(element.is_a(), element.GlobalId, project.OwnerHistory, element.Name)
        copy.ObjectPlacement = new.createIfcLocalPlacement(None, origin)
        if element.is_a("IfcElementAssembly"):
            copy.PredefinedType = "NOTDEFINED"
        if element.GlobalId in shapes:
            points, faces = shapes[element.GlobalId]
            copy.Representation = _meshed(new, context, (points / scale).tolist(), faces.tolist())
        for link in element.IsDefinedBy:
            if link.is_a("IfcRelDefinesByProperties") and not _is_quantities(link):
                definition = link.RelatingPropertyDefinition
                properties = [new.add(item) for item in definition.HasProperties]
                own = rooted("IfcPropertySet", Name=definition.Name, HasProperties=properties)
                rooted("IfcRelDefinesByProperties", RelatedObjects=[copy], RelatingPropertyDefinition=own)
    new.write(target)
    return target


def add_block(file, kind, name, low, high):
    """A box-shaped element, by its corners in the file's units."""
    element = file.create_entity(
        kind, ifcopenshell.guid.new(), file.by_type("IfcProject")[0].OwnerHistory, name
    )
    x, y, z = map(float, np.subtract(high, low))
    origin = file.createIfcAxis2Placement3D(file.createIfcCartesianPoint([float(part) for part in low]))
    centre = file.createIfcAxis2Placement2D(file.createIfcCartesianPoint((x / 2, y / 2)))
    solid = file.createIfcExtrudedAreaSolid(
        file.createIfcRectangleProfileDef("AREA", None, centre, x, y),
        file.createIfcAxis2Placement3D(file.createIfcCartesianPoint((0.0, 0.0, 0.0))),
        file.createIfcDirection((0.0, 0.0, 1.0)),
        z,
    )
    context = file.by_type("IfcGeometricRepresentationContext")[0]
    shape = file.createIfcShapeRepresentation(context, "Body", "SweptSolid", [solid])
    element.ObjectPlacement = file.createIfcLocalPlacement(None, origin)
    element.Representation = file.createIfcProductDefinitionShape(None, None, [shape])
    return element


def _meshed(file, context, points, faces):
    if file.schema == "IFC2X3":
        corners = [file.createIfcCartesianPoint(point) for point in points]
        loops = (file.createIfcPolyLoop([corners[index] for index in face]) for face in faces)
        shell = file.createIfcClosedShell(
            [file.createIfcFace([file.createIfcFaceOuterBound(loop, True)]) for loop in loops]
        )
        kind, item = "Brep", file.createIfcFacetedBrep(shell)
    else:
        table, indices = file.createIfcCartesianPointList3D(points), (np.array(faces) + 1).tolist()
        kind, item = "Tessellation", file.createIfcTriangulatedFaceSet(Coordinates=table, CoordIndex=indices)
    shape = file.createIfcShapeRepresentation(context, "Body", kind, [item])
    return file.createIfcProductDefinitionShape(None, None, [shape])
