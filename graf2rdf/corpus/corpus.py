"""A corpus that has been found but not yet read."""

from collections.abc import Sequence
from dataclasses import dataclass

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
    def groups(self) -> list[str]:
        return [g.get(ID) or "" for r in self.resources for g in r.declarations.all("group")]

    @property
    def units(self) -> list[UnitSource]:
        """The resource always comes first, with or without a header."""
        resources = list(self.found.resources)
        if all(source.address for source in resources):
            resources.insert(0, ResourceSource(Resource()))
        return [*resources, *self.documents]
