"""The strings of one NIF context. Each is named by its offsets, and gathers all that is said of it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from graf2rdf.formats.exporting import Exporting
from graf2rdf.model.spans import Span
from graf2rdf.rdf.syntax.notation import Block

URI_STYLES = {
    "offset": ("#offset_{}_{}>", "nif:OffsetBasedString"),
    "char": ("#char={},{}>", "nif:RFC5147String"),
}


class Strings:
    def __init__(self, job: Exporting, text: str) -> None:
        self._job, self._text, self._notation = job, text, job.context.notation
        self._fragment, self._scheme = URI_STYLES[job.options["nif_uris"]]
        self._opening = self._notation.opening(job.context.document.address)
        self._said: dict[Span, dict[str, None]] = defaultdict(dict)

    def _name(self, span: Span) -> str:
        return self._opening + self._fragment.format(*span)

    def say(self, span: Span, *pairs: str) -> None:
        self._said[span].update(dict.fromkeys(pairs))

    def link(self, span: Span, predicate: str, other: Span) -> None:
        self.say(span, self._notation.pair(predicate, self._name(other)))

    def chain(self, spans: Iterable[Span], predicate: str) -> None:
        for span, following in pairwise(sorted(set(spans))):
            self.link(span, predicate, following)

    def blocks(self) -> Iterator[Block]:
        job, notation, whole = self._job, self._notation, (0, len(self._text))
        self.say(
            whole,
            notation.is_a("nif:Context"),
            notation.string("nif:isString", self._text),
            notation.pair("nif:sourceUrl", notation.at(job.context.document.address)),
        )
        in_context = notation.pair("nif:referenceContext", self._name(whole))
        for span in sorted(self._said, key=lambda span: (span[0], -span[1])):
            start, end = span
            pairs = [
                notation.is_a(self._scheme),
                job.offset("nif:beginIndex", start),
                job.offset("nif:endIndex", end),
            ]
            # A context that is also a word or a mention is its own reference context.
            if span != whole or not self._said[span].keys().isdisjoint(
                map(notation.is_a, ("nif:Word", "nif:Phrase"))
            ):
                pairs += in_context, notation.string("nif:anchorOf", self._text[start:end])
            yield self._name(span), pairs + list(self._said[span])
