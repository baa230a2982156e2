"""Maps the items of a layer to triples.

This is the hot loop of every conversion. Each kind of item has a closure that holds its constant
strings, with the plain form first.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from typing import Any

from graf2rdf.files.xml_text import NOT_XML
from graf2rdf.memo import Memo
from graf2rdf.model.anchors import Kind, anchor_values, time_of
from graf2rdf.model.element import Element
from graf2rdf.model.features import content_of, simple_values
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
)
from graf2rdf.model.spans import covered_text, region_spans
from graf2rdf.rdf.mapping import DocumentMapping
from graf2rdf.rdf.notation import Block, literal
from graf2rdf.rdf.tree_mapper import TreeMapper

# Few enough items that their text stays in the processor's cache.
_BATCH = 128
_DATA_CATEGORY = re.compile(
    r"(https?://(www\.)?(isocat\.org|datcatinfo\.net)/datcat/)?DC-[0-9]+|https?://hdl\.handle\.net/11459/CCR_[A-Za-z0-9_-]+"
)


@lru_cache(maxsize=512)
def _positions(before: str, first: int, after: str) -> list[str]:
    """The `graf:index` pairs of a batch, which are the same in every layer."""
    return [f"{before}{position}{after}" for position in range(first, first + _BATCH)]


class ItemMapper:
    def __init__(self, layer: Layer, mapping: DocumentMapping, trees: TreeMapper) -> None:
        self._layer, self._mapping, self._trees = layer, mapping, trees
        self._notation = notation = mapping.notation
        self._in_layer = notation.pair("graf:layer", notation.at(layer.address))
        default, types = layer.default_space, mapping.anchor_types
        is_implied = default is not None and any(a.space is None for a in layer.of(Annotation))
        self.implied_space = default if is_implied else None
        self.implied_type = None if types.kind(None) is Kind.CHARACTER else types.default
        #: The items that hold more than their plain form.
        self._with_trees = set(layer.unusual)
        if notation.for_xml:
            unnameable = cache(lambda name: notation.feature(name) is None)
            self._with_trees.update(
                a for a in layer.of(Annotation) if any(map(unnameable, a.features))
            )

    def batches(self) -> Iterator[list[Block]]:
        notation, items, additions = self._notation, self._layer.items, self._mapping.additions
        index, digits_end = (
            notation.pair("graf:index", notation.integer_start),
            notation.integer_end,
        )
        mappers: dict[type[Item], Callable[[Any, str], list[str]]] = {
            Anchor: self._anchor,
            Region: self._region_mapper(),
            Node: self._node_mapper(),
            Edge: self._edge_mapper(),
            Annotation: self._annotation_mapper(),
            Markup: lambda item, position: [self._in_layer, position],
        }
        has_more = self._with_trees or any(isinstance(subject, Item) for subject in additions)
        for first in range(0, len(items), _BATCH):
            batch = items[first : first + _BATCH]
            blocks = [
                (item.term, mappers[type(item)](item, position))
                for item, position in zip(batch, _positions(index, first, digits_end), strict=False)
            ]
            yield list(self._completed(batch, blocks)) if has_more else blocks

    def _completed(self, items: Sequence[Item], blocks: list[Block]) -> Iterator[Block]:
        for item, (subject, pairs) in zip(items, blocks, strict=True):
            pairs += self._mapping.additions.get(item, ())
            yield subject, pairs
            if item in self._with_trees:
                rest, trees = item.rest or Element(""), self._trees
                if isinstance(item, Annotation):
                    trees.annotation(content_of(item), subject, pairs)
                elif isinstance(item, Markup):
                    trees.content(rest, subject, pairs, trees.typed(rest, pairs))
                else:
                    trees.content(rest, subject, pairs)
                yield from trees.blocks()

    def _link(self, predicate: str, target: Reference) -> str:
        return self._notation.pair(predicate, self._mapping.term(target, self._layer))

    def _links(self, predicate: str, attribute: str, targets: list[Reference]) -> list[str]:
        """Links to the targets, and the list as written unless they stand in file order."""
        known = self._mapping.places
        pairs = [self._link(predicate, target) for target in dict.fromkeys(targets)]
        places = [known[target] for target in targets if target in known]
        if not targets or len(places) < len(targets) or places != sorted(set(places)):
            ids = [id_of(target) or "" for target in targets]
            pairs.append(self._notation.string("graf:written", " ".join([attribute, *ids])))
        return pairs

    def _stated_or_implied(
        self, predicate: str, stated: str | None, implied: str | None
    ) -> list[str]:
        if (id := implied if stated is None else stated) is None:
            return []
        explicit = [self._notation.pair("graf:explicit", self._notation.flag(True))]
        return [self._mapping.declared(predicate, id), *(explicit if stated == implied else [])]

    def _anchor(self, anchor: Anchor, position: str) -> list[str]:
        pairs = [self._notation.is_a("graf:Anchor"), self._in_layer, position]
        if anchor.value is not None:
            pairs.append(self._notation.string("graf:value", anchor.value))
        return pairs + self._stated_or_implied(
            "graf:anchorType", anchor.anchor_type, self.implied_type
        )

    def _offset_parts(self) -> tuple[str, str, str]:
        notation = self._notation
        start, end = (notation.pair(p, notation.integer_start) for p in ("graf:start", "graf:end"))
        return start, end, notation.integer_end

    def _region_mapper(self) -> Callable[[Region, str], list[str]]:
        is_a, in_layer = self._notation.is_a("graf:Region"), self._in_layer
        start, end, digits_end = self._offset_parts()

        def pairs_of(region: Region, position: str) -> list[str]:
            if region.start is None:
                return [is_a, in_layer, position, *self._anchoring(region)]
            pairs = [
                is_a,
                in_layer,
                position,
                f"{start}{region.start}{digits_end}",
                f"{end}{region.end}{digits_end}",
            ]
            if region.anchors is None and region.refs is None and region.anchor_type is None:
                return pairs
            return pairs + self._anchoring(region)

        return pairs_of

    def _anchoring(self, region: Region) -> list[str]:
        notation = self._notation
        pairs = [] if region.anchors is None else [notation.string("graf:anchors", region.anchors)]
        if region.refs is not None:
            pairs += self._links("graf:anchor", "refs", region.refs)
        if region.refs is None or region.anchor_type is not None:
            pairs += self._stated_or_implied(
                "graf:anchorType", region.anchor_type, self.implied_type
            )
        times = [time_of(value) for value in anchor_values(region)]
        if self._mapping.anchor_types.kind_of(region) is Kind.TIME and times and all(times):
            for predicate, time in (("graf:startTime", times[0]), ("graf:endTime", times[-1])):
                pairs.append(notation.pair(predicate, notation.typed(time or "", "xsd:decimal")))
        return pairs

    def _node_mapper(self) -> Callable[[Node, str], list[str]]:
        notation, in_layer, link = self._notation, self._in_layer, self._link
        is_a = notation.is_a("graf:Node")
        start, end, digits_end = self._offset_parts()
        region, child, has_text = (
            notation.pair(f"graf:{p}", "") for p in ("region", "child", "text")
        )
        children, text = self._mapping.children.get, self._mapping.document.text
        has_unwritable = notation.for_xml and NOT_XML.search(text or "")
        length = -1 if text is None or has_unwritable else len(text)

        def pairs_of(node: Node, position: str) -> list[str]:
            regions, below, first, last = node.regions, children(node), node.start, node.end
            if first is None or last is None:
                pairs = [is_a, in_layer, position]
            else:
                pairs = [
                    is_a,
                    in_layer,
                    position,
                    f"{start}{first}{digits_end}",
                    f"{end}{last}{digits_end}",
                ]
                if len(regions) == 1 and last <= length and not below:
                    pairs += region + regions[0].term, has_text + literal(text[first:last])  # type: ignore[union-attr,index]
                    return pairs
            if regions:
                pairs += self._regions_and_text(node)
            for other in (dict.fromkeys(below) if len(below) > 1 else below) if below else ():
                pairs.append(
                    link("graf:child", other) if isinstance(other, str) else child + other.term
                )
            return pairs

        return pairs_of

    def _regions_and_text(self, node: Node) -> list[str]:
        if len(node.regions) == 1:
            pairs = [self._link("graf:region", node.regions[0])]
        else:
            pairs = self._links("graf:region", "targets", node.regions)
        text = self._mapping.document.text
        covered = None if text is None else covered_text(region_spans(node), text)
        if covered is not None and not (self._notation.for_xml and NOT_XML.search(covered)):
            pairs.append(self._notation.string("graf:text", covered))
        return pairs

    def _edge_mapper(self) -> Callable[[Edge, str], list[str]]:
        is_a, in_layer = self._notation.is_a("graf:Edge"), self._in_layer
        from_, to = self._notation.pair("graf:from", ""), self._notation.pair("graf:to", "")

        def pairs_of(edge: Edge, position: str) -> list[str]:
            source, target = edge.source, edge.target
            if type(source) is Node and type(target) is Node:
                return [is_a, in_layer, position, from_ + source.term, to + target.term]
            ends = {"graf:from": source, "graf:to": target}
            return [
                is_a,
                in_layer,
                position,
                *(self._link(p, e) for p, e in ends.items() if e is not None),
            ]

        return pairs_of

    def _annotation_mapper(self) -> Callable[[Annotation, str], list[str]]:
        is_a, in_layer = self._notation.is_a("graf:Annotation"), self._in_layer
        annotates, with_trees = self._notation.pair("graf:annotates", ""), self._with_trees
        predicates: Memo[str, str | None] = Memo(self._notation.feature)
        kinds: Memo[tuple[str | None, str | None], list[str]] = Memo(self._label_and_space)
        describe = self._mapping.describers.get(self._layer)
        # The reader gives annotations with equal features the same dict.
        contents: dict[tuple[str | None, str | None, int], list[str]] = {}

        def pairs_of(a: Annotation, position: str) -> list[str]:
            key = (a.label, a.space, id(a.features))
            if with_trees and a in with_trees:
                content = kinds[key[:2]] + (
                    describe(a.label, a.space, simple_values(a)) if describe else []
                )
                if a.rest and "dcr:datcat" in a.rest.attributes:
                    content = [pair for pair in content if pair not in self._label_links(a.label)]
            elif (content := contents.get(key)) is None:  # type: ignore[assignment]
                features = [
                    f"{predicates[name]} {literal(value)}" for name, value in a.features.items()
                ]
                content = contents[key] = kinds[key[:2]] + features
                content += describe(a.label, a.space, a.features) if describe else ()
            if type(target := a.target) is Node:
                return [is_a, in_layer, position, annotates + target.term, *content]
            link = [] if target is None else [self._link("graf:annotates", target)]
            return [is_a, in_layer, position, *link, *content]

        return pairs_of

    def _label_and_space(self, written: tuple[str | None, str | None]) -> list[str]:
        label, space = written
        pairs = [] if label is None else [self._notation.string("graf:label", label)]
        spaces = self._stated_or_implied("graf:space", space, self.implied_space)
        return pairs + spaces + self._label_links(label)

    def _label_links(self, label: str | None) -> list[str]:
        """A label may itself identify a data category. The XML then has no `datcat` to write back."""
        if not _DATA_CATEGORY.fullmatch(label or ""):
            return []
        iri = (
            f"http://www.isocat.org/datcat/{label}" if label and label.startswith("DC-") else label
        )
        return [
            self._notation.pair("dcr:datcat", f"<{iri}>"),
            self._notation.string("graf:written", "dcr:datcat "),
        ]
