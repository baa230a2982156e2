"""Maps a document or a resource to triples. docs/mapping.md describes the result."""

from base64 import b64encode
from collections.abc import Callable, Iterable, Iterator

from graf2rdf.files.xml_text import NOT_XML
from graf2rdf.model import metadata
from graf2rdf.model.document import Document, PrimaryText, Unit, lists_text
from graf2rdf.model.graph import Node, Region
from graf2rdf.model.groups import members_by_group
from graf2rdf.model.spans import overlaps
from graf2rdf.rdf.layer_mapper import layer_blocks
from graf2rdf.rdf.mapping import DocumentMapping
from graf2rdf.rdf.notation import Block, Notation
from graf2rdf.rdf.terms import FORMAT_VERSION
from graf2rdf.rdf.tree_mapper import TreeMapper, spelling_pairs

#: Adds derived triples to the mapping of a document.
Enricher = Callable[[DocumentMapping], None]


def unit_blocks(
    unit: Unit, notation: Notation, enrichers: Iterable[Enricher] = ()
) -> Iterator[list[Block]]:
    """The triples, by subject, in batches."""
    trees = TreeMapper(notation, unit.address, unit.declarations.address)
    pairs = _file_pairs(unit, notation)
    texts: list[Block] = []
    if isinstance(unit, Document):
        for layer in unit.layers:
            if layer.entry:
                trees.additions[layer.entry] = [
                    notation.pair("graf:lists", notation.at(layer.address))
                ]
        texts = [_text_block(unit, at, notation) for at in range(len(unit.texts))]
        pairs += [notation.pair("graf:primaryText", subject) for subject, _ in texts]
        for entry in filter(lists_text, unit.declared("annotation")) if texts else ():
            trees.additions[entry] = [notation.pair("graf:refersTo", texts[0][0])]
    if unit.header:
        header = trees.part(unit.header, f"{notation.opening(unit.address)}#@header>")
        pairs += [notation.pair("graf:header", header), *_dublin_core(unit, notation)]
    yield [(notation.at(unit.address), pairs), *trees.blocks(), *texts]
    if isinstance(unit, Document):
        mapping = DocumentMapping(unit, notation)
        for enrich in (_add_groups, _add_overlaps, *enrichers):
            enrich(mapping)
        for layer in unit.layers:
            yield from layer_blocks(layer, mapping)


def _file_pairs(unit: Unit, notation: Notation) -> list[str]:
    is_document = isinstance(unit, Document)
    pairs = [
        notation.is_a("graf:Document" if is_document else "graf:Resource"),
        notation.pair("graf:formatVersion", notation.integer(FORMAT_VERSION)),
    ]
    if unit.address:
        above = unit.declarations.address if is_document else ""
        pairs.append(notation.pair("graf:resource", notation.at(above)))
    if unit.path:
        pairs.append(notation.string("graf:path", unit.path))
    if isinstance(unit, Document) and unit.offsets != "codepoints":
        pairs.append(notation.string("graf:offsets", unit.offsets))
    return pairs + spelling_pairs(unit.spelling, notation)


def _text_block(document: Document, at: int, notation: Notation) -> Block:
    text = document.texts[at]
    pairs = [
        notation.is_a("graf:PrimaryText"),
        notation.pair("graf:index", notation.integer(at)),
        notation.string("graf:path", text.path),
    ]
    if text.encoding != "utf-8":
        pairs.append(notation.string("graf:encoding", text.encoding))
    if text.byte_order_mark:
        pairs.append(notation.pair("graf:byteOrderMark", notation.flag(True)))
    data = text.data
    if text.content is not None:
        pairs.append(notation.pair("graf:length", notation.integer(len(text.content))))
        if _fits(text, notation):
            pairs.append(notation.string("graf:content", text.content))
        elif data is None:
            data = ("\ufeff" * text.byte_order_mark + text.content).encode(text.encoding)
    if data is not None:
        pairs.append(
            notation.pair(
                "graf:bytes", notation.typed(b64encode(data).decode(), "xsd:base64Binary")
            )
        )
    return f"{notation.opening(document.address)}#@text{at or ''}>", pairs


def _fits(text: PrimaryText, notation: Notation) -> bool:
    return not (notation.for_xml and NOT_XML.search(text.content or ""))


def _dublin_core(unit: Unit, notation: Notation) -> Iterator[str]:
    assert unit.header
    if title := metadata.title_of(unit.header):
        yield notation.string("dcterms:title", title)
    if date := metadata.published(unit.header):
        yield notation.pair("dcterms:issued", notation.date(date))
    for language in metadata.languages(unit.header):
        yield notation.string("dcterms:language", language)
    for category in metadata.categories(unit.header):
        yield notation.pair("dcterms:subject", notation.at(unit.declarations.address, category))


def _add_groups(mapping: DocumentMapping) -> None:
    for group, members in members_by_group(mapping.document).items():
        pair = mapping.declared("graf:group", group)
        for layer in members.layers:
            mapping.add(layer, pair)
        for annotation in members.annotations:
            mapping.add(annotation, pair)


def _add_overlaps(mapping: DocumentMapping) -> None:
    """A query would need quadratic time to find these."""
    for layer in mapping.document.layers:
        if not layer.of(Node):
            for region, other in overlaps(layer.of(Region)):
                mapping.add(region, mapping.notation.pair("graf:overlaps", other.term))
