"""Fetches a corpus from a SPARQL endpoint."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing

from pyoxigraph import BlankNode

from graf2rdf.store.contents import Contents, Row
from graf2rdf.store.outside.endpoint import Endpoint
from graf2rdf.store.outside.http import RequestError
from graf2rdf.store.outside.wholeness import check_whole
from graf2rdf.support.diagnostics import Graf2RdfError, Log, failure

_ALL = "?s ?p ?o"
_HAS_BLANK = "(isBlank(?s) || isBlank(?o))"


def fetch_corpus(url: str, base: str | None, take: Callable[[bytes], object], log: Log) -> None:
    """Hand over its triples as lines, a graph at a time. `base` picks one corpus of several."""
    with closing(Endpoint(url)) as endpoint:
        contents = Contents.of(endpoint.all_rows)
        start = base if base and base in contents.units else ""
        # With no graph of ours, the default graph is read, and that may show a staging graph.
        unfinished = contents.incomplete | (set() if contents.units else contents.staged)
        if halves := sorted(g for g in unfinished if g.startswith(start)):
            raise failure(
                "half-loaded", f"a load has left only part of <{'>, <'.join(halves)}>", url
            )
        graphs = sorted(graph for graph in contents.units if graph.startswith(start))
        with_blanks = []
        for pattern in [f"GRAPH <{graph}> {{ {_ALL} }}" for graph in graphs] or [_ALL]:
            if endpoint.rows(f"SELECT ?p {{ {pattern} FILTER {_HAS_BLANK} }} LIMIT 1"):
                with_blanks.append(f"{{ {pattern} FILTER {_HAS_BLANK} }}")
                pattern += f" FILTER (!{_HAS_BLANK})"
            rows = endpoint.all_rows(_ALL, pattern)
            check_whole(rows, url, log)
            take(_lines(rows))
        for number, rows in enumerate(_blank_rows(endpoint, with_blanks) if with_blanks else ()):
            take(
                _lines(
                    tuple(f"{t}x{number}" if isinstance(t, BlankNode) else t for t in row)
                    for row in rows
                )
            )


def _lines(triples: Iterable[Row]) -> bytes:
    return "".join(f"{s} {p} {o} .\n" for s, p, o in triples).encode()


def _blank_rows(endpoint: Endpoint, patterns: list[str]) -> Iterator[set[Row]]:
    """Labels hold within each set. Graphs are asked together if possible, as they may share a node."""
    try:
        yield endpoint.all_rows(_ALL, " UNION ".join(patterns))
    except Graf2RdfError as error:
        if len(patterns) == 1 or (isinstance(error, RequestError) and error.may_pass):
            raise
        yield from _blank_rows(endpoint, patterns[: len(patterns) // 2])
        yield from _blank_rows(endpoint, patterns[len(patterns) // 2 :])
