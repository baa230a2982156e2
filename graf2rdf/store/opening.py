"""Opens a store of our own. The folder itself is only ever read; all writing is done on a copy."""

from __future__ import annotations

import shutil
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from graf2rdf.store.damage import check_blocks, check_files, check_indexes, damaged
from graf2rdf.store.folder import StoreRecord, own_files

if TYPE_CHECKING:
    from pyoxigraph import Store


def open_oxigraph(folder: Path) -> Store:
    from pyoxigraph import Store

    try:
        return Store.read_only(str(folder))
    except (OSError, RuntimeError, ValueError) as error:
        raise damaged(folder, error) from None


def open_checked(folder: Path) -> Store:
    check_files(folder, record := StoreRecord.read(folder))
    store = open_oxigraph(folder)
    check_indexes(store, folder)
    check_blocks(store, folder, record)
    return store


def copy_store(folder: Path, copy: Path, link: Callable[[Path, Path], object]) -> None:
    """Tables never change, so `link` need not copy them, and the copy costs little."""
    copy.mkdir(exist_ok=True)
    for name in own_files(folder):
        if name.endswith(".sst"):
            link(folder / name, copy / name)
        elif not name.startswith("LO"):  # the lock, and RocksDB's diaries
            shutil.copy2(folder / name, copy / name)
