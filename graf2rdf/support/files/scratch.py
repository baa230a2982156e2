"""Scratch folders, also for workers that run under another account."""

import os
import shutil
import stat
import tempfile
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_UMASK = threading.Lock()


def account() -> int:
    return os.geteuid() if hasattr(os, "geteuid") else 0


@contextmanager
def scratch_folder(prefix: str, near: Path | None = None, *, shared: bool) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix=prefix, dir=near) as private:
        yield shared_inside(Path(private)) if shared else Path(private)


def shared_inside(private: Path) -> Path:
    """A folder that any account can use once it is told the path, and that none can find."""
    let_all(private, 0o011)
    (folder := private / uuid.uuid4().hex).mkdir()
    let_all(folder)
    return folder


def let_all(folder: Path, rights: int = 0o777) -> None:
    folder.chmod(stat.S_IMODE(folder.stat().st_mode) | rights)


@contextmanager
def writing_for(owner: int) -> Iterator[None]:
    """In a worker: the owner of the job must be able to read, move and remove what is written."""
    if owner == account():
        yield
        return
    with _UMASK:
        earlier = os.umask(0)
        try:
            yield
        finally:
            os.umask(earlier)


def take_over(path: Path, scratch: Path) -> None:
    """Give what was open to all in a shared folder our own account, and our usual rights."""
    status = path.lstat()
    is_open = status.st_mode & stat.S_IWOTH
    own = scratch / f"own-{uuid.uuid4()}"
    if stat.S_ISDIR(status.st_mode):
        own.mkdir()
        for entry in list(path.iterdir()):
            take_over(entry, scratch)
            entry.rename(own / entry.name)
        path.rmdir()
        own.rename(path)
    elif stat.S_ISREG(status.st_mode) and is_open and status.st_uid != account():
        shutil.copyfile(path, own)
        own.replace(path)
