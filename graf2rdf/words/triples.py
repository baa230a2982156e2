"""Adds the derived triples of words and sentences to a document's mapping."""

from collections.abc import Callable
from itertools import pairwise

from graf2rdf.linking.linker import Linker
from graf2rdf.linking.tables import relations_with_a_part_of_speech
from graf2rdf.model.graph import Layer
from graf2rdf.rdf.syntax.notation import literal
from graf2rdf.rdf.to_rdf.context import DocumentContext
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.memo import Memo
from graf2rdf.words.building import Sentence, Word, read_sentences
from graf2rdf.words.covering import covers
from graf2rdf.words.graph import WordGraph
from graf2rdf.words.reading import Reading
from graf2rdf.words.scheme import Scheme


def add_words(reading: Reading, linker: Linker | None, log: Log, context: DocumentContext) -> None:
    graph = WordGraph(context.document, context.parts)
    scheme, sentences = reading.read(graph, log)
    if scheme:
        _add(scheme, graph, sentences, linker, context)


def add_given_words(context: DocumentContext) -> None:
    """For a document from RDF that had words: derive them again, in the way that it records."""
    if scheme := Scheme.from_json(context.document.word_reading):
        graph = WordGraph(context.document, context.parts)
        _add(scheme, graph, read_sentences(graph, scheme), None, context)


def _add(
    scheme: Scheme,
    graph: WordGraph,
    sentences: list[Sentence],
    linker: Linker | None,
    context: DocumentContext,
) -> None:
    notation, subject, add = context.notation, context.subjects.__getitem__, context.extend
    recorded = notation.string("graf:wordReading", scheme.json)
    context.supplied.append((notation.at(context.document.address), [recorded]))
    names = _name_sentences(sentences, context)
    pairs_of = _word_pairs(context, linker)
    for sentence, name in zip(sentences, names, strict=True):
        in_sentence = notation.pair("graf:sentence", name)
        for word, following in zip(sentence.words, [*sentence.words[1:], None], strict=False):
            add(word.node, pairs_of(word, in_sentence, following))
    first, last, text = (
        notation.pair(f"graf:{p}", "") for p in ("firstWord", "lastWord", "coveredText")
    )
    is_safe = context.quotable_text is not None or not notation.for_xml
    for node, a, b, covered in covers(graph, sentences):
        pairs = [first + subject(a.node), last + subject(b.node)]
        add(
            node,
            [*pairs, text + literal(covered)] if is_safe or notation.can_hold(covered) else pairs,
        )


def _name_sentences(sentences: list[Sentence], context: DocumentContext) -> list[str]:
    """Describe each, and give its subject."""
    notation, subjects = context.notation, context.subjects
    opening = notation.opening(context.document.address)
    names = [
        subjects[s.node] if s.node else f"{opening}#@sentence{at}>"
        for at, s in enumerate(sentences, 1)
    ]
    following = dict(pairwise(names))
    for sentence, name in zip(sentences, names, strict=True):
        pairs = [notation.is_a("graf:Sentence")]
        if name in following:
            pairs.append(notation.pair("graf:nextSentence", following[name]))
        if sentence.node:
            context.extend(sentence.node, pairs)
            continue
        words, text = sentence.words, context.quotable_text
        is_placed = text is not None and sentence.start is not None
        covered = (
            text[sentence.start : sentence.end]
            if text and is_placed
            else " ".join(w.form for w in words)
        )
        pairs += [
            notation.pair("graf:firstWord", subjects[words[0].node]),
            notation.pair("graf:lastWord", subjects[words[-1].node]),
            notation.string("graf:coveredText", covered),
        ]
        context.supplied.append((name, pairs))
    return names


def _word_pairs(
    context: DocumentContext, linker: Linker | None
) -> Callable[[Word, str, Word | None], list[str]]:
    notation, subject = context.notation, context.subjects.__getitem__
    is_a = notation.is_a("graf:Word")
    next_word, head = notation.pair("graf:nextWord", ""), notation.pair("graf:head", "")

    def strings(predicate: str) -> Memo[str, str]:
        return Memo(lambda value: notation.string(predicate, value))

    forms, lemmas, tags, relations = map(
        strings, ("graf:form", "graf:lemma", "graf:pos", "graf:relation")
    )
    positions: Memo[int, str] = Memo(
        lambda at: notation.pair("graf:position", notation.integer(at))
    )
    # The readers give annotations with equal features the same dict.
    links: dict[tuple[Layer, str | None, int], list[str]] = {}

    def word_tags(word: Word, linker: Linker) -> dict[str, None]:
        found: dict[str, None] = {}
        for layer, a in word.annotations:
            if (key := (layer, a.label, id(a.extra or a.features))) not in links:
                misleading = relations_with_a_part_of_speech()
                tags = (tag for tag in linker.tags_of(layer, a) if tag not in misleading)
                links[key] = [notation.pair("graf:wordTag", f"<{tag.iri}>") for tag in tags]
            found.update(dict.fromkeys(links[key]))
        return found

    def pairs_of(word: Word, in_sentence: str, following: Word | None) -> list[str]:
        pairs = [is_a, forms[word.form], in_sentence, positions[word.position]]
        for values, written in ((word.lemmas, lemmas), (word.tags, tags)):
            if len(values) == 1:
                pairs.append(written[values[0]])
            elif values:
                pairs += map(written.__getitem__, dict.fromkeys(values))
        if following:
            pairs.append(next_word + subject(following.node))
        if word.head:
            pairs.append(head + subject(word.head.node))
        if word.relation:
            pairs.append(relations[word.relation])
        if linker:
            pairs += word_tags(word, linker)
        return pairs

    return pairs_of
