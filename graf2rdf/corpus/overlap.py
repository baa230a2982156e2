"""Warns of output that the next run would read as part of the corpus."""

from pathlib import Path

from graf2rdf.corpus.corpus import Corpus
from graf2rdf.formats.format import Format
from graf2rdf.formats.table import readable
from graf2rdf.support.arguments import PathLike
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.files.output import STANDARD_OUTPUT


def warn_of_output_inside(corpus: Corpus, output: PathLike, format: Format, log: Log) -> None:
    if not (corpus.path and corpus.path.is_dir() and str(output) != STANDARD_OUTPUT):
        return
    folder, target = corpus.path.resolve(), Path(output).resolve()
    if not target.is_relative_to(folder):
        return
    is_hidden = any(step.startswith(".") for step in target.relative_to(folder).parts)
    # A folder goes to the first reader that finds something in it.
    readers = readable()[: readable().index(corpus.format) + 1]
    is_read = format in readers or (format.writes_triples and corpus.found.shared is not None)
    if is_read and not is_hidden:
        log.add("output-in-input", "the output lies inside the input folder", str(output))
