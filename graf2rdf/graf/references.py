"""Resolves ids: in the file itself, then in its dependencies, then in the document's other files."""

from collections.abc import Callable
from functools import cache

from graf2rdf.diagnostics import Log
from graf2rdf.model.document import Document
from graf2rdf.model.graph import (
    KINDS,
    Anchor,
    Annotation,
    Edge,
    Item,
    Layer,
    Node,
    Reference,
    Region,
    id_of,
    references,
)

Index = dict[str | None, Item]
Finder = Callable[[Item, Reference], Reference]


class Resolver:
    def __init__(self, document: Document, log: Log) -> None:
        self._document = document
        self._log = log
        self._index = cache(_index)

    def resolve(self, layer: Layer) -> None:
        """Replace each id in the layer with the item that it names."""
        near = self._dependencies(layer)
        anchor, region, node = (self._finder(layer, near, kind) for kind in (Anchor, Region, Node))
        annotated = self._finder(layer, near, Node, Edge)
        edges = layer.of(Edge)
        target = self._finder(layer, near, Node, shadowed=self._is_shadowed(layer, near, edges))
        for edge in edges:
            if edge.source is not None:
                edge.source = node(edge, edge.source)
            if edge.target is not None:
                edge.target = target(edge, edge.target)
        for annotation in layer.of(Annotation):
            if annotation.target is not None:
                annotation.target = annotated(annotation, annotation.target)
        for linking in layer.of(Node):
            if linking.regions:
                linking.regions = [region(linking, id) for id in linking.regions]
        for bounded in layer.of(Region):
            if bounded.refs:
                bounded.refs = [anchor(bounded, id) for id in bounded.refs]

    def _dependencies(self, layer: Layer) -> list[Layer]:
        """Direct ones first."""
        found = [layer]
        for needing in found:
            found += [other for other in self._document.dependencies(needing) if other not in found]
        return found[1:]

    def _is_shadowed(self, layer: Layer, near: list[Layer], edges: list[Edge]) -> bool:
        """Whether edge targets that exist both here and in a dependency mean the latter.

        In MASC 1, chunk `n0` has edges to the tokens `n0` to `n3`. A file whose targets all exist
        in its dependencies, and some only there or as a loop, means them all to be there.
        """
        if not (edges and near):
            return False
        targets = {id_of(edge.target) for edge in edges} - {None}
        local = targets & self._index(layer, (Node,)).keys()
        below = {id for other in near for id in targets & self._index(other, (Node,)).keys()}
        if not (both := local & below):
            return False
        has_loop = any(id_of(edge.source) == id_of(edge.target) for edge in edges)
        shadowed = local == both and (below != both or has_loop)
        message = (
            f"{len(both)} edge targets exist both here and in a dependency;"
            f" they are taken to be {'in the dependency' if shadowed else 'here'}"
        )
        first = next(edge for edge in edges if id_of(edge.target) in both)
        self._log.about("shadowed-ids", message, layer, first)
        return shadowed

    def _finder(
        self, layer: Layer, near: list[Layer], *kinds: type[Item], shadowed: bool = False
    ) -> Finder:
        close = [*near, layer] if shadowed else [layer, *near]
        far = [other for other in self._document.layers if other not in close]
        known: Index = {}
        unopened = iter(close)

        def find(owner: Item, id: Reference) -> Reference:
            found = known.get(id)  # type: ignore[arg-type]
            return search(owner, id) if found is None else found

        def search(owner: Item, id: Reference) -> Reference:
            nonlocal known
            if isinstance(id, Item):
                return id
            for other in unopened:  # most files never need the index of another
                known = (
                    {**self._index(other, kinds), **known} if known else self._index(other, kinds)
                )
                if id in known:
                    return known[id]
            holders = [other for other in far if id in self._index(other, kinds)]
            if len(holders) > 1:
                message = f"{id!r} is in several undeclared files; taken from {holders[0].path}"
                self._log.about("ambiguous-reference", message, layer, owner)
            if holders:
                return self._index(holders[0], kinds)[id]
            # An item of the wrong kind says more to the user than none at all.
            anything = (self._index(other, tuple(KINDS)).get(id) for other in close)
            return next(filter(None, anything), id)

        return find


def _index(layer: Layer, kinds: tuple[type[Item], ...]) -> Index:
    """The first item of these kinds for each id."""
    return {item.id: item for item in reversed(layer.items) if type(item) in kinds}


def resolve_references(document: Document, log: Log) -> None:
    resolver = Resolver(document, log)
    for layer in document.layers:
        resolver.resolve(layer)


def check_references_survive(document: Document, log: Log) -> None:
    """Warn of a reference that, written as an id and read again, would find another item."""
    targets = [i.id for layer in document.layers for i in layer.items if type(i) is not Annotation]
    if len(set(targets)) == len(targets) and not log.counts["dangling-reference"]:
        return
    meant = {item: references(item) for layer in document.layers for item in layer.items}
    for item, targets_meant in meant.items():
        _point(item, [id_of(target) or "" for target in targets_meant])
    resolve_references(document, Log())
    for layer in document.layers:
        for item in layer.items:
            if references(item) != meant[item]:
                log.about("unwritable-reference", "its target's id is not unique", layer, item)
                _point(item, meant[item])


def _point(item: Item, targets: list[Reference]) -> None:
    """The inverse of `references`."""
    match item:
        case Node():
            item.regions = targets
        case Region() if targets:
            item.refs = targets
        case Annotation() if targets:
            item.target = targets[0]
        case Edge() if targets:
            item.source = None if item.source is None else targets[0]
            item.target = None if item.target is None else targets[-1]
