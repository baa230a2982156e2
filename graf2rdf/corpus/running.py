"""Runs one task over each unit of a corpus, here or in workers. Results come in corpus order."""

import gc
import os
import signal
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Generic, Protocol, TypeVar

from graf2rdf.corpus.corpus import Corpus
from graf2rdf.diagnostics import Diagnostic, Graf2RdfError, Log, failure


class Work(Protocol):
    @property
    def size(self) -> int: ...


T = TypeVar("T")
W = TypeVar("W", bound=Work)
#: Called with the units done so far and their total.
Progress = Callable[[int, int], object]
#: Can be pickled. It gets the unit's position in the corpus, and a log of its own.
Task = Callable[[W, int, Log], T]

#: Below this, starting workers takes longer than the work.
_WORTH_WORKERS = 2 << 20
#: How far workers may run ahead of the slowest unit. Their results wait on disk or in memory.
_AHEAD_PER_WORKER = 16


class Workers(Protocol):
    def submit(self, function: Callable[..., T], /, *arguments: Any) -> Future[T]: ...


@dataclass
class _Outcome(Generic[T]):
    log: Log
    result: T | None = None
    error: Diagnostic | None = None


@dataclass
class Run:
    """How a job is run, and what it has found."""

    jobs: int | None = None
    keep_going: bool = False
    progress: Progress | None = None
    log: Log = field(default_factory=Log)

    def __post_init__(self) -> None:
        if self.jobs is not None and self.jobs < 1:
            raise failure("bad-option", "jobs must be at least 1")

    def admit(self, corpus: Corpus) -> None:
        """Deal with the files that were found unreadable before any work began."""
        for error in corpus.failures:
            self.fail(error)

    def fail(self, error: Diagnostic) -> None:
        """Stop at a document that cannot be done, or note it and go on."""
        if not self.keep_going or error.code == "cannot-write":
            raise Graf2RdfError(error)
        self.log.record(error)

    def worker_count(self, units: Sequence[Work]) -> int:
        """0 if the work is done in this process."""
        count = min(self.jobs or _cores(), sum(1 for unit in units if unit.size))
        if count < 2 or (self.jobs is None and sum(unit.size for unit in units) < _WORTH_WORKERS):
            return 0
        return count

    def each(
        self, task: Task[W, T], units: Sequence[W], ahead: int = _AHEAD_PER_WORKER
    ) -> Generator[T, None, None]:
        """The result of each unit that did not fail. Close the iterator to stop the workers."""
        with self._outcomes(task, units, ahead) as outcomes:
            for done, outcome in enumerate(outcomes, 1):
                self.log.merge(outcome.log)
                if outcome.error:
                    self.fail(outcome.error)
                else:
                    yield outcome.result  # type: ignore[misc]
                if self.progress:
                    self.progress(done, len(units))

    @contextmanager
    def _outcomes(
        self, task: Task[W, T], units: Sequence[W], ahead: int
    ) -> Iterator[Iterator[_Outcome[T]]]:
        if count := self.worker_count(units):
            with _process_pool(count) as workers:
                yield _in_order(workers, task, units, count * ahead)
        else:
            yield (_attempt(task, unit, position) for position, unit in enumerate(units))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _attempt(task: Task[W, T], unit: W, position: int) -> _Outcome[T]:
    log = Log()
    # A document is millions of small objects, and the collector would walk them again and again.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        return _Outcome(log, task(unit, position, log))
    except Graf2RdfError as error:
        return _Outcome(log, error=error.diagnostic)
    finally:
        if was_collecting:
            gc.enable()


def _in_order(
    workers: Workers, task: Task[W, T], units: Sequence[W], ahead: int
) -> Iterator[_Outcome[T]]:
    pending: deque[Future[_Outcome[T]]] = deque()
    for position, unit in enumerate(units):
        pending.append(workers.submit(_attempt, task, unit, position))
        while len(pending) > ahead or (pending and pending[0].done()):
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


@contextmanager
def _process_pool(count: int) -> Iterator[Workers]:
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(count, initializer=_start_worker)
    try:
        yield pool
    except BaseException as error:
        # Left to finish, they would write into the scratch folder while it is being removed.
        for process in list((pool._processes or {}).values()):
            process.kill()
        if isinstance(error, BrokenExecutor):
            raise failure("worker-died", "a worker process ended unexpectedly") from None
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""
    import multiprocessing
    import threading

    def end_with_parent() -> None:
        if process := multiprocessing.parent_process():
            process.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=end_with_parent, daemon=True).start()
