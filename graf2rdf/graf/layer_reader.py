"""Reads one annotation document. References stay ids until the whole document is read."""

from collections import Counter
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import Any

from lxml import etree

from graf2rdf.diagnostics import Log
from graf2rdf.files.xml import XmlElement, line_finder, parse_xml, read_xml, split_tag
from graf2rdf.files.xml_text import attribute_name
from graf2rdf.graf import draft
from graf2rdf.graf.dialects import AS_STRING, AS_TEXT, DRAFT_NAMESPACES
from graf2rdf.graf.items import item_from
from graf2rdf.graf.spelling import BLANKS, SpellingReader, has_mixed_content
from graf2rdf.graf.upgrade import respell_layer
from graf2rdf.model.element import TEXT, Element, split_list
from graf2rdf.model.graph import Annotation, Edge, Item, Layer, Markup, Node, Region

_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"


def read_layer(file: Path, layer: Layer, log: Log) -> None:
    """Fill a layer that has only its names so far."""
    data = read_xml(file, layer.path)
    # Without layout the parse is a third faster. That is safe if the file has no text at all.
    graph = parse_xml(data, layer.path, keep_blanks=False)
    if has_text := bool(b"f>" in data or _text_in(graph)):
        graph = parse_xml(data, layer.path)
    del data
    note_doctype(graph, layer.path, log)
    is_draft = split_tag(graph.tag)[0] in DRAFT_NAMESPACES
    if is_draft:
        log.add("draft-upgraded", "this is the 0.99 draft of GrAF", layer.path)
        draft.upgrade(graph)
    mixed = has_text and has_mixed_content(graph)
    _read_graph(graph, layer, has_text, mixed)
    if is_draft:
        respell_layer(layer, "anc", log)
    elif not mixed:
        line, header = (
            line_finder(file, layer.path),
            layer.header_position if layer.header else None,
        )
        layer.line_of = lambda at: line(at + (header is not None and at >= header))


def note_doctype(root: XmlElement, path: str, log: Log) -> None:
    if root.getroottree().docinfo.doctype:  # type: ignore[attr-defined]
        log.add("doctype-dropped", "the file has a DOCTYPE declaration", path)


def _text_in(xml: XmlElement) -> str:
    return etree.tostring(xml, method="text", encoding="unicode", with_tail=False)


def _read_graph(graph: XmlElement, layer: Layer, has_text: bool, mixed: bool) -> None:
    namespace = split_tag(graph.tag)[0]
    prefix = f"{{{namespace}}}" if namespace else ""
    reader = SpellingReader(namespace, layer.path)
    reader.usual["f/@value"] = form = _usual_value_form(graph)
    # The shortcuts do not tell the reader what they saw, so it must know that beforehand.
    reader.usual |= (
        {"fs": "fs", "f": "f"} if next(graph.iter(prefix + "fs"), None) is not None else {}
    )
    shortcuts = _shortcuts(prefix, form)
    layer.attributes = {attribute_name(str(key)): str(value) for key, value in graph.items()}
    items = layer.items
    if mixed and graph.text:
        items.append(Markup(None, Element(TEXT, text=graph.text)))
    for xml in graph:
        shortcut = shortcuts.get(xml.tag)
        if shortcut and not (has_text and _text_in(xml).strip(BLANKS)) and (item := shortcut(xml)):
            items.append(item)
        elif (element := reader.element(xml, "graph")).name == "graphHeader" and not layer.header:
            layer.header, layer.header_position = element, len(items)
        else:
            items.append(item_from(element))
        if mixed and xml.tail:
            items.append(Markup(None, Element(TEXT, text=xml.tail)))
    layer.spelling = reader.spelling


def _usual_value_form(graph: XmlElement) -> str:
    """How most of the first features write their value, so that few need a note of their own."""
    forms = Counter(
        "value" if "value" in f.attrib else AS_STRING if len(f) else AS_TEXT
        for f in islice(graph.iter("{*}f"), 200)
        if "value" in f.attrib or f.find("{*}string") is not None or (f.text and not len(f))
    )
    return max(forms, key=forms.__getitem__, default="value")


def _shortcuts(prefix: str, value_form: str) -> dict[str, Callable[[Any], Item | None]]:
    """Readers for the plain forms that nearly all elements have. Each gives None for any other.

    They give what `item_from` would, several times faster.
    """
    link_tag, fs_tag, f_tag = prefix + "link", prefix + "fs", prefix + "f"
    strings: dict[Any, Any] = {}
    shared = strings.setdefault  # one string for each label, name and value, not one for each use

    def region(xml: Any) -> Item | None:
        match xml.items():
            case [(key, id), ("anchors", anchors)] | [("anchors", anchors), (key, id)]:
                if key == _XML_ID and not len(xml):
                    return Region(id, None, anchors)
        return None

    def node(xml: Any) -> Item | None:
        match xml.items(), len(xml):
            case [(key, id)], 0 if key == _XML_ID:
                return Node(id, None, [])
            case [(key, id)], 1 if key == _XML_ID and (link := xml[0]).tag == link_tag:
                match link.items():
                    case [("targets", targets)] if not len(link) and (ids := split_list(targets)):
                        return Node(id, None, ids)  # type: ignore[arg-type]
        return None

    def edge(xml: Any) -> Item | None:
        take = (attributes := dict(xml.items())).pop
        found = Edge(take(_XML_ID, None), None, take("from", None), take("to", None))
        return None if attributes or len(xml) else found

    def annotation(xml: Any) -> Item | None:
        features: dict[str, str] = {}
        if size := len(xml):
            fs = xml[0]
            if size > 1 or fs.tag != fs_tag or fs.keys() or value_form != "value":
                return None
            for f in fs[:]:
                match f.items():
                    case [("name", name), ("value", value)] | [("value", value), ("name", name)]:
                        if name in features or f.tag != f_tag or len(f):
                            return None
                        features[shared(name, name)] = shared(value, value)
                    case _:
                        return None
            if not features:
                return None
        take = (attributes := dict(xml.items())).pop
        id, label, ref, space = (
            take(_XML_ID, None),
            take("label", None),
            take("ref", None),
            take("as", None),
        )
        if attributes:
            return None
        return Annotation(id, None, shared(label, label), ref, shared(space, space), features)

    readers = {"region": region, "node": node, "edge": edge, "a": annotation}
    return {prefix + name: reader for name, reader in readers.items()}
