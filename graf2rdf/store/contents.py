"""Asks any store, local or outside, which of our graphs it holds."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from graf2rdf.rdf.terms import GRAF, LINKS, RDF

if TYPE_CHECKING:
    from pyoxigraph import Store

Row = tuple[Any, ...]
#: Takes variables and a pattern, and gives every distinct solution.
Select = Callable[[str, str], Collection[Row]]

#: What a graph's name takes on while it is sent to an outside store.
STAGING = "@staging"
#: Names a small graph that says of another that it is being written in place.
INCOMPLETE = "@incomplete"
INCOMPLETE_PROPERTY = "urn:graf2rdf:incomplete"


def selecting_in(store: "Store") -> Select:
    def select(variables: str, pattern: str) -> list[Row]:
        solutions: Any = store.query(f"SELECT DISTINCT {variables} {{ {pattern} }}")
        return [tuple(row) for row in solutions]

    return select


@dataclass(frozen=True)
class Contents:
    #: The graphs of documents and resources.
    units: frozenset[str] = frozenset()
    links: frozenset[str] = frozenset()
    #: The graphs that an unfinished load has left a staging graph of, or has written only in part.
    staged: frozenset[str] = frozenset()
    incomplete: frozenset[str] = frozenset()

    @classmethod
    def of(cls, select: Select) -> "Contents":
        patterns = [
            *(f"?s <{RDF}type> <{GRAF}{c}>" for c in ("Document", "Resource", "Tag", "FeatureUse")),
            f"?s <{INCOMPLETE_PROPERTY}> ?o",
        ]
        union = " UNION ".join(f"{{ GRAPH ?g {{ {pattern} }} }}" for pattern in patterns)
        graphs = {graph.value for (graph,) in select("?g", union)}

        def named(ending: str) -> frozenset[str]:
            return frozenset(g.removesuffix(ending) for g in graphs if g.endswith(ending))

        return cls(
            frozenset(g for g in graphs if not g.endswith((LINKS, STAGING, INCOMPLETE))),
            frozenset(g for g in graphs if g.endswith(LINKS)),
            named(STAGING),
            named(INCOMPLETE),
        )


def triples_in(select: Select, graph: str) -> set[Row]:
    return set(select("?s ?p ?o", f"GRAPH <{graph}> {{ ?s ?p ?o }}"))
