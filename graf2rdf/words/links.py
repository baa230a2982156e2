"""What may lead from a head to its dependent: an edge, a node that stands for the relation, or a feature."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from graf2rdf.model.graph import Annotation, Layer, Node
from graf2rdf.words.graph import Said, WordGraph
from graf2rdf.words.names import DEPENDENTS, HEADS, NUMBERS
from graf2rdf.words.scheme import BY_FEATURE, BY_NODES, Dependencies


class Link(NamedTuple):
    source: Node
    target: Node
    #: The annotation that names the relation, unless the word's own does.
    said: Said | None = None


def link_sets(graph: WordGraph) -> dict[Dependencies, list[Link]]:
    sets: dict[Dependencies, list[Link]] = defaultdict(list)
    ends: dict[tuple[str, Node], dict[str, Node]] = defaultdict(dict)
    for layer, edge, source, target in graph.edges():
        space = None
        if said := graph.edge_annotations.get(edge):
            space = said[1].space or said[0].default_space or ""
            if (
                not source.regions
                and (label := (said[1].label or "").lower()) in HEADS + DEPENDENTS
            ):
                ends[layer.name, source]["head" if label in HEADS else "dependent"] = target
        sets[Dependencies(layer.name, space)].append(Link(source, target, said))
    for (name, node), end in ends.items():
        if len(end) == 2:
            link = Link(
                end["head"], end["dependent"], next(iter(graph.said[name].get(node, ())), None)
            )
            sets[Dependencies(name, "", by=BY_NODES)].append(link)
    for layer in graph.document.layers:
        if links := list(_by_feature(layer)):
            sets[Dependencies(layer.name, by=BY_FEATURE)] += links
    return sets


def _by_feature(layer: Layer) -> Iterator[Link]:
    """A `head` is the id of a node, or as in CoNLL the number of a word. Numbers start anew in each sentence."""
    named = [a for a in layer.of(Annotation) if "head" in a.features]
    nodes = {node.id: node for node in layer.of(Node)} if named else {}
    numbered: dict[str, Node] = {}
    waiting = []
    for a in named:
        if type(a.target) is Node:
            if own := next((a.features[name] for name in NUMBERS if name in a.features), None):
                numbered = {} if own in numbered else numbered
                numbered[own] = a.target
            waiting.append((numbered, a.features["head"], a.target))
    for numbered, head, dependent in waiting:
        if source := numbered.get(head) or nodes.get(head.removeprefix("#")):
            yield Link(source, dependent)
