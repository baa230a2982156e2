"""The files under a corpus root, and the addresses that their paths give."""

import os
import posixpath
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import quote, unquote

from graf2rdf.support.diagnostics import Log, failure
from graf2rdf.support.memo import Memo

_ABSOLUTE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:|/")


class RootFolder:
    """Paths here are relative to the root, with forward slashes. Nothing outside it is read."""

    def __init__(self, root: Path, log: Log) -> None:
        self.root = root
        self._real_root = root.resolve()
        self._log = log
        self._listings: dict[str, dict[str, list[str]]] = {}
        self._folders_inside: Memo[str, bool] = Memo(self._resolves_inside)

    def files(self, folder: str, *, deep: bool) -> list[str]:
        """Sorted. Hidden files are skipped: they hold backups and version control."""
        found: list[str] = []
        pending, visited = [folder], set()
        while pending:
            current = pending.pop()
            real = (self.root / current).resolve()
            if real in visited:  # a link back up, or a second name for a folder
                continue
            visited.add(real)
            for entry in self._entries(current):
                path = posixpath.join(current, entry.name)
                if entry.name.startswith(".") or not (deep or entry.is_file()):
                    continue
                if entry.is_symlink() and not self._is_inside(path):
                    self._log.add("outside-root", "this link leads outside the corpus", path)
                elif entry.is_dir():
                    pending.insert(0 if entry.is_symlink() else len(pending), path)
                elif entry.is_file():
                    found.append(_checked_name(path))
        return sorted(found)

    def _entries(self, folder: str) -> list[os.DirEntry[str]]:
        try:
            return sorted(os.scandir(self.root / folder), key=lambda entry: entry.name)
        except OSError as error:
            message = f"cannot list the folder: {error.strerror}"
            raise failure("unreadable", message, self.root / folder) from None

    def _is_inside(self, path: str) -> bool:
        """Resolving a path is slow, so it is done once for a folder, and else only for links."""
        is_link = os.path.islink(os.path.join(self.root, path))
        is_with_folder = not is_link and self._folders_inside[posixpath.dirname(path)]
        return is_with_folder or self._resolves_inside(path)

    def _resolves_inside(self, path: str) -> bool:
        return Path(os.path.realpath(self.root / path)).is_relative_to(self._real_root)

    def leaves_root(self, origin: str, location: str) -> bool:
        """Whether a location, written in the file `origin`, is a URL or lies outside the root."""
        path = _joined(origin, unquote(location))
        if _ABSOLUTE.match(location.strip().replace("\\", "/")) or path.split("/")[0] == "..":
            return True
        found = self._match(path)
        return found is not None and not self._is_inside(found)

    def locate(self, origin: str, location: str) -> str | None:
        """The file that a location means, though it was renamed on its way between systems."""
        for written in dict.fromkeys((location, location.strip(), unquote(location.strip()))):
            if not self.leaves_root(origin, written):
                path = _joined(origin, written)
                for name in (path, path + ".gz", path.removesuffix(".gz")):
                    found = self._match(name)
                    if found and (self.root / found).is_file() and self._is_inside(found):
                        return found
        return None

    def _match(self, path: str) -> str | None:
        """The path as the disk has it: exactly, or else differing only in case or Unicode form."""
        found = ""
        for step in path.split("/"):
            if found not in self._listings:
                listing = self._listings[found] = {}
                if not (self.root / found).is_dir():
                    return None
                for entry in self._entries(found):
                    listing.setdefault(_folded(entry.name), []).append(entry.name)
            names = self._listings[found].get(_folded(step), [])
            if step not in names and len(names) != 1:
                return None
            found = posixpath.join(found, step if step in names else names[0])
        return found


def may_mean(origin: str, location: str, path: str, *, from_above: bool = True) -> bool:
    """Whether a location could find this path, from `origin`'s folder or from one above it."""
    spellings = (location, location.strip(), unquote(location.strip()))
    steps = origin.split("/")
    origins = ["/".join([*steps[:count], "."]) for count in range(len(steps))]
    origins = origins if from_above else origins[-1:]
    found = (_joined(start, written) for start in origins for written in spellings)
    return _folded(path).removesuffix(".gz") in {_folded(x).removesuffix(".gz") for x in found}


def relative_target(origin: str, location: str) -> str | None:
    """The path that a location gives from `origin`'s folder. None for a URL or an absolute one."""
    return None if _ABSOLUTE.match(location.replace("\\", "/")) else _joined(origin, location)


def _joined(origin: str, location: str) -> str:
    return posixpath.normpath(
        posixpath.join(posixpath.dirname(origin), location.replace("\\", "/"))
    )


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _checked_name(path: str) -> str:
    try:
        path.encode()
    except UnicodeEncodeError:
        raise failure(
            "unreadable", "the file's name is not UTF-8; rename it", ascii(path)
        ) from None
    return path


def stem(path: str) -> str:
    """A path less `.gz` and then `.xml`, `.hdr` or `.anc`, in either case."""
    return re.sub(r"(?i)(?<=[^/])(\.xml|\.hdr|\.anc)?(\.gz)?$", "", path, count=1)


def addresses(paths: Iterable[str]) -> dict[str, str]:
    """Each file's IRI less the base. Files that would share one keep their extensions."""
    chosen = {path: stem(path) for path in paths}
    while True:
        uses = Counter(chosen.values())
        clashing = [path for path, name in chosen.items() if uses[name] > 1 and name != path]
        if not clashing:
            return {path: quote(name) for path, name in chosen.items()}
        chosen |= {path: path for path in clashing}
