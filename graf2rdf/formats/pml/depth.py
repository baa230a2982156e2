"""PML nests a tree's nodes inside each other, so reading and writing it recurse as deep as the tree."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from graf2rdf.support.diagnostics import failure

#: Enough for a tree 500 nodes deep.
_FRAMES = 5000


@contextmanager
def deep_recursion(path: str) -> Iterator[None]:
    # It is not lowered again, since another thread may be deep in a tree by then.
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _FRAMES))
    try:
        yield
    except RecursionError:
        raise failure(
            "over-limit", "a tree is over 500 nodes deep, or a type holds only itself", path
        ) from None
