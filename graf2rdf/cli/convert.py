"""The command `convert`."""

from typing import Any

import graf2rdf
from graf2rdf.cli.command import command, source
from graf2rdf.cli.printing import finish, progress_bar
from graf2rdf.support.printable import plural


@command
@source
def convert(source: str, output: str, **options: Any) -> None:
    """Convert a corpus from one format to another.

    An OUT that ends in .gz is gzipped.
    """
    with progress_bar("Converting") as progress:
        result = graf2rdf.convert(source, output, progress=progress, **options)
    written = f"{plural(result.documents, 'document')} with {plural(result.layers, 'layer')}"
    written += f" ({result.unchanged:,} unchanged)" if result.unchanged else ""
    finish(result.log, f"Wrote {written} to {'standard output' if output == '-' else output}")
