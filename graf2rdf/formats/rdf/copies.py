"""Finds the nodes that were added with a `graf:index`, as happens when one is copied."""

from collections.abc import Iterator

from graf2rdf.model.graph import Annotation, Edge, Item, Layer, Node, references


def appended_nodes(layers: list[Layer]) -> Iterator[Node]:
    """Those that stand apart from the graph, as no node that we described is likely to."""
    edges = [edge for layer in layers for edge in layer.of(Edge)]
    sources = {edge.source for edge in edges}
    used = {
        to for x in layers for item in (*x.of(Edge), *x.of(Annotation)) for to in references(item)
    }

    def is_empty(item: Item) -> bool:
        return isinstance(item, Node) and not item.regions and item not in sources

    for layer in layers:
        yield from (node for node in layer.of(Node) if is_empty(node) and node not in used)
        has_annotations = bool(layer.of(Annotation))
        for item in reversed(layer.items):
            if isinstance(item, Node):
                if not (is_empty(item) or (has_annotations and item not in used)):
                    break
                yield item
