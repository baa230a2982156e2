"""A corpus as named graphs, one file of N-Quads at a time, for a store to take in."""

from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from graf2rdf.corpus.corpus import Corpus
from graf2rdf.rdf.syntax.syntaxes import SYNTAXES
from graf2rdf.rdf.terms import LINKS
from graf2rdf.rdf.to_rdf.additions import Additions
from graf2rdf.running.preparing import Preparation
from graf2rdf.running.run import Run
from graf2rdf.running.tally import Tally
from graf2rdf.running.target import Target
from graf2rdf.running.writing import FileTask
from graf2rdf.support.files.appending import append_chunks

_QUADS = SYNTAXES["nq"]


@dataclass(frozen=True)
class GraphFile:
    iri: str
    #: It is deleted when the next one is asked for.
    path: Path
    #: False for what only adds to a graph: a document loaded alone must not wipe the resource header.
    replaces: bool = True


def graph_files(
    corpus: Corpus, preparation: Preparation, run: Run, scratch: Path, tally: Tally
) -> Generator[GraphFile, None, None]:
    base = None if corpus.base == corpus.found.base else corpus.base
    task = FileTask(preparation, Target(_QUADS.name, syntax=_QUADS), base, scratch)
    has_header = any(resource.header for resource in corpus.resources)
    with closing(run.each(task, corpus.units, ahead=2)) as results:
        for written in results:
            tally.add(written.tally)
            if written.part:
                replaces = bool(written.address) or has_header
                yield GraphFile(written.base + written.address, written.part, replaces)
                written.part.unlink()
    links = task.write_links(tally.links_in_use, corpus.base)
    if corpus.found.links and not preparation.linker:
        links = _given_links(corpus, scratch)
    if links:
        yield GraphFile(corpus.base + LINKS, links, replaces=False)
        links.unlink()


def _given_links(corpus: Corpus, path: Path) -> Path:
    """RDF that was made with `--link` stays linked."""
    notation = _QUADS.notation(corpus.base)
    blocks = Additions(LINKS, corpus.found.base or corpus.base).blocks(corpus.found.links, notation)
    chunks = _QUADS.chunks([list(blocks.items())], notation.at(LINKS))
    append_chunks(chunks, path, gzipped=False, is_final=False)
    return path
