"""Reads the words and sentences of a document by a scheme."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from graf2rdf.model.graph import Annotation, Node
from graf2rdf.words.dependencies import Parents, head_of, parents_by, relation_in
from graf2rdf.words.graph import Said, WordGraph, values_of
from graf2rdf.words.names import ROLES, SENTENCES, TRACE
from graf2rdf.words.scheme import Scheme, Source
from graf2rdf.words.sentences import grouped, homes, outermost
from graf2rdf.words.word_nodes import order_of, word_nodes


@dataclass(slots=True, eq=False)
class Word:
    """A syntactic word."""

    node: Node
    #: None where the corpus has no text.
    start: int | None
    end: int | None
    #: Its own, and those of other nodes that it has taken a value from.
    annotations: list[Said]
    form: str = ""
    lemmas: Sequence[str] = ()
    #: Parts of speech. There are several where the corpus leaves the choice open.
    tags: Sequence[str] = ()
    relation: str | None = None
    head: Word | None = None
    has_other_heads: bool = False
    #: In its sentence, from 1.
    position: int = 0

    @property
    def lemma(self) -> str | None:
        return next(iter(self.lemmas), None)

    @property
    def pos(self) -> str | None:
        return next(iter(self.tags), None)


@dataclass(slots=True, eq=False)
class Sentence:
    #: None for one that is supplied.
    node: Node | None
    words: list[Word] = field(default_factory=list)
    start: int | None = None
    end: int | None = None


def read_sentences(graph: WordGraph, scheme: Scheme) -> list[Sentence]:
    """In the order of the text."""
    words = _words(graph, scheme)
    spans = {
        n: None if w.start is None or w.end is None else (w.start, w.end) for n, w in words.items()
    }
    nodes = scheme.sentences.nodes(graph.document) if scheme.sentences else []
    home = homes(graph, spans, [node for node in nodes if node not in words])
    parents: Parents = {}
    if scheme.dependencies:
        parents, in_doubt = parents_by(graph, scheme.dependencies, home)
        for dependent in in_doubt & words.keys():
            words[dependent].has_other_heads = True
    top = _tops(words, parents) if parents else {}
    if top:
        words = _without_second_trees(words, top)
    ordered = list(words)
    if any(spans.values()):
        ordered.sort(key=spans.__getitem__)  # type: ignore[arg-type]
    home = {node: home[root] for node, root in top.items() if root in home} | home
    sentences = []
    for node, members in grouped(ordered, home, top, {n: w.form for n, w in words.items()}):
        if top and None not in (orders := [order_of(graph, scheme.words, m) for m in members]):
            members = [
                m for _, m in sorted(zip(orders, members, strict=True), key=lambda x: x[0] or 0)
            ]
        sentences.append(_sentence(node, [words[member] for member in members]))
    if parents:
        _attach_heads(scheme, sentences, parents)
    return _with_wordless(sentences, nodes)


def without_words(graph: WordGraph) -> list[Sentence]:
    """A text may be cut into sentences and no further. A node with a `cat` is a clause."""
    annotations = (a for layer in graph.document.layers for a in layer.of(Annotation))
    named = (
        a for a in annotations if (a.label or "").lower() in SENTENCES and "cat" not in a.features
    )
    pieces = outermost([a.target for a in named if type(a.target) is Node])
    return [Sentence(node, [], a, b) for a, b, node in pieces if b <= len(graph.text)]


def _words(graph: WordGraph, scheme: Scheme) -> dict[Node, Word]:
    spans, text, own = word_nodes(graph, scheme.words), graph.text, graph.said[scheme.words.layer]
    places = ((node, span or (None, None)) for node, span in spans.items())
    words = {node: Word(node, start, end, own[node]) for node, (start, end) in places}
    values = {
        role: _values(graph, words, source, source.layer == scheme.words.layer)
        for role, source in scheme.sources.items()
    }
    nothing: list[Sequence[str]] = [()] * len(words)
    columns = (values.get(role, nothing) for role in ROLES)
    for word, forms, word.lemmas, word.tags, relations in zip(
        words.values(), *columns, strict=True
    ):
        word.form = forms[0] if forms else "" if word.start is None else text[word.start : word.end]
        if relations:
            word.relation = relations[0]
    return {node: word for node, word in words.items() if word.form and TRACE not in word.tags}


def _values(
    graph: WordGraph, words: dict[Node, Word], source: Source, is_own_layer: bool
) -> list[Sequence[str]]:
    """For each word, in turn."""
    said, nodes, found = graph.said[source.layer], set(words), list[Sequence[str]]()
    feature = source.feature
    for node in words:
        if len(own := said.get(node, [])) == 1:
            found.append(values_of(own[0][1], feature))
        else:
            found.append([value for _, a in own for value in values_of(a, feature)])
    if any(found):
        if not is_own_layer:
            for node, word in words.items():
                _take_in(word, said.get(node, []))
    elif not said.keys() <= nodes:
        for at, (node, word) in enumerate(words.items()):
            # Only the first counts, since further nodes may be the word's morphemes.
            for entry in graph.companions(node, source.layer, nodes):
                if values := values_of(entry[1], feature):
                    found[at] = values
                    _take_in(word, [entry])
                    break
    return found


def _take_in(word: Word, entries: list[Said]) -> None:
    word.annotations = list(dict.fromkeys([*word.annotations, *entries]))


def _tops(words: dict[Node, Word], parents: Parents) -> dict[Node, Node]:
    """The highest node above each word of a tree, the root word too."""
    top: dict[Node, Node] = {}
    for node in words:
        path = {node: None}
        while node not in top and node in parents and parents[node][0] not in path:
            path[node := parents[node][0]] = None
        top.update(dict.fromkeys(path, top.get(node, node)))
    sizes = Counter(top.values())
    return {node: top[node] for node in words if sizes[top[node]] > 1}


def _without_second_trees(words: dict[Node, Word], top: dict[Node, Node]) -> dict[Node, Word]:
    """Two parses of one sentence have the same words, and only the first gives them."""
    owners: dict[int, Node] = {}
    for node, word in words.items():
        if node in top and word.start is not None:
            owners.setdefault(word.start, top[node])
    first = set(owners.values())
    return {n: w for n, w in words.items() if w.start is None or n not in top or top[n] in first}


def _sentence(node: Node | None, words: list[Word]) -> Sentence:
    for position, word in enumerate(words, 1):
        word.position = position
    if words[0].start is None:
        return Sentence(node, words)
    start, end = min([w.start or 0 for w in words]), max([w.end or 0 for w in words])
    if node and node.regions and node.start is not None and node.end is not None:
        start, end = min(start, node.start), max(end, node.end)
    return Sentence(node, words, start, end)


def _attach_heads(scheme: Scheme, sentences: list[Sentence], parents: Parents) -> None:
    on_links, given = scheme.has_relations_on_edges, scheme.sources.get("relation")
    for sentence in sentences:
        words = {word.node: word for word in sentence.words}
        for node, word in words.items():
            if head := head_of(node, parents, words):
                word.head = words[head]
            if on_links and node in parents and (said := parents[node][1]):
                word.annotations = [*word.annotations, said]
                word.relation = relation_in(said[1], given) or word.relation


def _with_wordless(sentences: list[Sentence], nodes: list[Node]) -> list[Sentence]:
    """A sentence that the words pass over is still one, unless it lies inside another."""
    if not sentences or sentences[0].start is None:
        return sentences
    used = {sentence.node for sentence in sentences}
    wordless = {
        node: Sentence(node, [], a, b) for a, b, node in outermost(nodes) if node not in used
    }
    sentences = sorted([*sentences, *wordless.values()], key=lambda s: (s.start or 0, not s.words))
    kept, reach = [], 0
    for sentence, following in zip(sentences, [*sentences[1:], None], strict=True):
        is_clear = not (following and (following.start or 0) < (sentence.end or 0))
        if sentence.words or (is_clear and (sentence.start or 0) >= reach):
            kept.append(sentence)
            reach = max(reach, sentence.end or 0)
    return kept
