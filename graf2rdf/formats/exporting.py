"""What the exports share: which annotations have a place, and how their content is written."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from graf2rdf.linking.linker import Linker
from graf2rdf.linking.tagset import OLIA, Tag
from graf2rdf.model.element import Element
from graf2rdf.model.features import all_features, text_values
from graf2rdf.model.graph import Annotation, Item, Layer, Node
from graf2rdf.model.spans import Span, pieces_of
from graf2rdf.rdf.syntax.notation import literal
from graf2rdf.rdf.to_rdf.context import DocumentContext
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.memo import Memo
from graf2rdf.support.options import Options
from graf2rdf.words.building import Sentence, Word
from graf2rdf.words.graph import WordGraph
from graf2rdf.words.reading import Reading
from graf2rdf.words.scheme import Scheme

_ATOMS, _HOLDERS = ("symbol", "string", "binary", "numeric"), ("vColl", "vAlt", "vMerge", "vLabel")
#: element -> the datatypes that its value may have. One that fits none stays a string.
_DATATYPES = {
    "binary": {"xsd:boolean": r"true|false|0|1"},
    "numeric": {
        "xsd:integer": r"[+-]?[0-9]+",
        "xsd:decimal": r"[+-]?[0-9]*\.[0-9]+",
        "xsd:double": r"[+-]?[0-9]*\.?[0-9]+[eE][+-]?[0-9]+",
    },
}


@dataclass
class Exporting:
    context: DocumentContext
    linker: Linker | None
    options: Options
    log: Log

    @cached_property
    def _read(self) -> tuple[Scheme | None, list[Sentence]]:
        """Only for a format that `needs_words`."""
        graph = WordGraph(self.context.document, self.context.parts)
        reading: Reading = self.options["words"]
        return reading.read(graph, self.log)

    @property
    def scheme(self) -> Scheme | None:
        return self._read[0]

    @property
    def sentences(self) -> list[Sentence]:
        return self._read[1]

    def subject(self, item: Item) -> str:
        return self.context.subjects[item]

    def left_out(self, what: str, layer: Layer, annotation: Annotation) -> None:
        self.log.about(what, "this annotation is left out", layer, annotation)

    def on_nodes(self) -> Iterator[tuple[Layer, Annotation, Node]]:
        for layer in self.context.document.layers:
            for annotation in layer.of(Annotation):
                if isinstance(annotation.target, Node):
                    yield layer, annotation, annotation.target
                else:
                    self.left_out("left-out-edge", layer, annotation)

    def stretches(self, node: Node) -> list[Span]:
        """The text that a node stands for. Pieces with only white space between them are one."""
        text, found = self.context.document.text, list[Span]()
        if text is None:
            return []
        # A node with regions of its own is not also all that depends on it.
        for start, end in pieces_of(node, {} if node.regions else self.context.parts):
            if end > len(text):
                return []
            if found and not text[found[-1][1] : start].strip():
                found[-1] = (found[-1][0], end)
            elif start < end:
                found.append((start, end))
        return found

    def features(self, layer: Layer, annotation: Annotation, *, typed: bool = True) -> list[str]:
        """A pair for each value: plain or typed, repeated, or in a collection."""
        notation, pairs = self.context.notation, []
        if annotation.extra is None and not notation.for_xml:
            return notation.feature_pairs(annotation.features)
        for name, value in all_features(annotation):
            predicate, atoms = notation.features[name], _atoms(value)
            if not predicate or None in atoms:
                part = "a part of " if predicate and any(atoms) else ""
                message = f"{part}the feature {name!r} is left out"
                self.log.about("left-out-feature", message, layer, annotation)
            for text, datatype in filter(None, atoms if predicate else ()):
                written = notation.typed(text, datatype) if typed and datatype else literal(text)
                pairs.append(f"{predicate} {written}")
        return list(dict.fromkeys(pairs))

    def tags(self, layer: Layer, annotation: Annotation) -> list[Tag]:
        if self.linker is None:
            return []
        tags = self.linker.tags_of(layer, annotation)
        # The linker takes one value of each feature, so it is shown the others one by one.
        for name, value in text_values(annotation) if annotation.extra else ():
            alone = replace(annotation, extra=None, features={name: value})
            tags = [*tags, *self.linker.tags_of(layer, alone)]
        return list(dict.fromkeys(tags))

    def word_tags(self, word: Word) -> list[Tag]:
        return [tag for said in word.annotations for tag in self.tags(*said)]

    def word_values(self, word: Word) -> list[str]:
        values = {
            "nif:posTag": word.tags,
            "nif:lemma": word.lemmas,
            "nif:dependencyRelationType": [word.relation] if word.relation else [],
        }
        string = self.context.notation.string
        return [string(predicate, text) for predicate in values for text in values[predicate]]

    def olia_pairs(self, tags: Iterable[Tag], to_class: str) -> list[str]:
        """Links to each tag, and by `to_class` to the classes of OLiA that it surely has."""
        return list(dict.fromkeys(p for tag in tags for p in self._links[tag, to_class]))

    @cached_property
    def _links(self) -> Memo[tuple[Tag, str], list[str]]:
        notation = self.context.notation

        def pairs(key: tuple[Tag, str]) -> list[str]:
            tag, to_class = key
            classes = sorted(iri for iri in tag.classes if iri.startswith(OLIA))
            return [
                notation.pair("nif:oliaLink", f"<{tag.iri}>"),
                *(notation.pair(to_class, notation.iri(iri)) for iri in classes),
            ]

        return Memo(pairs)

    def offset(self, predicate: str, value: int) -> str:
        notation = self.context.notation
        return notation.pair(predicate, notation.typed(str(value), "xsd:nonNegativeInteger"))


def _atoms(value: str | Element) -> list[tuple[str, str | None] | None]:
    """Each text with its datatype. None for what no literal can say: a structure, a range, a negation."""
    if isinstance(value, str):
        return [(value, None)]
    if value.name in _HOLDERS and value.children:
        return [atom for child in value.children for atom in _atoms(child)]
    if value.name not in _ATOMS or value.get("max") is not None:
        return [None]
    text, patterns = value.get("value") or value.text, _DATATYPES.get(value.name, {})
    return [(text, next((t for t, form in patterns.items() if re.fullmatch(form, text)), None))]
