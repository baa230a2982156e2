"""Asks a store so that damage to it cannot end the process."""

import os
import sys
from collections import deque
from collections.abc import Callable
from concurrent.futures import wait
from pathlib import Path
from typing import TypeVar

from graf2rdf.running.workers import limit_memory, process_pool
from graf2rdf.store.damage import has_checksums, noticing_damage, read_everything
from graf2rdf.store.folder import StoreRecord
from graf2rdf.store.opening import open_oxigraph
from graf2rdf.support.diagnostics import Graf2RdfError, failure

T = TypeVar("T")


def guarded(folder: Path, job: Callable[..., T], *arguments: object) -> T:
    """Call `job(store, base, *arguments)`.

    A store without checksums has not been checked, and on a damaged block Oxigraph may fill the
    memory with errors. So the job then runs in a worker, while this process looks for damage.
    """
    if has_checksums(folder, StoreRecord.read(folder)):
        return _call(folder, job, *arguments)
    try:
        with process_pool(1) as workers, noticing_damage(folder):
            pending = workers.submit(_in_worker, folder, job, *arguments)
            wait([pending], timeout=1)  # type: ignore[arg-type]  # most jobs end before that
            for _ in read_everything(open_oxigraph(folder)):
                if pending.done():
                    break
            return pending.result()  # type: ignore[no-any-return]
    except Graf2RdfError as error:
        if error.diagnostic.code != "worker-died":
            raise
    with noticing_damage(folder):
        deque(read_everything(open_oxigraph(folder)), 0)
    raise failure("query-stopped", "it ran out of memory", advice="Ask for less.")


def _call(folder: Path, job: Callable[..., T], *arguments: object) -> T:
    with noticing_damage(folder):
        return job(open_oxigraph(folder), StoreRecord.read(folder).base, *arguments)


def _in_worker(folder: Path, job: Callable[..., T], *arguments: object) -> T:
    if sys.platform == "linux":
        limit_memory(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2)
    return _call(folder, job, *arguments)
