"""The command `publish`."""

from typing import Any

import click

import graf2rdf
from graf2rdf.cli import options
from graf2rdf.cli.printing import finish, plural, progress_bar
from graf2rdf.inert import inert


@click.command()
@options.source
@click.option("--output", "-o", required=True, metavar="DIR", help="The folder to write.")
@click.option(
    "--base", required=True, metavar="IRI", help="The address at which it will be served."
)
@click.option("--license", metavar="IRI", help="The licence of the data.")
@click.option("--publisher", metavar="NAME")
@click.option("--title", metavar="TEXT")
@click.option("--description", metavar="TEXT")
@click.option("--dataset-version", metavar="TEXT")
@click.option(
    "--language",
    "languages",
    metavar="CODE",
    multiple=True,
    callback=options.comma_list,
    help="In place of those in the headers.",
)
@options.align
@options.linking
@options.reading
@options.force
def publish(source: str, output: str, **chosen: Any) -> None:
    """Write a corpus as linked open data, for any static web host.

    The licence, publisher, title, description and version come from the resource header, unless
    they are given here.
    """
    with progress_bar("Publishing") as progress:
        result = graf2rdf.publish(source, output, progress=progress, **chosen)
    click.echo("The conditions of the Linked Open Data cloud:")
    for condition in result.conditions:
        click.echo(f"  {inert(condition)}")
    finish(result.log, f"Published {plural(result.documents, 'document')} to {output}")


COMMANDS = (publish,)
