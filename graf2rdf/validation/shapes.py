"""Gathers the shapes to validate with, and knows which rule each one belongs to."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from pyoxigraph import BlankNode, NamedNode, RdfFormat, Triple, parse, serialize

from graf2rdf.rdf.iris import last_step
from graf2rdf.rdf.syntax.parsing import read_quads, sniff_syntax
from graf2rdf.rdf.terms import GRAF, RDF, compacted
from graf2rdf.support.diagnostics import Log, failure
from graf2rdf.support.shipped import shapes_path
from graf2rdf.validation.findings import OWN_SHAPES, Result

SH = "http://www.w3.org/ns/shacl#"
_SOURCE = "http://purl.org/dc/terms/source"
_TARGETS = {
    SH + name for name in "target targetClass targetNode targetSubjectsOf targetObjectsOf".split()
}


class Rule(NamedTuple):
    name: str
    clause: str | None = None
    message: str | None = None
    #: The IRI of the property that its shape checks, if that is a plain one.
    path: str | None = None
    #: The names to suggest for an unknown one.
    known: tuple[str, ...] = ()

    def message_for(self, result: Result) -> str:
        """Each engine words a bare constraint in its own way, so their words are not used."""
        constraint = last_step(result.component).removesuffix("ConstraintComponent")
        is_authored = constraint == "SPARQL" or not result.component.startswith(SH)
        is_template = self.message is not None and "{" in self.message
        message = self.message
        if is_template or (message is None and is_authored):
            message = result.message
        about = f" for {compacted(self.path)}" if self.path else ""
        return (message or f"The constraint {constraint} fails{about}.") + self._hint(result)

    def _hint(self, result: Result) -> str:
        """The unknown name is the value, or else ends the message."""
        if not self.known:
            return ""
        found = re.match('"(.*)"', result.value or "") or re.search(r"(\S+)\.$", result.message)
        name = found[1] if found else ""
        if prefixed := [
            k for k in self.known if k.startswith(("xml:", "xlink:")) and k.endswith(f":{name}")
        ]:
            return f" The nearest is {prefixed[0]}."
        # Compared by their letters too, so that a swap counts as near.
        prefix = name[: name.find(":") + 1]
        own = {k.removeprefix(prefix).lower(): k for k in self.known if k.startswith(prefix)}
        word = name.removeprefix(prefix).lower()
        near = [k for k in own if sorted(k) == sorted(word)] or get_close_matches(word, own, 1)
        return f" The nearest is {own[near[0]]}." if near and name not in self.known else ""


@dataclass
class Shapes:
    #: All the shapes, in N-Triples.
    text: str = ""
    #: By the IRI of a shape.
    rules: dict[str, Rule] = field(default_factory=dict)
    #: Hears of what is left out.
    log: Log = field(default_factory=Log)
    _sources: int = 0

    def rule_of(self, result: Result) -> Rule:
        return self.rules.get(result.shape) or Rule(last_step(result.shape))

    def add_own(self, *, for_rdf: bool) -> None:
        own = _own_shapes(for_rdf)
        self.text += own.text
        self.rules |= own.rules

    def add_file(self, path: Path) -> None:
        if (syntax := sniff_syntax(path)) is None:
            raise failure(
                "bad-shapes", "this is neither RDF nor a feature structure declaration", path
            )
        before = len(self.text)
        read_quads(path, syntax, path.absolute().as_uri(), lambda quads: self._add(quads, path))
        _report_unknown_terms(self.text[before:], str(path), self.log)

    def add_turtle(self, turtle: str, origin: object) -> None:
        self._add(parse(turtle, RdfFormat.TURTLE), origin)

    def _add(self, quads: Iterable[Any], origin: object) -> None:
        self._sources += 1
        triples = _with_named_shapes([quad.triple for quad in quads], f"s{self._sources}")
        if not any(t.predicate.value.startswith(SH) for t in triples):
            raise failure("bad-shapes", "the file holds no SHACL shape", origin)
        triples = _for_both_engines(triples, str(origin), self.log)
        self.text += (serialize(triples, format=RdfFormat.N_TRIPLES) or b"").decode()
        about: dict[str, dict[str, Any]] = defaultdict(dict)
        parents = {}
        for subject, predicate, object in triples:
            about[subject.value].setdefault(predicate.value, object)
            if predicate.value == SH + "property":
                parents[object.value] = subject.value
        for shape, said in about.items():
            if not any(predicate.startswith(SH) for predicate in said):
                continue
            is_own = not shape.startswith("urn:graf2rdf:")
            name = (
                said[SH + "name"].value
                if SH + "name" in said
                else last_step(shape if is_own else parents.get(shape, shape))
            )
            clause, message, path = (said.get(p) for p in (_SOURCE, SH + "message", SH + "path"))
            path = path.value if isinstance(path, NamedNode) else None
            known = (
                said[f"{OWN_SHAPES}knownNames"].value.split()
                if f"{OWN_SHAPES}knownNames" in said
                else ()
            )
            self.rules[shape] = Rule(
                name, clause and clause.value, message and message.value, path, tuple(known)
            )


@cache
def _own_shapes(for_rdf: bool) -> Shapes:
    """Triples that were made from XML pass some shapes for sure. Those lose their targets."""
    quads, mark = list(parse(path=shapes_path())), f"{OWN_SHAPES}onlyInRdf"
    idle = set() if for_rdf else {q.subject for q in quads if q.predicate.value == mark}
    shapes = Shapes(_sources=-1)  # so that its blank nodes are named apart from the user's
    used = (q for q in quads if q.subject not in idle or q.predicate.value not in _TARGETS)
    shapes._add(used, shapes_path())
    return shapes


def _report_unknown_terms(triples: str, origin: str, log: Log) -> None:
    """A shape with a misspelt target or path finds nothing, and the corpus would seem to pass."""
    known = _own_shapes(True).rules[f"{OWN_SHAPES}knownTerm"].known
    names = set(re.findall(rf"<{re.escape(GRAF)}(\w+)>", triples))
    if f"<{GRAF}>" in triples or f'"{GRAF}"' in triples:  # a query may use the prefix
        queries = re.findall(rf'<{SH}(?:select|ask)> "(.*)"', triples)
        names.update(re.findall(r"\bgraf:(\w+)", re.sub(r"\\.", " ", " ".join(queries))))
    for term in sorted({f"graf:{name}" for name in names} - set(known)):
        near = "".join(f"; the nearest is {x}" for x in get_close_matches(term, known, 1, 0.8))
        message = f"the shapes name {term}, which is not in the vocabulary{near}"
        advice = "It matches nothing in valid data. `graf2rdf ontology` prints the terms."
        log.add("schema-not-read", message, origin, advice=advice)


def _for_both_engines(triples: list[Any], origin: str, log: Log) -> list[Triple]:
    """Of SHACL's advanced features, both run SPARQL targets. What only one runs is left out."""
    queries = {t.subject for t in triples if t.predicate.value == SH + "select"}
    with_path = {t.subject for t in triples if t.predicate.value == SH + "path"}
    kept = []
    for triple in triples:
        name = triple.predicate.value.removeprefix(SH)
        if name == "target" and triple.object in queries:  # pySHACL wants both classes stated
            kind = "PropertyShape" if triple.subject in with_path else "NodeShape"
            for node, type_ in ((triple.subject, kind), (triple.object, "SPARQLTarget")):
                kept.append(Triple(node, NamedNode(RDF + "type"), NamedNode(SH + type_)))
        elif name in ("target", "rule", "js"):
            message = f"an sh:{name} of {last_step(triple.subject.value)} is not run"
            advice = "Use SHACL Core or SHACL-SPARQL, and give a target its own sh:select."
            log.add("schema-not-read", message, origin, advice=advice)
            continue
        kept.append(triple)
    return kept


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
