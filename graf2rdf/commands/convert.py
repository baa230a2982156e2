"""`convert`: a corpus in any format to any other."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from graf2rdf.corpus.opening import Input, InputOptions, PathLike, open_corpus
from graf2rdf.corpus.preparing import Preparation
from graf2rdf.corpus.running import Progress, Run
from graf2rdf.corpus.writing import FolderTask, Tally, write_folder, write_rdf
from graf2rdf.diagnostics import Diagnostic, Graf2RdfError, Log, failure
from graf2rdf.files.output import STANDARD_OUTPUT, staged
from graf2rdf.graf.writer import graf_files
from graf2rdf.rdf.syntaxes import SYNTAXES, syntax_by_extension

_FOLDER_FORMATS = {"graf": graf_files}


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
    dialect: str | None = None,
    group: str | None = None,
    layers: Sequence[str] = (),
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
    run = Run(jobs, keep_going, progress)
    options = InputOptions(base, root, offsets, text_encoding)
    preparation = Preparation(dialect, group, tuple(layers))
    inputs = [Path(source)] if isinstance(source, str | os.PathLike) else []
    with (
        staged(output, folder=to in _FOLDER_FORMATS, force=force, inputs=inputs) as draft,
        open_corpus(source, options, run.log) as corpus,
    ):
        preparation.check(corpus)
        run.admit(corpus)
        if to in _FOLDER_FORMATS:
            tally = write_folder(corpus, FolderTask(preparation, _FOLDER_FORMATS[to], draft), run)
        else:
            packed = os.fspath(output).lower().endswith(".gz")
            tally = write_rdf(corpus, preparation, run, draft, SYNTAXES[to], packed=packed)
        _check_result(tally, preparation, run.log, strict=strict)
    return ConvertResult(tally.documents, tally.layers.total(), run.log)


def _format(to: str | None, output: PathLike) -> str:
    formats = ", ".join([*SYNTAXES, *_FOLDER_FORMATS])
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
    if to not in SYNTAXES and to not in _FOLDER_FORMATS:
        raise failure("bad-option", f"there is no format {to!r}; there are {formats}")
    return to


def _check_result(tally: Tally, preparation: Preparation, log: Log, *, strict: bool) -> None:
    if log.errors and not tally.documents:
        raise Graf2RdfError(Diagnostic("no-corpus", "no document could be converted"), log)
    if absent := [name for name in preparation.layers if not tally.layers[name.removeprefix("f.")]]:
        raise failure(
            "bad-option", f"no document has a layer {absent[0]!r}; `graf2rdf info` lists them"
        )
    if strict and log.warnings:
        raise Graf2RdfError(
            Diagnostic("strict", f"{log.warnings:,} warnings; nothing was written"), log
        )
