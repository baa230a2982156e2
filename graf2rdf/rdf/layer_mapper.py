"""Maps a layer to triples: its own, those of its header, and those of its items."""

from collections.abc import Iterator

from graf2rdf.model.element import ID
from graf2rdf.model.graph import Anchor, Layer, Region
from graf2rdf.model.labels import label_counts
from graf2rdf.rdf.element_terms import BY_ELEMENT, SPACE_USAGE
from graf2rdf.rdf.item_mapper import ItemMapper
from graf2rdf.rdf.mapping import DocumentMapping
from graf2rdf.rdf.notation import Block
from graf2rdf.rdf.tree_mapper import TreeMapper, spelling_pairs

_LAYER_TERMS = BY_ELEMENT | {"annotationSpace": SPACE_USAGE}


def layer_blocks(layer: Layer, mapping: DocumentMapping) -> Iterator[list[Block]]:
    has_ids_in_trees = any(e.get(ID) is not None for tree in layer.trees() for e in tree.walk())
    trees = TreeMapper(
        mapping.notation,
        layer.address,
        mapping.document.declarations.address,
        {item.id for item in layer.items} if has_ids_in_trees else (),
        lambda id: mapping.node_called(id, layer),
    )
    trees.terms = _LAYER_TERMS
    items = ItemMapper(layer, mapping, trees)
    pairs = _layer_pairs(layer, mapping, trees)
    if items.implied_space is not None:
        pairs.append(mapping.declared("graf:impliedSpace", items.implied_space))
    if items.implied_type is not None and len(layer.of(Region)) + len(layer.of(Anchor)):
        pairs.append(mapping.declared("graf:impliedAnchorType", items.implied_type))
    yield [(mapping.notation.at(layer.address), pairs), *trees.blocks()]
    yield from items.batches()


def _layer_pairs(layer: Layer, mapping: DocumentMapping, trees: TreeMapper) -> list[str]:
    notation, document = mapping.notation, mapping.document
    opening = notation.opening(layer.address)
    pairs = [
        notation.is_a("graf:Layer"),
        notation.pair("graf:document", notation.at(document.address)),
        notation.string("graf:name", layer.name),
        notation.string("graf:path", layer.path),
        *spelling_pairs(layer.spelling, notation),
    ]
    for at, (name, value) in enumerate(sorted(layer.attributes.items())):
        pairs.append(trees.unknown_attribute(name, value, f"{opening}#@graph/@{at}>"))
    if layer.header:
        pairs += _count_labels(layer, mapping, trees)
        _link_dependencies(layer, mapping, trees)
        header = trees.part(layer.header, f"{opening}#@header>", layer.header_position or None)
        pairs.append(notation.pair("graf:header", header))
    roots = dict.fromkeys((root.get("node.id") or "").strip() for root in layer.declared("root"))
    pairs += [notation.pair("graf:root", mapping.node_called(id, layer)) for id in roots if id]
    for needed in document.dependencies(layer):
        pairs.append(notation.pair("graf:dependsOn", notation.at(needed.address)))
    return pairs + mapping.additions.get(layer, [])


def _count_labels(layer: Layer, mapping: DocumentMapping, trees: TreeMapper) -> list[str]:
    """Record today's counts, so that the way back can tell an edit from an old miscount."""
    notation, counts = mapping.notation, label_counts(layer)
    usages = layer.declared("labelUsage")
    for usage in usages:
        counted = notation.integer(counts[usage.get("label") or ""])
        trees.additions[usage] = [notation.pair("graf:counted", counted)]
    if not layer.declared("labelsDecl"):
        return []
    undeclared = sorted(counts.keys() - {usage.get("label") for usage in usages})
    return [notation.string("graf:undeclaredLabel", label) for label in undeclared]


def _link_dependencies(layer: Layer, mapping: DocumentMapping, trees: TreeMapper) -> None:
    document, notation = mapping.document, mapping.notation
    for entry in layer.declared("dependsOn"):
        name = entry.get("ann.id") or ""
        if needed := document.layer_called(name) or (document.is_primary_data(name) and document):
            trees.additions[entry] = [notation.pair("graf:refersTo", notation.at(needed.address))]
