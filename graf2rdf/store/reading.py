"""Reads all the triples of a store, local or outside."""

from collections.abc import Callable, Iterator
from pathlib import Path

from graf2rdf.rdf.syntax.parsing import write_lines
from graf2rdf.store.damage import noticing_damage
from graf2rdf.store.folder import locked
from graf2rdf.store.opening import open_checked
from graf2rdf.support.diagnostics import Log


def read_store(
    store: Path | str, base: str | None, take: Callable[[bytes], object], log: Log
) -> None:
    """Hand over lines of N-Quads. `store` is a folder or a URL; `base` picks one corpus of several."""
    if isinstance(store, Path):
        with locked(store, exclusive=False):
            write_lines(_quads(store), take)
    else:
        from graf2rdf.store.outside.fetching import fetch_corpus  # HTTP is slow to import

        fetch_corpus(store, base, take, log)


def _quads(folder: Path) -> Iterator[object]:
    with noticing_damage(folder):
        yield from open_checked(folder)
