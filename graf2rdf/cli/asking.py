"""The commands `load`, `query` and `serve`."""

from contextlib import ExitStack
from typing import Any

import click

import graf2rdf
from graf2rdf.cli import options
from graf2rdf.cli.printing import finish, plural, print_log, print_table, progress_bar, say

_FORMATS = "table csv tsv json xml ttl nt jsonld rdfxml".split()


@click.command()
@options.source
@click.option("--endpoint", metavar="URL", help="An outside store's Graph Store Protocol.")
@click.option("--store", metavar="DIR", help="The store's folder. It is made if need be.")
@options.base
@options.align
@options.linking
@options.reading
@options.keep_going
def load(source: str, store: str | None, **chosen: Any) -> None:
    """Load a corpus into a store, replacing the documents that it has already.

    An endpoint's credentials come from GRAF2RDF_USER and GRAF2RDF_PASSWORD, or GRAF2RDF_TOKEN.
    """
    with progress_bar("Loading") as progress:
        result = graf2rdf.load(source, store, progress=progress, **chosen)
    finish(
        result.log,
        f"Loaded {plural(result.documents, 'document')} into {store or chosen['endpoint']}",
    )


def _list_examples(context: click.Context, parameter: click.Parameter, wanted: bool) -> None:
    if wanted:
        from graf2rdf.querying.examples import examples

        print_table(("example", "question"), ((e.name, e.title) for e in examples().values()))
        context.exit()


@click.command()
@click.argument("source")
@click.argument("sparql", metavar="QUERY")
@click.option(
    "--format", type=click.Choice(_FORMATS), help="[default: table, or ttl for CONSTRUCT]"
)
@click.option("--kwic", metavar="VAR", help="Show the text around the node in this variable.")
@click.option(
    "--list",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_list_examples,
    help="List the example queries.",
)
@options.base
@options.align
@options.linking
@options.reading
def query(source: str, sparql: str, format: str | None, **chosen: Any) -> None:
    """Ask a corpus, an RDF file, a store or the URL of an endpoint in SPARQL.

    QUERY is the text of a query, a .rq file, or the name of an example. The prefixes graf, f, olia,
    dcterms, dcr, rdf, rdfs, xsd, owl and skos are declared already.
    """
    with progress_bar("Loading") as progress:
        result = graf2rdf.query(source, sparql, progress=progress, **chosen)
    format = format or ("ttl" if result.kind == "graph" else "table")
    if format != "table":
        click.echo(result.serialize(format).encode(), nl=False)
    elif result.kind == "ask":
        click.echo(str(result.boolean).lower())
    else:
        rows = [[_short(cell, result.base) for cell in row] for row in result.rows]
        print_table(result.variables, rows, right=[0] if chosen["kwic"] else [])
        say(f"{plural(len(rows), 'row')}.")
    print_log(result.log)


def _short(cell: object, base: str) -> object:
    from graf2rdf.rdf.terms import compacted

    if not isinstance(cell, str):
        return "" if cell is None else cell
    return f"<{cell[len(base) :]}>" if cell.startswith(base) else compacted(cell)


@click.command()
@click.argument("source")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    help="0 takes any free one.",
)
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--cors", metavar="ORIGIN", multiple=True, help="Let pages of this origin ask; * for all."
)
@click.option(
    "--timeout",
    type=click.FloatRange(0, min_open=True),
    default=30,
    show_default=True,
    help="Seconds for one query.",
)
@click.option(
    "--max-rows",
    type=click.IntRange(1),
    default=10_000,
    show_default=True,
    help="Rows or triples in one answer.",
)
@click.option(
    "--workers", type=click.IntRange(1), default=4, show_default=True, help="Queries at one time."
)
@options.base
@options.align
@options.linking
@options.reading
def serve(source: str, **chosen: Any) -> None:
    """Serve a read-only SPARQL endpoint, and pages to read the corpus in."""
    with ExitStack() as loading:

        def ready(address: str, log: "graf2rdf.Log") -> None:
            loading.close()
            print_log(log)
            say(f"Serving at {address} with SPARQL at {address}sparql. Ctrl-C stops it.")

        graf2rdf.serve(
            source, progress=loading.enter_context(progress_bar("Loading")), ready=ready, **chosen
        )


COMMANDS = (load, query, serve)
