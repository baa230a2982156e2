"""What the layers of a document need to know of each other while they are mapped."""

from functools import cached_property

from graf2rdf.model.anchors import AnchorTypes
from graf2rdf.model.document import Document
from graf2rdf.model.graph import Item, Layer, Node, Reference, places_of_regions
from graf2rdf.model.spans import constituents_and_parts, measure_nodes
from graf2rdf.rdf.syntax.notation import Block, Notation
from graf2rdf.rdf.to_rdf.subjects import Subjects
from graf2rdf.support.memo import Memo


class DocumentContext:
    def __init__(
        self, document: Document, notation: Notation, subjects: Subjects | None = None
    ) -> None:
        self.document, self.notation = document, notation
        self.subjects = Subjects() if subjects is None else subjects
        self.anchor_types = AnchorTypes(document)
        self.children, self.parts = constituents_and_parts(document)
        #: Derived pairs for particular layers and items.
        self.further_pairs: dict[Layer | Item, list[str]] = {}
        #: Derived subjects that are nothing in the model.
        self.supplied: list[Block] = []
        self._nodes: Memo[Layer, dict[str | None, Node]] = Memo(
            lambda layer: {node.id: node for node in reversed(layer.of(Node))}
        )
        measure_nodes(document, self.parts)
        for layer in document.layers:
            for item in self.subjects.name_items(layer, notation):
                self.add(item, notation.string("graf:id", item.id or ""))

    def add(self, subject: Layer | Item, pair: str) -> None:
        self.further_pairs.setdefault(subject, []).append(pair)

    def extend(self, subject: Item, pairs: list[str]) -> None:
        """`pairs` may be kept."""
        if (held := self.further_pairs.setdefault(subject, pairs)) is not pairs:
            held += pairs

    def term(self, reference: Reference, layer: Layer) -> str:
        """A reference that finds nothing gets the IRI that its target would have in the layer."""
        if isinstance(reference, str):
            return self.notation.at(layer.address, reference)
        return self.subjects[reference]

    def node_called(self, id: str, layer: Layer) -> str:
        nodes = (self._nodes[other].get(id) for other in (layer, *self.document.layers))
        return self.term(next(filter(None, nodes), id), layer)

    def declared(self, predicate: str, id: str) -> str:
        """A link to something that the resource header declares, or should."""
        declared = self.notation.at(self.document.declarations.address, id)
        return self.notation.pair(predicate, declared)

    @cached_property
    def places(self) -> dict[Reference, tuple[str, int]]:
        return places_of_regions(self.document.layers)

    @cached_property
    def quotable_text(self) -> str | None:
        """The text, unless there is a piece of it that the notation cannot hold."""
        text = self.document.text
        return text if text is not None and self.notation.can_hold(text) else None
