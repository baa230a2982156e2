"""Loose subjects: those whose IRI does not say which file they belong to, and blank nodes."""

from collections import defaultdict
from collections.abc import Iterable

from graf2rdf.rdf.element_terms import BY_TYPE
from graf2rdf.rdf.from_rdf.buckets import Bucket
from graf2rdf.rdf.from_rdf.statements import Iri, Statements, values_of
from graf2rdf.rdf.syntax.lines import Properties, Triple, exact_triples
from graf2rdf.rdf.terms import DERIVED_CLASSES, LINK_PROPERTIES, compacted

#: The properties whose objects a subject holds, as opposed to those it refers to.
_HOLDING = ("graf:part", "graf:header", "graf:attribute", "graf:primaryText", "f:")
_CONTENT_CLASSES = {*BY_TYPE, "graf:Attribute", "graf:PrimaryText"}


class LooseSubjects:
    def __init__(self, buckets: Iterable[Bucket]) -> None:
        lines = b"".join(block for bucket in buckets for block in bucket.blocks())
        self._triples: dict[str, set[Triple]] = defaultdict(set)
        for triple in exact_triples(lines):
            self._triples[triple.subject.strip("<>")].add(triple)
        self.statements = Statements([lines])
        about = self.statements.about
        self._claimed: set[str] = set()
        self._items_of = defaultdict(list)
        for subject, properties in about.items():
            for layer in values_of(properties.get("graf:layer")):
                self._items_of[layer].append(subject)
        self._may_be_held = any(
            _may_be_held(subject, said)
            for subject, said in about.items()
            if "graf:layer" not in said
        )

    def claim(self, files: list[str], own: Iterable[Bucket]) -> list[Triple]:
        """The triples of these files and their items, and of all that those or `own` hold."""
        about = self.statements.about
        pending = [*files, *(item for file in files for item in self._items_of.get(file, ()))]
        if self._may_be_held:  # reading a whole document here is slow
            holders = Statements(block for bucket in own for block in bucket.blocks())
            pending += [held for said in holders.about.values() for held in _held(said)]
        found: set[str] = set()
        for subject in pending:
            if subject in about and subject not in found:
                found.add(subject)
                pending += _held(about[subject])
        self._claimed |= found
        return sorted(triple for subject in found for triple in self._triples[subject])

    def unclaimed(self) -> tuple[list[Triple], list[Triple]]:
        """What `--link` has said of tags and feature uses, and all other triples."""
        links, others = list[Triple](), list[Triple]()
        for subject in sorted(self._triples.keys() - self._claimed):
            is_derived = not DERIVED_CLASSES.isdisjoint(_classes(self.statements.about[subject]))
            for triple in sorted(self._triples[subject]):
                (links if is_derived and triple.name in LINK_PROPERTIES else others).append(triple)
        return links, others


def _classes(properties: Properties) -> set[str]:
    return set(map(compacted, values_of(properties.get("a"))))


def _may_be_held(subject: str, properties: Properties) -> bool:
    has_features = any(name.startswith("f:") for name in properties)
    is_content = has_features or not _CONTENT_CLASSES.isdisjoint(_classes(properties))
    return is_content or subject.startswith("_:")


def _held(properties: Properties) -> list[str]:
    """A blank node has no meaning apart from what names it, so it is held by any property."""
    return [
        value
        for name, held in properties.items()
        for value in values_of(held)
        if isinstance(value, Iri) and (name.startswith(_HOLDING) or value.startswith("_:"))
    ]
