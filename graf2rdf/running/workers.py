"""The workers that tasks run in: processes here, or a Dask cluster."""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple, Protocol

from graf2rdf.support.diagnostics import failure

_SECONDS_TO_CONNECT = 20


class Pending(Protocol):
    def done(self) -> bool: ...

    def result(self) -> Any: ...


class Workers(NamedTuple):
    #: Takes a function and its arguments.
    submit: Callable[..., Pending]
    size: int


@contextmanager
def process_pool(count: int) -> Iterator[Workers]:
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(count, initializer=_start_worker)
    try:
        yield Workers(pool.submit, count)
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


@contextmanager
def dask_cluster(address: str) -> Iterator[Workers]:
    """The scheduler itself gives the task of a lost worker to another."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise failure(
            "missing-extra", "--scheduler needs an extra: pip install '.[dask]'"
        ) from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise failure("no-cluster", f"cannot reach the scheduler: {error}", address) from None
    try:
        client.wait_for_workers(1, timeout=_SECONDS_TO_CONNECT)
        # A partial, since Dask would take the dataclasses among the arguments apart.
        yield Workers(
            lambda function, *arguments: client.submit(partial(function, *arguments), pure=False),
            sum(client.nthreads().values()),
        )
    except TimeoutError:
        raise failure("no-cluster", "the scheduler has no workers", address) from None
    except KilledWorker:
        raise failure("worker-died", "one document ended every worker that tried it") from None
    except CancelledError:
        raise failure("no-cluster", "the connection to the scheduler was lost", address) from None
    finally:
        client.close()


def limit_memory(most_bytes: int) -> None:
    if sys.platform == "linux":
        import resource

        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        is_free = hard == resource.RLIM_INFINITY
        resource.setrlimit(
            resource.RLIMIT_DATA, (most_bytes if is_free else min(most_bytes, hard), hard)
        )
