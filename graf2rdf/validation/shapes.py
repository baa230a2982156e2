"""Gathers the shapes to validate with, and knows which rule each one belongs to."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from pyoxigraph import BlankNode, NamedNode, RdfFormat, Triple, parse, serialize

from graf2rdf.rdf.iris import last_step
from graf2rdf.rdf.syntax.parsing import read_quads, sniff_syntax
from graf2rdf.rdf.terms import RDF
from graf2rdf.support.diagnostics import failure

SH = "http://www.w3.org/ns/shacl#"
_SOURCE = "http://purl.org/dc/terms/source"
_TARGETS = {
    SH + name for name in ("targetClass", "targetNode", "targetSubjectsOf", "targetObjectsOf")
}


class Rule(NamedTuple):
    name: str
    clause: str | None = None
    message: str | None = None
    #: The IRI of the property that its shape checks, if that is a plain one.
    path: str | None = None


@dataclass
class Shapes:
    #: All the shapes, in N-Triples.
    text: str = ""
    #: By the IRI of a shape.
    rules: dict[str, Rule] = field(default_factory=dict)
    _sources: int = 0

    def add_file(self, path: Path) -> None:
        if (syntax := sniff_syntax(path)) is None:
            raise failure(
                "bad-shapes", "this is neither RDF nor a feature structure declaration", path
            )
        read_quads(path, syntax, path.absolute().as_uri(), lambda quads: self._add(quads, path))

    def add_turtle(self, turtle: str, origin: object) -> None:
        self._add(parse(turtle, RdfFormat.TURTLE), origin)

    def _add(self, quads: Iterable[Any], origin: object) -> None:
        self._sources += 1
        triples = _with_named_shapes([quad.triple for quad in quads], f"s{self._sources}")
        if not any(t.predicate.value.startswith(SH) for t in triples):
            raise failure("bad-shapes", "the file holds no SHACL shape", origin)
        self.text += (serialize(triples, format=RdfFormat.N_TRIPLES) or b"").decode()
        about: dict[str, dict[str, Any]] = defaultdict(dict)
        parents = {}
        for subject, predicate, object in triples:
            about[subject.value].setdefault(predicate.value, object)
            if predicate.value == SH + "property":
                parents[object.value] = subject.value
        for shape, said in about.items():
            is_own = not shape.startswith("urn:graf2rdf:")
            name = (
                said[SH + "name"].value
                if SH + "name" in said
                else last_step(shape if is_own else parents.get(shape, shape))
            )
            clause, message, path = (said.get(p) for p in (_SOURCE, SH + "message", SH + "path"))
            path = path.value if isinstance(path, NamedNode) else None
            self.rules[shape] = Rule(name, clause and clause.value, message and message.value, path)


def _with_named_shapes(triples: list[Triple], prefix: str) -> list[Triple]:
    """Engines label blank nodes as they please, so a shape needs an IRI to be recognised."""
    shapes = {t.object for t in triples if t.predicate.value == SH + "property"}
    shapes |= {t.subject for t in triples if t.predicate.value in _TARGETS}
    shapes -= {t.subject for t in triples if t.predicate.value == RDF + "first"}
    names: dict[Any, Any] = {}

    def named(term: Any) -> Any:
        if isinstance(term, BlankNode) and term not in names:
            label = f"{prefix}-{len(names)}"
            names[term] = (
                NamedNode(f"urn:graf2rdf:shape-{label}") if term in shapes else BlankNode(label)
            )
        return names.get(term, term)

    return [Triple(named(t.subject), t.predicate, named(t.object)) for t in triples]
