"""Any source as a store to ask."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from graf2rdf.corpus.linking import LinkOptions, linker_for
from graf2rdf.corpus.opening import Input, InputOptions, open_corpus
from graf2rdf.corpus.preparing import Preparation
from graf2rdf.corpus.running import Run
from graf2rdf.diagnostics import Log, failure
from graf2rdf.querying.loading import fill_store
from graf2rdf.rdf.aligning import Aligner
from graf2rdf.store.folder import StoreRecord, is_store, locked


@contextmanager
def as_store(
    source: Input, options: InputOptions, aligner: Aligner, linking: LinkOptions, run: Run
) -> Iterator[Path]:
    """The folder of the store that `source` is, or of a temporary one that it is loaded into."""
    if isinstance(source, str | os.PathLike) and is_store(folder := Path(source)):
        with locked(folder, exclusive=False):
            _check_derived(StoreRecord.read(folder), aligner, linking, run.log)
            options.note_unused("rdf", run.log)
            yield folder
        return
    with tempfile.TemporaryDirectory(prefix="graf2rdf-") as scratch:
        folder = Path(scratch, "store")
        with open_corpus(source, options, run.log) as corpus:
            run.admit(corpus)
            preparation = Preparation(aligner=aligner, linker=linker_for(corpus, linking, run))
            try:
                tally = fill_store(corpus, preparation, run, folder, None)
            except OSError as error:
                raise failure(
                    "cannot-write", f"cannot make a temporary store: {error}", scratch
                ) from None
            preparation.check_result(tally, run.log)
        yield folder


def _check_derived(record: StoreRecord, aligner: Aligner, linking: LinkOptions, log: Log) -> None:
    lacking = [
        f"--align {pair}" for pair in map(":".join, aligner.asked) if pair not in record.align
    ]
    for option in lacking + ["--link"] * (linking.is_wanted and not record.is_linked):
        log.add("not-derived", f"the store was loaded without {option}")
