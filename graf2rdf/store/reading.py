"""Reads all the triples of a store, local or outside."""

from collections.abc import Callable
from pathlib import Path

from graf2rdf.rdf.syntax.parsing import write_lines
from graf2rdf.store.folder import reading


def read_store(store: Path | str, base: str | None, take: Callable[[bytes], object]) -> None:
    """Hand over lines of N-Quads. `store` is a folder or a URL; `base` picks one corpus of several."""
    if isinstance(store, Path):
        with reading(store) as (opened, _):
            write_lines(opened, take)
    else:
        from graf2rdf.store.outside.fetching import fetch_corpus  # HTTP is slow to import

        fetch_corpus(store, base, take)
