"""Reads OLiA annotation and linking models, and works out which classes each tag entails.

Only the files given are read: `owl:imports` is never followed.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

from graf2rdf.linking.tagset import MATCHES, OLIA, OLIA_TOP, Entry, Tag
from graf2rdf.model.metadata import is_iri
from graf2rdf.rdf.syntax.parsing import read_quads, sniff_syntax
from graf2rdf.rdf.terms import PREFIXES, RDF
from graf2rdf.support.diagnostics import failure

_OWL = "http://www.w3.org/2002/07/owl#"
_SYSTEM = "http://purl.org/olia/system.owl#"
_ABOVE = (RDF + "type", PREFIXES["rdfs"] + "subClassOf")


def is_reference_class(iri: str) -> bool:
    return iri.startswith((OLIA, OLIA_TOP))


class Models:
    def __init__(
        self, files: Iterable[Path], known_above: Callable[[str], Iterable[str]] = lambda iri: ()
    ) -> None:
        """`known_above` gives the superclasses of a reference class, for when olia.owl is not given."""
        self._said: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for number, file in enumerate(files):
            if (syntax := sniff_syntax(file)) is None:
                raise failure("bad-tagset", "this is not RDF", file)
            # Lenient, since OLiA's own files have invalid language tags.
            read_quads(
                file, syntax, file.absolute().as_uri(), partial(self._add, number), lenient=True
            )
        self._above: dict[str, set[str]] = defaultdict(set)
        self._unions: dict[str, list[str]] = {}
        for node, said in list(self._said.items()):
            self._note_axioms(node, said)
        for iri in {c for above in (*self._above.values(), *self._unions.values()) for c in above}:
            self._above[iri].update(known_above(iri))
        self._entailed = self._closure()

    def _add(self, file: int, quads: Iterable[Any]) -> None:
        def name(term: Any) -> str:
            return f"_:{file}{term.value}" if str(term).startswith("_:") else str(term.value)

        for quad in quads:
            self._said[name(quad.subject)][quad.predicate.value].append(name(quad.object))

    def _note_axioms(self, node: str, said: dict[str, list[str]]) -> None:
        above = self._above[node]
        for predicate in _ABOVE:
            above.update(said.get(predicate, ()))
        for same in said.get(_OWL + "equivalentClass", ()):
            above.add(same)
            self._above[same].add(node)
        for members in said.get(_OWL + "intersectionOf", ()):
            above.update(self._list(members))
        for members in said.get(_OWL + "unionOf", ()):
            self._unions[node] = self._list(members)
            for member in self._unions[node]:
                self._above[member].add(node)

    def _list(self, node: str) -> list[str]:
        members, seen = [], set()
        while node not in seen and (first := self._said[node].get(RDF + "first")):
            seen.add(node)
            members.append(first[0])
            node = (self._said[node].get(RDF + "rest") or [node])[0]
        return members

    def _closure(self) -> dict[str, set[str]]:
        """Of a union, only what all its members share holds. Repeats until nothing is added."""
        # A class's own type, such as owl:Class, says nothing of its instances.
        above = {
            node: {c for c in found if not c.startswith(_OWL)}
            for node, found in self._above.items()
        }
        entailed = {
            node: {node} for node in {*above, *(c for found in above.values() for c in found)}
        }
        size = 0
        while size < (size := sum(map(len, entailed.values()))):
            for node, found in above.items():
                entailed[node].update(*(entailed[other] for other in found))
                if members := self._unions.get(node):
                    entailed[node] |= set.intersection(*(entailed[member] for member in members))
        return entailed

    def classes(self, node: str) -> set[str]:
        return set(filter(is_reference_class, self._entailed.get(node, ())))

    def reference_classes(self) -> list[str]:
        return sorted(
            iri
            for iri in self._entailed
            if is_reference_class(iri) and _OWL + "Class" in self._above.get(iri, ())
        )

    def most_specific(self, classes: set[str]) -> set[str]:
        def is_below(a: str, b: str) -> bool:  # of two equivalent classes, both stay
            return b in self._entailed[a] and a not in self._entailed[b]

        return {c for c in classes if not any(is_below(other, c) for other in classes)}

    def _possibly(self, individual: str) -> set[str]:
        """The members of each union that holds of the tag without any member being known to."""
        certain = self._entailed.get(individual, set())
        open_unions = (
            m for union in certain if (m := self._unions.get(union)) and certain.isdisjoint(m)
        )
        nearest = (
            self.most_specific(self.classes(member))
            for members in open_unions
            for member in members
        )
        return {c for classes in nearest for c in classes if c.startswith(OLIA)} - certain

    def entries(self, source: str, tier: str | None = None) -> list[Entry]:
        found = []
        for iri, said in list(self._said.items()):
            texts = [(text, match) for match in MATCHES for text in said.get(_SYSTEM + match, ())]
            if texts and not iri.startswith("_:") and (tier is None or tier in self._tiers(iri)):
                tag = Tag(
                    iri,
                    tuple(sorted(self.classes(iri))),
                    tuple(sorted(self._possibly(iri))),
                    source,
                )
                found += [Entry(text, match, tag) for text, match in dict.fromkeys(texts)]
        for entry in found:
            _check(entry)
        return sorted(found)

    def _tiers(self, individual: str) -> set[str]:
        """Stated of the tag itself, or by a restriction on one of its classes."""
        said = [self._said[node] for node in self._entailed.get(individual, {individual})]
        restricted = (
            s.get(_OWL + "hasValue", ())
            for s in said
            if _SYSTEM + "hasTier" in s.get(_OWL + "onProperty", ())
        )
        return {
            tier
            for tiers in (self._said[individual].get(_SYSTEM + "hasTier", ()), *restricted)
            for tier in tiers
        }


def _check(entry: Entry) -> None:
    try:
        MATCHES[entry.match]("", entry.text)
    except re.error as error:
        raise failure(
            "bad-tagset", f"the pattern {entry.text!r} of <{entry.tag.iri}> is invalid: {error}"
        ) from None
    if not is_iri(entry.tag.iri):
        raise failure("bad-tagset", f"<{entry.tag.iri}> is not a valid IRI")
