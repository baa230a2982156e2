"""A corpus as named graphs, one file of N-Quads at a time, for a store to take in."""

from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

from graf2rdf.corpus.corpus import Corpus
from graf2rdf.corpus.preparing import Preparation
from graf2rdf.corpus.running import Run
from graf2rdf.corpus.tally import Tally
from graf2rdf.corpus.writing import RdfTask
from graf2rdf.rdf.iris import stem_of
from graf2rdf.rdf.reader import DocumentTriples, explained
from graf2rdf.rdf.syntaxes import SYNTAXES
from graf2rdf.rdf.terms import DERIVED_CLASSES, LINKS, expanded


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
    as_given = (
        corpus.format == "rdf"
        and not (preparation.linker or preparation.aligner.asked)
        and corpus.base == corpus.own_base
    )
    files = (
        _as_given(corpus, run, scratch, tally)
        if as_given
        else _mapped(corpus, preparation, run, scratch, tally)
    )
    with closing(files):
        for file in files:
            yield file
            file.path.unlink()


def _mapped(
    corpus: Corpus, preparation: Preparation, run: Run, scratch: Path, tally: Tally
) -> Generator[GraphFile, None, None]:
    task = RdfTask(preparation, SYNTAXES["nq"], corpus.base, False, scratch)
    with_header = any(resource.header for resource in corpus.resources)
    with closing(run.each(task, corpus.units, ahead=2)) as results:
        for written in results:
            tally.add(written.tally)
            if written.part:
                yield GraphFile(
                    corpus.base + written.address,
                    written.part,
                    bool(written.address) or with_header,
                )
    if links := task.write_links(tally.used):
        yield GraphFile(corpus.base + LINKS, links, replaces=False)


def _as_given(
    corpus: Corpus, run: Run, scratch: Path, tally: Tally
) -> Generator[GraphFile, None, None]:
    """RDF goes in with all that its owner has added, in other vocabularies too."""
    run.log.forget("foreign-statements", "unwritable-statements")
    documents = [d for d in corpus.documents if isinstance(d, DocumentTriples)]
    with explained(documents[0].files if documents else []):
        shared = [quad for shelf in corpus.shared for quad in _parsed(shelf.blocks())]
        added = {subject: d.iri for d in documents for subject in d.added}
        derived = {f"<{expanded(name)}>" for name in DERIVED_CLASSES}
        added |= {
            str(q.subject).strip("<>"): corpus.base + LINKS
            for q in shared
            if str(q.object) in derived
        }
        own_graphs = {corpus.base + resource.address for resource in corpus.resources}
        by_graph: dict[str, list[Any]] = {corpus.base: []}
        for quad in shared:
            subject = str(quad.subject).strip("<>")
            graph = added.get(subject) or (
                stem_of(subject) if stem_of(subject) in own_graphs else corpus.base
            )
            by_graph.setdefault(graph, []).append(quad)
        with_header = any(resource.header for resource in corpus.resources)
        for iri in sorted({corpus.base, *own_graphs}):
            yield GraphFile(iri, _written(by_graph.get(iri, ()), iri, scratch), with_header)
        if links := by_graph.get(corpus.base + LINKS):
            yield GraphFile(
                corpus.base + LINKS, _written(links, corpus.base + LINKS, scratch), replaces=False
            )
        for done, document in enumerate(documents, 1):
            quads = chain(_parsed(document.blocks()), by_graph.get(document.iri, ()))
            yield GraphFile(document.iri, _written(quads, document.iri, scratch))
            tally.documents += 1
            tally.layers[""] += len(document.layers)
            if run.progress:
                run.progress(done, len(documents))


def _parsed(blocks: Iterable[bytes]) -> Iterator[Any]:
    from pyoxigraph import RdfFormat, parse

    return chain.from_iterable(parse(block, RdfFormat.N_QUADS) for block in blocks)


def _written(quads: Iterable[Any], graph: str, path: Path) -> Path:
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(f"{quad.triple} <{graph}> .\n" for quad in quads)
    return path
