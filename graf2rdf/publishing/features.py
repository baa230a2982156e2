"""Declares and lists the features that a corpus uses. The vocabulary cannot: any name may be one."""

from urllib.parse import unquote

from graf2rdf.publishing.statistics import Statistics
from graf2rdf.rdf.syntax.notation import literal
from graf2rdf.rdf.syntax.syntaxes import SYNTAXES
from graf2rdf.rdf.terms import FEATURE, GRAF, PREFIXES, compacted
from graf2rdf.web.html import Content, table, tag

#: No document can have this address, since a file's name is percent-encoded.
FEATURES = "@features"


def _uses(counts: Statistics) -> dict[str, int]:
    return {iri: n for iri, n in sorted(counts.properties.items()) if iri.startswith(FEATURE)}


def _name(iri: str) -> str:
    return unquote(iri.removeprefix(FEATURE))


def declarations(counts: Statistics, base: str) -> bytes:
    """One feature may hold strings here and structures there, which in OWL 2 DL only an
    annotation property can."""
    blocks = [(f"<{base}{FEATURES}>", ["a owl:Ontology", f"rdfs:seeAlso <{GRAF[:-1]}>"])]
    blocks += [
        (f"<{iri}>", ["a owl:AnnotationProperty", f"rdfs:label {literal(_name(iri))}"])
        for iri in _uses(counts)
    ]
    turtle, prefixes = SYNTAXES["ttl"], PREFIXES | {"owl": "http://www.w3.org/2002/07/owl#"}
    return turtle.prologue(base, prefixes) + b"".join(turtle.chunks([blocks], ""))


def listing(counts: Statistics) -> Content:
    rows = ((_name(iri), tag("code", compacted(iri)), n) for iri, n in _uses(counts).items())
    return table(("Feature", "Property", "Triples"), rows)
