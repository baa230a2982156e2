"""The groups of options that commands share. A format's own options stand in its folder."""

from collections.abc import Sequence
from typing import Annotated, TypedDict

from graf2rdf.formats.table import ReadingOptions
from graf2rdf.rdf.iris import DEFAULT_BASE
from graf2rdf.running.run import Progress
from graf2rdf.support.arguments import PathLike
from graf2rdf.support.options import Option
from graf2rdf.words.config import WordOptions


class Base(TypedDict, total=False):
    base: Annotated[
        str | None, Option(f"The start of every IRI.  [default: {DEFAULT_BASE}]", "IRI")
    ]


class Root(TypedDict, total=False):
    root: Annotated[
        PathLike | None,
        Option("The folder that paths and IRIs count from.  [default: the input's]", "DIR"),
    ]


class Running(TypedDict, total=False):
    jobs: Annotated[
        int | None,
        Option("Worker processes.  [default: all cores]", "N", flags=("--jobs", "-j"), minimum=1),
    ]
    #: Called with the units done so far and their total.
    progress: Progress | None


class Opening(Root, ReadingOptions, Running):
    """What every command takes that works through one corpus."""


class KeepGoing(TypedDict, total=False):
    keep_going: Annotated[
        bool, Option("Do the other documents if one cannot be read; still exit 2.")
    ]


class Cluster(TypedDict, total=False):
    scheduler: Annotated[
        str | None, Option("Run on this Dask cluster, which must share the file system.", "ADDRESS")
    ]


class Force(TypedDict, total=False):
    force: Annotated[bool, Option("Replace existing output.")]


class Tagsets(TypedDict, total=False):
    olia_models: Annotated[
        Sequence[PathLike],
        Option(
            "Further OLiA annotation and linking models. Implies --link.",
            "FILE...",
            flags=("--olia-model",),
        ),
    ]
    link_config: Annotated[
        PathLike | None, Option("Your own choices and tags, in TOML. Implies --link.", "FILE")
    ]


class Deriving(Tagsets, WordOptions, total=False):
    link: Annotated[bool, Option("Link tags to OLiA, and features to ISOcat.")]
    align: Annotated[
        Sequence[str],
        Option(
            "Derive graf:covers from layer A to B, and graf:next along B.",
            "A:B",
            splits_at_commas=True,
        ),
    ]


class Words(TypedDict, total=False):
    words: Annotated[bool, Option("Derive words and sentences, with their lemmas, tags and heads.")]


class WordsByDefault(TypedDict, total=False):
    words: Annotated[
        bool, Option("Derive words and sentences.", default=True, flags=("--words/--no-words",))
    ]
