"""The SHACL engines. Nothing else knows of them."""

from collections.abc import Callable
from functools import cache, lru_cache
from importlib.util import find_spec
from typing import Any

from pyoxigraph import Literal, NamedNode, RdfFormat, parse

from graf2rdf.rdf.terms import XSD
from graf2rdf.support.diagnostics import Log, failure
from graf2rdf.validation.findings import Result

#: Takes the shapes in N-Triples, the data, and the data's syntax: `turtle` or `nquads`.
Engine = Callable[[str, str, str], list[Result]]


@lru_cache(maxsize=1)
def _compiled(shapes: str) -> Any:
    import shacl

    return shacl.Shapes.from_text(shapes, "ntriples")


def _fast(shapes: str, data: str, syntax: str) -> list[Result]:
    try:
        report = _compiled(shapes).validate_text(data, syntax)
    except (ValueError, RuntimeError) as error:
        raise failure(
            "bad-shapes", f"the engine cannot run the shapes on the data: {error}"
        ) from None
    return [
        Result(
            (r.source_shape or "").strip("<>"),
            r.focus_node,
            r.value,
            r.component_iri,
            r.severity,
            r.message or "",
        )
        for r in report.results
    ]


@cache
def _graph_class() -> Any:
    """pySHACL asks a query once for each focus node, and rdflib would parse it every time."""
    from rdflib import Graph
    from rdflib.plugins.sparql import prepareQuery

    prepared = lru_cache(maxsize=1024)(prepareQuery)

    class PreparingGraph(Graph):
        def query(self, query: Any, *arguments: Any, **options: Any) -> Any:  # type: ignore[override]
            return super().query(
                prepared(query) if isinstance(query, str) else query, *arguments, **options
            )

    return PreparingGraph


def _graph(data: str, syntax: RdfFormat) -> Any:
    """rdflib's parsers would respell literals, and rename blank nodes."""
    import rdflib

    def term(of: Any) -> Any:
        if not isinstance(of, Literal):
            return (rdflib.URIRef if isinstance(of, NamedNode) else rdflib.BNode)(of.value)
        is_plain = of.language or of.datatype.value == f"{XSD}string"
        datatype = None if is_plain else of.datatype.value
        return rdflib.Literal(of.value, of.language, datatype, normalize=False)

    graph = _graph_class()()
    try:
        graph.addN((term(s), term(p), term(o), graph) for s, p, o, _ in parse(data, syntax))
    except SyntaxError as error:
        raise failure("bad-shapes", f"pySHACL cannot read the data: {error}") from None
    return graph


def _pyshacl(shapes: str, data: str, syntax: str) -> list[Result]:
    import pyshacl
    from pyshacl.errors import ReportableRuntimeError
    from rdflib import SH

    graph = _graph(data, RdfFormat.N_QUADS if syntax == "nquads" else RdfFormat.TURTLE)
    try:
        # Without `advanced`, a shape with a SPARQL target is passed over.
        _, report, _ = pyshacl.validate(
            graph, shacl_graph=_graph(shapes, RdfFormat.N_TRIPLES), inplace=True, advanced=True
        )
        if isinstance(report, Exception):
            raise report
    except (ReportableRuntimeError, RecursionError) as error:
        raise failure("bad-shapes", f"pySHACL cannot run the shapes on the data: {error}") from None
    return [
        Result(
            str(report.value(result, SH.sourceShape)),
            _written(report.value(result, SH.focusNode)) or "",
            _written(report.value(result, SH.value)),
            str(report.value(result, SH.sourceConstraintComponent)),
            str(report.value(result, SH.resultSeverity)).rpartition("#")[2],
            str(report.value(result, SH.resultMessage) or ""),
        )
        for result in report.objects(None, SH.result)
    ]


def _written(term: Any) -> str | None:
    if not hasattr(term, "datatype"):
        return None if term is None else str(term.n3())
    datatype = NamedNode(term.datatype) if term.datatype else None
    return str(Literal(str(term), datatype=datatype, language=term.language))


ENGINES: dict[str, Engine] = {"fast": _fast, "pyshacl": _pyshacl}


def choose_engine(wanted: str, log: Log) -> str:
    if wanted == "fast" and find_spec("shacl") is None:
        log.add("slow-engine", "the fast SHACL engine is not installed, so pySHACL is used")
        return "pyshacl"
    return wanted
