"""NIF 2.1, the NLP Interchange Format.

A NIF string is named by its offsets, so annotations of one span would merge. Each annotation is
therefore a `nif:AnnotationUnit`, and only one tokenisation gives the words.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from graf2rdf.formats.exporting import Exporting
from graf2rdf.linking.tagset import OLIA
from graf2rdf.model.alignment import covering
from graf2rdf.model.graph import Annotation, Layer, Node
from graf2rdf.model.spans import Span
from graf2rdf.rdf.syntax.notation import Block

URI_STYLES = {
    "offset": ("#offset_{}_{}>", "nif:OffsetBasedString"),
    "char": ("#char={},{}>", "nif:RFC5147String"),
}
_CLASSES = {
    "nif:Word": "tok token w word words m",
    "nif:Sentence": "s sent sentence",
    "nif:Paragraph": "p para paragraph",
}
_CLASS_OF_LABEL = {
    label: nif_class for nif_class, labels in _CLASSES.items() for label in labels.split()
}
_TAGS, _LEMMAS = ("msd", "pos", "tag", "PosValue"), ("base", "lemma")


def nif_blocks(job: Exporting) -> Iterator[Block]:
    document = job.context.document
    if document.text:
        yield from _Context(job, document.text, *URI_STYLES[job.options["nif_uris"]]).blocks()
    else:
        job.log.add(
            "left-out-document", "the document has no text", document.path or document.address
        )


def _class_of(annotation: Annotation, node: Node) -> str:
    """The label `S` is a clause in a treebank, so only a node with no `cat` can be a sentence."""
    nif_class = _CLASS_OF_LABEL.get((annotation.label or "").lower())
    if node.regions and nif_class is None and not annotation.features.keys().isdisjoint(_TAGS):
        return "nif:Word"
    return "nif:Phrase" if nif_class is None or "cat" in annotation.features else nif_class


class _Context:
    def __init__(self, job: Exporting, text: str, fragment: str, scheme: str) -> None:
        self._job, self._text, self._notation = job, text, job.context.notation
        self._pattern, self._scheme = (
            self._notation.opening(job.context.document.address) + fragment,
            scheme,
        )
        self._strings: dict[Span, dict[str, None]] = defaultdict(dict)

    def _name(self, span: Span) -> str:
        return self._pattern.format(*span)

    def _say(self, span: Span, *pairs: str) -> None:
        self._strings[span].update(dict.fromkeys(pairs))

    def blocks(self) -> Iterator[Block]:
        job, notation = self._job, self._notation
        found = [(layer, a, node, _class_of(a, node)) for layer, a, node in job.on_nodes()]
        leading = {nif_class: self._leading_layer(nif_class, found) for nif_class in _CLASSES}
        placed: dict[str, set[Span]] = defaultdict(set)
        for layer, annotation, node, nif_class in found:
            is_word = nif_class == "nif:Word" and node.regions
            spans = job.stretches(Node(None, None, node.regions) if is_word else node)
            if not spans:
                job.left_out("left-out-placeless", layer, annotation)
                continue
            said = self._linguistic_pairs(layer, annotation, nif_class)
            if len(spans) > 1:
                job.log.about(
                    "discontinuous",
                    f"it is attached to each of its {len(spans)} pieces",
                    layer,
                    annotation,
                )
            elif leading.get(nif_class, layer) is layer:
                self._say(
                    spans[0], notation.is_a(nif_class), *(said if nif_class == "nif:Word" else ())
                )
                placed[nif_class].add(spans[0])
            for span in spans:
                self._say(span, notation.pair("nif:annotationUnit", job.subject(annotation)))
            yield (
                job.subject(annotation),
                [
                    notation.is_a("nif:AnnotationUnit"),
                    notation.pair("nif:provenance", notation.at(layer.address)),
                    notation.string("rdfs:label", annotation.label or ""),
                    *said,
                    *job.features(layer, annotation),
                ],
            )
        self._chain(sorted(placed["nif:Sentence"]), sorted(placed["nif:Word"]))
        yield from self._string_blocks()

    def _leading_layer(
        self, nif_class: str, found: list[tuple[Layer, Annotation, Node, str]]
    ) -> Layer | None:
        """Of the layers that divide the text into such units, the one that says most about them."""
        weights: Counter[Layer] = Counter()
        for layer, annotation, node, own_class in found:
            if own_class == nif_class:
                weights[layer] += (
                    (1 + len(annotation.features))
                    if nif_class == "nif:Word"
                    else 1 + bool(node.regions)
                )
        leader = max(weights, key=weights.__getitem__, default=None)
        if leader and (others := [layer.name for layer in weights if layer is not leader]):
            message = (
                f"each {nif_class} is from the layer {leader.name};"
                f" those of {', '.join(others)} are only annotation units"
            )
            self._job.log.add("competing-layers", message, leader.source or leader.path)
        return leader

    def _linguistic_pairs(self, layer: Layer, annotation: Annotation, nif_class: str) -> list[str]:
        notation, features, tags = (
            self._notation,
            annotation.features,
            self._job.tags(layer, annotation),
        )
        properties = {"nif:posTag": _TAGS, "nif:lemma": _LEMMAS} if nif_class == "nif:Word" else {}
        values = {
            p: next((features[name] for name in names if name in features), None)
            for p, names in properties.items()
        }
        classes = sorted({iri for tag in tags for iri in tag.classes if iri.startswith(OLIA)})
        return [
            *(
                notation.string(predicate, value)
                for predicate, value in values.items()
                if value is not None
            ),
            *(notation.pair("nif:oliaLink", f"<{tag.iri}>") for tag in tags),
            *(notation.pair("nif:oliaCategory", notation.iri(iri)) for iri in classes),
        ]

    def _chain(self, sentences: list[Span], words: list[Span]) -> None:
        pair = self._notation.pair
        for spans, predicate in ((sentences, "nif:nextSentence"), (words, "nif:nextWord")):
            for span, following in pairwise(spans):
                self._say(span, pair(predicate, self._name(following)))
        for sentence, word in covering([(*s, s) for s in sentences], [(*w, w) for w in words]):
            self._say(word, pair("nif:sentence", self._name(sentence)))

    def _string_blocks(self) -> Iterator[Block]:
        job, notation, whole = self._job, self._notation, (0, len(self._text))
        source = notation.at(job.context.document.address)
        self._say(
            whole,
            notation.is_a("nif:Context"),
            notation.string("nif:isString", self._text),
            notation.pair("nif:sourceUrl", source),
        )
        in_context = notation.pair("nif:referenceContext", self._name(whole))
        for span in sorted(self._strings, key=lambda span: (span[0], -span[1])):
            start, end = span
            pairs = [
                notation.is_a(self._scheme),
                job.offset("nif:beginIndex", start),
                job.offset("nif:endIndex", end),
            ]
            if span != whole:
                pairs += in_context, notation.string("nif:anchorOf", self._text[start:end])
            yield self._name(span), pairs + list(self._strings[span])
