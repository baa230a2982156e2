"""RDF in the `graf:` vocabulary: files, shards, stores and rdflib graphs."""

from graf2rdf.formats.format import Format
from graf2rdf.formats.rdf.discovery import find_in_triples, is_store_or_graph
from graf2rdf.rdf.syntax.syntaxes import SYNTAXES

FORMAT = Format(
    "rdf",
    "RDF",
    find=find_in_triples,
    inputs="an RDF file, a store, the URL of a SPARQL endpoint",
    claims=is_store_or_graph,
)
SYNTAX_FORMATS = [Format(s.name, s.title, s.extensions, syntax=s) for s in SYNTAXES.values()]
