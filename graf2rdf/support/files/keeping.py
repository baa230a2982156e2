"""Carries files over from a folder to the draft that will replace it."""

import os
import shutil
from collections.abc import Callable
from pathlib import Path

from graf2rdf.support.diagnostics import failure


def keep_other_files(earlier: Path, draft: Path, is_ours: Callable[[str], object]) -> None:
    """A folder that is renewed without --force must not lose what the user has put in it."""
    for folder, folders, files in os.walk(earlier):
        for path in (Path(folder, name) for name in (*folders, *files)):
            name = path.relative_to(earlier).as_posix()
            if path.is_dir() and not path.is_symlink():
                if not any(path.iterdir()):
                    (draft / name).mkdir(parents=True, exist_ok=True)
            elif not is_ours(name):
                if os.path.lexists(draft / name):
                    raise failure("unsafe-output", "this file is not ours to replace", path)
                keep(path, draft / name)


def keep(file: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        os.link(file, target, follow_symlinks=False)
    except (OSError, NotImplementedError):  # not every file system has hard links
        shutil.copy2(file, target, follow_symlinks=False)
