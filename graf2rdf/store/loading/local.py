"""Loads a corpus into a store. It works on a copy, which takes the store's place when it is whole."""

from contextlib import closing
from pathlib import Path

from pyoxigraph import NamedNode, Quad, RdfFormat, Store

from graf2rdf.corpus.corpus import Corpus
from graf2rdf.rdf.terms import GRAF, LINKS, PREFIXES
from graf2rdf.running.preparing import Preparation
from graf2rdf.running.run import Run
from graf2rdf.running.tally import Tally
from graf2rdf.store.folder import OWN_FILE, StoreRecord, open_oxigraph
from graf2rdf.store.loading.graphs import graph_files
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.files.appending import append_file
from graf2rdf.support.files.keeping import keep_other_files

# Oxigraph holds what one call loads in memory, up to a share of all the machine has.
_BATCH_BYTES = 256 << 20
_UNUSED_LINKS = f"""DELETE {{ GRAPH <{LINKS}> {{ ?s ?p ?o }} }} WHERE {{
    {{ GRAPH <{LINKS}> {{ ?s a graf:Tag }} FILTER NOT EXISTS {{ GRAPH ?g {{ ?a graf:tag ?s }} }} }}
    UNION {{ GRAPH <{LINKS}> {{ ?s graf:feature ?f }} FILTER NOT EXISTS {{ GRAPH ?g {{ ?a ?f ?v }} }} }}
    GRAPH <{LINKS}> {{ ?s ?p ?o }}
}}"""


def fill_store(
    corpus: Corpus, preparation: Preparation, run: Run, draft: Path, earlier: Path | None
) -> Tally:
    """Build a store at `draft`, with those graphs of `earlier` that the corpus does not replace."""
    record = StoreRecord.read(earlier) if earlier else StoreRecord(corpus.base)
    known = _copy(earlier, draft, corpus, run) if earlier else set()
    loaded: set[str] = set()
    store, tally = open_oxigraph(draft, writing=True), Tally()
    batch = draft.with_name("batch.nq")
    batch.touch()
    header = _header_text(store, corpus.base)
    try:
        with closing(
            graph_files(corpus, preparation, run, draft.with_name("graphs"), tally)
        ) as graphs:
            for graph in graphs:
                if graph.replaces and graph.iri in known:
                    store.remove_graph(NamedNode(graph.iri))
                loaded.add(graph.iri)
                append_file(graph.path, batch)
                if batch.stat().st_size > _BATCH_BYTES:
                    _load(store, batch)
        _load(store, batch)
        if corpus.base + LINKS in known:
            store.update(_UNUSED_LINKS, base_iri=corpus.base, prefixes=PREFIXES)
        has_others = bool(known - loaded - {corpus.base + LINKS})
        if has_others and header and header != _header_text(store, corpus.base):
            run.log.add(
                "header-replaced", "the store's other documents had another resource header"
            )
        store.flush()
        store.optimize()
    finally:
        del store  # closes it, so that its folder can be moved or removed
    now = StoreRecord(
        record.base if known else corpus.base,
        [":".join(pair) for pair in preparation.aligned(tally.layers)],
        bool(preparation.linker) or corpus.base + LINKS in loaded,
    )
    if has_others:
        _compare_options(record, now, tally, run.log)
        now.align = sorted({*now.align, *record.align})
        now.is_linked |= record.is_linked
    now.write(draft)
    if earlier:
        keep_other_files(earlier, draft, OWN_FILE.fullmatch)
    return tally


def _header_text(store: Store, base: str) -> set[Quad]:
    return set(store.quads_for_pattern(None, NamedNode(GRAF + "content"), None, NamedNode(base)))


def _compare_options(kept: StoreRecord, now: StoreRecord, tally: Tally, log: Log) -> None:
    """A query cannot tell that only some documents have the derived triples."""
    if kept.is_linked != now.is_linked:
        lacking = "these documents are" if kept.is_linked else "the store's other documents were"
        log.add("not-derived", f"{lacking} loaded without --link")
    for pair in sorted({*kept.align} - {*now.align}):
        if all(tally.layers[name] for name in pair.split(":", 1)):
            log.add("not-derived", f"these documents are loaded without --align {pair}")


def _copy(earlier: Path, draft: Path, corpus: Corpus, run: Run) -> set[str]:
    """Returns the names of the graphs copied. The copy is of hard links, so it costs little."""
    store = open_oxigraph(earlier, writing=True)
    names = {graph.value for graph in store.named_graphs()}
    replaced = {corpus.base + unit.address for unit in corpus.units} | {corpus.base + LINKS}
    if not run.keep_going and names <= replaced and any(r.header for r in corpus.resources):
        return set()  # deleting everything would take longer than loading it
    draft.rmdir()
    store.backup(draft)
    return names


def _load(store: Store, batch: Path) -> None:
    store.bulk_load(path=batch, format=RdfFormat.N_QUADS, lenient=True)
    batch.write_bytes(b"")
