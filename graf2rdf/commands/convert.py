"""`convert`: a corpus in any format to any other."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Unpack

from graf2rdf.commands.options import Base, Cluster, Deriving, Force, KeepGoing, Opening, Words
from graf2rdf.commands.written import Written
from graf2rdf.corpus.overlap import warn_of_output_inside
from graf2rdf.corpus.selecting import SelectionOptions
from graf2rdf.formats.format import Format
from graf2rdf.formats.table import WritingOptions, writable
from graf2rdf.running.linking import wants_links
from graf2rdf.running.preparing import Preparation
from graf2rdf.running.run import Run
from graf2rdf.running.shards import write_shards
from graf2rdf.running.target import Target
from graf2rdf.running.writing import FileTask, FolderTask, write_file, write_folder
from graf2rdf.support.arguments import Input, PathLike
from graf2rdf.support.diagnostics import Diagnostic, Graf2RdfError, failure
from graf2rdf.support.files.output import staged
from graf2rdf.support.manifest import read_manifest
from graf2rdf.support.options import Option, with_options
from graf2rdf.support.printable import either, plural

_RESTARTS = 3
_OUTPUT = Option("A file, a folder, or - for standard output.", "OUT", flags=("--output", "-o"))
_TO = Option(f"{either(writable())}.  [default: by OUT's extension]", "FORMAT")
_SHARD = Option(
    "Write a file for each document into the folder OUT; a rerun skips those unchanged."
)


class ConvertOptions(
    Base, SelectionOptions, WritingOptions, Deriving, Words, Opening, Cluster, KeepGoing, Force
):
    pass


@dataclass(frozen=True)
class ConvertResult(Written):
    #: With `shard`: how many of the documents were skipped.
    unchanged: int = 0


@with_options
def convert(
    source: Input,
    output: Annotated[PathLike, _OUTPUT],
    *,
    to: Annotated[str | None, _TO] = None,
    shard: Annotated[bool, _SHARD] = False,
    strict: Annotated[bool, Option("Write nothing if there is a warning.")] = False,
    **options: Unpack[ConvertOptions],
) -> ConvertResult:
    """Convert a corpus. The output appears whole or not at all.

    `source` is a path, an `rdflib.Graph` or an `rdflib.Dataset`. The options are those of the
    command. Raises `Graf2RdfError` if the job cannot be done.
    """
    target = Target.of(to or ("nq" if shard else None), output)
    format, export = target.format, target.format.export
    _refuse_unless(lambda f: f.writes_triples, format, shard=shard, link=wants_links(options))
    _refuse_unless(lambda f: f.syntax, format, align=options["align"], words=options["words"])
    options["words"] = options["words"] or format.needs_words
    options["link"] = options["link"] or bool(export and export.needs_links)
    run = Run.of(options, restarts=_RESTARTS if shard else 0)
    force, unchanged = options["force"] or (shard and read_manifest(Path(output)) is not None), 0
    with (
        staged(
            output,
            folder=shard or target.is_folder,
            force=force,
            inputs=[source],
            shared=bool(run.scheduler),
        ) as draft,
        run.open(source, options) as corpus,
    ):
        warn_of_output_inside(corpus, output, format, run.log)
        preparation = Preparation.of(corpus, options, run)
        task = FileTask(preparation, target, corpus.base, draft)
        if target.is_folder:
            tally = write_folder(corpus, FolderTask(preparation, target, draft), run)
        elif shard:
            tally, unchanged = write_shards(corpus, task, run, Path(output).resolve())
        else:
            tally = write_file(corpus, task, run)
        if export:
            run.log.add("one-way", export.leaves_out)
        preparation.check_result(tally, run.log)
        if strict and run.log.warnings:
            message = f"{plural(run.log.warnings, 'warning')}; nothing was written"
            raise Graf2RdfError(Diagnostic("strict", message), run.log)
    return ConvertResult(tally.documents, tally.layers.total(), run.log, unchanged)


def _refuse_unless(fits: Callable[[Format], object], format: Format, **given: object) -> None:
    for option, value in given.items():
        if value and not fits(format):
            others = ", ".join(name for name, other in writable().items() if fits(other))
            raise failure("bad-option", f"--{option} is not for {format.name}, only for {others}")
