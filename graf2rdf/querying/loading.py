"""Loads a corpus into a store. It works on a copy, which takes the store's place when it is whole."""

from contextlib import closing
from pathlib import Path

from pyoxigraph import NamedNode, RdfFormat, Store

from graf2rdf.corpus.corpus import Corpus
from graf2rdf.corpus.graphs import graph_files
from graf2rdf.corpus.preparing import Preparation
from graf2rdf.corpus.running import Run
from graf2rdf.corpus.writing import Tally
from graf2rdf.files.appending import append_file
from graf2rdf.store.folder import StoreRecord, open_oxigraph

# Oxigraph holds what one call loads in memory, up to a share of all the machine has.
_BATCH_BYTES = 256 << 20


def fill_store(
    corpus: Corpus, preparation: Preparation, run: Run, draft: Path, earlier: Path | None
) -> Tally:
    """Build a store at `draft`, with those graphs of `earlier` that the corpus does not replace."""
    record = StoreRecord.read(earlier) if earlier else StoreRecord(corpus.base)
    known: set[str] = set()
    if earlier:
        known = _copy(earlier, draft, corpus, run)
    store, tally = open_oxigraph(draft, writing=True), Tally()
    batch = draft.with_name("batch.nq")
    batch.touch()
    try:
        with closing(
            graph_files(corpus, preparation, run, draft.with_name("graphs"), tally)
        ) as graphs:
            for graph in graphs:
                if graph.replaces and graph.iri in known:
                    store.remove_graph(NamedNode(graph.iri))
                append_file(graph.path, batch)
                if batch.stat().st_size > _BATCH_BYTES:
                    _load(store, batch)
        _load(store, batch)
        store.flush()
        store.optimize()
    finally:
        del store  # closes it, so that its folder can be moved or removed
    record.align = sorted(
        {*record.align, *(":".join(pair) for pair in preparation.aligned(tally.layers))}
    )
    record.write(draft)
    return tally


def _copy(earlier: Path, draft: Path, corpus: Corpus, run: Run) -> set[str]:
    """Returns the names of the graphs copied. The copy is of hard links, so it costs little."""
    store = open_oxigraph(earlier, writing=True)
    names = {graph.value for graph in store.named_graphs()}
    replaced = {corpus.base + unit.address for unit in corpus.units}
    if not run.keep_going and names <= replaced and any(r.header for r in corpus.resources):
        return set()  # deleting everything would take longer than loading it
    draft.rmdir()
    store.backup(draft)
    return names


def _load(store: Store, batch: Path) -> None:
    store.bulk_load(path=batch, format=RdfFormat.N_QUADS, lenient=True)
    batch.write_bytes(b"")
