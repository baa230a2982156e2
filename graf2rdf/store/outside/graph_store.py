"""Sends graphs to an outside store, by the SPARQL 1.1 Graph Store Protocol."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from graf2rdf.store.outside.http import Connection
from graf2rdf.support.diagnostics import Graf2RdfError, failure

#: Servers limit the size of a request; Virtuoso's limit is 10 MB.
_REQUEST_BYTES = 4 << 20
# N-Triples are Turtle too, and every store reads that.
_HEADERS = {"Content-Type": "text/turtle; charset=utf-8"}


def check_is_graph_store(connection: Connection) -> None:
    """Sent a graph, Virtuoso's address for queries never answers, and a login page says 200."""
    if (reply := connection.probe({"graph": "urn:graf2rdf:absent"})) is None:
        return
    is_page = reply.is_success and reply.content and "html" in reply.headers.get("content-type", "")
    if is_page or reply.status_code == 400:
        found = "gives a web page" if is_page else "seems to be for queries"
        raise failure("bad-option", f"the endpoint {found}; give that of the Graph Store Protocol")


def send_graph(connection: Connection, iri: str, quads: Path, *, replace: bool) -> None:
    """`quads` is a file of N-Quads that all end in this graph's name."""
    for number, body in enumerate(_bodies(quads, iri)):
        try:
            connection.request(
                "PUT" if replace and not number else "POST",
                {"graph": iri},
                content=body,
                headers=_HEADERS,
            )
        except (Graf2RdfError, KeyboardInterrupt):
            if replace and number:  # half a document would pass for a whole one
                with suppress(Graf2RdfError):
                    connection.request("DELETE", {"graph": iri})
            raise


def _bodies(quads: Path, iri: str) -> Iterator[bytes]:
    ending = f" <{iri}> .\n".encode()
    with quads.open("rb") as file:
        # A blank node is the same node only within one request.
        size = -1 if any(line.startswith(b"_:") for line in file) else _REQUEST_BYTES
        file.seek(0)
        while lines := file.read(size) + file.readline():
            yield lines.replace(ending, b" .\n")
