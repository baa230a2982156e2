"""From rdflib's graphs to lines of N-Triples. rdflib is imported by whoever holds such a graph."""

from collections.abc import Iterator
from typing import Any

from graf2rdf.rdf.syntax.notation import literal


def is_rdflib_graph(source: object) -> bool:
    return hasattr(source, "context_aware")


def lines_of(graph: Any) -> Iterator[bytes]:
    """All the triples of an `rdflib.Graph`, or of every graph of an `rdflib.Dataset`."""
    from rdflib import BNode, Literal

    def written(term: Any) -> str:
        if isinstance(term, Literal):
            suffix = (
                f"@{term.language}"
                if term.language
                else f"^^<{term.datatype}>"
                if term.datatype
                else ""
            )
            return literal(str(term)) + suffix
        return f"_:b{str(term).encode().hex()}" if isinstance(term, BNode) else f"<{term}>"

    statements = graph.quads() if graph.context_aware else graph
    for subject, predicate, object, *_ in statements:
        yield f"{written(subject)} <{predicate}> {written(object)} .\n".encode(
            errors="surrogatepass"
        )
