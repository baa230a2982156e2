"""A store's folder: the record that says it is whole, and the lock that says it is in use."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from graf2rdf.support.diagnostics import failure

if TYPE_CHECKING:
    from pyoxigraph import Store

RECORD = "graf2rdf-store.json"
STORE_FORMAT = 1
#: The record, and what RocksDB and Oxigraph write.
OWN_FILE = re.compile(
    rf"{RECORD}|CURRENT|IDENTITY|LOCK|LOG(\.old\.\d+)?|(MANIFEST|OPTIONS)-\d+|(bulk-)?\d+\.(sst|log|blob|dbtmp)"
)


@dataclass
class StoreRecord:
    base: str
    #: The `--align` pairs that have been derived for at least one document.
    align: list[str] = field(default_factory=list)
    is_linked: bool = False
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
            return cls(str(stated["base"]), list(stated["align"]), bool(stated["is_linked"]))
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise failure("bad-store", f"cannot read {RECORD}: {error}", folder) from None


def is_store(path: Path) -> bool:
    return (path / RECORD).is_file()


@contextmanager
def locked(folder: Path, *, exclusive: bool) -> Iterator[None]:
    """Oxigraph does not keep a writer away from readers, so this does. Windows refuses the swap itself."""
    with (folder / RECORD).open("rb") as record:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(record, (fcntl.LOCK_EX if exclusive else fcntl.LOCK_SH) | fcntl.LOCK_NB)
            except BlockingIOError:
                raise failure(
                    "store-locked", "another graf2rdf command is using the store", folder
                ) from None
        yield


def open_oxigraph(folder: Path, *, writing: bool = False) -> Store:
    from pyoxigraph import Store

    try:
        return Store(folder) if writing else Store.read_only(str(folder))
    except (OSError, RuntimeError) as error:
        if "lock" in str(error).lower():
            raise failure("store-locked", "another program has the store open", folder) from None
        raise failure("bad-store", f"cannot open the store: {error}", folder) from None


@contextmanager
def reading(folder: Path) -> Iterator[tuple[Store, StoreRecord]]:
    with locked(folder, exclusive=False):
        record = StoreRecord.read(folder)
        yield open_oxigraph(folder), record
