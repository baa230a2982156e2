"""Which nodes of one layer lie inside those of another. A join on offsets is quadratic in SPARQL."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import TypeVar

from graf2rdf.model.graph import Node

T = TypeVar("T")
Placed = list[tuple[int, int, T]]


def in_text_order(nodes: Iterable[Node]) -> Placed[Node]:
    """The nodes that have a span, which `measure_nodes` must have given them."""
    placed = [(n.start, n.end, n) for n in nodes if n.start is not None and n.end is not None]
    return sorted(placed, key=lambda entry: entry[:2])


def covering(outer: Placed[T], inner: Placed[T]) -> Iterator[tuple[T, T]]:
    starts = [start for start, _, _ in inner]
    for start, end, node in outer:
        for _, inner_end, other in inner[bisect_left(starts, start) : bisect_right(starts, end)]:
            if inner_end <= end and other is not node:
                yield node, other


def following(placed: Placed[T]) -> Iterator[tuple[T, T]]:
    return pairwise(node for _, _, node in placed)
