"""Reads one annotation document. References stay ids until the whole document is read."""

from collections import Counter
from itertools import islice
from pathlib import Path

from graf2rdf.formats.graf import draft
from graf2rdf.formats.graf.dialects import AS_STRING, AS_TEXT, DRAFT_NAMESPACES
from graf2rdf.formats.graf.items import item_from
from graf2rdf.formats.graf.mixed_lines import lines_in_mixed
from graf2rdf.formats.graf.plain_reader import read_plain_items, split_off_items
from graf2rdf.formats.graf.spelling import SpellingReader, has_mixed_content
from graf2rdf.formats.graf.upgrade import respell_layer
from graf2rdf.model.element import TEXT, Element
from graf2rdf.model.graph import Item, Layer, Markup
from graf2rdf.support.diagnostics import Graf2RdfError, Log
from graf2rdf.support.files.xml import XmlElement, line_finder, parse_xml, read_xml, split_tag
from graf2rdf.support.files.xml_text import attribute_name


def read_layer(file: Path, layer: Layer, log: Log) -> None:
    """Fill a layer that has only its names so far."""
    data = read_xml(file, layer.path)
    if read_if_plain(data, layer) or read_in_general(data, layer, log):
        line, header = (
            line_finder(file, layer.path),
            layer.header_position if layer.header else None,
        )
        layer.line_of = lambda at: line(at + (header is not None and at >= header))


def read_if_plain(data: bytes, layer: Layer) -> bool:
    try:
        if (parts := split_off_items(data.decode())) is None:
            return False
        graph = parse_xml(parts[0].encode(), layer.path)
    except (UnicodeDecodeError, Graf2RdfError):  # the general reader will say what is wrong
        return False
    is_usual = not (graph.prefix or _doctype(graph))
    if not is_usual or _is_draft(graph) or has_mixed_content(graph):
        return False
    if (found := read_plain_items(parts[1])) is None:
        return False
    items, value_form = found
    layer.items = _read_graph(graph, layer, value_form) + items
    return layer.spelling.keys().isdisjoint({"fs", "f"})


def read_in_general(data: bytes, layer: Layer, log: Log) -> bool:
    """Returns whether the items are still the children of the root, one for one."""
    graph = parse_xml(data, layer.path)
    note_doctype(graph, layer.path, log)
    if is_draft := _is_draft(graph):
        log.add("draft-upgraded", "this is the 0.99 draft of GrAF", layer.path)
        draft.upgrade(graph)
    layer.items = _read_graph(graph, layer, _usual_value_form(graph))
    if is_draft:
        respell_layer(layer, "anc", log)
    elif has_mixed_content(graph):
        lines = lines_in_mixed(graph)
        if layer.header:
            del lines[layer.header_position]
        layer.line_of = lines.__getitem__
    return not (is_draft or has_mixed_content(graph))


def _is_draft(graph: XmlElement) -> bool:
    return split_tag(graph.tag)[0] in DRAFT_NAMESPACES


def _doctype(root: XmlElement) -> str:
    return root.getroottree().docinfo.doctype


def note_doctype(root: XmlElement, path: str, log: Log) -> None:
    if _doctype(root):
        log.add("doctype-dropped", "the file has a DOCTYPE declaration", path)


def _read_graph(graph: XmlElement, layer: Layer, value_form: str) -> list[Item]:
    reader = SpellingReader(split_tag(graph.tag)[0], layer.path)
    reader.usual["f/@value"] = value_form
    layer.attributes = {attribute_name(str(key)): str(value) for key, value in graph.items()}
    layer.header, mixed = None, has_mixed_content(graph)
    items: list[Item] = (
        [Markup(None, Element(TEXT, text=graph.text))] if mixed and graph.text else []
    )
    for xml in graph:
        element = reader.element(xml, "graph")
        if element.name == "graphHeader" and not layer.header:
            layer.header, layer.header_position = element, len(items)
        else:
            items.append(item_from(element))
        if mixed and xml.tail:
            items.append(Markup(None, Element(TEXT, text=xml.tail)))
    layer.spelling = reader.spelling
    return items


def _usual_value_form(graph: XmlElement) -> str:
    """How most of the first features write their value, so that few need a note of their own."""
    forms = Counter(
        "value" if "value" in f.attrib else AS_STRING if len(f) else AS_TEXT
        for f in islice(graph.iter("{*}f"), 200)
        if f.find("{*}string") is not None or not (len(f) or "fVal" in f.attrib)
    )
    return max(forms, key=forms.__getitem__, default="value")
