"""POWLA 1.0: the words are terminals, and every other node and edge stays around them.

Nodes, edges and layers have the IRIs that they have in the `graf:` vocabulary. POWLA has no terms
for sentences, tags and lemmas, so those are NIF's.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from urllib.parse import unquote

from graf2rdf.formats.exporting import Exporting
from graf2rdf.formats.powla.hierarchy import Hierarchy
from graf2rdf.model.graph import Annotation, Edge, Layer, Node, Reference
from graf2rdf.model.spans import Span, covered_text, region_spans
from graf2rdf.rdf.syntax.notation import Block
from graf2rdf.words.building import Sentence
from graf2rdf.words.graph import Said


def powla_blocks(job: Exporting) -> Iterator[Block]:
    return _Graph(job).blocks()


class _Graph:
    def __init__(self, job: Exporting) -> None:
        self._job, self._notation = job, job.context.notation
        self._document, self._hierarchy = job.context.document, Hierarchy(job)
        #: Each is taken when its node or edge is written, so those that remain are left out.
        self._annotations: dict[Reference | None, list[Said]] = defaultdict(list)
        for layer in self._document.layers:
            for annotation in layer.of(Annotation):
                self._annotations[annotation.target].append((layer, annotation))
        #: subject -> what links it to others
        self._links: dict[str, list[str]] = defaultdict(list)
        self._features: dict[str, None] = {}

    def blocks(self) -> Iterator[Block]:
        job, notation = self._job, self._notation
        sentences = self._named_sentences()
        self._link_all(sentences)
        yield from self._containers()
        for layer in self._document.layers:
            in_layer = notation.pair("powla:hasLayer", notation.at(layer.address))
            for node in layer.of(Node):
                yield job.subject(node), list(dict.fromkeys([*self._node(node), in_layer]))
            for edge in layer.of(Edge):
                if pairs := self._relation(layer, edge):
                    yield job.subject(edge), list(dict.fromkeys([*pairs, in_layer]))
        for name, sentence in sentences.items():
            if sentence.node is None:
                yield name, self._supplied(name, sentence)
        is_annotation = notation.pair("rdfs:subPropertyOf", notation.terms["powla:hasAnnotation"])
        yield from ((feature, [is_annotation]) for feature in self._features)
        for remaining in self._annotations.values():
            for said in remaining:
                job.left_out("left-out-edge", *said)

    def _containers(self) -> Iterator[Block]:
        notation, address = self._notation, self._document.address
        document, corpus = notation.at(address), f"<{notation.base}>"
        yield (
            corpus,
            [notation.is_a("powla:Corpus"), notation.pair("powla:hasSubDocument", document)],
        )
        yield (
            document,
            [
                notation.is_a("powla:Document"),
                notation.string("powla:documentID", unquote(address)),
            ],
        )
        for layer in self._document.layers:
            pairs = [
                notation.is_a("powla:DocumentLayer"),
                notation.string("powla:layerID", layer.name),
                notation.pair("powla:hasDocument", document),
            ]
            yield notation.at(layer.address), pairs

    def _named_sentences(self) -> dict[str, Sentence]:
        opening = self._notation.opening(self._document.address)
        return {
            self._job.subject(s.node) if s.node else f"{opening}#@sentence{at}>": s
            for at, s in enumerate(self._job.sentences, 1)
        }

    def _link_all(self, sentences: dict[str, Sentence]) -> None:
        subject, pair = self._job.subject, self._notation.pair

        def link(first: str, forth: str, second: str, back: str) -> None:
            self._links[first].append(pair(forth, second))
            self._links[second].append(pair(back, first))

        for chain in (map(subject, self._hierarchy.words), sentences):
            for name, following in pairwise(chain):
                link(name, "powla:next", following, "powla:previous")
        families = {subject(node): list(below) for node, below in self._hierarchy.children.items()}
        for name, sentence in sentences.items():
            self._links[name].append(self._notation.is_a("nif:Sentence"))
            if sentence.node is None:
                families[name] = [word.node for word in sentence.words]
        for parent, children in families.items():
            for child in children:
                link(parent, "powla:hasChild", subject(child), "powla:hasParent")

    def _node(self, node: Node) -> Iterator[str]:
        notation, hierarchy = self._notation, self._hierarchy
        if word := hierarchy.words.get(node):
            yield notation.is_a("powla:Terminal")
            yield notation.string("powla:string", word.form)
            yield from self._job.word_values(word)
            yield from self._job.olia_pairs(self._job.word_tags(word), "a")
        elif node in hierarchy.children:
            yield notation.is_a("powla:Nonterminal")
        else:  # a trace, a part of a word, or what is no text
            yield notation.is_a("powla:Node")
            if text := covered_text(region_spans(node), self._document.text or ""):
                yield notation.string("powla:string", text)
        yield from self._offsets(hierarchy.span(node))
        yield from self._content(node)
        yield from self._links.pop(self._job.subject(node), ())

    def _supplied(self, name: str, sentence: Sentence) -> list[str]:
        start, end = sentence.start, sentence.end
        span = None if start is None or end is None else (start, end)
        return [self._notation.is_a("powla:Nonterminal"), *self._offsets(span), *self._links[name]]

    def _relation(self, layer: Layer, edge: Edge) -> list[str]:
        """Nothing for a plain edge that `hasChild` says all about."""
        job, notation = self._job, self._notation
        if type(edge.source) is not Node or type(edge.target) is not Node:
            job.log.about("left-out-relation", "this edge is left out", layer, edge)
            return []
        if edge in self._hierarchy.edges and edge not in self._annotations:
            return []
        return [
            notation.is_a("powla:Relation"),
            notation.pair("powla:hasSource", job.subject(edge.source)),
            notation.pair("powla:hasTarget", job.subject(edge.target)),
            *self._content(edge),
        ]

    def _offsets(self, span: Span | None) -> Iterator[str]:
        for predicate, value in zip(("powla:start", "powla:end"), span or (), strict=False):
            yield self._notation.pair(predicate, self._notation.typed(str(value), "xsd:int"))

    def _content(self, item: Node | Edge) -> Iterator[str]:
        """POWLA's annotations are properties of the node or relation itself, with strings for values."""
        job, annotations = self._job, self._annotations.pop(item, [])
        if len(annotations) > 1:
            message = f"it is one of {len(annotations)} on its node or edge"
            job.log.about("annotations-merged", message, *annotations[1])
        for layer, annotation in annotations:
            if annotation.label:
                yield self._notation.string("rdfs:label", annotation.label)
            for pair in job.features(layer, annotation, typed=False):
                self._features[pair.partition(" ")[0]] = None
                yield pair
            yield from job.olia_pairs(job.tags(layer, annotation), "a")
