"""Which node has which as a child. In POWLA a parent covers all that its children cover."""

from bisect import bisect_left
from collections import defaultdict

from graf2rdf.formats.exporting import Exporting
from graf2rdf.model.graph import Edge, Node
from graf2rdf.model.spans import Span, is_stand_in, nodes_below
from graf2rdf.words.building import Word
from graf2rdf.words.graph import own_span


class Hierarchy:
    def __init__(self, job: Exporting) -> None:
        self._job = job
        self.words = {word.node: word for sentence in job.sentences for word in sentence.words}
        #: node -> its children, each once and in order
        self.children: dict[Node, dict[Node, None]] = defaultdict(dict)
        #: The edges that `children` stands for.
        self.edges: set[Edge] = set()
        self._sentences = {s.node: s for s in job.sentences if s.node}
        self._add_edges()
        self._add_words_inside_regions()
        self._add_words_of_sentences()

    def span(self, node: Node) -> Span | None:
        """A node with regions of its own is not also all that depends on it."""
        placed = self.words.get(node) or self._sentences.get(node)
        if placed is None and node.regions:
            return own_span(node)
        start, end = (placed or node).start, (placed or node).end
        return None if start is None or end is None else (start, end)

    def _add_edges(self) -> None:
        parts = self._job.context.parts
        # A node of another layer is among the parts as a stand-in, which has the same list of regions.
        keys = {
            source: {id(p.regions) if type(p) is Node and is_stand_in(p) else p for p in below}
            for source, below in parts.items()
        }
        for layer in self._job.context.document.layers:
            for edge in layer.of(Edge):
                source, target = edge.source, edge.target
                if type(source) is not Node or type(target) is not Node or source is target:
                    continue
                is_part = not keys.get(source, set()).isdisjoint((target, id(target.regions)))
                if is_part and source not in self.words and self._covers(source, target):
                    self.children[source][target] = None
                    self.edges.add(edge)

    def _covers(self, parent: Node, child: Node) -> bool:
        outer, inner = self.span(parent), self.span(child)
        return not (outer and inner) or (outer[0] <= inner[0] and inner[1] <= outer[1])

    def _add_words_inside_regions(self) -> None:
        """An entity or another tokenisation may point at the text, and not at the words."""
        placed = [word for word in self.words.values() if word.start is not None]
        placed.sort(key=_start)
        for layer in self._job.context.document.layers:
            for node in layer.of(Node):
                if not node.regions or node in self.words or node in self.children:
                    continue
                for start, end in self._job.stretches(node):
                    first, last = (bisect_left(placed, at, key=_start) for at in (start, end))
                    for word in placed[first:last]:
                        if (word.end or 0) <= end:
                            self.children[node][word.node] = None

    def _add_words_of_sentences(self) -> None:
        """A dependency tree's edges are relations, so they do not lead a sentence to its words."""
        for node, sentence in self._sentences.items():
            reached = set(nodes_below(node, self.children))  # type: ignore[arg-type]
            for word in sentence.words:
                if word.node not in reached:
                    self.children[node][word.node] = None


def _start(word: Word) -> int:
    return word.start or 0
