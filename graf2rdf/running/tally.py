"""What a job has written."""

from collections import Counter
from dataclasses import dataclass, field

from graf2rdf.linking.linker import LinksInUse
from graf2rdf.model.document import Document, Unit


@dataclass
class Tally:
    documents: int = 0
    #: layer name -> files
    layers: Counter[str] = field(default_factory=Counter)
    links_in_use: LinksInUse = field(default_factory=LinksInUse)

    @classmethod
    def of(cls, unit: Unit | None) -> "Tally":
        if not isinstance(unit, Document):
            return cls()
        return cls(1, Counter(layer.name for layer in unit.layers))

    def add(self, other: "Tally") -> None:
        self.documents += other.documents
        self.layers.update(other.layers)
        self.links_in_use.add(other.links_in_use)
