"""Replaces a graph of an outside store whole, or says what state a failure has left it in."""

from contextlib import suppress
from pathlib import Path

import httpx

from graf2rdf.store.contents import INCOMPLETE, INCOMPLETE_PROPERTY, STAGING, Contents
from graf2rdf.store.outside.endpoint import Endpoint
from graf2rdf.store.outside.graph_store import GraphStore
from graf2rdf.store.outside.http import RequestError, Retries
from graf2rdf.store.outside.interrupts import finished_first
from graf2rdf.support.diagnostics import Graf2RdfError

#: The last step of a Graph Store Protocol's address -> that of the store's address for SPARQL
_BESIDE = {
    "sparql-graph-crud-auth": "sparql-auth",
    "sparql-graph-crud": "sparql",
    "store": "sparql",
}


def update_endpoint(graphs: httpx.URL, given: str | None) -> Endpoint | None:
    """Where the store takes queries and updates, if that is known and it lets us."""
    folder, _, last = graphs.path.rstrip("/").rpartition("/")
    if given is None and last not in _BESIDE:
        return None
    endpoint = Endpoint(given or str(graphs.copy_with(path=f"{folder}/{_BESIDE[last]}")))
    try:
        endpoint.rows("SELECT ?s { GRAPH <urn:graf2rdf:absent> { ?s ?p ?o } } LIMIT 1")
        endpoint.update("CLEAR SILENT GRAPH <urn:graf2rdf:absent>")
    except Graf2RdfError as error:
        endpoint.close()
        if given or (
            isinstance(error, RequestError) and (error.may_pass or error.wait or not error.status)
        ):
            raise
        return None
    return endpoint


class Replacer:
    def __init__(self, graphs: GraphStore, updates: Endpoint | None, contents: Contents) -> None:
        self._graphs, self._updates, self._marked = graphs, updates, set(contents.incomplete)
        #: The graphs that are wholly new.
        self.done: list[str] = []
        #: In words, the state of the graph in hand, unless it is as it was.
        self.doubt: str | None = None

    def write(self, iri: str, quads: Path, *, replace: bool) -> None:
        """`quads` is a file of N-Quads that all end in this graph's name."""
        if self._updates is None:
            self._write_in_place(iri, quads, replace)
        else:
            self._write_staged(self._updates, iri, quads, replace)

    def remove(self, iri: str) -> None:
        self.doubt = f"<{iri}> is as it was, or removed"
        self._graphs.delete(iri)
        self.doubt = None

    def _write_staged(self, updates: Endpoint, iri: str, quads: Path, replace: bool) -> None:
        staging, was_marked = iri + STAGING, iri in self._marked
        left = f"<{staging}> may be left, which a query would count too"
        self.doubt = f"<{iri}> is as it was, but {left}"
        try:
            self._graphs.send(staging, quads, iri)
        except BaseException:
            self._drop_staging(iri, None)
            raise
        with finished_first():
            self.doubt = f"<{iri}> is wholly old or wholly new, and {left}"
            # Not MOVE: if its answer is lost and it is sent again, Virtuoso empties the graph.
            update = f"{'COPY' if replace else 'ADD'} <{staging}> TO <{iri}>"
            if not self._run_whole(updates, update, iri):
                self._mark(iri, f", and {left}")
                updates.update(f"DEFINE sql:log-enable 3 {update}")  # commits row by row
            self.done.append(iri)
            self.doubt = f"<{iri}> is new, but {left}"
            self.doubt += f", and <{iri}{INCOMPLETE}> too" * (iri in self._marked)
            if iri in self._marked and (replace or not was_marked):
                self._graphs.delete(iri + INCOMPLETE)
            self._graphs.delete(staging)
            self.doubt = None

    def _run_whole(self, updates: Endpoint, update: str, iri: str) -> bool:
        """False if it is too large for one transaction."""
        retries, may_be_running = Retries(), False
        while True:
            try:
                updates.update(update, retries=0)
                return True
            except RequestError as error:
                if error.is_too_large:
                    return False
                may_be_running |= error.status in (None, 408, 502, 504)
                try:
                    retries.wait_after(error)
                except RequestError:
                    if not may_be_running:  # or it would copy from a graph that is gone
                        self._drop_staging(iri, f"<{iri}> is wholly old or wholly new")
                    raise

    def _drop_staging(self, iri: str, state: str | None) -> None:
        with suppress(Graf2RdfError):
            self._graphs.delete(iri + STAGING, retries=1)
            self.doubt = state

    def _mark(self, iri: str, further: str = "") -> None:
        """A mark stands beside a graph that is written in place, so that half cannot pass for all."""
        mark = iri + INCOMPLETE
        self.doubt = f"<{iri}> is as it was, but <{mark}> may mark it as incomplete{further}"
        self._graphs.put(mark, f"<{iri}> <{INCOMPLETE_PROPERTY}> true .\n".encode())
        self._marked.add(iri)
        self.doubt = f"<{iri}> is incomplete, and <{mark}> marks it so{further}"

    def _write_in_place(self, iri: str, quads: Path, replace: bool) -> None:
        self._mark(iri)
        self._graphs.send(iri, quads, iri, replace=replace)
        with finished_first():
            self.done.append(iri)
            self.doubt = f"<{iri}> is new, but <{iri}{INCOMPLETE}> may mark it as incomplete"
            self._graphs.delete(iri + INCOMPLETE)
            self.doubt = None
