"""The command `tagsets`."""

from typing import Any

import click

import graf2rdf
from graf2rdf.cli.command import command
from graf2rdf.cli.printing import most_common, print_log, print_table, progress_bar
from graf2rdf.linking.fits import percent
from graf2rdf.support.printable import printable


@command
@click.argument("source", metavar="[INPUT]", required=False)
def tagsets(source: str | None, **options: Any) -> None:
    """List the tagsets that --link knows, or show how well they cover a corpus."""
    with progress_bar("Counting") as progress:
        result = graf2rdf.tagsets(source, progress=progress, **options)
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
                percent(c.values - c.unmatched.total(), c.values, 2) if c.tagset else "",
                c.reason,
            )
            for c in result.coverage
        ),
    )
    for c in result.coverage:
        if c.tagset and c.unmatched:
            click.echo(
                f"\nUnmatched in {printable(c.layer)} {printable(c.feature)}: {most_common(c.unmatched, 50)}"
            )
