"""The commands that print a file of the package."""

import click

import graf2rdf


@click.command()
def ontology() -> None:
    """Print the graf: vocabulary, in Turtle."""
    click.echo(graf2rdf.ontology_path().read_bytes(), nl=False)


@click.command()
def shapes() -> None:
    """Print the SHACL shapes, in Turtle."""
    click.echo(graf2rdf.shapes_path().read_bytes(), nl=False)
