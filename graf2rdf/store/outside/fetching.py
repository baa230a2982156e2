"""Fetches a corpus from a SPARQL endpoint."""

from collections.abc import Callable
from contextlib import closing

from graf2rdf.rdf.terms import GRAF
from graf2rdf.store.outside.endpoint import Endpoint


def fetch_corpus(url: str, base: str | None, take: Callable[[bytes], object]) -> None:
    """Hand over its triples as lines, a graph at a time. `base` picks one corpus of several."""
    with closing(Endpoint(url)) as endpoint:
        holding = (
            f"GRAPH ?g {{ ?unit a ?class }} FILTER (?class IN (<{GRAF}Document>, <{GRAF}Resource>))"
        )
        graphs = sorted(graph.value for (graph,) in endpoint.all_rows("?g", holding))
        if base in graphs:
            graphs = [graph for graph in graphs if graph.startswith(base)]
        for pattern in [f"GRAPH <{graph}> {{ ?s ?p ?o }}" for graph in graphs] or ["?s ?p ?o"]:
            take(
                "".join(
                    f"{s} {p} {o} .\n" for s, p, o in endpoint.all_rows("?s ?p ?o", pattern)
                ).encode()
            )
