"""`convert`: a corpus in any format to any other."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from graf2rdf.arguments import several
from graf2rdf.corpus.linking import LinkOptions, linker_for
from graf2rdf.corpus.manifest import read_manifest
from graf2rdf.corpus.opening import Input, InputOptions, PathLike, open_corpus, paths_of
from graf2rdf.corpus.preparing import Preparation
from graf2rdf.corpus.running import Progress, Run
from graf2rdf.corpus.shards import write_shards
from graf2rdf.corpus.writing import Export, FolderTask, RdfTask, write_folder, write_rdf
from graf2rdf.diagnostics import Diagnostic, Graf2RdfError, Log, failure
from graf2rdf.exports.nif import URI_STYLES, NifExport
from graf2rdf.exports.web_annotation import TIME_UNITS, WebAnnotationExport
from graf2rdf.files.output import STANDARD_OUTPUT, staged
from graf2rdf.graf.writer import graf_files
from graf2rdf.pml.writer import pml_files
from graf2rdf.rdf.aligning import Aligner
from graf2rdf.rdf.syntaxes import SYNTAXES, syntax_by_extension

_FOLDER_FORMATS = {"graf": graf_files, "pml": pml_files}
_EXPORTS = ("nif", "oa")
_FORMATS = (*SYNTAXES, *_FOLDER_FORMATS, *_EXPORTS)
_RESTARTS = 3


@dataclass(frozen=True)
class ConvertResult:
    documents: int
    layers: int
    #: With `keep_going`, its `errors` name the documents that are missing from the output.
    log: Log
    #: With `shard`: how many of the documents were skipped.
    unchanged: int = 0


def convert(
    source: Input,
    output: PathLike,
    *,
    to: str | None = None,
    base: str | None = None,
    root: PathLike | None = None,
    offsets: str = "codepoints",
    text_encoding: str | None = None,
    schema_path: Sequence[PathLike] = (),
    text_member: str | None = None,
    dialect: str | None = None,
    group: str | None = None,
    layers: Sequence[str] = (),
    nif_uris: str = "offset",
    time_unit: str | None = None,
    align: Sequence[str] = (),
    link: bool = False,
    olia_models: Sequence[PathLike] = (),
    link_config: PathLike | None = None,
    shard: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    strict: bool = False,
    keep_going: bool = False,
    force: bool = False,
    progress: Progress | None = None,
) -> ConvertResult:
    """Convert a corpus. The output appears whole or not at all.

    `source` is a path, an `rdflib.Graph` or an `rdflib.Dataset`. The options are those of the
    command. Raises `Graf2RdfError` if the job cannot be done.
    """
    to, packed = _format(to or ("nq" if shard else None), output)
    export = _export(to, nif_uris, time_unit)
    linking = LinkOptions(link or to == "nif", olia_models, link_config)
    for option, is_given, formats in (
        ("--shard", shard, (*SYNTAXES, *_EXPORTS)),
        ("--link", linking.is_wanted, (*SYNTAXES, *_EXPORTS)),
        ("--align", align, SYNTAXES),
    ):
        if is_given and to not in formats:
            raise failure("bad-option", f"{option} is not for {to}, only for {', '.join(formats)}")
    run = Run(jobs, keep_going, progress, scheduler=scheduler, restarts=_RESTARTS if shard else 0)
    options = InputOptions(base, root, offsets, text_encoding, schema_path, text_member)
    preparation = Preparation(dialect, group, several(layers), Aligner.of(align))
    force, unchanged = force or (shard and read_manifest(Path(output)) is not None), 0
    with (
        staged(
            output, folder=shard or to in _FOLDER_FORMATS, force=force, inputs=paths_of(source)
        ) as draft,
        open_corpus(source, options, run.log) as corpus,
    ):
        preparation.check(corpus)
        run.admit(corpus)
        if to in _FOLDER_FORMATS:
            tally = write_folder(corpus, FolderTask(preparation, _FOLDER_FORMATS[to], draft), run)
        else:
            preparation = replace(preparation, linker=linker_for(corpus, linking, run))
            syntax = SYNTAXES.get(to) or syntax_by_extension(os.fspath(output)) or SYNTAXES["ttl"]
            task = RdfTask(preparation, syntax, corpus.base, packed, draft, export)
            if shard:
                tally, unchanged = write_shards(corpus, task, run, Path(output).resolve())
            else:
                tally = write_rdf(corpus, task, run)
        if export:
            run.log.add("one-way", "headers, edges and nodes without an annotation are left out")
        preparation.check_result(tally, run.log)
        if strict and run.log.warnings:
            message = f"{run.log.warnings:,} warnings; nothing was written"
            raise Graf2RdfError(Diagnostic("strict", message), run.log)
    return ConvertResult(tally.documents, tally.layers.total(), run.log, unchanged)


def _format(to: str | None, output: PathLike) -> tuple[str, bool]:
    """The format, and whether it is gzipped."""
    name, formats = os.fspath(output), ", ".join(_FORMATS)
    if to is None:
        syntax = SYNTAXES["ttl"] if name == STANDARD_OUTPUT else syntax_by_extension(name)
        if syntax is None:
            raise failure(
                "bad-option",
                f"its name does not tell the format; pass --to with one of {formats}",
                output,
            )
        to = syntax.name
    if to.removesuffix(".gz") not in _FORMATS or (
        to.endswith(".gz") and to[:-3] in _FOLDER_FORMATS
    ):
        raise failure("bad-option", f"there is no format {to!r}; there are {formats}")
    return to.removesuffix(".gz"), to.endswith(".gz") or name.lower().endswith(".gz")


def _export(to: str, nif_uris: str, time_unit: str | None) -> Export | None:
    if nif_uris not in URI_STYLES or time_unit not in (None, *TIME_UNITS):
        raise failure(
            "bad-option",
            f"nif_uris is one of {', '.join(URI_STYLES)}, and time_unit of {', '.join(TIME_UNITS)}",
        )
    return (
        NifExport(nif_uris)
        if to == "nif"
        else WebAnnotationExport(time_unit)
        if to == "oa"
        else None
    )
