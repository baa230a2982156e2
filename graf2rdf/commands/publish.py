"""`publish`: a corpus as linked open data, in a folder for any static web host."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from graf2rdf.arguments import several
from graf2rdf.corpus.linking import LinkOptions, linker_for
from graf2rdf.corpus.opening import Input, InputOptions, PathLike, open_corpus, paths_of
from graf2rdf.corpus.preparing import Preparation
from graf2rdf.corpus.running import Progress, Run
from graf2rdf.diagnostics import Log
from graf2rdf.files.output import staged
from graf2rdf.publishing.catalogue import DUMP
from graf2rdf.publishing.description import Description
from graf2rdf.publishing.hosting import Condition, lod_conditions, path_of
from graf2rdf.publishing.site import write_site
from graf2rdf.rdf.aligning import Aligner
from graf2rdf.rdf.iris import checked_base


@dataclass(frozen=True)
class PublishResult:
    documents: int
    triples: int
    #: Of the Linked Open Data cloud. Each has a `name`, `is_met` and a `detail`.
    conditions: list[Condition]
    log: Log


def publish(
    source: Input,
    output: PathLike,
    *,
    base: str,
    license: str | None = None,
    publisher: str | None = None,
    title: str | None = None,
    description: str | None = None,
    dataset_version: str | None = None,
    languages: Sequence[str] = (),
    align: Sequence[str] = (),
    link: bool = False,
    olia_models: Sequence[PathLike] = (),
    link_config: PathLike | None = None,
    root: PathLike | None = None,
    offsets: str = "codepoints",
    text_encoding: str | None = None,
    schema_path: Sequence[PathLike] = (),
    text_member: str | None = None,
    jobs: int | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> PublishResult:
    """`base` is the address at which the folder will be served. What is given wins over the header."""
    path_of(checked_base(base))
    run, aligner = Run(jobs, progress=progress), Aligner.of(align)
    options = InputOptions(base, root, offsets, text_encoding, schema_path, text_member)
    given = Description(
        title, description, publisher, license, dataset_version, languages=several(languages)
    )
    with (
        staged(output, folder=True, force=force, inputs=paths_of(source)) as draft,
        open_corpus(source, options, run.log) as corpus,
    ):
        run.admit(corpus)
        about = given.completed(corpus.header, run.log)
        linker = linker_for(corpus, LinkOptions(link, olia_models, link_config), run)
        preparation = Preparation(aligner=aligner, linker=linker)
        tally, counts = write_site(corpus, preparation, about, run, draft)
        preparation.check_result(tally, run.log)
    conditions = lod_conditions(counts, about.license, corpus.base + DUMP)
    return PublishResult(tally.documents, counts.properties.total(), conditions, run.log)
