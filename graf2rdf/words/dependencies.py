"""Heads, and how a dependency tree is told from other edges among words."""

from collections import Counter, defaultdict
from collections.abc import Collection

from graf2rdf.model.graph import Edge, Node
from graf2rdf.words.graph import WordGraph
from graf2rdf.words.scheme import Dependencies

#: A node's parent, and the edge between them.
Parents = dict[Node, tuple[Node, Edge]]


def _edge_sets(graph: WordGraph) -> dict[Dependencies, list[tuple[Edge, Node, Node]]]:
    sets = defaultdict(list)
    for layer, edge, source, target in graph.edges():
        if said := graph.edge_annotations.get(edge):
            space = said[1].space or said[0].default_space or ""
            sets[Dependencies(layer.name, space)].append((edge, source, target))
        else:
            sets[Dependencies(layer.name)].append((edge, source, target))
    return sets


def _parents(edges: list[tuple[Edge, Node, Node]], *, lead_up: bool) -> Parents:
    """Of several, the first counts."""
    if lead_up:
        return {source: (target, edge) for edge, source, target in reversed(edges)}
    return {target: (source, edge) for edge, source, target in reversed(edges)}


def parents_by(graph: WordGraph, chosen: Dependencies) -> Parents:
    edges = _edge_sets(graph).get(chosen._replace(lead_up=False), [])
    return _parents(edges, lead_up=chosen.lead_up)


def head_of(node: Node, parents: Parents, words: Collection[Node]) -> Node | None:
    """The nearest word above. Some treebanks have phrases between a word and its head."""
    seen = {node}
    while node in parents and (node := parents[node][0]) not in seen:
        if node in words:
            return node
        seen.add(node)
    return None


def heads_given(graph: WordGraph, words: list[Node]) -> Counter[Dependencies]:
    """For each set of edges, and each direction: how many words it gives a head, less its faults."""
    found: Counter[Dependencies] = Counter()
    place = {node: at for at, node in enumerate(words)}
    for key, edges in _edge_sets(graph).items():
        among = [
            (source, target) for _, source, target in edges if source in place and target in place
        ]
        is_chain = len(among) > 8 and all(abs(place[a] - place[b]) == 1 for a, b in among)
        if not among or is_chain:  # such edges only say which word is next
            continue
        for lead_up in (False, True):
            parents = _parents(edges, lead_up=lead_up)
            second_heads = len(among) - len({pair[not lead_up] for pair in among})
            with_head = sum(head_of(node, parents, place) is not None for node in words)
            found[key._replace(lead_up=lead_up)] = max(0, with_head - 2 * second_heads)
    return found
