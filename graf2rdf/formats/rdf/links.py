"""Tells whether the triples that `--link` and `--align` once derived still hold."""

from collections import defaultdict
from functools import cache, cached_property
from typing import Any

from graf2rdf.linking.linker import LinksInUse, link_blocks
from graf2rdf.linking.tables import data_categories, shipped_tagsets
from graf2rdf.linking.tagset import Tag, Tagset
from graf2rdf.linking.values import values_of
from graf2rdf.model.alignment import covering, following, in_text_order
from graf2rdf.model.document import Document, Unit
from graf2rdf.model.graph import Annotation, Node
from graf2rdf.rdf.iris import last_step
from graf2rdf.rdf.syntax.lines import Triple
from graf2rdf.rdf.syntax.notation import Notation
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.memo import Memo
from graf2rdf.words.building import read_sentences
from graf2rdf.words.graph import WordGraph
from graf2rdf.words.scheme import Scheme

OPTION_BEHIND = {
    "graf:tag": "--link",
    "graf:wordTag": "--link",
    "graf:covers": "--align",
    "graf:next": "--align",
}


@cache
def _shipped_tags() -> dict[str, list[tuple[Tag, Tagset]]]:
    tags = defaultdict(list)
    for tagset in shipped_tagsets().values():
        for tag in {entry.tag for entry in tagset.entries}:
            tags[f"<{tag.iri}>"].append((tag, tagset))
    return dict(tags)


def _stands_for(tag_and_value: tuple[str, str, str]) -> bool:
    term, feature, value = tag_and_value
    return any(tag in tagset.tags(value, feature) for tag, tagset in _shipped_tags()[term])


class GivenLinks:
    def __init__(self, unit: Unit, things: dict[str, Any]) -> None:
        """`things` are those of the unit, by their subjects."""
        self._layers = unit.layers if isinstance(unit, Document) else []
        self._unit, self._things = unit, things
        self._stands_for: Memo[tuple[str, str, str], bool] = Memo(_stands_for)
        self._next: dict[Node, Node] | None = None

    def holds(self, triple: Triple) -> bool | None:
        """None for a tag of the user's own, which cannot be checked without their tagset."""
        subject, object = self._things.get(triple.subject), self._things.get(triple.object)
        if OPTION_BEHIND[triple.name] == "--link":
            if not (annotations := self._annotations(triple.name, subject)):
                return False
            if triple.object not in _shipped_tags():
                return None
            values = (pair for a in annotations for pair in values_of(a))
            return any(self._stands_for[triple.object, f, value] for f, value in values)
        if not (isinstance(subject, Node) and isinstance(object, Node)):
            return False
        if triple.name == "graf:next":
            return self._following().get(subject) is object
        return any(covering(in_text_order([subject]), in_text_order([object])))

    def _annotations(self, link: str, subject: object) -> list[Annotation]:
        """Those whose values may have given this subject its tags."""
        if link == "graf:tag":
            return [subject] if isinstance(subject, Annotation) else []
        return self._of_words.get(subject, [])

    @cached_property
    def _of_words(self) -> dict[object, list[Annotation]]:
        unit = self._unit
        if not (isinstance(unit, Document) and (scheme := Scheme.from_json(unit.word_reading))):
            return {}
        words = (word for s in read_sentences(WordGraph(unit), scheme) for word in s.words)
        return {word.node: [a for _, a in word.annotations] for word in words}

    def _following(self) -> dict[Node, Node]:
        if self._next is None:
            self._next = {}
            for name in {layer.name for layer in self._layers}:
                nodes = (node for x in self._layers if x.name == name for node in x.of(Node))
                self._next.update(following(in_text_order(nodes)))
        return self._next


def check_descriptions(triples: list[Triple], log: Log) -> None:
    """Note what is said of tags and feature uses, unless `--link` would say the same again."""
    known = {tag for t in triples for tag, _ in _shipped_tags().get(t.subject, ())}
    blocks = link_blocks(LinksInUse(known), Notation(""))
    again = {f"{subject} {pair}" for subject, pairs in blocks for pair in pairs}
    features = {t.subject: last_step(t.object[1:-1]) for t in triples if t.name == "graf:feature"}

    def holds(triple: Triple) -> bool:
        if triple.subject not in features:
            return " ".join(triple) in again
        names = (features[triple.subject], "partOfSpeech")
        categories = {f"<{iri}>" for name in names for iri in data_categories().get(name, ())}
        return triple.name != "dcr:datcat" or triple.object in categories

    if others := [triple for triple in triples if not holds(triple)]:
        first = f"{others[0].subject} {others[0].name} {others[0].object}"
        message = f"{first} is dropped; tags are described by --link and --link-config"
        log.add("derived-stale", message, count=len(others))
