"""Writes a corpus, unit by unit: as one RDF file, or as a folder of files."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, Protocol
from uuid import uuid4

from graf2rdf.corpus.corpus import Corpus, UnitSource
from graf2rdf.corpus.preparing import Preparation
from graf2rdf.corpus.running import Run
from graf2rdf.corpus.tally import Tally
from graf2rdf.diagnostics import Graf2RdfError, Log
from graf2rdf.exports.common import Exporting
from graf2rdf.files.appending import append_chunks, append_file, append_unpacked, appending
from graf2rdf.files.output import write_inside
from graf2rdf.linking.linker import Used, link_blocks
from graf2rdf.model.document import Document, Unit
from graf2rdf.rdf.mapper import unit_blocks
from graf2rdf.rdf.mapping import DocumentMapping
from graf2rdf.rdf.notation import Block
from graf2rdf.rdf.syntaxes import Syntax, translate
from graf2rdf.rdf.terms import LINKS, PREFIXES, prefixes_with


class Export(Protocol):
    """Maps a document to another vocabulary than `graf:`."""

    @property
    def prefixes(self) -> tuple[str, ...]: ...

    def __call__(self, job: Exporting) -> Iterator[Block]: ...


class Written(NamedTuple):
    address: str
    position: int
    #: None if it was added to the output itself, or left out.
    part: Path | None
    tally: Tally


@dataclass(frozen=True)
class RdfTask:
    """Writes a unit to a part beside the output, or to the output itself if it has its turn."""

    preparation: Preparation
    syntax: Syntax
    base: str
    packed: bool
    output: Path
    export: Export | None = None
    #: Whether parts are packed even if the output is not. That is quicker than writing it twice.
    has_small_parts: bool = False

    def __call__(self, source: UnitSource, position: int, log: Log) -> Written:
        unit = self.preparation.load(source, log)
        if unit is None:
            return Written(source.address, position, None, Tally())
        notation, tally = self.syntax.notation(self.base), Tally.of(unit)
        if self.export is None:
            self.preparation.note_dropped(source, log)
            blocks = unit_blocks(unit, notation, self.preparation.enrichers(tally.used))
        elif isinstance(unit, Document):
            job = Exporting(DocumentMapping(unit, notation), self.preparation.linker, log)
            blocks = ([block] for block in self.export(job))
        else:
            blocks = iter(())
        chunks = self.syntax.chunks(blocks, notation.at(unit.address))
        if self.turn(position).exists():
            append_chunks(chunks, self.output, packed=self.packed, is_final=True)
            return Written(unit.address, position, None, tally)
        # A task may be tried twice, so each try has a file of its own.
        part = self.output.with_name(f"part-{position}-{uuid4()}")
        append_chunks(chunks, part, packed=self._packs_parts, is_final=False)
        return Written(unit.address, position, part, tally)

    def turn(self, position: int) -> Path:
        """An empty file that tells a worker that all before its unit is in the output."""
        return self.output.with_name(f"turn-{position}")

    def write_links(self, used: Used) -> Path | None:
        """The tags in use are known only when every document is done."""
        notation, path = self.syntax.notation(self.base), self.output.with_name("part-links")
        if not (blocks := link_blocks(used, notation)):
            return None
        chunks = self.syntax.chunks([blocks], notation.at(LINKS))
        append_chunks(chunks, path, packed=self._packs_parts, is_final=False)
        return path

    @property
    def _packs_parts(self) -> bool:
        return (self.packed or self.has_small_parts) and not self.syntax.is_translated

    def join(self, parts: Iterable[Path], output: Path) -> None:
        """Make one file. Units that are added to it directly come while `parts` is being read."""
        prefixes = prefixes_with(*self.export.prefixes) if self.export else PREFIXES
        with appending(output, packed=self.packed) as file:
            if self.syntax.is_translated:
                translate(parts, self.syntax, file, prefixes)
                return
            file.write(self.syntax.prologue(self.base, prefixes))
        append = append_file if self._packs_parts == self.packed else append_unpacked
        for part in parts:
            append(part, output)


def write_rdf(corpus: Corpus, task: RdfTask, run: Run) -> Tally:
    task, tally = replace(task, has_small_parts=True), Tally()

    def give_turn(position: int) -> None:
        if not (task.syntax.is_translated or run.may_retry):
            task.turn(position).touch()

    def parts(results: Iterable[Written]) -> Iterator[Path]:
        give_turn(0)
        for _, position, part, counted in results:
            tally.add(counted)
            if part:
                yield part
                part.unlink()
            task.turn(position).unlink(missing_ok=True)
            give_turn(position + 1)
        if links := task.write_links(tally.used):
            yield links

    with closing(run.each(task, corpus.units)) as results:
        task.join(parts(results), task.output)
    return tally


@dataclass(frozen=True)
class FolderTask:
    preparation: Preparation
    files_of: Callable[[Unit, Log], Iterable[tuple[str, bytes]]]
    folder: Path

    def __call__(self, source: UnitSource, position: int, log: Log) -> Tally:
        unit = self.preparation.load(source, log)
        written: list[Path] = []
        try:
            for path, data in self.files_of(unit, log) if unit else ():
                written += write_inside(self.folder, path, data)
        except Graf2RdfError:  # with --keep-going, a document is there whole or not at all
            for file in written:
                file.unlink()
            raise
        return Tally.of(unit)


def write_folder(corpus: Corpus, task: FolderTask, run: Run) -> Tally:
    tally = Tally()
    with closing(run.each(task, corpus.units)) as results:
        for counted in results:
            tally.add(counted)
    return tally
