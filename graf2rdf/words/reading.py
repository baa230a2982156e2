"""The reading of a corpus's words: chosen once, and applied to each document."""

from dataclasses import dataclass, field
from urllib.parse import unquote

from graf2rdf.model.document import Document
from graf2rdf.support.diagnostics import Log
from graf2rdf.words.building import Sentence, read_sentences, without_words
from graf2rdf.words.choosing import choose
from graf2rdf.words.config import WordConfig
from graf2rdf.words.graph import WordGraph
from graf2rdf.words.scheme import Scheme
from graf2rdf.words.survey import survey


@dataclass(frozen=True)
class Reading:
    #: None if the corpus seems to have no words.
    scheme: Scheme | None = None
    config: WordConfig = field(default_factory=WordConfig)

    def sentences(self, document: Document, log: Log) -> list[Sentence]:
        return self.read(WordGraph(document), log)[1]

    def read(self, graph: WordGraph, log: Log) -> tuple[Scheme | None, list[Sentence]]:
        scheme, sentences = self._read(graph, log)
        if scheme and scheme.dependencies:
            for word in (word for s in sentences for word in s.words if word.has_other_heads):
                message = f"{word.form!r} has several heads, and the first in the file is taken"
                log.add("several-heads", message, unquote(graph.document.address), id=word.node.id)
        return scheme, sentences

    def _read(self, graph: WordGraph, log: Log) -> tuple[Scheme | None, list[Sentence]]:
        """A document that the corpus's scheme does not fit is read by one of its own, with a note."""
        document, config = graph.document, self.config
        if self.scheme and (found := read_sentences(graph, self.scheme)):
            return self.scheme, found
        schemes, _ = choose([survey(document, config.words, config.sentences)], config)
        if self.scheme or schemes:
            lacking = (
                f"it has no {self.scheme.words}" if self.scheme else "unlike others it has words"
            )
            instead = f", so it has {schemes[0]}" if schemes else ", and no other words"
            log.add("words-elsewhere", lacking + instead, unquote(document.address))
        return (
            (schemes[0], read_sentences(graph, schemes[0]))
            if schemes
            else (None, without_words(graph))
        )
