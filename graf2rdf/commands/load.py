"""`load`: a corpus into a store on disk."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from graf2rdf.corpus.linking import LinkOptions, linker_for
from graf2rdf.corpus.opening import Input, InputOptions, PathLike, open_corpus, paths_of
from graf2rdf.corpus.preparing import Preparation
from graf2rdf.corpus.running import Progress, Run
from graf2rdf.diagnostics import Log, failure
from graf2rdf.files.output import staged
from graf2rdf.querying.loading import fill_store
from graf2rdf.querying.sending import send_corpus
from graf2rdf.rdf.aligning import Aligner
from graf2rdf.store.folder import StoreRecord, is_store, locked


@dataclass(frozen=True)
class LoadResult:
    documents: int
    layers: int
    log: Log


def load(
    source: Input,
    store: PathLike | None = None,
    *,
    endpoint: str | None = None,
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
    """Load a corpus into a store's folder, which is made if need be, or into an outside store.

    `endpoint` is the URL of that store's Graph Store Protocol. Documents that it has are replaced.
    """
    if (store is None) == (endpoint is None):
        raise failure("bad-option", "give either a store's folder or an endpoint")
    run, aligner = Run(jobs, keep_going, progress), Aligner.of(align)
    options = InputOptions(base, root, offsets, text_encoding, schema_path, text_member)
    with ExitStack() as stack:
        earlier = None if store is None else _earlier_store(Path(store))
        if earlier:
            stack.enter_context(locked(earlier, exclusive=True))
        draft = store and stack.enter_context(
            staged(store, folder=True, force=True, inputs=paths_of(source))
        )
        corpus = stack.enter_context(open_corpus(source, options, run.log))
        if earlier and base is None and corpus.own_base is None:
            corpus.base = StoreRecord.read(earlier).base
        run.admit(corpus)
        linker = linker_for(corpus, LinkOptions(link, olia_models, link_config), run)
        preparation = Preparation(aligner=aligner, linker=linker)
        if isinstance(draft, Path):
            tally = fill_store(corpus, preparation, run, draft, earlier)
        else:
            tally = send_corpus(corpus, preparation, run, endpoint or "")
        preparation.check_result(tally, run.log)
    return LoadResult(tally.documents, tally.layers.total(), run.log)


def _earlier_store(folder: Path) -> Path | None:
    if is_store(folder):
        return folder
    if folder.exists() and not (folder.is_dir() and not os.listdir(folder)):
        raise failure(
            "unsafe-output", "this is neither a graf2rdf store nor an empty folder", folder
        )
    return None
