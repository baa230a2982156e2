"""NIF 2.1, the NLP Interchange Format.

A NIF string is named by its offsets, so annotations of one span would merge. Each annotation is
therefore a `nif:AnnotationUnit`, and only the corpus's reading gives words and sentences.
"""

from collections.abc import Iterator

from graf2rdf.formats.exporting import Exporting
from graf2rdf.formats.nif.entity_links import entity_links
from graf2rdf.formats.nif.strings import URI_STYLES, Strings
from graf2rdf.formats.nif.word_strings import add_words, span_of
from graf2rdf.model.graph import Annotation, Layer, Node
from graf2rdf.model.spans import Span
from graf2rdf.rdf.syntax.notation import Block
from graf2rdf.words.graph import values_of
from graf2rdf.words.names import ROLES, SENTENCES, WORDS

__all__ = ["LEFT_OUT", "URI_STYLES", "nif_blocks"]

LEFT_OUT = "headers, nodes without an annotation, and edges that give no word its head are left out"

#: label -> class. Tokens and sentences that the reading passed over are no phrases either.
_CLASSES: dict[str, str | None] = {
    **dict.fromkeys(WORDS | SENTENCES),
    **dict.fromkeys(("p", "para", "paragraph"), "nif:Paragraph"),
}
_PROPERTIES = {"pos": "nif:posTag", "lemma": "nif:lemma"}


def nif_blocks(job: Exporting) -> Iterator[Block]:
    document = job.context.document
    where = document.path or document.address
    if not document.text:
        job.log.add("left-out-document", "the document has no text", where)
        return
    strings = Strings(job, document.text)
    add_words(job, strings)
    units = _Units(job, strings)
    for layer in document.layers:
        for annotation in layer.of(Annotation):
            yield from units.blocks(layer, annotation)
    if units.rivals:
        message = f"some tokens or sentences of {', '.join(units.rivals)} are only annotation units"
        job.log.add("competing-layers", message, where)
    yield from strings.blocks()


class _Units:
    def __init__(self, job: Exporting, strings: Strings) -> None:
        self._job, self._strings, self._notation = job, strings, job.context.notation
        words = [(w, span) for s in job.sentences for w in s.words if (span := span_of(w))]
        #: These may be on the edge to a word's head, or on a node with no region of its own.
        self._of_words = {a: span for word, span in words for _, a in word.annotations}
        self._word_nodes = {word.node: span for word, span in words}
        self._sentences = {s.node: span_of(s) for s in job.sentences if s.node}
        #: The layers with tokens or sentences that the reading passed over.
        self.rivals: dict[str, None] = {}
        sources = job.scheme.sources if job.scheme else {}
        self._sources = {role: sources[role] for role in _PROPERTIES if role in sources}

    def blocks(self, layer: Layer, annotation: Annotation) -> Iterator[Block]:
        job, notation = self._job, self._notation
        spans, nif_class = self._place(layer, annotation)
        if not spans:
            is_on_node = isinstance(annotation.target, Node)
            job.left_out("left-out-placeless" if is_on_node else "left-out-edge", layer, annotation)
            return
        subject, links = job.subject(annotation), list(entity_links(job, layer, annotation))
        if len(spans) > 1:
            message = f"it is attached to each of its {len(spans)} pieces"
            job.log.about("discontinuous", message, layer, annotation)
        else:
            self._strings.say(spans[0], *([notation.is_a(nif_class)] if nif_class else ()), *links)
        for span in spans:
            self._strings.say(span, notation.pair("nif:annotationUnit", subject))
        pairs = [
            notation.is_a("nif:AnnotationUnit"),
            notation.pair("nif:provenance", notation.at(layer.address)),
            notation.string("rdfs:label", annotation.label or ""),
            *self._tags_and_lemmas(layer, annotation),
            *job.olia_pairs(job.tags(layer, annotation), "nif:oliaCategory"),
            *links,
            *job.features(layer, annotation),
        ]
        yield subject, list(dict.fromkeys(pairs))

    def _place(self, layer: Layer, annotation: Annotation) -> tuple[list[Span], str | None]:
        """Its strings, and the class that it gives to one, beside any that the reading gives."""
        node = annotation.target
        if not isinstance(node, Node):
            return [self._of_words[annotation]] if annotation in self._of_words else [], None
        # The label `S` is a clause in a treebank.
        is_phrase, label = "cat" in annotation.features, (annotation.label or "").lower()
        if span := self._word_nodes.get(node) or self._of_words.get(annotation):
            return [span], None
        if span := self._sentences.get(node):
            return [span], "nif:Phrase" if is_phrase else None
        spans = self._job.stretches(node)
        nif_class = "nif:Phrase" if is_phrase else _CLASSES.get(label, "nif:Phrase")
        if spans and nif_class is None:
            self.rivals[layer.name] = None
        return spans, nif_class

    def _tags_and_lemmas(self, layer: Layer, annotation: Annotation) -> Iterator[str]:
        """The reading's features count in a rival layer too, if their names tell what they are."""
        for role, source in self._sources.items():
            is_source = layer.name == source.layer and annotation in self._of_words
            if is_source or source.feature.lower() in ROLES[role]:
                for value in values_of(annotation, source.feature):
                    yield self._notation.string(_PROPERTIES[role], value)
