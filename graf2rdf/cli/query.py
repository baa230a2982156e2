"""The command `query`."""

from typing import Any

import click

import graf2rdf
from graf2rdf.cli.command import command, source
from graf2rdf.cli.printing import print_log, print_table, progress_bar, say
from graf2rdf.support.printable import plural

_FORMATS = "table csv tsv json xml ttl nt jsonld rdfxml".split()


def _list_examples(context: click.Context, parameter: click.Parameter, wanted: bool) -> None:
    if wanted:
        from graf2rdf.querying.examples import examples

        print_table(("example", "question"), ((e.name, e.title) for e in examples().values()))
        context.exit()


@command
@source
@click.argument("sparql", metavar="QUERY")
@click.option(
    "--format", type=click.Choice(_FORMATS), help="[default: table, or ttl for CONSTRUCT]"
)
@click.option(
    "--list",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_list_examples,
    help="List the example queries.",
)
def query(source: str, sparql: str, format: str | None, **options: Any) -> None:
    """Ask a corpus, an RDF file, a store or the URL of an endpoint in SPARQL.

    QUERY is the text of a query, a .rq file, or the name of an example. The prefixes graf, f, olia,
    dcterms, dcr, rdf, rdfs, xsd, owl and skos are declared already.
    """
    with progress_bar("Loading") as progress:
        result = graf2rdf.query(source, sparql, progress=progress, **options)
    format = format or ("ttl" if result.kind == "graph" else "table")
    if format != "table":
        click.echo(result.serialize(format).encode(), nl=False)
    elif result.kind == "ask":
        click.echo(str(result.boolean).lower())
    else:
        rows = [[_short(cell, result.base) for cell in row] for row in result.rows]
        print_table(result.variables, rows, right=[0] if options["kwic"] else [])
        say(f"{plural(len(rows), 'row')}.")
    print_log(result.log)


def _short(cell: object, base: str) -> object:
    from graf2rdf.rdf.terms import compacted

    if not isinstance(cell, str):
        return "" if cell is None else cell
    return f"<{cell[len(base) :]}>" if cell.startswith(base) else compacted(cell)
