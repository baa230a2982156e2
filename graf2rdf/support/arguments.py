"""Arguments as Python users pass them."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, TypeVar, Union, cast

if TYPE_CHECKING:
    import rdflib

T = TypeVar("T")
PathLike: TypeAlias = str | os.PathLike[str]
#: A path, the URL of an endpoint, or a graph. rdflib is too slow to import for a type's sake.
Input: TypeAlias = Union[PathLike, "rdflib.Graph"]


def as_tuple(given: Iterable[T]) -> tuple[T, ...]:
    """A lone string or path is one item, and not its characters."""
    return (cast(T, given),) if isinstance(given, str | os.PathLike) else tuple(given)


def is_url(source: object) -> bool:
    return isinstance(source, str) and source.lower().startswith(("http://", "https://"))


def path_of(source: Input) -> Path | None:
    """None for a URL or a graph."""
    is_path = isinstance(source, str | os.PathLike) and not is_url(source)
    return Path(os.path.abspath(cast(PathLike, source))) if is_path else None
