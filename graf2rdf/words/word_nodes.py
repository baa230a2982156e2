"""Which of the nodes that a selector takes are words."""

import re

from graf2rdf.model.graph import Node
from graf2rdf.model.spans import Span
from graf2rdf.words.graph import WordGraph, own_span
from graf2rdf.words.names import ORDERS
from graf2rdf.words.scheme import Selector

_NUMBER = re.compile("[0-9]+")


def word_nodes(graph: WordGraph, selector: Selector) -> dict[Node, Span | None]:
    """In file order, each with its place in the text. Either all have one, or none has."""
    spans = {node: own_span(node) for node in selector.nodes(graph.document)}
    if not (graph.text and any(spans.values())):
        return dict.fromkeys(_in_first_order(list(spans)))
    length, parts = len(graph.text), graph.parts
    # Traces and empty nodes cover nothing, and phrases have no region of their own.
    placed = {node: span for node, span in spans.items() if span and span[0] < span[1] <= length}

    def is_divided(node: Node) -> bool:
        """The parts of a multiword token are its children, and lie inside it."""
        start, end = placed[node]
        inside = [placed[child] for child in parts[node] if type(child) is Node and child in placed]
        is_token = bool(inside) and all(start <= a and b <= end for a, b in inside)
        return is_token and order_of(graph, selector, node) is None

    return {
        node: span for node, span in placed.items() if node not in parts or not is_divided(node)
    }


def _in_first_order(nodes: list[Node]) -> list[Node]:
    """graf-python sorts a file by id as text, which puts n100 before n98."""
    ids = [node.id or "" for node in nodes]
    if ids != sorted(ids):
        return nodes
    return sorted(nodes, key=lambda node: _NUMBER.sub(lambda n: n[0].zfill(20), node.id or ""))


def order_of(graph: WordGraph, selector: Selector, node: Node) -> int | None:
    """Its place in a dependency tree, in whose files a head stands before its dependents."""
    for _, annotation in graph.said[selector.layer][node]:
        for name in ORDERS:
            if (value := annotation.features.get(name, "").strip()).isdecimal() and len(value) < 10:
                return int(value)
    return None
