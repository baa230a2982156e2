"""A corpus that has been found but not yet read."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from graf2rdf.formats.format import Format
from graf2rdf.formats.sources import DocumentSource, Found, ResourceSource, UnitSource
from graf2rdf.model.document import Resource
from graf2rdf.model.element import ID, Element


@dataclass
class Corpus:
    #: What it was read from.
    format: Format
    found: Found
    base: str
    #: The file or folder that was given.
    path: Path | None = None

    @property
    def documents(self) -> Sequence[DocumentSource]:
        return self.found.documents

    @property
    def resources(self) -> list[Resource]:
        return [source.resource for source in self.found.resources]

    @property
    def header(self) -> Element | None:
        """The resource header of the corpus as a whole."""
        return next((resource.header for resource in self.resources if not resource.address), None)

    @property
    def is_whole(self) -> bool:
        """Whether the input has all that its resource header speaks of, as far as can be told."""
        root, headers = self.found.root, [resource.path for resource in self.resources]
        if not (self.path and root):
            return True
        return any(path and (root / path).is_relative_to(self.path) for path in headers)

    @property
    def groups(self) -> list[str]:
        return [g.get(ID) or "" for r in self.resources for g in r.declarations.all("group")]

    @property
    def units(self) -> list[UnitSource]:
        """The resource always comes first, with or without a header."""
        resources = list(self.found.resources)
        if all(source.address for source in resources):
            resources.insert(0, ResourceSource(Resource()))
        return [*resources, *self.documents]
