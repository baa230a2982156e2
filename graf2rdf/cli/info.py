"""The command `info`."""

import json
import sys
from typing import Any

import click

import graf2rdf
from graf2rdf.cli.command import command, source
from graf2rdf.cli.printing import most_common, print_log, print_table, progress_bar
from graf2rdf.support.printable import plural, printable


@command
@source
@click.option("--json", "as_json", is_flag=True, help="Print JSON, with every label and feature.")
def info(source: str, as_json: bool, **options: Any) -> None:
    """Show a corpus's documents, layers, labels and features."""
    with progress_bar("Counting") as progress:
        result = graf2rdf.info(source, progress=progress, **options)
    print_log(result.log)
    if as_json:
        facts = {name: value for name, value in vars(result).items() if name != "log"}
        click.echo(json.dumps(facts, default=vars, indent=2))
    else:
        _print_info(result)
    sys.exit(2 if result.log.errors else 0)


def _print_info(result: "graf2rdf.InfoResult") -> None:
    title = f"{printable(result.title)}: " if result.title else ""
    click.echo(f"{title}{plural(result.documents, 'document')}\n")
    print_table(
        ("layer", "files", "regions", "nodes", "edges", "annotations", "features"),
        (
            (name, x.files, x.regions, x.nodes, x.edges, x.annotations, x.features.total())
            for name, x in (*result.layers.items(), ("total", result.total))
        ),
    )
    for name, layer in result.layers.items():
        if layer.labels:
            click.echo(f"\n{printable(name)}\n  labels:   {most_common(layer.labels)}")
            click.echo(f"  features: {most_common(layer.features) or 'none'}")
    click.echo("\nreading" if result.words else "\nreading: no layer seems to hold words")
    for name, origin in result.words.items():
        click.echo(f"  {name + ':':<11}{printable(origin)}")
    if result.groups:
        click.echo(f"\ngroups: {printable(', '.join(result.groups))}")
