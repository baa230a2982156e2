"""Writes a document or a resource header as GrAF files, in the dialect that it came in."""

from collections.abc import Iterator

from graf2rdf.formats.graf.dialects import NAMESPACE, XMLNS
from graf2rdf.formats.graf.items import element_from
from graf2rdf.formats.graf.plain_writer import plain_writer
from graf2rdf.formats.graf.primary_text import encode_text
from graf2rdf.formats.graf.references import check_references_survive
from graf2rdf.formats.graf.rereading import check_declarations
from graf2rdf.formats.graf.spelling import spelt
from graf2rdf.model.document import Document, Unit
from graf2rdf.model.element import TEXT, Element
from graf2rdf.model.graph import Layer
from graf2rdf.model.offsets import Rulers
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.files.xml_text import DECLARATION, encoded, escaped, serialize, start_tag
from graf2rdf.support.options import Options


def graf_files(unit: Unit, options: Options, log: Log) -> Iterator[tuple[str, bytes]]:
    """The path and content of each of its files."""
    if unit.header and unit.path:
        namespace = unit.spelling.get(XMLNS, NAMESPACE)
        xml = serialize(spelt(unit.header, unit.spelling), namespace, "", "")
        yield unit.path, encoded(f"{DECLARATION}{xml}\n", unit.path)
    if isinstance(unit, Document):
        check_references_survive(unit, log)
        check_declarations(unit, log)
        for text in unit.texts:
            yield text.path, encode_text(text)
        rulers = Rulers(unit)
        ids = "".join([item.id or "" for layer in unit.layers for item in layer.items])
        has_plain_ids = ids == escaped(ids)
        for layer in unit.layers:
            yield layer.path, encoded(_layer_xml(layer, rulers, has_plain_ids), layer.path)


def _layer_xml(layer: Layer, rulers: Rulers, has_plain_ids: bool) -> str:
    spelling = layer.spelling
    namespace = spelling.get(XMLNS, NAMESPACE)
    mixed = any(tree.name == TEXT for tree in layer.trees())
    has_plain_features = spelling.keys().isdisjoint({"fs", "f", "f/@value"})

    def general(element: Element) -> str:
        return serialize(spelt(element, spelling), namespace, "  ", namespace)

    plain = plain_writer(rulers, has_plain_features=has_plain_features, has_plain_ids=has_plain_ids)
    children = [plain(item) or general(element_from(item, rulers)) for item in layer.items]
    if layer.header:
        children.insert(layer.header_position, general(layer.header))
    start = start_tag(
        "graph", layer.attributes, f' xmlns="{escaped(namespace)}"' if namespace else ""
    )
    body = "".join(children) if mixed else "\n  ".join(["", *children]) + "\n"
    return f"{DECLARATION}{start}>{body}</graph>\n"
