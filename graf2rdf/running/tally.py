"""What a job has written."""

from collections import Counter
from dataclasses import dataclass, field

from graf2rdf.corpus.empty_groups import GroupUse
from graf2rdf.linking.linker import LinksInUse
from graf2rdf.model.document import Document, Unit


@dataclass
class Tally:
    documents: int = 0
    #: layer name -> files
    layers: Counter[str] = field(default_factory=Counter)
    links_in_use: LinksInUse = field(default_factory=LinksInUse)
    #: None if that is not known for every document.
    groups: GroupUse | None = None

    @classmethod
    def of(cls, unit: Unit | None) -> "Tally":
        if not isinstance(unit, Document):
            return cls()
        return cls(1, Counter(layer.name for layer in unit.layers), groups=GroupUse.of(unit))

    def add(self, other: "Tally") -> None:
        if other.documents and not self.documents:
            self.groups = GroupUse()
        if self.groups and other.groups:
            self.groups.add(other.groups)
        elif other.documents:
            self.groups = None
        self.documents += other.documents
        self.layers.update(other.layers)
        self.links_in_use.add(other.links_in_use)
