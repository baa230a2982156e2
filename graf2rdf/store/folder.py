"""A store's folder: the record that says it is whole, and the lock that says it is in use."""

from __future__ import annotations

import json
import os
import re
import struct
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path

from graf2rdf.support.diagnostics import failure

RECORD = "graf2rdf-store.json"
STORE_FORMAT = 1
_NUMBER = r"(\d{6}|[1-9]\d{6,})"
_NAMED = re.compile(rf"{RECORD}|CURRENT|IDENTITY|LOCK|LOG(\.old\.\d{{16}})?|bulk-\d+\.sst")
_NUMBERED = re.compile(rf"(?:MANIFEST-|OPTIONS-)?{_NUMBER}(?:\.(?:sst|log|blob|dbtmp))?")
#: RocksDB numbers all its files from one counter, so a log is never far ahead of the others.
_LOG_LEAD = 1000


@dataclass
class StoreRecord:
    base: str
    #: The `--align` pairs that have been derived for at least one document.
    align: list[str] = field(default_factory=list)
    is_linked: bool = False
    #: A digest of the place that documents were loaded from -> their graphs
    sources: dict[str, list[str]] = field(default_factory=dict)
    #: name -> size, time of change and CRC-32
    files: dict[str, list[int]] = field(default_factory=dict)
    #: Whether words were derived for all its documents.
    has_words: bool = False
    format: int = STORE_FORMAT

    def write(self, folder: Path) -> None:
        (folder / RECORD).write_text(json.dumps(asdict(self), indent=2) + "\n", "utf-8")

    @classmethod
    def read(cls, folder: Path) -> StoreRecord:
        try:
            stated = json.loads((folder / RECORD).read_text("utf-8"))
            if stated["format"] > STORE_FORMAT:
                message = (
                    f"the store is in format {stated['format']}; this release reads {STORE_FORMAT}"
                )
                raise failure("newer-format", message, folder)
            return cls(
                str(stated["base"]),
                list(map(str, stated["align"])),
                bool(stated["is_linked"]),
                {key: list(map(str, iris)) for key, iris in stated.get("sources", {}).items()},
                {n: [size, time, crc] for n, (size, time, crc) in stated.get("files", {}).items()},
                bool(stated.get("has_words")),
            )
        except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
            raise failure("bad-store", f"cannot read {RECORD}: {error}", folder) from None


def is_store(path: Path) -> bool:
    return (path / RECORD).is_file()


def own_files(folder: Path) -> set[str]:
    """The record, and what RocksDB has written. A user's `20261220.log` only looks like that."""
    names = os.listdir(folder)
    numbers = {
        n: int(found[1]) for n in names if not n.isdigit() and (found := _NUMBERED.fullmatch(n))
    }
    last = max((number for n, number in numbers.items() if not n.endswith(".log")), default=0)
    return {
        *filter(_NAMED.fullmatch, names),
        *(name for name, number in numbers.items() if number <= last + _LOG_LEAD),
    }


@contextmanager
def locked(folder: Path, *, exclusive: bool) -> Iterator[None]:
    """Oxigraph does not keep a writer away from readers, so this does. Windows refuses the swap itself."""
    with ExitStack() as files:
        if sys.platform != "win32":
            import fcntl

            holder = "another graf2rdf command is using the store"
            try:
                record = files.enter_context((folder / RECORD).open("rb"))
                fcntl.flock(record, (fcntl.LOCK_EX if exclusive else fcntl.LOCK_SH) | fcntl.LOCK_NB)
                holder = "another program has the store open"
                if exclusive and (folder / "LOCK").exists():
                    _lock_as_rocksdb(files.enter_context((folder / "LOCK").open("r+b")).fileno())
            except BlockingIOError:
                raise failure("store-locked", holder, folder) from None
            except OSError as error:
                code = "cannot-write" if exclusive else "unreadable"
                raise failure(code, f"cannot lock the store: {error.strerror}", folder) from None
        yield


def _lock_as_rocksdb(file: int) -> None:
    import fcntl

    if sys.platform == "linux":  # this kind of lock also meets one that our own process holds
        whole_file = struct.pack("hhqqi4x", fcntl.F_WRLCK, os.SEEK_SET, 0, 0, 0)
        fcntl.fcntl(file, getattr(fcntl, "F_OFD_SETLK", 37), whole_file)
    else:
        fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
