"""A BCF 2.1 file: one topic, with a viewpoint, for each thing that someone must look at."""

import math
import uuid
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, tostring

from brbdetail.frame.model import Point
from brbdetail.frame.vectors import cross
from brbdetail.project.text.cells import NOT_XML

FIELD_OF_VIEW = 60.0


@dataclass(frozen=True)
class Topic:
    key: str
    """The topic's GUID is made from it, so that a tracker knows the same trouble in a later run."""
    kind: str
    title: str
    description: str
    elements: tuple[str, ...]
    """GUIDs, selected in the viewpoint."""
    centre: Point | None
    """What the camera looks at, in mm and world coordinates. None for an element that has no geometry."""
    radius: float
    along: Point
    """A direction in the frame's plane."""
    hold: str = ""
    """The id of the hold that it raises, if any."""


def write_bcf(path: Path, topics: Sequence[Topic], model_name: str, project_guid: str, date: str) -> None:
    files = {"bcf.version": _tree("Version", {"DetailedVersion": "2.1"}, VersionId="2.1")}
    for topic in topics:
        guid = uuid.uuid5(uuid.NAMESPACE_OID, f"brbdetail {topic.key}")
        view = str(uuid.uuid5(guid, "viewpoint"))
        markup = Element("Markup")
        header = _tree("File", {"Filename": model_name}, IfcProject=project_guid, isExternal="true")
        SubElement(markup, "Header").append(header)
        fields = {
            "Title": topic.title,
            "CreationDate": date,
            "CreationAuthor": "brbdetail",
            "Description": topic.description,
        }
        markup.append(_tree("Topic", fields, Guid=str(guid), TopicType=topic.kind, TopicStatus="Open"))
        markup.append(_tree("Viewpoints", {"Viewpoint": "viewpoint.bcfv"}, Guid=view))
        files[f"{guid}/markup.bcf"] = markup
        files[f"{guid}/viewpoint.bcfv"] = _viewpoint(topic, view)
    with zipfile.ZipFile(path, "w") as archive:
        for name, root in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.external_attr = 3, 0o644 << 16
            archive.writestr(entry, tostring(root, "utf-8", xml_declaration=True), zipfile.ZIP_DEFLATED)


def _viewpoint(topic: Topic, guid: str) -> Element:
    root = Element("VisualizationInfo", Guid=guid)
    components = SubElement(root, "Components")
    selection = SubElement(components, "Selection")
    for element in topic.elements:
        SubElement(selection, "Component", IfcGuid=element)
    SubElement(components, "Visibility", DefaultVisibility="true")
    if topic.centre is None:
        return root
    # From a little above and to one side of the frame's normal, in metres.
    bearing, dip = math.atan2(topic.along[1], topic.along[0]) + math.radians(65), math.radians(15)
    forward = (math.cos(bearing) * math.cos(dip), math.sin(bearing) * math.cos(dip), -math.sin(dip))
    up = cross((math.sin(bearing), -math.cos(bearing), 0.0), forward)
    distance = 1.2 * topic.radius / math.sin(math.radians(FIELD_OF_VIEW / 2))
    eye = [(centre - distance * part) / 1000 for centre, part in zip(topic.centre, forward, strict=True)]
    camera = SubElement(root, "PerspectiveCamera")
    for name, vector in (("CameraViewPoint", eye), ("CameraDirection", forward), ("CameraUpVector", up)):
        camera.append(_tree(name, {axis: f"{part:.6f}" for axis, part in zip("XYZ", vector, strict=True)}))
    SubElement(camera, "FieldOfView").text = str(FIELD_OF_VIEW)
    return root


def _tree(tag: str, children: dict[str, str], **attributes: str) -> Element:
    element = Element(tag, attributes)
    for name, words in children.items():
        SubElement(element, name).text = NOT_XML.sub("\ufffd", words)
    return element
