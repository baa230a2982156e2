"""Writes a document or a resource header as GrAF files, in the dialect that it came in."""

from collections.abc import Callable, Iterator

from graf2rdf.formats.graf.dialects import NAMESPACE, XMLNS
from graf2rdf.formats.graf.items import element_from, id_list
from graf2rdf.formats.graf.primary_text import encode_text
from graf2rdf.formats.graf.references import check_references_survive
from graf2rdf.formats.graf.spelling import spelt
from graf2rdf.model.document import Document, Unit
from graf2rdf.model.element import TEXT, Element
from graf2rdf.model.graph import Annotation, Edge, Item, Layer, Node, Reference, Region
from graf2rdf.model.offsets import Rulers
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.files.xml_text import DECLARATION, encoded, escaped, serialize, start_tag
from graf2rdf.support.memo import Memo
from graf2rdf.support.options import Options


def graf_files(unit: Unit, options: Options, log: Log) -> Iterator[tuple[str, bytes]]:
    """The path and content of each of its files."""
    if unit.header and unit.path:
        namespace = unit.spelling.get(XMLNS, NAMESPACE)
        xml = serialize(spelt(unit.header, unit.spelling), namespace, "", "")
        yield unit.path, encoded(f"{DECLARATION}{xml}\n", unit.path)
    if isinstance(unit, Document):
        check_references_survive(unit, log)
        for text in unit.texts:
            yield text.path, encode_text(text)
        rulers = Rulers(unit)
        for layer in unit.layers:
            yield layer.path, encoded(_layer_xml(layer, rulers), layer.path)


def _layer_xml(layer: Layer, rulers: Rulers) -> str:
    spelling = layer.spelling
    namespace = spelling.get(XMLNS, NAMESPACE)
    mixed = any(tree.name == TEXT for tree in layer.trees())
    plain_features = spelling.keys().isdisjoint({"fs", "f", "f/@value"})

    def general(element: Element) -> str:
        return serialize(spelt(element, spelling), namespace, "  ", namespace)

    plain = _plain_writer(rulers, plain_features=plain_features)
    children = [plain(item) or general(element_from(item, rulers)) for item in layer.items]
    if layer.header:
        children.insert(layer.header_position, general(layer.header))
    start = start_tag(
        "graph", layer.attributes, f' xmlns="{escaped(namespace)}"' if namespace else ""
    )
    body = "".join(children) if mixed else "\n  ".join(["", *children]) + "\n"
    return f"{DECLARATION}{start}>{body}</graph>\n"


def _plain_writer(rulers: Rulers, *, plain_features: bool) -> Callable[[Item], str | None]:
    """Gives what the general route does for the usual shapes, several times faster."""
    labels: Memo[str | None, str] = Memo(lambda label: _attribute("label", label))
    spaces: Memo[str | None, str] = Memo(lambda space: _attribute("as", space))
    features: Memo[tuple[str, str], str] = Memo(
        lambda f: f'      <f name="{escaped(f[0])}" value="{escaped(f[1])}"/>\n'
    )

    def xml(item: Item) -> str | None:
        if item.extra:
            return None
        id = "" if item.id is None else f' xml:id="{escaped(item.id)}"'
        if type(item) is Annotation:
            start = (
                f"<a{id}{labels[item.label]}{_attribute('ref', item.target)}{spaces[item.space]}"
            )
            if not item.features:
                return f"{start}/>"
            inside = "".join(map(features.__getitem__, item.features.items()))
            return f"{start}>\n    <fs>\n{inside}    </fs>\n  </a>" if plain_features else None
        if type(item) is Node:
            if not item.regions:
                return f"<node{id}/>"
            return f'<node{id}>\n    <link targets="{escaped(id_list(item.regions))}"/>\n  </node>'
        if type(item) is Edge:
            return f"<edge{id}{_attribute('from', item.source)}{_attribute('to', item.target)}/>"
        if type(item) is Region and item.refs is None and item.anchor_type is None:
            return f"<region{id}{_attribute('anchors', rulers.written_anchors(item))}/>"
        return None

    return xml


def _attribute(name: str, value: Reference | None) -> str:
    text = value.id if isinstance(value, Item) else value
    return "" if text is None else f' {name}="{escaped(text)}"'
