"""Loads a corpus into an outside store, a named graph at a time."""

import tempfile
from contextlib import closing
from pathlib import Path

from graf2rdf.corpus.corpus import Corpus
from graf2rdf.running.preparing import Preparation
from graf2rdf.running.run import Run
from graf2rdf.running.tally import Tally
from graf2rdf.store.loading.graphs import graph_files
from graf2rdf.store.outside.graph_store import check_is_graph_store, send_graph
from graf2rdf.store.outside.http import Connection


def send_corpus(corpus: Corpus, preparation: Preparation, run: Run, url: str) -> Tally:
    tally = Tally()
    with (
        closing(Connection(url)) as connection,
        tempfile.TemporaryDirectory(prefix="graf2rdf-") as scratch,
        closing(graph_files(corpus, preparation, run, Path(scratch, "graph"), tally)) as graphs,
    ):
        check_is_graph_store(connection)
        for graph in graphs:
            send_graph(connection, graph.iri, graph.path, replace=graph.replaces)
    return tally
