"""The options that several commands share."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

F = TypeVar("F", bound=Callable[..., Any])


def together(*options: Callable[[F], F]) -> Callable[[F], F]:
    def apply(command: F) -> F:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


def comma_list(
    context: click.Context, parameter: click.Parameter, values: tuple[str, ...]
) -> list[str]:
    return [name.strip() for value in values for name in value.split(",") if name.strip()]


source = click.argument("source", metavar="INPUT")
base = click.option(
    "--base", metavar="IRI", help="The start of every IRI.  [default: https://example.org/corpus/]"
)
root = click.option(
    "--root",
    metavar="DIR",
    help="The folder that paths and IRIs count from.  [default: the input's]",
)
offsets = click.option(
    "--offsets",
    type=click.Choice(["codepoints", "utf16", "bytes"]),
    default="codepoints",
    show_default=True,
    help="What the anchors in GrAF files count.",
)
text_encoding = click.option(
    "--text-encoding", metavar="NAME", help="Of primary texts that have no byte-order mark."
)
schema_path = click.option(
    "--schema-path", metavar="DIR", multiple=True, help="Where else to look for PML schemas."
)
text_member = click.option(
    "--text-member", metavar="NAME", help="The PML member that holds a token's text."
)
jobs = click.option(
    "--jobs",
    "-j",
    type=click.IntRange(min=1),
    metavar="N",
    help="Worker processes.  [default: all cores]",
)
keep_going = click.option(
    "--keep-going", is_flag=True, help="Do the other documents if one cannot be read; still exit 2."
)
scheduler = click.option(
    "--scheduler",
    metavar="ADDRESS",
    help="Run on this Dask cluster, which must share the file system.",
)
force = click.option("--force", is_flag=True, help="Replace existing output.")

align = click.option(
    "--align",
    metavar="A:B",
    multiple=True,
    callback=comma_list,
    help="Derive graf:covers from layer A to B, and graf:next along B.",
)
link = click.option("--link", is_flag=True, help="Link tags to OLiA, and features to ISOcat.")
olia_models = click.option(
    "--olia-model",
    "olia_models",
    metavar="FILE...",
    multiple=True,
    help="Further OLiA annotation and linking models. Implies --link.",
)
link_config = click.option(
    "--link-config", metavar="FILE", help="Your own choices and tags, in TOML. Implies --link."
)

linking: Callable[[Any], Any] = together(link, olia_models, link_config)
decoding: Callable[[Any], Any] = together(offsets, text_encoding, schema_path, text_member, jobs)
reading: Callable[[Any], Any] = together(root, decoding)
