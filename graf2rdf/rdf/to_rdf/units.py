"""Maps a document or a resource to triples. docs/mapping.md describes the result."""

from base64 import b64encode
from collections.abc import Callable, Iterable, Iterator

from graf2rdf.model import metadata
from graf2rdf.model.document import Document, PrimaryText, Unit, lists_text
from graf2rdf.model.graph import Node, Region
from graf2rdf.model.groups import members_by_group
from graf2rdf.model.spans import overlaps
from graf2rdf.rdf.syntax.notation import Block, Notation
from graf2rdf.rdf.terms import FORMAT_VERSION
from graf2rdf.rdf.to_rdf.additions import Additions
from graf2rdf.rdf.to_rdf.context import DocumentContext
from graf2rdf.rdf.to_rdf.elements import ElementMapper, spelling_pairs
from graf2rdf.rdf.to_rdf.layers import layer_blocks
from graf2rdf.rdf.to_rdf.subjects import Subjects

#: Adds derived triples to the mapping of a document.
Enricher = Callable[[DocumentContext], None]


def unit_blocks(
    unit: Unit,
    notation: Notation,
    enrichers: Iterable[Enricher] = (),
    additions: Additions | None = None,
) -> Iterator[list[Block]]:
    """The triples, by subject, in batches."""
    files = file_blocks(
        unit, notation, enrichers, additions.subjects(notation) if additions else None
    )
    batches = (batch for _, of_file in files for batch in of_file)
    return additions.joined(batches, notation) if additions else batches


def file_blocks(
    unit: Unit,
    notation: Notation,
    enrichers: Iterable[Enricher] = (),
    subjects: Subjects | None = None,
) -> Iterator[tuple[str, Iterable[list[Block]]]]:
    """The address and the batches of the unit itself, then of each layer. `subjects` is filled."""
    subjects = Subjects() if subjects is None else subjects
    own = _own_blocks(unit, notation, subjects)
    if not isinstance(unit, Document):
        yield unit.address, [own]
        return
    context = DocumentContext(unit, notation, subjects)
    for enrich in (_add_groups, _add_overlaps, *enrichers):
        enrich(context)
    yield unit.address, [own + context.supplied]
    for layer in unit.layers:
        yield layer.address, layer_blocks(layer, context)


def _own_blocks(unit: Unit, notation: Notation, subjects: Subjects) -> list[Block]:
    elements = ElementMapper(notation, subjects, unit.address, unit.declarations.address)
    pairs, further = _file_pairs(unit, notation), elements.further_pairs
    opening, texts = notation.opening(unit.address), list[Block]()
    if isinstance(unit, Document):
        for layer in unit.layers:
            if layer.entry:
                further[layer.entry] = [notation.pair("graf:lists", notation.at(layer.address))]
        for at, text in enumerate(unit.texts):
            subject = subjects.name(text, f"{opening}#@text{at or ''}>")
            texts.append((subject, _text_pairs(text, at, notation)))
            pairs.append(notation.pair("graf:primaryText", subject))
        if texts:
            for entry in filter(lists_text, unit.declared("annotation")):
                further[entry] = [notation.pair("graf:refersTo", texts[0][0])]
    if unit.header:
        header = elements.part(unit.header, f"{opening}#@header>")
        pairs += [notation.pair("graf:header", header), *_dublin_core(unit, notation)]
    return [(notation.at(unit.address), pairs), *elements.blocks(), *texts]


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
    if isinstance(unit, Document) and unit.anchor_kinds:
        pairs.append(notation.string("graf:anchorKind", unit.anchor_kinds))
    return pairs + spelling_pairs(unit.spelling, notation)


def _text_pairs(text: PrimaryText, at: int, notation: Notation) -> list[str]:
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
        if notation.can_hold(text.content):
            pairs.append(notation.string("graf:content", text.content))
        elif data is None:
            data = ("\ufeff" * text.byte_order_mark + text.content).encode(text.encoding)
    if data is not None:
        pairs.append(
            notation.pair(
                "graf:bytes", notation.typed(b64encode(data).decode(), "xsd:base64Binary")
            )
        )
    return pairs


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


def _add_groups(context: DocumentContext) -> None:
    for group, members in members_by_group(context.document).items():
        pair = context.declared("graf:group", group)
        for layer in members.layers:
            context.add(layer, pair)
        for annotation in members.annotations:
            context.add(annotation, pair)


def _add_overlaps(context: DocumentContext) -> None:
    """A query would need quadratic time to find these."""
    for layer in context.document.layers:
        if not layer.of(Node):
            for region, other in overlaps(layer.of(Region)):
                context.add(region, context.notation.pair("graf:overlaps", context.subjects[other]))
