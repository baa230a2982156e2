"""Sends graphs to an outside store, by the SPARQL 1.1 Graph Store Protocol."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import pyoxigraph as ox

from graf2rdf.store.outside.http import Connection, RequestError, Retries
from graf2rdf.store.outside.pieces import blank_nodes, pieces_of
from graf2rdf.support.diagnostics import failure

#: Servers limit the size of a request. Virtuoso's limit is 10 MB, and a lower one is found by trying.
_REQUEST_BYTES = 4 << 20
# N-Triples are Turtle too, and every store reads that.
_HEADERS = {"Content-Type": "text/turtle; charset=utf-8"}


class GraphStore:
    def __init__(self, url: str) -> None:
        self.connection, self._most_bytes = Connection(url), _REQUEST_BYTES

    def close(self) -> None:
        self.connection.close()

    def check(self) -> None:
        """Sent a graph, Virtuoso's address for queries never answers, and a login page says 200."""
        if (reply := self.connection.probe({"graph": "urn:graf2rdf:absent"})) is None:
            return
        media_type = reply.headers.get("content-type", "")
        is_page = reply.is_success and reply.content and "html" in media_type
        if is_page or reply.status_code == 400 or b"sparql-service-description" in reply.content:
            found = "gives a web page" if is_page else "seems to be for queries"
            message = f"the endpoint {found}; give that of the Graph Store Protocol"
            raise failure("bad-option", message)

    def get(self, iri: str) -> ox.Store:
        """A store with this one graph. It is empty if the graph is absent, or cannot be read."""
        found = ox.Store()
        try:
            reply = self.connection.request(
                "GET", {"graph": iri}, headers={"Accept": "text/turtle"}
            )
            found.load(reply.content, ox.RdfFormat.TURTLE, to_graph=ox.NamedNode(iri), lenient=True)
        except RequestError as error:
            if error.status not in (404, 405, 501):
                raise
        except SyntaxError as error:
            message = f"what it gives for <{iri}> is not Turtle: {error}"
            raise failure("endpoint-failed", message, self.connection.url) from None
        return found

    def delete(self, iri: str, retries: int | None = None) -> None:
        try:
            self.connection.request("DELETE", {"graph": iri}, retries=retries)
        except RequestError as error:
            if error.status != 404:
                raise

    def put(self, iri: str, triples: bytes) -> None:
        self.connection.request("PUT", {"graph": iri}, content=triples, headers=_HEADERS)

    def send(self, iri: str, quads: Path, graph: str, *, replace: bool = True) -> None:
        """Fill the graph `iri` from a file of N-Quads that all end in `graph`."""
        fresh_starts = Retries(None if replace else 0)
        while error := self._try_sending(iri, pieces_of(quads, graph), replace):
            fresh_starts.wait_after(error)

    def _try_sending(self, iri: str, pieces: Iterable[bytes], replace: bool) -> RequestError | None:
        """Gives the error of a POST with blank nodes. Sent again, that could add them twice."""
        method = "PUT" if replace else "POST"
        for whole in self._batches(pieces):
            pending = [whole]
            while pending:
                body = b"".join(batch := pending.pop())
                is_repeatable = method == "PUT" or not blank_nodes(batch[0])  # those come first
                try:
                    self.connection.request(
                        method,
                        {"graph": iri},
                        retries=None if is_repeatable else 0,
                        content=body,
                        headers=_HEADERS,
                    )
                    method = "POST"
                except RequestError as error:
                    if error.is_too_large and len(batch) > 1:
                        self._most_bytes = min(self._most_bytes, len(body) // 2)
                        pending += reversed([*self._batches(batch)])
                    elif is_repeatable:
                        raise
                    else:
                        return error
        return None

    def _batches(self, pieces: Iterable[bytes]) -> Iterator[list[bytes]]:
        batch, size = list[bytes](), 0
        for piece in pieces:
            if batch and size + len(piece) > self._most_bytes:
                yield batch
                batch, size = [], 0
            batch.append(piece)
            size += len(piece)
        if batch:
            yield batch
