"""`convert`: a corpus in any format to any other."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace

from graf2rdf.corpus.linking import LinkOptions, linker_for
from graf2rdf.corpus.opening import Input, InputOptions, PathLike, open_corpus, paths_of
from graf2rdf.corpus.preparing import Preparation
from graf2rdf.corpus.running import Progress, Run
from graf2rdf.corpus.writing import Export, FolderTask, write_folder, write_rdf
from graf2rdf.diagnostics import Diagnostic, Graf2RdfError, Log, failure
from graf2rdf.exports.nif import URI_STYLES, NifExport
from graf2rdf.exports.web_annotation import TIME_UNITS, WebAnnotationExport
from graf2rdf.files.output import STANDARD_OUTPUT, staged
from graf2rdf.graf.writer import graf_files
from graf2rdf.pml.writer import pml_files
from graf2rdf.rdf.aligning import Aligner
from graf2rdf.rdf.syntaxes import SYNTAXES, syntax_by_extension

_FOLDER_FORMATS = {"graf": graf_files, "pml": pml_files}
_FORMATS = (*SYNTAXES, *_FOLDER_FORMATS, "nif", "oa")


@dataclass(frozen=True)
class ConvertResult:
    documents: int
    layers: int
    #: With `keep_going`, its `errors` name the documents that are missing from the output.
    log: Log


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
    jobs: int | None = None,
    strict: bool = False,
    keep_going: bool = False,
    force: bool = False,
    progress: Progress | None = None,
) -> ConvertResult:
    """Convert a corpus. The output appears whole or not at all.

    `source` is a path, an `rdflib.Graph` or an `rdflib.Dataset`. The options are those of the
    command. Raises `Graf2RdfError` if the job cannot be done.
    """
    to = _format(to, output)
    export = _export(to, nif_uris, time_unit)
    run = Run(jobs, keep_going, progress)
    options = InputOptions(base, root, offsets, text_encoding, schema_path, text_member)
    preparation = Preparation(dialect, group, tuple(layers), Aligner.of(align))
    with (
        staged(output, folder=to in _FOLDER_FORMATS, force=force, inputs=paths_of(source)) as draft,
        open_corpus(source, options, run.log) as corpus,
    ):
        preparation.check(corpus)
        run.admit(corpus)
        if to in _FOLDER_FORMATS:
            tally = write_folder(corpus, FolderTask(preparation, _FOLDER_FORMATS[to], draft), run)
        else:
            preparation = replace(
                preparation,
                linker=linker_for(
                    corpus, LinkOptions(link or to == "nif", olia_models, link_config), run
                ),
            )
            syntax = SYNTAXES.get(to) or syntax_by_extension(os.fspath(output)) or SYNTAXES["ttl"]
            packed = os.fspath(output).lower().endswith(".gz")
            tally = write_rdf(corpus, preparation, run, draft, syntax, export, packed=packed)
        if export:
            run.log.add("one-way", "headers, edges and nodes without an annotation are left out")
        preparation.check_result(tally, run.log)
        if strict and run.log.warnings:
            message = f"{run.log.warnings:,} warnings; nothing was written"
            raise Graf2RdfError(Diagnostic("strict", message), run.log)
    return ConvertResult(tally.documents, tally.layers.total(), run.log)


def _format(to: str | None, output: PathLike) -> str:
    formats = ", ".join(_FORMATS)
    if to is None:
        if syntax := syntax_by_extension(os.fspath(output)):
            return syntax.name
        if os.fspath(output) == STANDARD_OUTPUT:
            return "ttl"
        raise failure(
            "bad-option",
            f"its name does not tell the format; pass --to with one of {formats}",
            output,
        )
    if to not in _FORMATS:
        raise failure("bad-option", f"there is no format {to!r}; there are {formats}")
    return to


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
