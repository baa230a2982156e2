"""Finds the sentences and rows in the graph of a document that came from CoNLL-U."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass, field

from graf2rdf.formats.conllu import names
from graf2rdf.model.document import Document
from graf2rdf.model.graph import Annotation, Edge, Layer, Node, Reference
from graf2rdf.model.spans import Span, constituents, region_spans

_ROWS = (names.WORD, names.MULTIWORD, names.EMPTY)


@dataclass
class Sentence:
    annotation: Annotation
    span: Span
    rows: list[Annotation] = field(default_factory=list)
    mentions: list[Annotation] = field(default_factory=list)


class Treebank:
    """Regions say which sentence a row is in, and where. So one that was added falls into place."""

    def __init__(self, document: Document, layer: Layer) -> None:
        self.children = constituents(document)
        #: (space, dependent) -> the head and the annotation of each dependency
        self.heads: dict[tuple[str, Reference | None], list[tuple[Reference | None, Annotation]]]
        self.heads = defaultdict(list)
        self.sentences: list[Sentence] = []
        rows, mentions, seen = list[tuple[int, Annotation]](), list[Annotation](), set[Node]()
        for a in layer.of(Annotation):
            target, space = a.target, a.space or names.NODES
            if isinstance(target, Edge):
                self.heads[a.space or names.BASIC, target.target].append((target.source, a))
            elif a.label == names.MENTION and a.space in (names.COREFERENCE, None):
                mentions.append(a)
            elif isinstance(target, Node) and target not in seen and space == names.NODES:
                spans = region_spans(target)
                if spans and a.label in (names.SENTENCE, names.COMMENTS):
                    self.sentences.append(Sentence(a, (min(spans)[0], max(spans)[1])))
                    seen.add(target)
                elif spans and a.label in _ROWS:
                    rows.append((min(spans)[0], a))
                    seen.add(target)
        self.sentences.sort(key=lambda sentence: sentence.span)
        starts, homes = [sentence.span[0] for sentence in self.sentences], {}
        for start, a in sorted(rows, key=lambda row: row[0]):
            if at := bisect_right(starts, start):
                homes[a.target] = self.sentences[at - 1]
                homes[a.target].rows.append(a)
        for a in mentions:
            if home := next((homes[part] for part in self.parts(a) if part in homes), None):
                home.mentions.append(a)

    def parts(self, annotation: Annotation) -> list[Reference]:
        target = annotation.target
        return self.children.get(target, []) if isinstance(target, Node) else []
