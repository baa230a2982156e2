"""Builds a document or a resource from its triples: the inverse of `mapper`."""

import binascii
import posixpath
from base64 import b64decode
from collections import Counter
from contextlib import suppress
from urllib.parse import quote, unquote

from graf2rdf.diagnostics import failure
from graf2rdf.model.document import Document, PrimaryText, Resource, Unit
from graf2rdf.model.element import Element
from graf2rdf.model.graph import Layer
from graf2rdf.model.labels import follow_changes, label_counts
from graf2rdf.model.offsets import UNITS, place_regions
from graf2rdf.model.resource import Declarations
from graf2rdf.rdf.iris import last_step
from graf2rdf.rdf.item_reverse import ItemBuilder
from graf2rdf.rdf.lines import TAGGED
from graf2rdf.rdf.statements import Iri, Statements, Tagged
from graf2rdf.rdf.terms import FORMAT_VERSION
from graf2rdf.rdf.tree_reverse import TreeBuilder

_DUBLIN_CORE = ("dcterms:title", "dcterms:issued", "dcterms:language", "dcterms:subject")


def address_of(iri: str, base: str) -> str:
    """An IRI less the base. One from elsewhere gives its last step."""
    if iri.startswith(base) and "#" not in iri:
        return iri[len(base) :]
    return quote(last_step(iri), safe="")


def build_resource(statements: Statements, iri: str, base: str) -> Resource:
    resource = Resource(address_of(iri, base))
    statements.take_type(iri, {"graf:Resource"})
    _fill_file(resource, statements, iri, ItemBuilder(statements, {}).trees, "resource-header.xml")
    return resource


def build_document(
    statements: Statements, iri: str, layer_iris: list[str], base: str, declarations: Declarations
) -> Document:
    document = Document(address_of(iri, base), declarations=declarations)
    layers = {iri: Layer("", address_of(iri, base), "") for iri in layer_iris}
    items = ItemBuilder(statements, layers)
    statements.take_type(iri, {"graf:Document"})
    _fill_file(document, statements, iri, items.trees, unquote(document.address) + ".hdr")
    document.offsets = statements.one(iri, "graf:offsets") or "codepoints"
    if document.offsets not in UNITS:
        raise failure("newer-format", f"<{iri}> counts offsets in {document.offsets!r}")
    texts = statements.many(iri, "graf:primaryText")
    texts.sort(key=lambda text: statements.integer(text, "graf:index") or 0)
    document.texts = [
        _text(statements, text, document) for text in texts if statements.about.get(text)
    ]
    _match_entries(document, layers, items.trees)
    for layer_iri, layer in layers.items():
        _fill_layer(layer, layer_iri, document, statements, items)
    entries = {entry: at for at, entry in enumerate(document.declared("annotation"))}
    document.layers = sorted(
        layers.values(), key=lambda x: (entries.get(x.entry or Element(""), len(entries)), x.path)
    )
    items.close()
    place_regions(document)
    return document


def _fill_file(unit: Unit, statements: Statements, iri: str, trees: TreeBuilder, path: str) -> None:
    version = statements.integer(iri, "graf:formatVersion") or FORMAT_VERSION
    if version > FORMAT_VERSION:
        raise failure(
            "newer-format", f"<{iri}> is in format {version}; this release reads {FORMAT_VERSION}"
        )
    statements.many(iri, "graf:resource")
    base = iri.removesuffix(unit.address)
    for predicate in _DUBLIN_CORE:
        # Those that we derive are plain text or the corpus's own categories. Others are the user's.
        if added := [
            TAGGED + value if isinstance(value, Tagged) else str(value)
            for value in statements.many(iri, predicate)
            if isinstance(value, Tagged) or (isinstance(value, Iri) and not value.startswith(base))
        ]:
            statements.about[iri][predicate] = added
    header = statements.one(iri, "graf:header")
    unit.header = trees.part(header) if header else None
    unit.path = statements.one(iri, "graf:path") or (path if unit.header else None)
    unit.spelling = trees.spelling(iri)


def _text(statements: Statements, iri: str, document: Document) -> PrimaryText:
    statements.take_type(iri, {"graf:PrimaryText"})
    path = statements.one(iri, "graf:path") or unquote(document.address) + ".txt"
    text = PrimaryText(path, statements.one(iri, "graf:content"))
    text.encoding = statements.one(iri, "graf:encoding") or "utf-8"
    text.byte_order_mark = statements.flag(iri, "graf:byteOrderMark")
    if (data := statements.one(iri, "graf:bytes")) is not None:
        try:
            text.data = b64decode("".join(data.split()), validate=True)
        except (binascii.Error, ValueError):
            raise failure("ill-formed-rdf", f"the graf:bytes of <{iri}> are not base64") from None
        if text.content is None:  # RDF/XML carries a text with control characters as bytes
            with suppress(LookupError, ValueError):
                content = text.data.decode(text.encoding)[text.byte_order_mark :]
                text.content = None if content.count("\0") * 4 > len(content) else content
    elif text.content is None:
        raise failure("ill-formed-rdf", f"the text <{iri}> has neither graf:content nor graf:bytes")
    return text


def _match_entries(document: Document, layers: dict[str, Layer], trees: TreeBuilder) -> None:
    """Tie each layer to its entry in the header, and drop the entries of deleted layers."""
    for entry, iri in trees.lists.items():
        if iri in layers:
            layers[iri].entry = entry
    if document.header:
        document.header.remove([entry for entry, iri in trees.lists.items() if iri not in layers])


def _fill_layer(
    layer: Layer, iri: str, document: Document, statements: Statements, items: ItemBuilder
) -> None:
    trees = items.trees
    statements.take_type(iri, {"graf:Layer"})
    statements.one(iri, "graf:document")
    layer.name = statements.one(iri, "graf:name") or unquote(layer.address).rpartition("-")[2]
    path = statements.one(iri, "graf:path")
    layer.path = path or unquote(layer.address) + ".xml"
    layer.spelling = trees.spelling(iri)
    layer.attributes = trees.unknown_attributes(iri)
    if header := statements.one(iri, "graf:header"):
        layer.header_position = statements.integer(header, "graf:index") or 0
        layer.header = trees.part(header)
    items.fill(iri, layer)
    if path is None:
        _introduce(layer, document)
    now, before = label_counts(layer), Counter[str]()
    for label in statements.many(iri, "graf:undeclaredLabel"):
        before[label] = now[label]
    for usage in layer.declared("labelUsage"):
        label = usage.get("label") or ""
        before[label] = trees.counted.get(usage, now[label])
    follow_changes(layer, before)


def _introduce(layer: Layer, document: Document) -> None:
    """A layer with no path was made in RDF. It gets a header, and an entry in the document's."""
    if layer.header is None:
        layer.header = Element("graphHeader", children=[Element("labelsDecl")])
    for listing in document.declared("annotations")[:1] if layer.entry is None else ():
        location = posixpath.relpath(f"/{layer.path}", posixpath.dirname(f"/{document.path}"))
        layer.entry = Element("annotation", {"loc": location, "f.id": f"f.{layer.name}"})
        listing.children.append(layer.entry)
