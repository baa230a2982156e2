"""The commands `validate` and `shapes`."""

import sys
from typing import Any

import click

import graf2rdf
from graf2rdf.cli import options
from graf2rdf.cli.printing import plural, print_log, progress_bar, say


@click.command()
@options.source
@click.option(
    "--report", type=click.Choice(["text", "json", "turtle"]), default="text", show_default=True
)
@click.option("--engine", type=click.Choice(["fast", "pyshacl"]), default="fast", show_default=True)
@click.option(
    "--shapes", metavar="FILE", multiple=True, help="Further SHACL shapes, or fsDecl elements."
)
@click.option("--strict", is_flag=True, help="Exit 1 for warnings too.")
@options.base
@options.reading
@options.keep_going
def validate(source: str, report: str, strict: bool, **chosen: Any) -> None:
    """Check GrAF or RDF against the rules of LAF."""
    with progress_bar("Validating") as progress:
        result = graf2rdf.validate(source, progress=progress, **chosen)
    print_log(result.log)
    click.echo(result.report(report), nl=False)
    found = f"{plural(result.violations, 'violation')} and {plural(result.warnings, 'warning')}"
    say(f"{found} in {plural(result.documents, 'document')}.")
    sys.exit(
        2 if result.log.errors else 1 if result.violations or (strict and result.warnings) else 0
    )


@click.command()
def shapes() -> None:
    """Print the SHACL shapes, in Turtle."""
    click.echo(graf2rdf.shapes_path().read_bytes(), nl=False)


COMMANDS = (validate, shapes)
