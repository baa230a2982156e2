"""Constituency (clause 3.4.1) and the stretch of text that each node stands for."""

from collections.abc import Iterable
from operator import itemgetter

from graf2rdf.model.document import Document
from graf2rdf.model.graph import Annotation, Edge, Item, Node, Reference, Region

Span = tuple[int, int]
Children = dict[Reference, list[Reference]]


def constituents(document: Document) -> Children:
    """For each node, in order, the targets of its edges that have no annotation."""
    annotated = {a.target for layer in document.layers for a in layer.of(Annotation)}
    children: Children = {}
    for layer in document.layers:
        for edge in layer.of(Edge):
            if edge not in annotated and edge.source is not None and edge.target is not None:
                children.setdefault(edge.source, []).append(edge.target)
    return children


def region_spans(node: Node) -> list[Span]:
    """The spans of the well-formed regions of text that a node links itself."""
    return [
        (region.start, region.end)
        for region in node.regions
        if type(region) is Region
        and region.start is not None
        and region.end is not None
        and 0 <= region.start <= region.end
    ]


def merged(spans: Iterable[Span]) -> list[Span]:
    """In text order, with spans that touch or overlap made one."""
    result: list[Span] = []
    for start, end in sorted(spans):
        if result and start <= result[-1][1]:
            result[-1] = (result[-1][0], max(end, result[-1][1]))
        else:
            result.append((start, end))
    return result


def covered_text(spans: list[Span], text: str) -> str | None:
    """The text of the spans, with one space for each gap. None if one lies past the end."""
    if len(spans) == 1:
        start, end = spans[0]
        return text[start:end] if end <= len(text) else None
    pieces = merged(spans)
    if not pieces or pieces[-1][1] > len(text):
        return None
    return " ".join([text[start:end] for start, end in pieces])


class Spans:
    """The extent of each node, over all the regions that it reaches."""

    def __init__(self, document: Document, children: Children | None = None) -> None:
        self.children = constituents(document) if children is None else children
        #: For the nodes that link regions themselves.
        self.own: dict[Reference, list[Span]] = {
            node: spans
            for layer in document.layers
            for node in layer.of(Node)
            if node.regions and (spans := region_spans(node))
        }
        self.extent: dict[Reference, Span] = {
            node: spans[0] if len(spans) == 1 else (min(spans)[0], max(end for _, end in spans))
            for node, spans in self.own.items()
        }
        self._extend_upwards()

    def _extend_upwards(self) -> None:
        parents: Children = {}
        for parent, children in self.children.items():
            for child in children:
                parents.setdefault(child, []).append(parent)
        extent = self.extent
        leaves = [(*extent[node], node) for node in parents if node in extent]
        starts = _first_to_reach(sorted(leaves, key=itemgetter(0)), 0, parents)
        ends = _first_to_reach(sorted(leaves, key=itemgetter(1), reverse=True), 1, parents)
        for node, start in starts.items():
            if own := extent.get(node):
                extent[node] = (min(start, own[0]), max(ends[node], own[1]))
            else:
                extent[node] = (start, ends[node])

    def pieces(self, node: Item) -> list[Span]:
        """The separate stretches of text that a node reaches."""
        seen: set[Reference] = {node}
        pending: list[Reference] = [node]
        while pending:
            fresh = [child for child in self.children.get(pending.pop(), ()) if child not in seen]
            seen.update(fresh)
            pending += fresh
        return merged(span for reached in seen for span in self.own.get(reached, ()))


def _first_to_reach(
    leaves: list[tuple[int, int, Reference]], side: int, parents: Children
) -> dict[Reference, int]:
    """Hand each ancestor the offset of the first leaf below it.

    Each node is visited once, so cycles and long chains need no care of their own.
    """
    reached: dict[Reference, int] = {}
    for start, end, leaf in leaves:
        offset = end if side else start
        pending = [leaf]
        for node in pending:
            for parent in parents.get(node, ()):
                if parent not in reached:
                    reached[parent] = offset
                    pending.append(parent)
    return reached
