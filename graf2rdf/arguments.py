"""Arguments as Python users pass them."""

import os
from collections.abc import Iterable
from typing import TypeVar, cast

T = TypeVar("T")


def several(given: Iterable[T]) -> tuple[T, ...]:
    """A lone string or path is one item, and not its characters."""
    return (cast(T, given),) if isinstance(given, str | os.PathLike) else tuple(given)
