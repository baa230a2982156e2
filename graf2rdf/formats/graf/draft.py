"""Rewrites a graph of the 2008 draft (namespace GrAF/0.99) as GrAF 1.0, in place."""

from itertools import count

from graf2rdf.formats.graf.dialects import DRAFT_NAMESPACES, NAMESPACE, TEI
from graf2rdf.support.files.xml import XmlElement, split_tag

_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
_G = f"{{{NAMESPACE}}}"


def upgrade(graph: XmlElement) -> None:
    for element in graph.iter():
        namespace, name = split_tag(element.tag)
        if namespace in DRAFT_NAMESPACES or namespace == TEI:
            element.tag = _G + name
    for link in graph.iter(_G + "link"):
        if "to" in link.attrib and "targets" not in link.attrib:
            link.set("targets", link.attrib.pop("to", ""))
    taken = {element.get(_XML_ID) for element in graph.iter()}
    fresh_ids = (id for number in count() if (id := f"draft-{number}") not in taken)
    for owner in list(graph):
        if owner.tag == _G + "as":  # Annex A: the annotations have their own `ref`
            annotations = _unwrap(owner) if _is_plain_set(owner) else []
            _insert_after(owner, annotations)
            if annotations:
                graph.remove(owner)
        elif owner.tag in (_G + "node", _G + "edge"):
            annotations = _take_annotations(owner)
            if annotations and owner.get(_XML_ID) is None:
                owner.set(_XML_ID, next(fresh_ids))
            for annotation in annotations:
                annotation.set("ref", annotation.get("ref", owner.get(_XML_ID, "")))
            _insert_after(owner, annotations)


def _is_plain_set(element: XmlElement) -> bool:
    """Any other `as` element is left where it is, and carried as unknown markup."""
    only_annotations = len(element) > 0 and all(child.tag == _G + "a" for child in element)
    return element.tag == _G + "as" and only_annotations and set(element.keys()) <= {"type"}


def _unwrap(annotation_set: XmlElement) -> list[XmlElement]:
    if (space := annotation_set.get("type")) is not None:
        for annotation in annotation_set:
            annotation.set("as", annotation.get("as", space))
    return list(annotation_set)


def _take_annotations(owner: XmlElement) -> list[XmlElement]:
    annotations = []
    for child in list(owner):
        if child.tag == _G + "a" or _is_plain_set(child):
            annotations += [child] if child.tag == _G + "a" else _unwrap(child)
            owner.remove(child)
    return annotations


def _insert_after(element: XmlElement, others: list[XmlElement]) -> None:
    for other in reversed(others):
        element.addnext(other)
