"""What a worker process does with the store. Arguments and results are plain data."""

from functools import lru_cache
from typing import Any, NamedTuple

import pyoxigraph as ox

from graf2rdf.model.resource import Declarations
from graf2rdf.querying.answers import Answer
from graf2rdf.rdf.from_rdf.statements import Statements
from graf2rdf.rdf.from_rdf.units import build_document
from graf2rdf.rdf.iris import stem_of
from graf2rdf.rdf.syntax.parsing import write_lines
from graf2rdf.rdf.terms import GRAF
from graf2rdf.store.asking.local import ask_store
from graf2rdf.web.negotiation import GRAPH_TYPES, RESULT_TYPES, choose
from graf2rdf.web.view import view_script


class Reply(NamedTuple):
    body: bytes
    media_type: str
    is_cut: bool = False


def answer_query(
    store: ox.Store, base: str, query: str, accept: str, options: dict[str, Any]
) -> Reply:
    answer = ask_store(store, base, query, **options)
    offered = GRAPH_TYPES if answer.kind == "graph" else RESULT_TYPES
    if answer.kind == "graph" and "sparql-results" in accept:  # rdflib asks so for any query
        accept += ", application/rdf+xml;q=0.01"
    media_type = choose(accept, offered)
    return Reply(answer.serialize(offered[media_type]).encode(), media_type, answer.is_cut)


def describe_file(store: ox.Store, base: str, iri: str, graph: str, media_type: str) -> Reply:
    """All that is said of a document, layer or resource, and of the elements in its file."""
    quads = store.quads_for_pattern(None, None, None, ox.NamedNode(graph))
    own = [tuple(quad.triple) for quad in quads if stem_of(str(quad.subject)[1:-1]) == iri]
    if iri == graph:  # a document says which layers it has
        layers = store.quads_for_pattern(None, ox.NamedNode(GRAF + "document"), ox.NamedNode(iri))
        own += [tuple(quad.triple) for quad in layers]
    own.sort(key=lambda triple: triple[0].value)
    return Reply(Answer("graph", rows=own).serialize(GRAPH_TYPES[media_type]).encode(), media_type)


@lru_cache(maxsize=4)
def document_view(store: ox.Store, base: str, iri: str, layers: tuple[str, ...]) -> Reply:
    lines = bytearray()
    write_lines(store.quads_for_pattern(None, None, None, ox.NamedNode(iri)), lines.extend)
    built = build_document(Statements([bytes(lines)]), iri, list(layers), base, Declarations())
    return Reply(view_script(built.unit).encode(), "text/javascript")
