"""NIF's words, sentences and dependencies, all from the corpus's reading."""

from graf2rdf.formats.exporting import Exporting
from graf2rdf.formats.nif.strings import Strings
from graf2rdf.model.spans import Span
from graf2rdf.words.building import Sentence, Word


def span_of(unit: Word | Sentence) -> Span | None:
    start, end = unit.start, unit.end
    return (start, end) if start is not None and end is not None and start < end else None


def add_words(job: Exporting, strings: Strings) -> None:
    words: dict[Span, Word] = {}
    placeless, sharing = list[Word](), list[Word]()
    for sentence in job.sentences:
        if home := span_of(sentence):
            strings.say(home, job.context.notation.is_a("nif:Sentence"))
        for word in sentence.words:
            if not (span := span_of(word)):
                placeless.append(word)
                continue
            links = job.olia_pairs(job.word_tags(word), "nif:oliaCategory")
            strings.say(span, job.context.notation.is_a("nif:Word"), *job.word_values(word), *links)
            if words.setdefault(span, word) is not word:
                sharing.append(word)
            elif home:
                strings.link(span, "nif:sentence", home)
            if word.head and (head := span_of(word.head)) and head != span:
                strings.link(head, "nif:dependency", span)
    strings.chain(filter(None, map(span_of, job.sentences)), "nif:nextSentence")
    strings.chain(words, "nif:nextWord")
    _report(job, "left-out-word", "has no place in the text", placeless)
    _report(job, "shared-string", "has the same place in the text as another", sharing)


def _report(job: Exporting, code: str, fault: str, words: list[Word]) -> None:
    if words:
        message = f"the word {words[0].form!r} {fault}"
        job.log.about(code, message, *words[0].annotations[0], count=len(words))
