"""The command `load`."""

from typing import Any

import graf2rdf
from graf2rdf.cli.command import command, source
from graf2rdf.cli.printing import finish, progress_bar
from graf2rdf.support.printable import plural


@command
@source
def load(source: str, store: str | None, **options: Any) -> None:
    """Load a corpus into a store, replacing the documents that it has already.

    An endpoint's credentials come from GRAF2RDF_USER and GRAF2RDF_PASSWORD, or GRAF2RDF_TOKEN.
    """
    with progress_bar("Loading") as progress:
        result = graf2rdf.load(source, store, progress=progress, **options)
    finish(
        result.log,
        f"Loaded {plural(result.documents, 'document')} into {store or options['endpoint']}"
        f": {result.added:,} added, {result.replaced:,} replaced",
    )
