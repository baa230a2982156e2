"""A corpus that has been found but not yet read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

from graf2rdf.diagnostics import Diagnostic, Log
from graf2rdf.model.document import Document, Resource, Unit
from graf2rdf.model.element import Element
from graf2rdf.rdf.shelves import Shelf


class UnitSource(Protocol):
    """Small, and can be pickled: it is what a worker is sent."""

    @property
    def address(self) -> str: ...

    @property
    def size(self) -> int:
        """In bytes of input."""

    def content(self) -> Iterable[bytes]:
        """All that it is made from, beside the resource header. If this is unchanged, so is the unit."""

    def load(self, log: Log) -> Unit: ...


class DocumentSource(UnitSource, Protocol):
    @property
    def layer_addresses(self) -> list[str]: ...

    def load(self, log: Log) -> Document: ...


@dataclass
class ResourceSource:
    """A resource header is read at once, since its documents need it."""

    resource: Resource
    size: int = 0

    @property
    def address(self) -> str:
        return self.resource.address

    def content(self) -> Iterable[bytes]:
        return ()

    def load(self, log: Log) -> Resource:
        return self.resource


@dataclass
class Corpus:
    #: What it was read from: `graf`, `pml` or `rdf`.
    format: str
    base: str
    resources: list[Resource]
    documents: Sequence[DocumentSource]
    #: The folder that the paths of its XML count from.
    root: Path | None = None
    #: Files that could not be read, and so belong to no document.
    failures: list[Diagnostic] = field(default_factory=list)
    #: For RDF: the base that it has, which `base` may replace.
    own_base: str | None = None
    #: For RDF: the triples that no document owns, as they were given.
    shared: list[Shelf] = field(default_factory=list)

    @property
    def header(self) -> Element | None:
        """The resource header of the corpus as a whole."""
        return next((resource.header for resource in self.resources if not resource.address), None)

    @property
    def units(self) -> list[UnitSource]:
        """The resource always comes first, with or without a header."""
        has_principal = any(not resource.address for resource in self.resources)
        resources = self.resources if has_principal else [Resource(), *self.resources]
        return [*map(ResourceSource, resources), *self.documents]
