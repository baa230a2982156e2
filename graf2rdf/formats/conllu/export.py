"""Writes the words of a document from any other format as CoNLL-U."""

from collections import Counter
from collections.abc import Iterator
from unicodedata import normalize
from urllib.parse import unquote

from graf2rdf.formats.conllu.names import NO_VALUE
from graf2rdf.formats.leaving import report_features, report_left_out
from graf2rdf.model.document import Document
from graf2rdf.model.features import all_features
from graf2rdf.model.graph import Annotation, Item, Layer
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.printable import plural
from graf2rdf.words.building import Sentence, Word
from graf2rdf.words.reading import Reading

_UNIVERSAL_TAGS = {
    *"ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
}


def exported_text(document: Document, reading: Reading, log: Log) -> str:
    sentences = [sentence for sentence in reading.sentences(document, log) if _words_of(sentence)]
    shown = unquote(document.address)
    if not sentences:
        advice = "CoNLL-U is only for words. --word-layer names the layer that has them."
        log.add("left-out-document", "the document has no words", shown, advice=advice)
        return ""
    export = _Export(document.text or "", log, shown)
    name = "_".join(normalize("NFC", shown).replace("/", "-").split())
    lines = [f"# newdoc id = {name}"]
    for number, sentence in enumerate(sentences, 1):
        lines += f"# sent_id = {name}-{number}", *export.lines(sentence), ""
    nodes = {sentence.node for sentence in sentences if sentence.node}
    for layer in document.layers:
        for a in layer.of(Annotation):
            if a.target in nodes:
                export.take(layer, a, ())
    report_left_out(document, export.written, "CoNLL-U", log)
    report_features(export.left_features, "CoNLL-U", log)
    if outside := _characters_outside(sentences, document.text or ""):
        message = f"CoNLL-U has no place for {plural(outside, 'character')} of text outside words"
        advice = "--word-layer names the layer that has the words."
        log.add("left-out-placeless", message, shown, count=outside, advice=advice)
    if export.respelt:
        message = (
            "values had their white space, their Unicode form or a U+FFFD changed, as CoNLL-U asks"
        )
        advice = "GrAF and RDF keep them as they are."
        log.add("statements-adjusted", message, shown, count=export.respelt, advice=advice)
    return "\n".join(lines) + "\n"


def _words_of(sentence: Sentence) -> list[Word]:
    return [word for word in sentence.words if word.form.strip()]


def _characters_outside(sentences: list[Sentence], text: str) -> int:
    """White space does not count."""
    words = (word for sentence in sentences for word in _words_of(sentence))
    spans = sorted((w.start, w.end) for w in words if w.start is not None and w.end is not None)
    count = reached = 0
    for start, end in (*spans, (len(text), len(text))):
        count += sum(map(len, text[reached:start].split()))
        reached = max(reached, end)
    return count


class _Export:
    def __init__(self, text: str, log: Log, shown: str) -> None:
        self._text, self._log, self._shown = text, log, shown
        self.written: set[Item] = set()
        self.left_features: Counter[tuple[Layer, str]] = Counter()
        self.respelt = 0

    def take(self, layer: Layer, a: Annotation, values: tuple[str | None, ...]) -> None:
        """Its features are left out, but for those whose values a line shows."""
        if a not in self.written:
            self.written.add(a)
            self.left_features.update((layer, n) for n, x in all_features(a) if x not in values)

    def _cell(self, value: str | None, space: str = "_") -> str:
        # UD's validator refuses the replacement character, which old corpora have.
        cell = space.join(normalize("NFC", value or "").split()).replace("\ufffd", "?")
        self.respelt += cell != (value or "")
        return cell or NO_VALUE

    def lines(self, sentence: Sentence) -> Iterator[str]:
        words = _words_of(sentence)
        ids = {word: str(at) for at, word in enumerate(words, 1)}
        is_tree = any(word.head for word in words) or all(word.relation for word in words)
        forms = [self._cell(word.form, " ") for word in words]
        joins = [*map(self._are_joined, words, words[1:]), False]
        pieces = (
            form + " " * (not is_joined) for form, is_joined in zip(forms, joins, strict=True)
        )
        yield f"# text = {normalize('NFC', ''.join(pieces)).rstrip()}"
        for word, form, is_joined in zip(words, forms, joins, strict=True):
            for layer, a in word.annotations:
                self.take(layer, a, (word.form, word.lemma, word.pos, word.relation))
            tag, lemma = self._cell(word.pos), self._cell(word.lemma, " ")
            tags = (tag, NO_VALUE) if tag in _UNIVERSAL_TAGS else (NO_VALUE, tag)
            head = self._head(word, ids) if is_tree else NO_VALUE
            misc = "SpaceAfter=No" if is_joined else NO_VALUE
            relation = self._cell(word.relation)
            yield "\t".join(
                (ids[word], form, lemma, *tags, NO_VALUE, head, relation, NO_VALUE, misc)
            )

    def _are_joined(self, word: Word, following: Word) -> bool:
        at = word.end
        return (
            at is not None
            and at == following.start
            and len(self._text[at - 1 : at + 1].strip()) == 2
        )

    def _head(self, word: Word, ids: dict[Word, str]) -> str:
        if word.head and word.head not in ids:
            message = f"the head of {word.form!r:.40} is in another sentence, so it is a root"
            advice = "CoNLL-U has no dependencies between sentences."
            self._log.add("left-out-edge", message, self._shown, id=word.node.id, advice=advice)
        return ids.get(word.head, "0") if word.head else "0"
