"""Any source as a store to ask."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from graf2rdf.corpus.opening import note_unused_options
from graf2rdf.running.linking import wants_links
from graf2rdf.running.preparing import Preparation
from graf2rdf.running.run import Run
from graf2rdf.store.folder import StoreRecord, is_store, locked
from graf2rdf.store.loading.local import fill_store
from graf2rdf.support.arguments import Input, path_of
from graf2rdf.support.diagnostics import Log, failure
from graf2rdf.support.options import Options


@contextmanager
def as_store(
    source: Input, options: Options, run: Run, may_align: Iterable[str] = ()
) -> Iterator[Path]:
    """The folder of the store that `source` is, or of a temporary one that it is loaded into."""
    if (folder := path_of(source)) and is_store(folder):
        with locked(folder, exclusive=False):
            _check_derived(StoreRecord.read(folder), options, run.log)
            note_unused_options(None, options, run.log)
            yield folder
        return
    with tempfile.TemporaryDirectory(prefix="graf2rdf-") as scratch:
        folder = Path(scratch, "store")
        with run.open(source, options) as corpus:
            preparation = Preparation.of(corpus, options, run, may_align=may_align, for_store=True)
            try:
                tally = fill_store(corpus, preparation, run, folder, None)
            except OSError as error:
                message = f"cannot make a temporary store: {error}"
                raise failure("cannot-write", message, scratch) from None
            preparation.check_result(tally, run.log)
        yield folder


def _check_derived(record: StoreRecord, options: Options, log: Log) -> None:
    lacking = [f"--align {pair}" for pair in options["align"] if pair not in record.align]
    if wants_links(options) and not record.is_linked:
        lacking.append("--link")
    for option in dict.fromkeys(lacking):
        log.add("not-derived", f"the store was loaded without {option}")
