"""The command `publish`."""

from typing import Any

import click

import graf2rdf
from graf2rdf.cli.command import command, source
from graf2rdf.cli.printing import finish, progress_bar
from graf2rdf.support.printable import plural, printable


@command
@source
def publish(source: str, output: str, **options: Any) -> None:
    """Write a corpus as linked open data, for any static web host.

    The licence, publisher, title, description and version come from the resource header, unless
    they are given here.
    """
    with progress_bar("Publishing") as progress:
        result = graf2rdf.publish(source, output, progress=progress, **options)
    click.echo("The conditions of the Linked Open Data cloud:")
    for condition in result.conditions:
        click.echo(f"  {printable(condition)}")
    finish(result.log, f"Published {plural(result.documents, 'document')} to {output}")
