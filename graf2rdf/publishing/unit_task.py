"""Publishes one unit: its part of the dump, and Turtle and a page for each of its IRIs."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from urllib.parse import unquote

from graf2rdf.corpus.corpus import UnitSource
from graf2rdf.corpus.preparing import Preparation
from graf2rdf.corpus.tally import Tally
from graf2rdf.diagnostics import Log
from graf2rdf.files.appending import append_chunks
from graf2rdf.files.output import write_inside
from graf2rdf.model import metadata
from graf2rdf.model.document import Document, Unit
from graf2rdf.publishing.description import warn_of_personal_data
from graf2rdf.publishing.statistics import Statistics
from graf2rdf.rdf.mapper import Enricher, unit_blocks
from graf2rdf.rdf.notation import Notation, TurtleNotation
from graf2rdf.rdf.syntaxes import SYNTAXES
from graf2rdf.web.pages import DocumentCard, Site
from graf2rdf.web.view import VIEW, view_script


@dataclass
class Published:
    part: Path
    tally: Tally
    counts: Statistics
    #: Its categories are still ids.
    card: DocumentCard | None = None
    languages: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class PublishTask:
    preparation: Preparation
    site: Site
    folder: Path

    def __call__(self, source: UnitSource, position: int, log: Log) -> Published:
        self.preparation.note_dropped(source, log)
        unit = self.preparation.load(source, log)
        assert unit, "nothing is extracted when publishing"
        warn_of_personal_data(unit, log)
        done = Published(self.folder.with_name(f"part-{position}"), Tally.of(unit), Statistics())
        notation, enrichers = Notation(self.site.base), self.preparation.enrichers(done.tally.used)
        blocks = done.counts.counting(unit_blocks(unit, notation, enrichers))
        append_chunks(
            SYNTAXES["nq"].chunks(blocks, notation.at(unit.address)),
            done.part,
            packed=True,
            is_final=False,
        )
        for address, turtle in self._turtle_files(unit, enrichers):
            self._write(f"{address or 'index'}.ttl", turtle)
        if isinstance(unit, Document):
            layers = {layer.address: layer.name for layer in unit.layers}
            done.card = DocumentCard(unit.address, metadata.title_of(unit.header), layers=layers)
            if unit.header:
                done.card.categories, done.languages = (
                    metadata.categories(unit.header),
                    metadata.languages(unit.header),
                )
            self._write(unit.address + VIEW, view_script(unit).encode())
            for address in (unit.address, *layers):
                self._write(f"{address}.html", self.site.document_page(done.card, address).encode())
        elif unit.address:
            self._write(
                f"{unit.address}.html",
                self.site.turtle_page(unit.address, "A further resource header").encode(),
            )
        return done

    def _write(self, address: str, data: bytes) -> None:
        write_inside(self.folder, unquote(address), data)

    def _turtle_files(self, unit: Unit, enrichers: list[Enricher]) -> Iterator[tuple[str, bytes]]:
        notation, syntax = TurtleNotation(self.site.base), SYNTAXES["ttl"]
        layers = [layer.address for layer in unit.layers] if isinstance(unit, Document) else []
        by_file = groupby(
            unit_blocks(unit, notation, enrichers),
            key=lambda batch: batch[0][0][:-1].partition("#")[0],
        )
        for address, (_, batches) in zip((unit.address, *layers), by_file, strict=True):
            turtle = syntax.prologue(self.site.base) + b"".join(syntax.chunks(batches, ""))
            if address == unit.address:  # so that a crawler finds the layers
                belongs = [notation.pair("graf:document", notation.at(address))]
                turtle += b"".join(
                    syntax.chunks([[(notation.at(layer), belongs) for layer in layers]], "")
                )
            yield address, turtle
