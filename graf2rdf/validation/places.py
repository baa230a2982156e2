"""Finds the file, line and id that an IRI stands for."""

from functools import cached_property
from typing import NamedTuple
from urllib.parse import unquote

from graf2rdf.model.document import Document, Unit
from graf2rdf.model.element import ID
from graf2rdf.model.graph import Layer
from graf2rdf.rdf.iris import id_in, stem_of
from graf2rdf.rdf.terms import GRAF
from graf2rdf.rdf.to_rdf.subjects import Subjects


class Place(NamedTuple):
    file: str | None
    line: int | None
    id: str | None

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return place if self.id is None else f"{place} (id {self.id})"


def place_by_name(iri: str, base: str) -> Place:
    """For RDF input, where there is no XML to point at."""
    return Place(unquote(stem_of(iri).removeprefix(base)) or base, None, id_in(iri))


class Places:
    """The places in one unit. `subjects` were filled when it was mapped."""

    def __init__(self, unit: Unit, base: str, subjects: Subjects) -> None:
        self._unit, self._base, self._subjects = unit, base, subjects
        self._layers = {x.address: x for x in unit.layers} if isinstance(unit, Document) else {}
        self._positions: dict[Layer, dict[str, int]] = {}

    @cached_property
    def parts(self) -> dict[str, Place]:
        """The elements of the headers, by their IRIs less the base."""
        files = [
            (self._unit.path, self._unit.header),
            *((x.path, x.header) for x in self._layers.values()),
        ]
        elements = ((path, part) for path, header in files if header for part in header.walk())
        return {
            self._relative(self._subjects[e]): Place(path, e.line, e.get(ID))
            for path, e in elements
            if e in self._subjects and e.line
        }

    @cached_property
    def _inner(self) -> dict[str, str]:
        """The item that holds each element with an id of its own."""
        items = (item for layer in self._layers.values() for item in layer.unusual)
        return {
            self._relative(self._subjects[e]): self._relative(self._subjects[i])
            for i in items
            if i.extra
            for e in i.extra.walk()
            if e in self._subjects
        }

    def _relative(self, term: str) -> str:
        return term.strip("<>").removeprefix(self._base)

    def owns(self, term: str) -> bool:
        address = stem_of(self._relative(term))
        return address == self._unit.address or address in self._layers

    def place(self, term: str, path: str | None = None) -> Place:
        """`path` is the property that is at fault."""
        name = holder = self._relative(term)
        # An attribute or a run of text has the place of its element.
        while holder not in self.parts and "/" in holder.partition("#")[2]:
            holder = holder.rpartition("/")[0]
        if holder in self.parts:
            return self.parts[holder]
        address, _, fragment = self._inner.get(name, name).partition("#")
        if (layer := self._layers.get(address)) is None:
            texts = self._unit.texts if isinstance(self._unit, Document) else []
            paths = (self._unit.path, *(x.path for x in self._layers.values()))
            return Place(
                texts[0].path if fragment.startswith("@text") else next(filter(None, paths), None),
                1,
                None,
            )
        if fragment.startswith("@graph") or path == f"{GRAF}spelling":
            return Place(layer.path, 1, None)
        if layer not in self._positions:
            self._positions[layer] = {
                self._subjects[item]: at for at, item in enumerate(layer.items)
            }
        owner = f"{address}#{fragment.partition('/')[0]}"
        owner = self._inner.get(owner, owner)
        positions = self._positions[layer]
        at = positions.get(f"<{owner}>", positions.get(f"<{self._base}{owner}>"))
        if at is None:
            return Place(layer.path, (layer.header and layer.header.line) or 1, None)
        return Place(layer.source or layer.path, layer.line_of(at), layer.items[at].id)
