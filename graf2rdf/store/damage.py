"""Notices that a store is damaged.

Oxigraph finds damage only where it reads. It may then drop the error, or collect it without end.
So the record has a checksum of each file, to check before anything is asked.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any

from isal.isal_zlib import crc32

from graf2rdf.rdf.terms import GRAF, RDF
from graf2rdf.store.folder import StoreRecord, own_files
from graf2rdf.support.diagnostics import Graf2RdfError, failure

if TYPE_CHECKING:
    from pyoxigraph import Store

#: In a larger store, only the files whose time of change differs are read.
_ALWAYS_READ = 512 << 20
#: A store without checksums is read through instead, which is far slower.
_READ_THROUGH = 2 << 20


def damaged(folder: Path | None, reason: object) -> Graf2RdfError:
    return failure("bad-store", f"the store is damaged: {reason}", folder)


@contextmanager
def noticing_damage(folder: Path | None, *, is_writing: bool = False) -> Iterator[None]:
    """Where a store is written, an OSError is more likely a full disk."""
    try:
        yield
    except (OSError, RuntimeError) as error:
        is_unreadable = isinstance(error, OSError) and not is_writing
        if not (is_unreadable or str(error).startswith(("Corruption", "Not able to find"))):
            raise
        raise damaged(folder, error) from None


def _data_files(folder: Path) -> list[str]:
    """These never change. A program that writes to the store makes others in their place."""
    return sorted(n for n in own_files(folder) if n.endswith(".sst") or n.startswith("MANIFEST"))


def _checksum(file: Path) -> int:
    crc = 0
    with file.open("rb") as content:
        while block := content.read(1 << 20):
            crc = crc32(block, crc)
    return crc


def checksums(folder: Path, earlier: Path | None) -> dict[str, list[int]]:
    """A file that is taken over from the earlier store keeps its checksum, or its lack of one."""
    known = StoreRecord.read(earlier).files if earlier else {}
    inherited = {name for name in _data_files(earlier) if name.endswith(".sst")} if earlier else ()
    found = {}
    for name in _data_files(folder):
        status = (folder / name).stat()
        if name not in inherited:
            found[name] = [status.st_size, status.st_mtime_ns, _checksum(folder / name)]
        elif name in known:
            found[name] = known[name]
    return found


def has_checksums(folder: Path, record: StoreRecord) -> bool:
    return record.files.keys() >= set(_data_files(folder))


def check_files(folder: Path, record: StoreRecord) -> None:
    with noticing_damage(folder):
        present = {name: (folder / name).stat() for name in _data_files(folder)}
        is_small = sum(status.st_size for status in present.values()) <= _ALWAYS_READ
        for name in sorted(present.keys() & record.files.keys()):
            (size, time, crc), status = record.files[name], present[name]
            is_read = is_small or status.st_mtime_ns != time
            if status.st_size != size or (is_read and _checksum(folder / name) != crc):
                raise damaged(folder, f"{name} is not as it was written")


def check_indexes(store: Store, folder: Path) -> None:
    """With a manifest that is cut short, RocksDB opens some or all of its indexes as empty."""
    from pyoxigraph import NamedNode

    with noticing_damage(folder):
        is_a, resource = NamedNode(RDF + "type"), NamedNode(GRAF + "Resource")
        if quad := next(store.quads_for_pattern(None, is_a, resource), None):
            patterns: Any = product(*((term, None) for term in quad))
            if all(next(store.quads_for_pattern(*pattern), None) for pattern in patterns):
                return
    raise damaged(folder, "an index has lost its content")


def check_blocks(store: Store, folder: Path, record: StoreRecord) -> None:
    with noticing_damage(folder):
        size = sum((folder / name).stat().st_size for name in _data_files(folder))
        if size <= _READ_THROUGH and not has_checksums(folder, record):
            deque(read_everything(store), 0)


def read_everything(store: Store) -> Iterator[None]:
    """Read each index, a small step at a time. That raises the error of any damage."""
    long_runs: set[tuple[Any, ...]] = set()
    for graph in store.named_graphs():
        keys: set[tuple[Any, ...]] = set()
        for s, p, o, _ in store.quads_for_pattern(None, None, None, graph):
            keys |= {(s, None, None, None), (None, p, None, None), (None, None, o, None)}
            keys |= {(None, p, None, graph), (None, None, o, graph)}
            yield
        for key in keys - long_runs:
            for count, _ in enumerate(store.quads_for_pattern(*key)):
                if count == 100:
                    long_runs.add(key)
                yield
