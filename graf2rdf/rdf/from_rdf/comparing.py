"""Maps what was built to triples again, and compares those with the triples that were given.

Whatever differs is an edit, or has gone stale through one. Where nothing does, the model holds all
that was given, and every line was well-formed.
"""

import io
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from itertools import chain
from typing import Any

from graf2rdf.model.document import Document
from graf2rdf.model.graph import Annotation
from graf2rdf.rdf.from_rdf.buckets import Bucket
from graf2rdf.rdf.from_rdf.documents import UnitTriples
from graf2rdf.rdf.from_rdf.files import explained
from graf2rdf.rdf.from_rdf.plain_items import SortedFeatures
from graf2rdf.rdf.from_rdf.units import Built
from graf2rdf.rdf.syntax.lines import Triple, exact_triples
from graf2rdf.rdf.syntax.notation import Notation, XmlNotation
from graf2rdf.rdf.syntax.parsing import Stream
from graf2rdf.rdf.syntax.syntaxes import SYNTAXES
from graf2rdf.rdf.terms import FEATURE, XSD
from graf2rdf.rdf.to_rdf.subjects import Subjects, Thing
from graf2rdf.rdf.to_rdf.units import Enricher, file_blocks

_NUMERIC = "boolean|decimal|double|float|int|integer|long|nonNegativeInteger"
_NUMBER = re.compile(rf'"([^"]*)"\^\^<{re.escape(XSD)}(?:{_NUMERIC})>').fullmatch
_TRUTH = {"true": "1", "false": "0"}


@dataclass
class Comparison:
    #: Given, but not made again.
    surplus: set[Triple]
    #: Made, but not given.
    supplied: set[Triple]
    subjects: Subjects

    @property
    def size(self) -> int:
        return len(self.surplus) + len(self.supplied)


class _InGivenOrder(Notation):
    def feature_pairs(self, features: Mapping[str, str]) -> list[str]:
        return super().feature_pairs(
            features.as_given if type(features) is SortedFeatures else features
        )


def kept_names(built: Built[Any]) -> dict[Thing, str]:
    """Blank nodes get the usual names: there are none in what we write."""
    return {thing: name for thing, name in built.names.items() if not name.startswith("_:")}


def compare(triples: UnitTriples, built: Built[Any], enrichers: list[Enricher]) -> Comparison:
    with explained(triples.files):
        # All that the lines are made from is escaped on the way, but for these.
        iris = {triples.base, *triples.addresses, *kept_names(built).values()}
        list(exact_triples("".join(f"<{iri}> <x:> <x:> .\n" for iri in iris).encode()))
        found = [_compare(triples, built, _InGivenOrder, enrichers)]
        if found[0].size and _differs_in_xml(built.unit):  # it may have come through RDF/XML
            found.append(_compare(triples, built, XmlNotation, enrichers))
    return min(found, key=lambda comparison: comparison.size)


def _differs_in_xml(unit: object) -> bool:
    if not isinstance(unit, Document):
        return False
    notation = XmlNotation("")
    names = {name for x in unit.layers for a in x.of(Annotation) for name in a.features}
    trees = (tree for layer in unit.layers for tree in layer.trees())
    names.update(f.get("name") or "" for tree in trees for f in tree.find_all("f"))
    texts = (text.content or "" for text in unit.texts)
    return not (all(map(notation.feature, names)) and all(map(notation.can_hold, texts)))


def _compare(
    triples: UnitTriples, built: Built[Any], kind: type[Notation], enrichers: list[Enricher]
) -> Comparison:
    iris = {address: iri for iri, address in triples.addresses.items()}
    notation = kind(triples.base, elsewhere=iris)
    subjects = Subjects({thing: f"<{name}>" for thing, name in kept_names(built).items()})
    surplus, supplied = set(triples.loose), set[Triple]()
    for address, batches in file_blocks(built.unit, notation, enrichers, subjects):
        bucket = triples.buckets.get(iris[address])
        graph = f"<{triples.iri}>" if bucket and _names_graph(bucket, triples.iri) else ""
        only_given, only_made = _differences(bucket, SYNTAXES["nq"].chunks(batches, graph), graph)
        surplus.update(only_given)
        supplied.update(only_made)
    blank = {n: subjects[x] for x, n in built.names.items() if n[:2] == "_:" and x in subjects}
    surplus = {Triple(blank.get(s, s), p, blank.get(o, o)) for s, p, o in surplus}
    same = set(map(_by_value, surplus)) & set(map(_by_value, supplied))
    return Comparison(
        {triple for triple in surplus if _by_value(triple) not in same},
        {triple for triple in supplied if _by_value(triple) not in same},
        subjects,
    )


def _names_graph(bucket: Bucket, iri: str) -> bool:
    """By its first line. A wrong guess costs only time."""
    line = next(bucket.blocks(), b"").partition(b"\n")[0]
    return line.endswith(f" <{iri}> .".encode()) and len(line.split(b" ", 4)) == 5


def _differences(
    bucket: Bucket | None, chunks: Iterator[bytes], graph: str
) -> tuple[Iterable[Triple], Iterable[Triple]]:
    """The triples of one file that are only given, and those that are only made."""

    def given_lines() -> io.BufferedReader:
        return io.BufferedReader(Stream(bucket.blocks() if bucket else iter(())))

    # A file as we wrote it is the same from its first byte to its last.
    stream, alike = given_lines(), 0
    while (chunk := next(chunks, None)) is not None and stream.read(len(chunk)) == chunk:
        alike += len(chunk)
    if chunk is None and not stream.read(1):
        return (), ()
    stream = given_lines()
    agreed, given, only_made = set(stream.read(alike).split(b"\n")), set[bytes](), list[bytes]()
    while lines := stream.read(1 << 20) + stream.readline():
        given.update(lines.split(b"\n"))
    for lines in chain([chunk or b""], chunks):
        made = set(lines.split(b"\n"))
        only_made += made - given - agreed
        agreed |= given & made
    # A triple may be given twice: as we spell it, and in another way.
    others = exact_triples(b"\n".join(given - agreed))
    end = f" {graph} ." if graph else " ."
    only_given = [other for other in others if f"{' '.join(other)}{end}".encode() not in agreed]
    return only_given, exact_triples(b"\n".join(only_made))


def _by_value(triple: Triple) -> tuple[object, ...]:
    """A store may respell the numbers and flags that we wrote. A feature's value is the user's."""
    if (number := _NUMBER(triple.object)) and not triple.predicate.startswith(f"<{FEATURE}"):
        with suppress(InvalidOperation):
            value = Decimal(_TRUTH.get(number[1], number[1]))
            return (*triple[:2], value) if value.is_finite() else triple
    return triple
