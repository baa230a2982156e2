"""The commands `convert`, `diff`, `info` and `ontology`."""

import json
import sys
from typing import Any

import click

import graf2rdf
from graf2rdf.cli import options
from graf2rdf.cli.printing import (
    finish,
    most_common,
    plural,
    print_log,
    print_table,
    progress_bar,
    say,
)
from graf2rdf.inert import inert


@click.command()
@options.source
@click.option(
    "--output",
    "-o",
    required=True,
    metavar="OUT",
    help="A file, a folder, or - for standard output.",
)
@click.option(
    "--to",
    metavar="FORMAT",
    help="ttl, nt, nq, trig, jsonld, rdfxml, graf, pml, nif or oa.  [default: by OUT's extension]",
)
@options.base
@click.option(
    "--dialect",
    type=click.Choice(["iso", "anc"]),
    help="Rewrite GrAF as the standard or as MASC 3 spells it.",
)
@click.option(
    "--group", metavar="ID", help="Extract a group of the resource header, with all it depends on."
)
@click.option(
    "--layers",
    metavar="A,B",
    multiple=True,
    callback=options.comma_list,
    help="Extract layers, with all they depend on.",
)
@click.option(
    "--nif-uris",
    type=click.Choice(["offset", "char"]),
    default="offset",
    show_default=True,
    help="char gives the IRIs of NIF 2.0.",
)
@click.option(
    "--time-unit",
    type=click.Choice(["s", "ms"]),
    help="For --to oa: of time anchors whose type does not say it.",
)
@options.align
@options.linking
@options.reading
@click.option(
    "--shard",
    is_flag=True,
    help="Write a file for each document into the folder OUT; a rerun skips those unchanged.",
)
@options.scheduler
@click.option("--strict", is_flag=True, help="Write nothing if there is a warning.")
@options.keep_going
@options.force
def convert(source: str, output: str, **chosen: Any) -> None:
    """Convert a corpus between GrAF, PML and RDF.

    INPUT is a corpus folder, a header, one annotation file, a PML instance, an RDF file or a
    folder of them, a store, or the URL of a SPARQL endpoint.
    An OUT that ends in .gz is gzipped.
    """
    with progress_bar("Converting") as progress:
        result = graf2rdf.convert(source, output, progress=progress, **chosen)
    written = f"{plural(result.documents, 'document')} with {plural(result.layers, 'layer')}"
    written += f" ({result.unchanged:,} unchanged)" if result.unchanged else ""
    finish(result.log, f"Wrote {written} to {'standard output' if output == '-' else output}")


@click.command()
@click.argument("first", metavar="A")
@click.argument("second", metavar="B")
@options.decoding
def diff(first: str, second: str, **chosen: Any) -> None:
    """Compare two corpora, in any formats, as LAF.

    Base IRI, dialect and encoding do not count. Of the order in a file, only that of a node's
    edges does.
    """
    with progress_bar("Comparing") as progress:
        result = graf2rdf.diff(first, second, progress=progress, **chosen)
    print_log(result.log)
    for difference in result.differences:
        click.echo(inert(difference))
    unlisted = result.count - len(result.differences)
    verdict = "No difference" if result.same else plural(result.count, "difference")
    say(
        f"{verdict} in {plural(result.documents, 'document')}{f'; {unlisted:,} not listed' if unlisted else ''}."
    )
    sys.exit(0 if result.same else 1)


@click.command()
@options.source
@click.option("--json", "as_json", is_flag=True, help="Print JSON, with every label and feature.")
@options.reading
@options.keep_going
def info(source: str, as_json: bool, **chosen: Any) -> None:
    """Show a corpus's documents, layers, labels and features."""
    with progress_bar("Counting") as progress:
        result = graf2rdf.info(source, progress=progress, **chosen)
    print_log(result.log)
    if as_json:
        facts = {name: value for name, value in vars(result).items() if name != "log"}
        click.echo(json.dumps(facts, default=vars, indent=2))
    else:
        _print_info(result)
    sys.exit(2 if result.log.errors else 0)


def _print_info(result: "graf2rdf.InfoResult") -> None:
    title = f"{inert(result.title)}: " if result.title else ""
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
            click.echo(f"\n{inert(name)}\n  labels:   {most_common(layer.labels)}")
            click.echo(f"  features: {most_common(layer.features) or 'none'}")
    if result.groups:
        click.echo(f"\ngroups: {inert(', '.join(result.groups))}")


@click.command()
def ontology() -> None:
    """Print the graf: vocabulary, in Turtle."""
    click.echo(graf2rdf.ontology_path().read_bytes(), nl=False)


COMMANDS = (convert, diff, info, ontology)
