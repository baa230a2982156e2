"""Adds to the reading what is too rare for it to choose, and what an export must not lose."""

from dataclasses import replace

from graf2rdf.model.graph import Annotation, Node
from graf2rdf.support.diagnostics import Log
from graf2rdf.words.building import Sentence, read_sentences
from graf2rdf.words.graph import WordGraph, values_of
from graf2rdf.words.names import ROLES, SENTENCES
from graf2rdf.words.reading import Reading
from graf2rdf.words.scheme import Scheme, Source
from graf2rdf.words.sentences import outermost


def read(reading: Reading, graph: WordGraph, log: Log) -> tuple[Scheme | None, list[Sentence]]:
    scheme, sentences = reading.read(graph, log)
    if not (scheme and sentences):
        return scheme, _without_words(graph)
    own = [w.annotations[0][1] for sentence in sentences for w in sentence.words]
    settled = scheme.sources.keys() | reading.config.sources.keys()
    rare = {
        role: Source(scheme.words.layer, feature)
        for role in ("lemma", "pos")
        if role not in settled and (feature := _feature_for(role, own))
    }
    if not rare:
        return scheme, sentences
    scheme = replace(scheme, sources=scheme.sources | rare)
    return scheme, read_sentences(graph, scheme)


def _feature_for(role: str, annotations: list[Annotation]) -> str | None:
    """One that few words have. `pos` may be a position."""
    for name in ROLES[role]:
        if any(not value.isdigit() for a in annotations for value in values_of(a, name)):
            return name
    return None


def _without_words(graph: WordGraph) -> list[Sentence]:
    """A text may be cut into sentences and no further. A node with a `cat` is a clause."""
    nodes = [
        a.target
        for layer in graph.document.layers
        for a in layer.of(Annotation)
        if type(a.target) is Node and (a.label or "").lower() in SENTENCES
        if "cat" not in a.features
    ]
    pieces = outermost(nodes)
    return [Sentence(node, [], a, b) for a, b, node in pieces if b <= len(graph.text)]
