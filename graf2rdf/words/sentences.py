"""Puts each word into exactly one sentence."""

from bisect import bisect_right
from collections.abc import Mapping
from itertools import groupby

from graf2rdf.model.graph import Node
from graf2rdf.model.spans import Span, merged, region_spans
from graf2rdf.words.graph import WordGraph

#: The node of a sentence, or None where one is supplied, and its words.
Grouped = tuple[Node | None, list[Node]]
_FULL_STOPS = frozenset(".!?…。！？؟।׃")


def homes(
    graph: WordGraph, words: Mapping[Node, Span | None], sentences: list[Node]
) -> dict[Node, Node]:
    """The sentence of each word that has one: above it in the graph, or else around it in the text."""
    found: dict[Node, Node] = {}
    if any(sentence in graph.parts for sentence in sentences):
        found = _by_edges(graph, words, sentences)
    pieces = outermost(sentences) if len(found) < len(words) else []
    starts = [start for start, _, _ in pieces]
    for word, span in words.items():
        if span and (at := bisect_right(starts, span[0])) and span[0] < pieces[at - 1][1]:
            found.setdefault(word, pieces[at - 1][2])
    return found


def _by_edges(
    graph: WordGraph, words: Mapping[Node, Span | None], sentences: list[Node]
) -> dict[Node, Node]:
    found, seen, wanted = {}, set(), set(sentences)
    inner = {s for s in sentences if not wanted.isdisjoint(graph.parents.get(s, ()))}
    for sentence in sorted(sentences, key=inner.__contains__):
        pending = [sentence]
        for node in pending:
            if node in words and node is not sentence:
                found[node] = sentence
            below = [c for c in graph.parts.get(node, ()) if type(c) is Node and c not in seen]
            seen.update(below)
            pending += below
    return found


def outermost(sentences: list[Node]) -> list[tuple[int, int, Node]]:
    """The stretches of the sentences in text order, with no overlap. One inside another has none."""
    pieces = [(*span, node) for node in sentences for span in _stretches(node)]
    kept, reach = [], 0
    for start, end, node in sorted(pieces, key=lambda piece: (piece[0], -piece[1])):
        if end > max(reach, start):
            kept.append((max(start, reach), end, node))
            reach = end
    return kept


def _stretches(sentence: Node) -> list[Span]:
    if sentence.regions:
        return merged(region_spans(sentence))
    return (
        [] if sentence.start is None or sentence.end is None else [(sentence.start, sentence.end)]
    )


def grouped(
    words: list[Node],
    home: Mapping[Node, Node],
    top: Mapping[Node, Node],
    forms: Mapping[Node, str],
) -> list[Grouped]:
    """`words` are in order. `top` has the root above each word of a dependency tree."""
    groups: dict[Node, Grouped] = {}
    for owner, run in groupby(words, key=lambda word: home.get(word) or top.get(word)):
        if owner is None:
            groups.update({piece[0]: (None, piece) for piece in _by_punctuation(list(run), forms)})
        else:
            members = list(run)
            groups.setdefault(owner, (owner if members[0] in home else None, []))[1].extend(members)
    return list(groups.values())


def _by_punctuation(words: list[Node], forms: Mapping[Node, str]) -> list[list[Node]]:
    pieces: list[list[Node]] = []
    has_ended = True
    for word in words:
        is_stop = _FULL_STOPS.issuperset(forms[word] or " ")
        if has_ended and not (is_stop and pieces):
            pieces.append([])
        pieces[-1].append(word)
        has_ended = is_stop
    return pieces
