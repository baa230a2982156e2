"""The HTML reference of the ontology and the shapes, made from their Turtle."""

from collections import defaultdict
from pathlib import Path
from typing import Any

from pyoxigraph import BlankNode, NamedNode, parse

from graf2rdf.rdf.terms import GRAF, RDF, compacted
from graf2rdf.web.html import Content, table, tag

_Said = dict[str, list[str]]


def _by_subject(path: Path) -> dict[str, _Said]:
    """Each predicate goes by the end of its IRI."""
    about: dict[str, _Said] = defaultdict(lambda: defaultdict(list))
    quads = list(parse(path=path))
    inner = defaultdict(list)
    for subject, predicate, object, _ in quads:
        if predicate.value != f"{RDF}type":
            inner[subject].append(object)

    def named(term: Any) -> list[str]:
        """A union stands for its members."""
        if isinstance(term, BlankNode):
            return [name for held in inner[term] for name in named(held)]
        return [] if term.value == f"{RDF}nil" else [term.value]

    for subject, predicate, object, _ in quads:
        if isinstance(subject, NamedNode):
            about[subject.value][predicate.value.replace("#", "/").rpartition("/")[2]] += named(
                object
            )
    return about


def _link(iri: str) -> Content:
    return (
        tag("a", compacted(iri), href=f"#{iri[len(GRAF) :]}")
        if iri.startswith(GRAF)
        else compacted(iri)
    ), " "


def ontology_reference(path: Path) -> Content:
    terms = {iri: said for iri, said in sorted(_by_subject(path).items()) if iri.startswith(GRAF)}

    def row(iri: str, *columns: str) -> list[Content]:
        said, name = terms[iri], iri[len(GRAF) :]
        definition = said["comment"], tag("small", " Derived.") if said["derived"] else None
        return [
            tag("code", name, id=name),
            definition,
            *([_link(o) for o in said[c]] for c in columns),
            said["source"],
        ]

    classes = [iri for iri, said in terms.items() if said["type"][0].endswith("#Class")]
    return (
        tag(
            "p",
            "The namespace is ",
            tag("code", GRAF),
            ". Clauses and tables are those of ISO 24612:2012.",
        ),
        tag("h2", "Classes"),
        table(
            ("Class", "Definition", "Kind of", "Source"),
            (row(iri, "subClassOf") for iri in classes),
        ),
        tag("h2", "Properties"),
        table(
            ("Property", "Definition", "Domain", "Range", "Source"),
            (row(iri, "domain", "range") for iri in terms if iri not in classes),
        ),
    )


def shapes_reference(path: Path) -> Content:
    rows = (
        (
            tag("code", said["name"], id=iri.partition("#")[2]),
            "warning" if said["severity"] else "violation",
            said["message"],
            said["source"],
        )
        for iri, said in _by_subject(path).items()
        if said["name"]
    )
    return table(("Rule", "Severity", "What must hold", "Source"), rows)
