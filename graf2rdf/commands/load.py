"""`load`: a corpus into a store on disk."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path

from graf2rdf.corpus.linking import LinkOptions, linker_for
from graf2rdf.corpus.opening import Input, InputOptions, PathLike, open_corpus, paths_of
from graf2rdf.corpus.preparing import Preparation
from graf2rdf.corpus.running import Progress, Run
from graf2rdf.diagnostics import Log, failure
from graf2rdf.files.output import staged
from graf2rdf.querying.loading import fill_store
from graf2rdf.rdf.aligning import Aligner
from graf2rdf.store.folder import StoreRecord, is_store, locked


@dataclass(frozen=True)
class LoadResult:
    documents: int
    layers: int
    log: Log


def load(
    source: Input,
    store: PathLike,
    *,
    base: str | None = None,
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
    keep_going: bool = False,
    progress: Progress | None = None,
) -> LoadResult:
    """Load a corpus into a store, which is made if need be. Documents that it has are replaced."""
    run, folder = Run(jobs, keep_going, progress), Path(store)
    earlier = folder if is_store(folder) else None
    if earlier is None and folder.exists() and not (folder.is_dir() and not os.listdir(folder)):
        raise failure(
            "unsafe-output", "this is neither a graf2rdf store nor an empty folder", store
        )
    aligner, linking = Aligner.of(align), LinkOptions(link, olia_models, link_config)
    with (
        locked(folder, exclusive=True) if earlier else nullcontext(),
        staged(store, folder=True, force=True, inputs=paths_of(source)) as draft,
        open_corpus(
            source,
            InputOptions(base, root, offsets, text_encoding, schema_path, text_member),
            run.log,
        ) as corpus,
    ):
        if earlier and base is None and corpus.own_base is None:
            corpus.base = StoreRecord.read(earlier).base
        run.admit(corpus)
        preparation = Preparation(aligner=aligner, linker=linker_for(corpus, linking, run))
        tally = fill_store(corpus, preparation, run, draft, earlier)
        preparation.check_result(tally, run.log)
    return LoadResult(tally.documents, tally.layers.total(), run.log)
