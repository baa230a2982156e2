"""`serve`: a read-only SPARQL endpoint, with pages to read the corpus in."""

from __future__ import annotations

import socket
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib.util import find_spec
from ipaddress import ip_address

from graf2rdf.arguments import several
from graf2rdf.corpus.linking import LinkOptions
from graf2rdf.corpus.opening import Input, InputOptions, PathLike
from graf2rdf.corpus.running import Progress, Run
from graf2rdf.diagnostics import Log, failure
from graf2rdf.querying.examples import examples, needed_options
from graf2rdf.querying.sources import as_store
from graf2rdf.rdf.aligning import Aligner


def serve(
    source: Input,
    *,
    port: int = 8000,
    host: str = "127.0.0.1",
    cors: Sequence[str] = (),
    timeout: float = 30,
    max_rows: int = 10_000,
    workers: int = 4,
    base: str | None = None,
    align: Sequence[str] = (),
    link: bool = False,
    olia_models: Sequence[PathLike] = (),
    link_config: PathLike | None = None,
    root: PathLike | None = None,
    offsets: str = "codepoints",
    text_encoding: str | None = None,
    schema_path: Sequence[PathLike] = (),
    text_member: str | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
    ready: Callable[[str, Log], object] | None = None,
) -> None:
    """Serve until interrupted. `ready` gets the server's address, and the log of the loading."""
    if not (find_spec("starlette") and find_spec("uvicorn")):
        raise failure("missing-extra", "serve needs an extra: pip install '.[serve]'")
    import uvicorn

    from graf2rdf.web.app import Limits, create_app

    run, options = (
        Run(jobs, progress=progress),
        InputOptions(base, root, offsets, text_encoding, schema_path, text_member),
    )
    # So that every example in the query box works on a corpus that has its layers.
    for_examples = [pair for e in examples().values() for pair in needed_options(e.text, "align")]
    aligner, linking = (
        Aligner.of(align, optional=for_examples),
        LinkOptions(link, olia_models, link_config),
    )
    with (
        _listening(host, port) as listener,
        as_store(source, options, aligner, linking, run) as folder,
    ):
        address, port = listener.getsockname()[:2]
        name = f"[{address}]" if ":" in address else address
        hosts = ["localhost", host, name] if ip_address(address).is_loopback else ["*"]
        app = create_app(folder, Limits(timeout, max_rows, workers), several(cors), hosts)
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
