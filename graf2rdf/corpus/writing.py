"""Writes a corpus, unit by unit: as one RDF file, or as a folder of files."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from graf2rdf.corpus.corpus import Corpus, UnitSource
from graf2rdf.corpus.preparing import Preparation
from graf2rdf.corpus.running import Run
from graf2rdf.diagnostics import Graf2RdfError, Log
from graf2rdf.files.appending import append_chunks, append_file, appending
from graf2rdf.files.output import write_inside
from graf2rdf.model.document import Document, Unit
from graf2rdf.rdf.mapper import unit_blocks
from graf2rdf.rdf.syntaxes import Syntax, translate


@dataclass
class Tally:
    """What was written."""

    documents: int = 0
    #: layer name -> files
    layers: Counter[str] = field(default_factory=Counter)

    @classmethod
    def of(cls, unit: Unit | None) -> "Tally":
        if not isinstance(unit, Document):
            return cls()
        return cls(1, Counter(layer.name for layer in unit.layers))

    def add(self, other: "Tally") -> None:
        self.documents += other.documents
        self.layers.update(other.layers)


class Written(NamedTuple):
    address: str
    #: None if it was added to the output itself, or left out.
    part: Path | None
    tally: Tally


@dataclass(frozen=True)
class RdfTask:
    preparation: Preparation
    syntax: Syntax
    base: str
    packed: bool
    output: Path
    #: Whether each unit gets a file of its own beside the output, or is added to it.
    in_parts: bool

    def chunks(self, unit: Unit, log: Log) -> Iterator[bytes]:
        notation = self.syntax.notation(self.base)
        return self.syntax.chunks(
            unit_blocks(unit, notation, [self.preparation.aligner]), notation.at(unit.address)
        )

    def __call__(self, source: UnitSource, position: int, log: Log) -> Written:
        unit = self.preparation.load(source, log)
        if unit is None:
            return Written(source.address, None, Tally())
        path = self.output.with_name(f"part-{position}") if self.in_parts else self.output
        append_chunks(self.chunks(unit, log), path, packed=self.packed, is_final=not self.in_parts)
        return Written(unit.address, path if self.in_parts else None, Tally.of(unit))


def write_rdf(
    corpus: Corpus,
    preparation: Preparation,
    run: Run,
    output: Path,
    syntax: Syntax,
    *,
    packed: bool,
) -> Tally:
    units, tally = corpus.units, Tally()
    in_parts = syntax.is_translated or run.worker_count(units) > 0
    task = RdfTask(
        preparation, syntax, corpus.base, packed and not syntax.is_translated, output, in_parts
    )

    def parts(results: Iterable[Written]) -> Iterator[Path]:
        for _, part, counted in results:
            tally.add(counted)
            if part:
                yield part
                part.unlink()

    with closing(run.each(task, units)) as results:
        with appending(output, packed=packed) as file:
            if syntax.is_translated:
                translate(parts(results), syntax, file)
            else:
                file.write(syntax.prologue(corpus.base))
        for part in parts(results):
            append_file(part, output)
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
