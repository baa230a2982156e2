"""Lets a write finish before Ctrl-C takes effect, so that its outcome is known."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def finished_first() -> Iterator[None]:
    """Put off a first Ctrl-C until the block is done."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    caught: list[int] = []

    def put_off(number: int, frame: object) -> None:
        if caught:
            raise KeyboardInterrupt
        caught.append(number)

    numbers = (signal.SIGINT, signal.SIGTERM)
    ours = [n for n in numbers if signal.getsignal(n) is signal.default_int_handler]
    try:
        for number in ours:
            signal.signal(number, put_off)
        yield
    finally:
        for number in ours:
            signal.signal(number, signal.default_int_handler)
        if caught:  # also if the block has failed, or a retry would follow
            raise KeyboardInterrupt
