"""Other people's statements that are about no document, and so lie in the corpus's own graph."""

from graf2rdf.rdf.terms import DUBLIN_CORE, GRAF, expanded
from graf2rdf.store.contents import Row, Select

_ALSO_OURS = frozenset(map(expanded, (*DUBLIN_CORE, "rdfs:seeAlso", "rdf:type")))


def foreign_rows(select: Select, base: str) -> list[Row]:
    """Each is a subject, a predicate and an object."""
    pattern = f'GRAPH <{base}> {{ ?s ?p ?o FILTER (!STRSTARTS(STR(?p), "{GRAF}")) }}'
    return [
        (s, p, o)
        for s, p, o in select("?s ?p ?o", pattern)
        if not (p.value in _ALSO_OURS and s.value.partition("#")[0] == base)
    ]
