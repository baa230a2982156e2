"""Runs a user's query on a SPARQL endpoint, with the prefixes and base that a local one has."""

import re
from typing import Any

from graf2rdf.querying.answers import Answer
from graf2rdf.querying.sparql import PROLOGUE, QUERY_PREFIXES
from graf2rdf.rdf.iris import DEFAULT_BASE
from graf2rdf.rdf.terms import GRAF
from graf2rdf.store.outside.endpoint import Endpoint
from graf2rdf.support.diagnostics import Log


def base_at(endpoint: Endpoint, log: Log) -> str:
    pattern = f"?base a <{GRAF}Resource> FILTER NOT EXISTS {{ ?base <{GRAF}resource> ?above }}"
    found = endpoint.rows(f"SELECT DISTINCT ?base {{ {_in_any_graph(pattern)} }}")
    bases = sorted(base.value for (base,) in found) or [DEFAULT_BASE]
    if len(bases) > 1:
        log.add("several-corpora", f"relative IRIs count from {bases[0]}", endpoint.url)
    return str(bases[0])


def check_derived(endpoint: Endpoint, *, aligned: bool, linked: bool, log: Log) -> None:
    """An outside store keeps no record of how it was loaded, so it is asked."""
    for option, term, is_needed in (("--align", "next", aligned), ("--link", "tag", linked)):
        pattern = f"?s <{GRAF}{term}> ?o"
        if is_needed and not endpoint.rows(f"SELECT ?s {{ {_in_any_graph(pattern)} }} LIMIT 1"):
            log.add("not-derived", f"the store was loaded without {option}", endpoint.url)


def _in_any_graph(pattern: str) -> str:
    return f"{{ {pattern} }} UNION {{ GRAPH ?g {{ {pattern} }} }}"


def ask_endpoint(endpoint: Endpoint, base: str, query: str, log: Log) -> Answer:
    prologue = re.match(PROLOGUE, query)[0]  # type: ignore[index]
    own = re.sub(r"(?m)^\s*#.*", "", prologue)
    declarations = [] if re.search(r"(?i)\bbase\s*<", own) else [f"BASE <{base}>"]
    declarations += [
        f"PREFIX {p}: <{iri}>"
        for p, iri in QUERY_PREFIXES.items()
        if not re.search(rf"\s{p}:\s*<", own)
    ]
    for_graph = query[len(prologue) :].lower().startswith(("construct", "describe"))
    found = endpoint.ask(
        f"{' '.join(declarations)} {query}", for_graph=for_graph
    )  # on one line, so errors keep theirs
    if isinstance(found, bool):
        return Answer("ask", boolean=found)
    variables, rows = found
    limit = re.search(r"(?i)\blimit\s+([0-9]+)\s*(offset\s+[0-9]+\s*)?\Z", query)
    cap = None if limit and int(limit[1]) == len(rows) else endpoint.cap_within(len(rows))
    if cap:
        message = f"the store gives at most {cap:,} rows, so there may be more"
        log.add("result-capped", message, endpoint.url)
    return Answer(
        "graph" if variables is None else "select",
        variables or ["subject", "predicate", "object"],
        rows,
        is_cut=bool(cap),
    )


def objects_at(endpoint: Endpoint, subject: Any, predicate: Any) -> list[Any]:
    return [object for (object,) in endpoint.rows(f"SELECT ?o {{ {subject} {predicate} ?o }}")]
