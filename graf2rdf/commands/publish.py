"""`publish`: a corpus as linked open data, in a folder for any static web host."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Unpack

from graf2rdf.commands.options import (
    Deriving,
    Force,
    Opening,
    Words,
)
from graf2rdf.corpus.overlap import warn_of_output_inside
from graf2rdf.publishing.catalogue import DUMP
from graf2rdf.publishing.description import Description
from graf2rdf.publishing.hosting import Condition, lod_conditions, path_of
from graf2rdf.publishing.site import write_site
from graf2rdf.rdf.iris import checked_base
from graf2rdf.running.preparing import Preparation
from graf2rdf.running.run import Run
from graf2rdf.running.target import Target
from graf2rdf.support.arguments import Input, PathLike
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.files.output import staged
from graf2rdf.support.options import Option, with_options


@dataclass(frozen=True)
class PublishResult:
    documents: int
    triples: int
    #: Of the Linked Open Data cloud. Each has a `name`, `is_met` and a `detail`.
    conditions: list[Condition]
    log: Log


class PublishOptions(Deriving, Words, Opening, Force):
    pass


_LANGUAGES = Option(
    "In place of those in the headers.", "CODE", flags=("--language",), splits_at_commas=True
)


@with_options
def publish(
    source: Input,
    output: Annotated[PathLike, Option("The folder to write.", "DIR", flags=("--output", "-o"))],
    *,
    base: Annotated[str, Option("The address at which it will be served.", "IRI")],
    license: Annotated[str | None, Option("The licence of the data.", "IRI")] = None,
    publisher: Annotated[str | None, Option(metavar="NAME")] = None,
    title: Annotated[str | None, Option()] = None,
    description: Annotated[str | None, Option()] = None,
    dataset_version: Annotated[str | None, Option()] = None,
    languages: Annotated[Sequence[str], _LANGUAGES] = (),
    **options: Unpack[PublishOptions],
) -> PublishResult:
    """`base` is the address at which the folder will be served. What is given wins over the header."""
    path_of(checked_base(base))
    run = Run.of(options)
    given = Description(
        title, description, publisher, license, dataset_version, languages=tuple(languages)
    )
    with (
        staged(output, folder=True, force=options["force"], inputs=[source]) as draft,
        run.open(source, {**options, "base": base}) as corpus,
    ):
        warn_of_output_inside(corpus, output, Target.of("ttl", output).format, run.log)
        about = given.completed(corpus.header, run.log)
        preparation = Preparation.of(corpus, options, run)
        tally, counts = write_site(corpus, preparation, about, run, draft)
        preparation.check_result(tally, run.log)
    conditions = lod_conditions(counts, about.license, corpus.base + DUMP)
    return PublishResult(tally.documents, counts.properties.total(), conditions, run.log)
