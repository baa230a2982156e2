"""Writes a document or a resource header as GrAF files, in the dialect that it came in."""

from collections.abc import Iterator

from graf2rdf.diagnostics import Log
from graf2rdf.files.xml_text import DECLARATION, encoded, escaped, serialize, start_tag
from graf2rdf.graf.dialects import NAMESPACE, XMLNS
from graf2rdf.graf.items import element_from, id_list
from graf2rdf.graf.primary_text import encode_text
from graf2rdf.graf.references import check_references_survive
from graf2rdf.graf.spelling import spelt
from graf2rdf.model.document import Document, Unit
from graf2rdf.model.element import TEXT, Element
from graf2rdf.model.graph import Annotation, Edge, Item, Layer, Node, Region, id_of
from graf2rdf.model.offsets import Ruler, written_anchors


def graf_files(unit: Unit, log: Log) -> Iterator[tuple[str, bytes]]:
    """The path and content of each of its files."""
    if unit.header and unit.path:
        namespace = unit.spelling.get(XMLNS, NAMESPACE)
        xml = serialize(spelt(unit.header, unit.spelling), namespace, "", "")
        yield unit.path, encoded(f"{DECLARATION}{xml}\n", unit.path)
    if isinstance(unit, Document):
        check_references_survive(unit, log)
        for text in unit.texts:
            yield text.path, encode_text(text)
        ruler = Ruler.of(unit)
        for layer in unit.layers:
            yield layer.path, encoded(_layer_xml(layer, ruler), layer.path)


def _layer_xml(layer: Layer, ruler: Ruler) -> str:
    spelling = layer.spelling
    namespace = spelling.get(XMLNS, NAMESPACE)
    mixed = any(tree.name == TEXT for tree in layer.trees())
    plain_features = spelling.keys().isdisjoint({"fs", "f", "f/@value"})

    def general(element: Element) -> str:
        return serialize(spelt(element, spelling), namespace, "  ", namespace)

    children = [
        _plain_xml(item, ruler, plain_features) or general(element_from(item, ruler))
        for item in layer.items
    ]
    if layer.header:
        children.insert(layer.header_position, general(layer.header))
    start = start_tag(
        "graph", layer.attributes, f' xmlns="{escaped(namespace)}"' if namespace else ""
    )
    body = "".join(children) if mixed else "\n  ".join(["", *children]) + "\n"
    return f"{DECLARATION}{start}>{body}</graph>\n"


def _attribute(name: str, value: str | None) -> str:
    return "" if value is None else f' {name}="{escaped(value)}"'


def _plain_xml(item: Item, ruler: Ruler, plain_features: bool) -> str | None:
    """What the general route gives for the plain forms, several times faster. None for others."""
    if item.rest:
        return None
    id = _attribute("xml:id", item.id)
    if type(item) is Annotation:
        label, ref = _attribute("label", item.label), _attribute("ref", id_of(item.target))
        start = f"<a{id}{label}{ref}{_attribute('as', item.space)}"
        if not item.features:
            return f"{start}/>"
        if plain_features:
            features = [
                f'      <f name="{escaped(name)}" value="{escaped(value)}"/>\n'
                for name, value in item.features.items()
            ]
            return f"{start}>\n    <fs>\n{''.join(features)}    </fs>\n  </a>"
    elif type(item) is Node:
        if not item.regions:
            return f"<node{id}/>"
        return f'<node{id}>\n    <link targets="{escaped(id_list(item.regions))}"/>\n  </node>'
    elif type(item) is Edge:
        return f"<edge{id}{_attribute('from', id_of(item.source))}{_attribute('to', id_of(item.target))}/>"
    elif type(item) is Region and item.refs is None and item.anchor_type is None:
        return f"<region{id}{_attribute('anchors', written_anchors(item, ruler))}/>"
    return None
