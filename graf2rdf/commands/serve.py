"""`serve`: a read-only SPARQL endpoint, with pages to read the corpus in."""

import socket
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib.util import find_spec
from ipaddress import ip_address
from typing import Annotated, Unpack

from graf2rdf.commands.options import (
    Base,
    Deriving,
    Opening,
)
from graf2rdf.querying.examples import examples, needed_options
from graf2rdf.running.run import Run
from graf2rdf.store.loading.temporary import as_store
from graf2rdf.support.arguments import Input
from graf2rdf.support.diagnostics import Log, failure
from graf2rdf.support.options import Option, with_options


class ServeOptions(Base, Deriving, Opening):
    pass


@with_options
def serve(
    source: Input,
    *,
    port: Annotated[int, Option("0 takes any free one.", minimum=0, maximum=65535)] = 8000,
    host: Annotated[str, Option("The address to listen on.")] = "127.0.0.1",
    cors: Annotated[
        Sequence[str], Option("Let pages of this origin ask; * for all.", "ORIGIN")
    ] = (),
    timeout: Annotated[float, Option("Seconds for one query.", minimum=0)] = 30,
    max_rows: Annotated[int, Option("Rows or triples in one answer.", minimum=1)] = 10_000,
    workers: Annotated[int, Option("Queries at one time.", minimum=1)] = 4,
    ready: Callable[[str, Log], object] | None = None,
    **options: Unpack[ServeOptions],
) -> None:
    """Serve until interrupted. `ready` gets the server's address, and the log of the loading."""
    if not (find_spec("starlette") and find_spec("uvicorn")):
        raise failure("missing-extra", "serve needs an extra: pip install '.[serve]'")
    import uvicorn

    from graf2rdf.web.app import Limits, create_app

    run = Run.of(options)
    # So that every example in the query box works on a corpus that has its layers.
    for_examples = [pair for e in examples().values() for pair in needed_options(e.text, "align")]
    with (
        _listening(host, port) as listener,
        as_store(source, options, run, may_align=for_examples) as folder,
    ):
        address, port = listener.getsockname()[:2]
        name = f"[{address}]" if ":" in address else address
        hosts = ["localhost", host, name] if ip_address(address).is_loopback else ["*"]
        app = create_app(folder, Limits(timeout, max_rows, workers), cors, hosts)
        config = uvicorn.Config(app, log_config=None, access_log=False, timeout_graceful_shutdown=1)
        with suppress(KeyboardInterrupt):
            if ready:
                ready(f"http://{name}:{port}/", run.log)
            uvicorn.Server(config).run([listener])


def _listening(host: str, port: int) -> socket.socket:
    """Before the corpus is loaded, so that a port in use does not waste minutes."""
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        raise failure(
            "cannot-listen", f"cannot listen on {host}, port {port}: {error.strerror}"
        ) from None
