"""What the layers of a document need to know of each other while they are mapped."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from graf2rdf.memo import Memo
from graf2rdf.model.anchors import AnchorTypes
from graf2rdf.model.document import Document
from graf2rdf.model.graph import Item, Layer, Node, Reference, places_of_regions
from graf2rdf.model.spans import constituents, measure_nodes
from graf2rdf.rdf.iris import encoded, is_plain
from graf2rdf.rdf.notation import Notation

#: Derived pairs for an annotation, from its label, its space and its plain features.
Describer = Callable[[str | None, str | None, Mapping[str, str]], list[str]]


class DocumentMapping:
    def __init__(self, document: Document, notation: Notation) -> None:
        self.document, self.notation = document, notation
        self.anchor_types = AnchorTypes(document)
        self.children = constituents(document)
        #: Derived pairs for particular layers and items.
        self.additions: dict[Layer | Item, list[str]] = {}
        self.describers: dict[Layer, Describer] = {}
        self._nodes: Memo[Layer, dict[str | None, Node]] = Memo(
            lambda layer: {node.id: node for node in reversed(layer.of(Node))}
        )
        measure_nodes(document, self.children)
        for layer in document.layers:
            self._name_items(layer)

    def add(self, subject: Layer | Item, pair: str) -> None:
        self.additions.setdefault(subject, []).append(pair)

    def _name_items(self, layer: Layer) -> None:
        opening = self.notation.opening(layer.address)
        ids: list[Any] = layer.ids
        if layer.repeated or not all(ids) or not is_plain("".join(ids)):
            repeated = set(layer.repeated)
            for position, item in enumerate(layer.items):
                own = None if item in repeated else item.id
                item.term = f"{opening}#{f'@{position}' if own is None else encoded(own)}>"
            for item in layer.repeated:
                self.add(item, self.notation.string("graf:id", item.id or ""))
        else:
            for item in layer.items:
                item.term = f"{opening}#{item.id}>"

    def term(self, reference: Reference, layer: Layer) -> str:
        """A reference that finds nothing gets the IRI that its target would have in the layer."""
        return (
            self.notation.at(layer.address, reference)
            if isinstance(reference, str)
            else reference.term
        )

    def node_called(self, id: str, layer: Layer) -> str:
        nodes = (self._nodes[other].get(id) for other in (layer, *self.document.layers))
        return self.term(next(filter(None, nodes), id), layer)

    def declared(self, predicate: str, id: str) -> str:
        """A link to something that the resource header declares, or should."""
        return self.notation.pair(
            predicate, self.notation.at(self.document.declarations.address, id)
        )

    @cached_property
    def places(self) -> dict[Reference, tuple[str, int]]:
        return places_of_regions(self.document.layers)
