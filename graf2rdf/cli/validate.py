"""The command `validate`."""

import sys
from typing import Any

import click

import graf2rdf
from graf2rdf.cli.command import command, source
from graf2rdf.cli.printing import print_log, progress_bar, say
from graf2rdf.support.printable import plural


@command
@source
@click.option(
    "--report", type=click.Choice(["text", "json", "turtle"]), default="text", show_default=True
)
@click.option("--strict", is_flag=True, help="Exit 1 for warnings too.")
def validate(source: str, report: str, strict: bool, **options: Any) -> None:
    """Check a corpus against the rules of LAF, or those of its own format."""
    with progress_bar("Validating") as progress:
        result = graf2rdf.validate(source, progress=progress, **options)
    print_log(result.log)
    click.echo(result.report(report), nl=False)
    found = f"{plural(result.violations, 'violation')} and {plural(result.warnings, 'warning')}"
    say(f"{found} in {plural(result.documents, 'document')}.")
    sys.exit(
        2 if result.log.errors else 1 if result.violations or (strict and result.warnings) else 0
    )
