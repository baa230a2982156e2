"""The command `serve`."""

from contextlib import ExitStack
from typing import Any

import graf2rdf
from graf2rdf.cli.command import command, source
from graf2rdf.cli.printing import print_log, progress_bar, say


@command
@source
def serve(source: str, **options: Any) -> None:
    """Serve a read-only SPARQL endpoint, and pages to read the corpus in."""
    with ExitStack() as loading:

        def ready(address: str, log: "graf2rdf.Log") -> None:
            loading.close()
            print_log(log)
            say(f"Serving at {address} with SPARQL at {address}sparql. Ctrl-C stops it.")

        graf2rdf.serve(
            source, progress=loading.enter_context(progress_bar("Loading")), ready=ready, **options
        )
