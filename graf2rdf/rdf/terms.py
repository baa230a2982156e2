"""Namespaces, and what the mapping needs to know about its terms."""

GRAF = "https://w3id.org/graf2rdf/graf#"
FEATURE = "https://w3id.org/graf2rdf/feature#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
XSD = "http://www.w3.org/2001/XMLSchema#"

PREFIXES = {
    "graf": GRAF,
    "f": FEATURE,
    "rdf": RDF,
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "xsd": XSD,
    "dcterms": "http://purl.org/dc/terms/",
    "dcr": "http://www.isocat.org/ns/dcr.rdf#",
    "olia": "http://purl.org/olia/olia.owl#",
}

#: For exports and for descriptions of a dataset.
_OTHER_PREFIXES = {
    "nif": "http://persistence.uni-leipzig.org/nlp2rdf/ontologies/nif-core#",
    "itsrdf": "http://www.w3.org/2005/11/its/rdf#",
    "oa": "http://www.w3.org/ns/oa#",
    "powla": "http://purl.org/powla/powla.owl#",
    "dcat": "http://www.w3.org/ns/dcat#",
    "void": "http://rdfs.org/ns/void#",
    "prov": "http://www.w3.org/ns/prov#",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "spdx": "http://spdx.org/rdf/terms#",
}

#: Of the mapping. It rises only with a change that an earlier release would misread.
FORMAT_VERSION = 1

#: What `--words` derives.
WORD_CLASSES = frozenset({GRAF + "Word", GRAF + "Sentence"})
WORD_PROPERTIES = frozenset(
    f"graf:{name}"
    for name in """wordReading form lemma pos wordTag sentence position nextWord head relation
        nextSentence firstWord lastWord coveredText""".split()
)
#: Properties that only shorten queries, wherever they stand. The way back skips them.
DERIVED = WORD_PROPERTIES | frozenset(
    f"graf:{name}"
    for name in """child text startTime endTime length root dependsOn group refersTo overlaps
        covers next tag possibly feature""".split()
)
#: All that is said of their instances is derived.
DERIVED_CLASSES = frozenset({"graf:Tag", "graf:FeatureUse"})
#: What `--link` says of those instances.
LINK_PROPERTIES = {
    "a",
    "graf:possibly",
    "graf:feature",
    "graf:space",
    "dcr:datcat",
    "dcterms:source",
}
#: Derived from the header, for a document or a resource.
DUBLIN_CORE = ("dcterms:title", "dcterms:issued", "dcterms:language", "dcterms:subject")
#: The address of the graph that describes the tags and features in use.
LINKS = "@links"


def expanded(name: str) -> str:
    prefix, _, local = name.partition(":")
    return (PREFIXES.get(prefix) or _OTHER_PREFIXES[prefix]) + local


def prefixes_with(*others: str) -> dict[str, str]:
    return PREFIXES | {prefix: _OTHER_PREFIXES[prefix] for prefix in others}


def compacted(iri: str) -> str:
    """`graf:label` for an IRI in one of the namespaces; any other stays as it is."""
    for prefix, namespace in PREFIXES.items():
        if iri.startswith(namespace):
            return f"{prefix}:{iri[len(namespace) :]}"
    return iri
