"""Exact counts of the triples in the dump."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from graf2rdf.rdf.syntax.notation import Block
from graf2rdf.rdf.terms import RDF, expanded

_TYPE = f"<{RDF}type>"
#: The properties whose objects may lie in another dataset.
_LINKING = (
    _TYPE,
    *(
        f"<{expanded(name)}>"
        for name in ("graf:tag", "graf:possibly", "dcr:datcat", "dcr:valueDatcat", "rdfs:seeAlso")
    ),
)
#: name -> where its IRIs begin, and the address of the dataset
TARGETS = {
    "olia": ("http://purl.org/olia/", "http://purl.org/olia/"),
    "isocat": ("http://www.isocat.org/datcat/", "http://www.isocat.org/"),
}


@dataclass
class Statistics:
    properties: Counter[str] = field(default_factory=Counter)
    #: The pairs that have one of the linking properties.
    _pairs: Counter[str] = field(default_factory=Counter)

    def counting(self, batches: Iterable[list[Block]]) -> Iterator[list[Block]]:
        """Pass on blocks that are written with full IRIs, and count them."""
        for batch in batches:
            pairs = [pair for _, own in batch for pair in own]
            self.properties.update([pair[1 : pair.index(">")] for pair in pairs])
            self._pairs.update([pair for pair in pairs if pair.startswith(_LINKING)])
            yield batch

    def add(self, other: "Statistics") -> None:
        self.properties.update(other.properties)
        self._pairs.update(other._pairs)

    def _objects(self) -> Iterator[tuple[str, str, int]]:
        for pair, count in self._pairs.items():
            predicate, _, object = pair.partition(" ")
            yield predicate[1:-1], object[1:-1], count

    @property
    def classes(self) -> Counter[str]:
        return Counter(
            {object: n for predicate, object, n in self._objects() if predicate == _TYPE[1:-1]}
        )

    def links_to(self, target: str) -> Counter[str]:
        """By property."""
        links: Counter[str] = Counter()
        for predicate, object, count in self._objects():
            if object.startswith(TARGETS[target][0]):
                links[predicate] += count
        return links
