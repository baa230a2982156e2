"""The command `diff`."""

import sys
from typing import Any

import click

import graf2rdf
from graf2rdf.cli.command import command
from graf2rdf.cli.printing import print_log, progress_bar, say
from graf2rdf.support.printable import plural, printable


@command
@click.argument("first", metavar="A")
@click.argument("second", metavar="B")
def diff(first: str, second: str, **options: Any) -> None:
    """Compare two corpora, in any formats, as LAF.

    Base IRI, dialect and encoding do not count. Of the order in a file, only that of a node's
    edges does.
    """
    with progress_bar("Comparing") as progress:
        result = graf2rdf.diff(first, second, progress=progress, **options)
    print_log(result.log)
    for difference in result.differences:
        click.echo(printable(difference))
    unlisted = result.count - len(result.differences)
    verdict = "No difference" if result.same else plural(result.count, "difference")
    say(
        f"{verdict} in {plural(result.documents, 'document')}{f'; {unlisted:,} not listed' if unlisted else ''}."
    )
    sys.exit(0 if result.same else 1)
