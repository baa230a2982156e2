"""The SHACL engines. Nothing else knows of them."""

from collections.abc import Callable
from functools import lru_cache
from importlib.util import find_spec
from typing import Any

from pyoxigraph import Literal, NamedNode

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


def _pyshacl(shapes: str, data: str, syntax: str) -> list[Result]:
    import pyshacl
    from pyshacl.errors import ReportableRuntimeError
    from rdflib import SH, Dataset, Graph

    graph = Graph()
    if syntax == "nquads":
        dataset = Dataset()
        dataset.parse(data=data, format=syntax)
        graph.addN((s, p, o, graph) for s, p, o, _ in dataset.quads())
    else:
        graph.parse(data=data, format=syntax)
    try:
        _, report, _ = pyshacl.validate(
            graph, shacl_graph=Graph().parse(data=shapes, format="nt"), inplace=True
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
