"""Maps a layer and its graph to triples. This is the hot loop of every conversion."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

from graf2rdf.files.xml_text import NOT_XML
from graf2rdf.memo import Memo
from graf2rdf.model.anchors import AnchorTypes, Kind, anchor_values, time_of
from graf2rdf.model.document import Document
from graf2rdf.model.element import Element
from graf2rdf.model.features import content_of
from graf2rdf.model.graph import (
    Anchor,
    Annotation,
    Edge,
    Item,
    Layer,
    Markup,
    Node,
    Reference,
    Region,
    id_of,
    places_of_regions,
)
from graf2rdf.model.labels import label_counts
from graf2rdf.model.spans import Spans, covered_text
from graf2rdf.rdf.element_terms import BY_ELEMENT, SPACE_USAGE
from graf2rdf.rdf.iris import encoded, needs_encoding
from graf2rdf.rdf.notation import Block, Notation, literal
from graf2rdf.rdf.tree_mapper import TreeMapper, spelling_pairs

#: Derived pairs for particular layers and items.
Additions = dict[Layer | Item, list[str]]
_LAYER_TERMS = BY_ELEMENT | {"annotationSpace": SPACE_USAGE}


class DocumentFacts:
    """What the layers of a document need to know of each other."""

    def __init__(self, document: Document, notation: Notation) -> None:
        self.document, self.notation = document, notation
        self.spans = Spans(document)
        self.anchor_types = AnchorTypes(document)
        self.additions: Additions = {}
        #: The subject of each item.
        self.names: dict[Reference | None, str] = {}
        for layer in document.layers:
            self._name_items(layer)

    def _name_items(self, layer: Layer) -> None:
        opening, ids = self.notation.opening(layer.address), [item.id for item in layer.items]
        distinct = set(ids)
        if None not in distinct and len(distinct) == len(ids):
            fragments: list[Any] = ids
            if needs_encoding("".join(fragments)):
                fragments = [encoded(id) for id in fragments]
        else:
            fragments, seen = [], set()
            for position, (item, id) in enumerate(zip(layer.items, ids, strict=True)):
                fragments.append(f"@{position}" if id is None or id in seen else encoded(id))
                if id is not None and id in seen:
                    self.additions[item] = [self.notation.string("graf:id", id)]
                seen.add(id)
        self.names.update(zip(layer.items, [f"{opening}#{f}>" for f in fragments], strict=True))

    @cached_property
    def order(self) -> dict[Reference, tuple[str, int]]:
        return places_of_regions(self.document.layers)


def layer_blocks(layer: Layer, facts: DocumentFacts) -> Iterator[Block]:
    mapper = _LayerMapper(layer, facts)
    yield mapper.layer_block()
    yield from mapper.trees.blocks()
    yield from mapper.item_blocks()


class _LayerMapper:
    def __init__(self, layer: Layer, facts: DocumentFacts) -> None:
        self._layer, self._facts, self._notation = layer, facts, facts.notation
        self._subject = self._notation.at(layer.address)
        self._declared_at = facts.document.declarations.address
        has_ids_in_trees = any(e.get("xml:id") is not None for t in layer.trees() for e in t.walk())
        item_ids = {item.id for item in layer.items} if has_ids_in_trees else ()
        self.trees = TreeMapper(
            self._notation, layer.address, self._declared_at, item_ids, self._node
        )
        self.trees.terms = _LAYER_TERMS
        default_space, types = layer.default_space, facts.anchor_types
        implied = default_space is not None and any(a.space is None for a in layer.of(Annotation))
        self._implied_space = default_space if implied else None
        self._implied_type = None if types.kind(None) is Kind.CHARACTER else types.default

    def _name(self, reference: Reference) -> str:
        """A reference that finds nothing gets the IRI that its target would have in this layer."""
        if isinstance(reference, str):
            return self._notation.at(self._layer.address, reference)
        return self._facts.names[reference]

    def _node(self, id: str) -> str:
        for layer in (self._layer, *self._facts.document.layers):
            if id in self._nodes[layer]:
                return self._name(self._nodes[layer][id])
        return self._name(id)

    @cached_property
    def _nodes(self) -> Memo[Layer, dict[str | None, Node]]:
        return Memo(lambda layer: {node.id: node for node in reversed(layer.of(Node))})

    def _declared(self, predicate: str, id: str) -> str:
        return self._notation.pair(predicate, self._notation.at(self._declared_at, id))

    def layer_block(self) -> Block:
        layer, notation, document = self._layer, self._notation, self._facts.document
        opening = notation.opening(layer.address)
        pairs = [
            notation.is_a("graf:Layer"),
            notation.pair("graf:document", notation.at(document.address)),
            notation.string("graf:name", layer.name),
            notation.string("graf:path", layer.path),
            *spelling_pairs(layer.spelling, notation),
        ]
        for at, (name, value) in enumerate(sorted(layer.attributes.items())):
            pairs.append(self.trees.unknown_attribute(name, value, f"{opening}#@graph/@{at}>"))
        if self._implied_space is not None:
            pairs.append(self._declared("graf:impliedSpace", self._implied_space))
        if self._implied_type is not None and (layer.of(Region) or layer.of(Anchor)):
            pairs.append(self._declared("graf:impliedAnchorType", self._implied_type))
        if layer.header:
            pairs += self._count_labels()
            header = self.trees.part(
                layer.header, f"{opening}#@header>", layer.header_position or None
            )
            pairs.append(notation.pair("graf:header", header))
        roots = (root.get("node.id") for root in layer.declared("root"))
        pairs += dict.fromkeys(
            notation.pair("graf:root", self._node(id.strip())) for id in roots if id
        )
        pairs += [
            notation.pair("graf:dependsOn", notation.at(d.address))
            for d in document.dependencies(layer)
        ]
        return self._subject, pairs + self._facts.additions.get(layer, [])

    def _count_labels(self) -> list[str]:
        """Record today's counts, so that the way back can tell an edit from an old miscount."""
        notation, counts = self._notation, label_counts(self._layer)
        usages = self._layer.declared("labelUsage")
        for usage in usages:
            counted = notation.integer(counts[usage.get("label") or ""])
            self.trees.additions[usage] = [notation.pair("graf:counted", counted)]
        if not self._layer.declared("labelsDecl"):
            return []
        undeclared = sorted(counts.keys() - {usage.get("label") for usage in usages})
        return [notation.string("graf:undeclaredLabel", label) for label in undeclared]

    def item_blocks(self) -> Iterator[Block]:
        notation, names, additions = self._notation, self._facts.names, self._facts.additions
        in_layer = notation.pair("graf:layer", self._subject)
        index, digits_end = (
            notation.pair("graf:index", notation.integer_start),
            notation.integer_end,
        )
        mappers: dict[type[Item], Callable[[Any, str], list[str]]] = {
            Anchor: self._anchor_mapper(in_layer),
            Region: self._region_mapper(in_layer),
            Node: self._node_mapper(in_layer),
            Edge: self._edge_mapper(in_layer),
            Annotation: self._annotation_mapper(in_layer),
            Markup: lambda item, position: [in_layer, position],
        }
        unwritable = notation.for_xml
        for position, item in enumerate(self._layer.items):
            subject = names[item]
            pairs = mappers[type(item)](item, f"{index}{position}{digits_end}")
            if item in additions:
                pairs += additions[item]
            if item.rest or (unwritable and self._needs_tree(item)):
                self._add_rest(item, subject, pairs)
                yield subject, pairs
                yield from self.trees.blocks()
            else:
                yield subject, pairs

    def _needs_tree(self, item: Item) -> bool:
        return type(item) is Annotation and not all(map(self._notation.feature, item.features))

    def _add_rest(self, item: Item, subject: str, pairs: list[str]) -> None:
        rest = item.rest or Element("")
        if isinstance(item, Annotation):
            self.trees.annotation(content_of(item), subject, pairs)
        elif isinstance(item, Markup):
            self.trees.content(rest, subject, pairs, self.trees.typed(rest, pairs))
        else:
            self.trees.content(rest, subject, pairs)

    def _anchor_type(self, stated: str | None) -> list[str]:
        if stated is None and self._implied_type is None:
            return []
        pairs = [
            self._declared(
                "graf:anchorType", self._implied_type or "" if stated is None else stated
            )
        ]
        if stated == self._implied_type:
            pairs.append(self._notation.pair("graf:explicit", self._notation.flag(True)))
        return pairs

    def _in_order(self, predicate: str, attribute: str, targets: list[Reference]) -> list[str]:
        """Links to the targets, and the list as written unless they stand in file order."""
        notation, order = self._notation, self._facts.order
        pairs = [notation.pair(predicate, self._name(target)) for target in dict.fromkeys(targets)]
        places = [order[target] for target in targets if target in order]
        if not targets or len(places) < len(targets) or places != sorted(set(places)):
            ids = [id_of(target) or "" for target in targets]
            pairs.append(notation.string("graf:written", " ".join([attribute, *ids])))
        return pairs

    def _anchor_mapper(self, in_layer: str) -> Callable[[Anchor, str], list[str]]:
        def pairs_of(anchor: Anchor, position: str) -> list[str]:
            value = (
                [] if anchor.value is None else [self._notation.string("graf:value", anchor.value)]
            )
            head = [self._notation.is_a("graf:Anchor"), in_layer, position]
            return head + value + self._anchor_type(anchor.anchor_type)

        return pairs_of

    def _region_mapper(self, in_layer: str) -> Callable[[Region, str], list[str]]:
        notation, types = self._notation, self._facts.anchor_types
        is_a, digits_end = notation.is_a("graf:Region"), notation.integer_end
        start, end = (notation.pair(p, notation.integer_start) for p in ("graf:start", "graf:end"))

        def pairs_of(region: Region, position: str) -> list[str]:
            pairs = [is_a, in_layer, position]
            if region.start is not None:
                pairs += f"{start}{region.start}{digits_end}", f"{end}{region.end}{digits_end}"
                if region.anchors is None and region.refs is None and region.anchor_type is None:
                    return pairs
            if region.anchors is not None:
                pairs.append(notation.string("graf:anchors", region.anchors))
            if region.refs is not None:
                pairs += self._in_order("graf:anchor", "refs", region.refs)
            if region.refs is None or region.anchor_type is not None:
                pairs += self._anchor_type(region.anchor_type)
            times = [time_of(value) for value in anchor_values(region)]
            if types.kind_of(region) is Kind.TIME and times and all(times):
                for predicate, time in (("graf:startTime", times[0]), ("graf:endTime", times[-1])):
                    pairs.append(
                        notation.pair(predicate, notation.typed(time or "", "xsd:decimal"))
                    )
            return pairs

        return pairs_of

    def _node_mapper(self, in_layer: str) -> Callable[[Node, str], list[str]]:
        notation, facts, name = self._notation, self._facts, self._name
        is_a, digits_end = notation.is_a("graf:Node"), notation.integer_end
        start, end = (notation.pair(p, notation.integer_start) for p in ("graf:start", "graf:end"))
        region, child, has_text = (
            notation.pair(f"graf:{p}", "") for p in ("region", "child", "text")
        )
        extents, own, children = (
            facts.spans.extent.get,
            facts.spans.own.get,
            facts.spans.children.get,
        )
        known, text, for_xml = facts.names.get, facts.document.text, notation.for_xml

        def pairs_of(node: Node, position: str) -> list[str]:
            pairs = [is_a, in_layer, position]
            if regions := node.regions:
                if len(regions) == 1:
                    pairs.append(region + (known(regions[0]) or name(regions[0])))
                else:
                    pairs += self._in_order("graf:region", "targets", regions)
                if text is not None and (spans := own(node)):
                    covered = covered_text(spans, text)
                    if covered is not None and not (for_xml and NOT_XML.search(covered)):
                        pairs.append(has_text + literal(covered))
            if extent := extents(node):
                pairs += f"{start}{extent[0]}{digits_end}", f"{end}{extent[1]}{digits_end}"
            if below := children(node):
                pairs += [child + (known(other) or name(other)) for other in dict.fromkeys(below)]
            return pairs

        return pairs_of

    def _edge_mapper(self, in_layer: str) -> Callable[[Edge, str], list[str]]:
        notation, known, name = self._notation, self._facts.names.get, self._name
        is_a = notation.is_a("graf:Edge")
        source, target = notation.pair("graf:from", ""), notation.pair("graf:to", "")

        def pairs_of(edge: Edge, position: str) -> list[str]:
            pairs = [is_a, in_layer, position]
            if edge.source is not None:
                pairs.append(source + (known(edge.source) or name(edge.source)))
            if edge.target is not None:
                pairs.append(target + (known(edge.target) or name(edge.target)))
            return pairs

        return pairs_of

    def _annotation_mapper(self, in_layer: str) -> Callable[[Annotation, str], list[str]]:
        notation, known, name = self._notation, self._facts.names.get, self._name
        is_a, annotates = notation.is_a("graf:Annotation"), notation.pair("graf:annotates", "")
        predicates: Memo[str, str | None] = Memo(notation.feature)
        kinds: Memo[tuple[str | None, str | None], list[str]] = Memo(self._label_and_space)
        for_xml = notation.for_xml

        def pairs_of(a: Annotation, position: str) -> list[str]:
            pairs = [is_a, in_layer, position]
            if a.target is not None:
                pairs.append(annotates + (known(a.target) or name(a.target)))
            pairs += kinds[a.label, a.space]
            if a.rest is None and not (for_xml and self._needs_tree(a)):
                for feature, value in a.features.items():
                    pairs.append(f"{predicates[feature]} {literal(value)}")
            return pairs

        return pairs_of

    def _label_and_space(self, written: tuple[str | None, str | None]) -> list[str]:
        notation, (label, stated) = self._notation, written
        pairs = [] if label is None else [notation.string("graf:label", label)]
        if (space := self._implied_space if stated is None else stated) is not None:
            pairs.append(self._declared("graf:space", space))
            if stated == self._implied_space:
                pairs.append(notation.pair("graf:explicit", notation.flag(True)))
        return pairs
