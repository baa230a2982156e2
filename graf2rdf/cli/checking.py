"""The commands `validate`, `shapes` and `tagsets`."""

import sys
from typing import Any

import click

import graf2rdf
from graf2rdf.cli import options
from graf2rdf.cli.printing import most_common, plural, print_log, print_table, progress_bar, say
from graf2rdf.inert import inert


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
@options.scheduler
@options.keep_going
def validate(source: str, report: str, strict: bool, **chosen: Any) -> None:
    """Check GrAF or RDF against the rules of LAF, or PML against its schema."""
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


@click.command()
@click.argument("source", metavar="[INPUT]", required=False)
@options.olia_models
@options.link_config
@options.reading
def tagsets(source: str | None, **chosen: Any) -> None:
    """List the tagsets that --link knows, or show how well they cover a corpus."""
    with progress_bar("Counting") as progress:
        result = graf2rdf.tagsets(source, progress=progress, **chosen)
    print_log(result.log)
    if source is None:
        sources = (
            "; ".join(f"{n} from {name}" for name, n in t.sources.most_common())
            for t in result.tagsets
        )
        print_table(
            ("tagset", "what it is", "tags"),
            ((t.name, t.description, s) for t, s in zip(result.tagsets, sources, strict=True)),
        )
        return
    print_table(
        ("layer", "feature", "tagset", "values", "coverage", "why"),
        (
            (
                c.layer,
                c.feature,
                c.tagset or "none",
                c.values,
                f"{c.share:.2%}" if c.tagset else "",
                c.reason,
            )
            for c in result.coverage
        ),
    )
    for c in result.coverage:
        if c.tagset and c.unmatched:
            click.echo(
                f"\nUnmatched in {inert(c.layer)} {inert(c.feature)}: {most_common(c.unmatched, 50)}"
            )


COMMANDS = (validate, shapes, tagsets)
