"""Maps a layer to triples: its own, those of its header, and those of its items."""

from collections.abc import Iterator

from graf2rdf.model.element import ID
from graf2rdf.model.graph import Anchor, Layer, Region
from graf2rdf.model.labels import label_counts
from graf2rdf.rdf.element_terms import BY_ELEMENT, SPACE_USAGE
from graf2rdf.rdf.syntax.notation import Block
from graf2rdf.rdf.to_rdf.context import DocumentContext
from graf2rdf.rdf.to_rdf.elements import ElementMapper, spelling_pairs
from graf2rdf.rdf.to_rdf.items import ItemMapper
from graf2rdf.rdf.to_rdf.plain_items import item_batches

_LAYER_TERMS = BY_ELEMENT | {"annotationSpace": SPACE_USAGE}


def layer_blocks(layer: Layer, context: DocumentContext) -> Iterator[list[Block]]:
    has_ids_in_trees = any(e.get(ID) is not None for tree in layer.trees() for e in tree.walk())
    elements = ElementMapper(
        context.notation,
        context.subjects,
        layer.address,
        context.document.declarations.address,
        {item.id for item in layer.items} if has_ids_in_trees else (),
        lambda id: context.node_called(id, layer),
    )
    elements.terms = _LAYER_TERMS
    items = ItemMapper(layer, context, elements)
    pairs = _layer_pairs(layer, context, elements)
    if items.implied_space is not None:
        pairs.append(context.declared("graf:impliedSpace", items.implied_space))
    if items.implied_type is not None and len(layer.of(Region)) + len(layer.of(Anchor)):
        pairs.append(context.declared("graf:impliedAnchorType", items.implied_type))
    yield [(context.notation.at(layer.address), pairs), *elements.blocks()]
    yield from item_batches(items)


def _layer_pairs(layer: Layer, context: DocumentContext, elements: ElementMapper) -> list[str]:
    notation, document = context.notation, context.document
    opening = notation.opening(layer.address)
    pairs = [
        notation.is_a("graf:Layer"),
        notation.pair("graf:document", notation.at(document.address)),
        notation.string("graf:name", layer.name),
        notation.string("graf:path", layer.path),
        *spelling_pairs(layer.spelling, notation),
    ]
    for at, (name, value) in enumerate(sorted(layer.attributes.items())):
        pairs.append(elements.unknown_attribute(name, value, f"{opening}#@graph/@{at}>"))
    if layer.header:
        pairs += _count_labels(layer, context, elements)
        _link_dependencies(layer, context, elements)
        header = elements.part(layer.header, f"{opening}#@header>", layer.header_position or None)
        pairs.append(notation.pair("graf:header", header))
    roots = dict.fromkeys((root.get("node.id") or "").strip() for root in layer.declared("root"))
    pairs += [notation.pair("graf:root", context.node_called(id, layer)) for id in roots if id]
    for needed in document.dependencies(layer):
        pairs.append(notation.pair("graf:dependsOn", notation.at(needed.address)))
    return pairs + context.further_pairs.get(layer, [])


def _count_labels(layer: Layer, context: DocumentContext, elements: ElementMapper) -> list[str]:
    """Record today's counts, so that the way back can tell an edit from an old miscount."""
    notation, counts = context.notation, label_counts(layer)
    usages = layer.declared("labelUsage")
    for usage in usages:
        counted = notation.integer(counts[usage.get("label") or ""])
        elements.further_pairs[usage] = [notation.pair("graf:counted", counted)]
    if not layer.declared("labelsDecl"):
        return []
    undeclared = sorted(counts.keys() - {usage.get("label") for usage in usages})
    return [notation.string("graf:undeclaredLabel", label) for label in undeclared]


def _link_dependencies(layer: Layer, context: DocumentContext, elements: ElementMapper) -> None:
    document, notation = context.document, context.notation
    for entry in layer.declared("dependsOn"):
        name = entry.get("ann.id") or ""
        if needed := document.layer_called(name) or (document.is_primary_data(name) and document):
            elements.further_pairs[entry] = [
                notation.pair("graf:refersTo", notation.at(needed.address))
            ]
