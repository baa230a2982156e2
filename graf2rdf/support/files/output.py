"""Output that appears whole or not at all."""

import os
import shutil
import sys
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath, PureWindowsPath

from isal import igzip

from graf2rdf.support.arguments import Input, path_of
from graf2rdf.support.diagnostics import failure
from graf2rdf.support.files.scratch import let_all, scratch_folder, take_over

STANDARD_OUTPUT = "-"


@contextmanager
def staged(
    output: str | os.PathLike[str],
    *,
    folder: bool,
    force: bool,
    inputs: Iterable[Input] = (),
    shared: bool = False,
) -> Iterator[Path]:
    """A path to build the output at, in a scratch folder of its own. On success it is moved.

    `shared` lets workers under another account write there.
    """
    target = Path(output)
    streamed = os.fspath(output) == STANDARD_OUTPUT or target.is_char_device() or target.is_fifo()
    if streamed and folder:
        raise failure("bad-option", "this output is a folder of files, so -o must name a folder")
    try:
        if not streamed:
            target = target.resolve()
            _check_target(target, output, folder, force, filter(None, map(path_of, inputs)))
        # Beside the target, so that the last step is a rename; hidden, so that readers skip it.
        near = None if streamed else next(parent for parent in target.parents if parent.is_dir())
        with scratch_folder(".graf2rdf-", near, shared=shared) as scratch:
            draft = scratch / "output"
            if folder:
                draft.mkdir()
                if shared:
                    let_all(draft)
            yield draft
            if shared:
                take_over(draft, scratch)
            if streamed:
                _send(draft, output)
            else:
                _replace(draft, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise failure("cannot-write", f"cannot write: {error.strerror or error}", output) from None


def _check_target(
    target: Path, shown: object, folder: bool, force: bool, inputs: Iterable[Path]
) -> None:
    if not target.exists() or (folder and target.is_dir() and not any(target.iterdir())):
        return
    if target.is_dir() != folder:
        found, wanted = ("file", "folder") if folder else ("folder", "file")
        raise failure("unsafe-output", f"this is a {found}, and the output is a {wanted}", shown)
    precious = {"the working folder": [Path.cwd()], "the input": inputs}
    for what, paths in precious.items():
        if any(path.resolve().is_relative_to(target) for path in paths):
            raise failure("unsafe-output", f"replacing this would delete {what}", shown)
    if (target / ".git").exists():
        raise failure("unsafe-output", "replacing this would delete a git repository", shown)
    if not force:
        raise failure("output-exists", "the output exists already", shown)


def _send(draft: Path, output: str | os.PathLike[str]) -> None:
    with draft.open("rb") as content:
        if os.fspath(output) == STANDARD_OUTPUT:
            shutil.copyfileobj(content, sys.stdout.buffer)
            sys.stdout.buffer.flush()
        else:
            with Path(output).open("wb") as device:
                shutil.copyfileobj(content, device)


def _replace(draft: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    if not target.is_dir():
        draft.replace(target)
    elif not any(target.iterdir()) and Path.cwd() == target:
        for entry in draft.iterdir():  # a shell that stands in the folder must not lose it
            entry.rename(target / entry.name)
    else:
        earlier = draft.with_name("earlier")
        try:
            target.rename(earlier)
            draft.rename(target)
        finally:
            if not target.exists():
                earlier.rename(target)


def path_inside(folder: Path, path: str) -> Path:
    """For a path that came from data."""
    steps = PurePosixPath(path.replace("\\", "/")).parts
    windows = PureWindowsPath(path)
    if (
        not steps
        or steps[0].startswith("/")
        or ".." in steps
        or "\0" in path
        or (windows.drive and (windows.root or os.name == "nt"))
    ):
        raise failure("unsafe-path", f"the path {path!r} does not lie inside the output folder")
    return folder / path


def write_inside(folder: Path, path: str, data: bytes) -> list[Path]:
    """Write a file, gzipped if its name says so.

    Returns the file, or nothing if it is there already: two documents may share a text.
    """
    target = path_inside(folder, path)
    if path.lower().endswith(".gz"):
        data = igzip.compress(data, mtime=0)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        if target.exists():
            if target.read_bytes() != data:
                raise FileExistsError
            return []
        # Moved into place, so that another worker with the same text never sees half of it.
        draft = folder.with_name(f"file-{uuid.uuid4()}")
        draft.write_bytes(data)
        draft.replace(target)
    except (FileExistsError, NotADirectoryError, IsADirectoryError):
        raise failure("path-clash", "two different files have this path", path) from None
    return [target]
