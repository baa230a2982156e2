"""The commands that print a file of the package."""

import click

import graf2rdf
from graf2rdf.support.shipped import alignments_path


@click.command()
@click.option(
    "--alignments", is_flag=True, help="Print its links to POWLA, NIF and Web Annotation instead."
)
def ontology(alignments: bool) -> None:
    """Print the graf: vocabulary, in Turtle."""
    path = alignments_path() if alignments else graf2rdf.ontology_path()
    click.echo(path.read_bytes(), nl=False)


@click.command()
def shapes() -> None:
    """Print the SHACL shapes, in Turtle."""
    click.echo(graf2rdf.shapes_path().read_bytes(), nl=False)
